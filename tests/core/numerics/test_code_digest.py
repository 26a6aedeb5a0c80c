import subprocess
import sys

import pytest

from support import write

CALLEE = '''
from typing import NamedTuple
import numpy as np
from edgerain.core.numerics.jit import inlined

STEP, TABLE = 3, np.array([10, 20])

class Pair(NamedTuple):
    first: int
    second: int

@inlined
def shifted(number):
    """Return the number, shifted."""
    return number + STEP + TABLE[1]
'''
SCRIPT = """
from edgerain.core.numerics.jit import Folders, cache_kernels_in, kernel
from callee import Pair, shifted
cache_kernels_in(Folders(("cache",), "cache"))

@kernel
def run(pair):
    return shifted(pair.first)

print(run(Pair(first=100, second=200)), sum(run.stats.cache_misses.values()))
"""


def result_and_compilations(callee):
    write("callee.py", callee)
    script = write("script.py", SCRIPT)
    return tuple(map(int, subprocess.check_output([sys.executable, "-B", script]).split()))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "wanted"),
    [
        ('"""Return the number, shifted."""', '"""Other words.\n\n    More."""  # Why.', (123, 0)),
        ("class Pair", "def unrelated():\n    return 1\n\nclass Pair", (123, 0)),
        ("number + STEP", "number - STEP", (117, 1)),
        ("STEP, TABLE = 3", "STEP, TABLE = 4", (124, 1)),
        ("[10, 20]", "[10, 30]", (133, 1)),
        ("TABLE[1]", "TABLE[0]", (113, 1)),
        ("first: int\n    second: int", "second: int\n    first: int", (123, 1)),
    ],
)
def test_a_kernel_is_compiled_again_exactly_when_its_code_changes(old, new, wanted):
    assert old in CALLEE
    assert result_and_compilations(CALLEE) == (123, 1)
    assert result_and_compilations(CALLEE.replace(old, new)) == wanted
