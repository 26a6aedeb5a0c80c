"""The formats that are read but never written. Each module has a `read` that returns a listing."""
