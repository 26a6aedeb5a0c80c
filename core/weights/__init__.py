"""Weights as runs: their distributions, scaling, fitting, and sums over all pairs."""
