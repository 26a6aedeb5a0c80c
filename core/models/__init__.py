"""The models of random graphs. Each is a package with parameters, expectations and a sampler."""
