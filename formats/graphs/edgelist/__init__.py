"""One edge, or one hyperedge, a line."""
