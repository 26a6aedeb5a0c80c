"""Carrying out a job onto files: whole, in shards or on Dask, and merging and replaying."""
