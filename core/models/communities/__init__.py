"""Graphs with communities: the degree-corrected block model, its fitted form, and copies."""
