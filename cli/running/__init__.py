"""A job carried out onto files: whole, in shards or on Dask; merged, replayed or checked."""
