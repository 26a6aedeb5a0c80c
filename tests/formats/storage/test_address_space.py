import os
import re

import pytest

from support import shell


@pytest.mark.parametrize("limit", ["-v 500000", "-v 150000", "-d 100000"])
def test_a_tight_limit_is_named(limit):
    ran = shell(f"ulimit {limit}; edgerain gnp 1e5 1e-4 -o g.txt")
    assert (ran.returncode, os.listdir()) == (2, [])
    assert f"ulimit {limit} allows" in ran.stderr


def test_the_limit_that_is_advised_is_enough():
    advised = re.search(r"Raise it to (\d+)", shell("ulimit -v 500000; edgerain gnp 5 1").stderr)[1]
    assert shell(f"ulimit -v {advised}; edgerain gnp 1e5 1e-4 -o g.txt --threads 8").returncode == 0
