import pytest

from support import read, write
from support.commands import SMALL_POWER, failed


@pytest.mark.parametrize(
    ("harm", "test", "detail"),
    [
        (lambda lines: [*lines[:-1], b"1998 1999\n"], "manifest", "checksum"),
        (lambda lines: [*lines[:-1], b"1998 2000\n"], "form", "outside 0 to 1,999"),
        (lambda lines: lines[:9] + lines[8:], "form", "entry 10"),
        (lambda lines: lines + lines[:1], "form", "out of order"),
        (lambda lines: [b"0 0\n", *lines], "form", "a loop"),
        (lambda lines: [*lines, b"1999 3\n"], "form", "larger id"),
        (lambda lines: [*lines[:4], b"0 x\n"], "form", "line 5"),
        (lambda lines: lines[1:], "manifest", "edges"),
    ],
)
def test_a_changed_file_fails(cli, harm, test, detail):
    cli(f"generate {SMALL_POWER} -o g.txt")
    write("g.txt", b"".join(harm(read("g.txt").splitlines(keepends=True))))
    assert detail in failed(cli, "check g.txt")[test]


def test_a_one_sided_metis_edge_fails(cli):
    assert "sorted, symmetric" in cli("check", write("g.graph", "4 2\n2\n1\n4\n3\n")).out
    assert "not symmetric" in failed(cli, "check " + write("g.graph", "4 2\n2\n3\n4\n1\n"))["form"]
    assert "header says 3" in failed(cli, "check " + write("g.graph", "4 3\n2\n1\n4\n3\n"))["form"]
