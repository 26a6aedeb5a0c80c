"""Judging a graph: its census, and the tests of its form and its law."""
