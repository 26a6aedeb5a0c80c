"""Checking a graph's file: its form, its manifest's counts, and its law."""
