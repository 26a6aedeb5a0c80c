"""Formats that are only read. Each module has a `read` that gives a listing."""
