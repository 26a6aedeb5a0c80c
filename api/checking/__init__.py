"""Checking that a graph's file is well formed, matches its manifest, and fits its model."""
