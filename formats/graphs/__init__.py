"""Graph formats: one module or package each, with its reader and its writer."""
