"""Reading and writing files: text, tables, graph formats, and the storage beneath them."""
