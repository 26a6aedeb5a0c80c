import pytest

from edgerain.core.values.errors import InputError
from edgerain.formats.tables.affinity import read_affinity
from edgerain.formats.text.input_file import open_input
from edgerain.formats.text.read_options import ReadOptions
from support import write


def affinity_in(content, labels=("a", "b"), **read_options):
    with open_input(write("k.csv", content), ReadOptions(**read_options)) as file:
        return read_affinity(file, [], list(labels)).tolist()


@pytest.mark.parametrize(
    "content",
    [
        "2 0.5\n0.5 1\n",
        '"","V1","V2"\n"1",2,0.5\n"2",0.5,1\n',
        "2;0,5\r\n0,5;1",
        "b,a\n1,0.5\n0.5,2\n",
        "Links\n,b,a\nb,1,.5\na,.5,2\n",
        "B,A\n1,0.5\n0.5,2\n",
        ",b,a\na,.5,2\nb,1,.5\n",
        "b,1,.5\na,.5,2\n",
        "```\n2 0.5\n0.5 1\n```\n",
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
        (",a,b\na,1,2\nx,2,1\n", "line 3.*after its name, 'b'"),
        ("1,200;2\n2;1\n", r"thousands \(write 1200\) or decimals \(write 1,2000\)"),
    ],
)
def test_bad_affinities(content, message):
    with pytest.raises(InputError, match=message):
        affinity_in(content)


def test_labels_that_differ_only_in_case_are_kept_apart():
    assert affinity_in("A,a\n1,0\n0,2\n", ["a", "A"]) == [[2, 0], [0, 1]]


def test_accents_match_however_they_are_stored():
    assert affinity_in("Zu\u0308rich,Bern\n1,0\n0,2\n", ["Bern", "Zürich"]) == [[2, 0], [0, 1]]


@pytest.mark.parametrize(("content", "labels"), [("B,A", ["a", "b"]), ("#b,#a", ["#a", "#b"])])
def test_an_earlier_reading_version_skips_such_a_header(content, labels):
    assert affinity_in(content + "\n1,0\n0,2\n", labels) == [[2, 0], [0, 1]]
    assert affinity_in(content + "\n1,0\n0,2\n", labels, version=2) == [[1, 0], [0, 2]]


@pytest.mark.parametrize("line", range(4))
@pytest.mark.parametrize("remark", ["#note", "#two words"])
def test_a_remark_is_skipped_among_labels_that_start_like_it(line, remark):
    lines = ["#r #g", "1 0", "0 2"]
    lines.insert(line, remark)
    assert affinity_in("\n".join(lines) + "\n", ["#r", "#g"]) == [[1, 0], [0, 2]]
