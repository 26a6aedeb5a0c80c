"""Planted communities: a degree-corrected block model."""
