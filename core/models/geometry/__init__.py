"""Geometric inhomogeneous random graphs: vertices lie on a torus, and near pairs link more."""
