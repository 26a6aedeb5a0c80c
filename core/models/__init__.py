"""The models of random graphs. Each is a package with parameters, expectations and a sampler.

Most models give each pair of vertices a rate: x y / L for the weights x and y, where L is the sum
of all weights. The pair is drawn a Poisson number of times with that mean, and each such draw is
called an arrival. A multigraph keeps every arrival, and a simple graph only each pair's first.
"""
