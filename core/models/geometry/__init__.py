"""Vertices on a torus, where near pairs link more: a geometric inhomogeneous random graph."""
