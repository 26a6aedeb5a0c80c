import pytest

from edgerain.core.values.errors import InputError
from edgerain.formats.tables.affinity import read_affinity
from edgerain.formats.text.input_file import open_input
from support import write


def affinity_in(content):
    with open_input(write("k.csv", content)) as file:
        return read_affinity(file, [], ["a", "b"]).tolist()


@pytest.mark.parametrize(
    "content",
    [
        "2 0.5\n0.5 1\n",
        '"","V1","V2"\n"1",2,0.5\n"2",0.5,1\n',
        "2;0,5\r\n0,5;1",
        "b,a\n1,0.5\n0.5,2\n",
        "Links\n,b,a\nb,1,.5\na,.5,2\n",
    ],
)
def test_affinities(content):
    assert affinity_in(content) == [[2, 0.5], [0.5, 1]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2\n3 1\n", "not symmetric: row 1, column 2 is 2"),
        ("1 -1\n-1 1\n", "line 1.*negative"),
        ("1 1 1\n1 1 1\n1 1 1\n", "3 rows for 2"),
        ("1 1\n1\n", "line 2.*1 cell for"),
        ("b,x\n1,2\n2,1\n", "'x'"),
    ],
)
def test_bad_affinities(content, message):
    with pytest.raises(InputError, match=message):
        affinity_in(content)
