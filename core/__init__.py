"""The code that draws and checks graphs.

It takes arrays and returns arrays. It prints nothing, and writes no file but compiled kernels.
"""

VERSION = "0.2.0"

# This number must be increased by any change that gives some seed different edges.
STREAM_VERSION = 1

# Two vertex ids select a random stream, and the generator's counter has 44 bits for each.
MAX_VERTICES = 2**44

MAX_SHARDS = 10**6
