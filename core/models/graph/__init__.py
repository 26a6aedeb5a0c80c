"""Graphs in which the probability of an edge depends only on the weights of its two ends.

These are Norros-Reittu, Chung-Lu and the generalised random graph, and also G(n, p) and G(n, m).
"""
