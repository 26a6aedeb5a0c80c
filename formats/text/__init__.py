"""Text: compression, encodings, delimiters, numerals and digits."""
