import zlib

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from edgerain.core.numerics.crc import fingerprint, joined_crc
from edgerain.core.numerics.slices import using_threads
from support import quickly


@quickly
@given(st.binary(), st.binary(max_size=5000))
def test_two_crcs_join_to_that_of_both(first, second):
    joined = joined_crc(zlib.crc32(first), zlib.crc32(second), len(second))
    assert joined == zlib.crc32(first + second)


def test_a_fingerprint_is_the_crc_of_all_bytes():
    arrays = np.arange(2 * 10**6), np.empty(0), np.ones(3, np.uint32)
    with using_threads(3):
        assert int(fingerprint(*arrays), 16) == zlib.crc32(b"".join(map(bytes, arrays)))
