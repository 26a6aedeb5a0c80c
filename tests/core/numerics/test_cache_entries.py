import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = """
import sys, numpy
from edgerain.core.numerics.jit import Folders, cache_kernels_in
from edgerain.formats.graphs.npy import _interleave
cache_kernels_in(Folders(("cache",), "cache"))
for dtype in ("<i4", "<i8"):
    pairs = numpy.zeros(2, dtype)
    _interleave(numpy.array([1]), numpy.array([2]), numpy.empty(0), 5, pairs)
    assert pairs.tolist() == [6, 7]
print(sum(_interleave.stats.cache_misses.values()))
"""


def compilations():
    return int(subprocess.check_output([sys.executable, "-c", SCRIPT]))


def flipped(content):
    """The machine code is damaged, and the pickle round it is not."""
    at = content.index(b"\x7fELF") + 64
    return content[:at] + bytes(200) + content[at + 200 :]


@pytest.mark.slow
def test_a_damaged_or_misplaced_entry_is_compiled_again():
    assert (compilations(), compilations()) == (2, 0)
    one, other = Path("cache").rglob("*.nbc")
    for harm in (
        flipped,
        lambda content: content[:99],
        lambda _: b"",
        lambda _: other.read_bytes(),
    ):
        one.write_bytes(harm(one.read_bytes()))
        assert compilations() == 1
    assert compilations() == 0
