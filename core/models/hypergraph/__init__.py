"""Hypergraphs with given expected degrees and sizes."""
