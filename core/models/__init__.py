"""The models. Each is a package with its parameters, what to expect of it, and its sampler."""
