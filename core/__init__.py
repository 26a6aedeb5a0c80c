"""The library: arrays in, arrays out. It prints nothing, and stores only compiled kernels."""

VERSION = "0.2.0"

# Raised whenever any seed gives other edges than before.
STREAM_VERSION = 1

# A random stream's counter has 44 bits for each of two ids.
MAX_VERTICES = 2**44

MAX_SHARDS = 10**6
