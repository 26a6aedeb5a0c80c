"""Bytes to values and back: text, tables, graph formats, and files that appear whole."""
