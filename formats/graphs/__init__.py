"""The graph formats. Each has one module or package, with its reader and its writer."""
