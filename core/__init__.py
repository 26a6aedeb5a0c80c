"""Weights, laws, random streams and sampling kernels. Touches no file and prints nothing."""

VERSION = "0.1.0"

# Raised whenever any seed gives other edges than before.
STREAM_VERSION = 1

# A random stream's counter has 44 bits for each of two ids.
MAX_VERTICES = 2**44
