import os

import pytest

from support import finish, process, read, shell, write


@pytest.mark.slow
def test_a_closed_pipe_costs_no_other_file():
    command = "edgerain generate constant:n=1e6,mean=2 -q"
    assert shell(f"{command} -o p.txt --vertices /dev/stdout | head -n 1").returncode == 0
    assert shell("edgerain check p.txt --strict").returncode == 0
    assert shell(f"{command} --vertices v.csv | head -n 1").returncode == 0
    assert read("v.csv").count(b"\n") == 10**6 + 1


def test_a_closed_pipe_hides_no_failed_check():
    write("g.txt", "0 0\n")
    closed, open_end = os.pipe()
    os.close(closed)
    finish(process("check g.txt", stdout=open_end), 1)
