"""Reading and writing text: compression, encodings, delimiters, tables and numbers."""
