"""The weights of vertices: their storage, distributions, scaling, fitting and sums over pairs."""
