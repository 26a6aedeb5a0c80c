"""`check`: reading a graph back, and judging its form, its manifest and its law."""
