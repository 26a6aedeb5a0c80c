"""A model's inputs, made from whatever the user gives: a spec, a file, an array or a graph."""
