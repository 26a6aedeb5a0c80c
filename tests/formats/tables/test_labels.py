import random

import pytest

from edgerain.core.values.errors import InputError
from edgerain.formats.tables.labels import read_labels
from edgerain.formats.text.input_file import open_input
from edgerain.formats.text.read_options import ReadOptions, Remarks
from support import write
from support.files import damaged


def labels_in(content, vertices=4):
    with open_input(write("labels.txt", content)) as file:
        labels, names = read_labels(file, ReadOptions(), Remarks([], []), vertices, None)
    return names.take(labels).to_pylist()


@pytest.mark.parametrize(
    "content",
    [
        "New York\nBern\nNew York\nBern\n",
        "community\r\nNew York\r\nBern\r\n\r\nNew York\r\nBern",
        "# labels\n3,Bern\n0,New York\n2,New York\n1,Bern\n",
        "Our offices\n\nnode;label\n1;New York\n2;Bern\n3;New York\n4;Bern\n",
        "department\tid\nBern\t3\nNew York\t0\nNew York\t2\nBern\t1\n".encode("utf-16"),
        'id,weight,community\n0,1,"New York"\n1,1,Bern\n2,1,"New York"\n3,5,Bern\n',
        "New York,Bern,New York,Bern\n",
        "office,node\nBern,3\nNew York,0\nNew York,2\nBern,1\n",
        '{"1": "Bern", "0": "New York", "2": "New York", "3": "Bern"}',
        '{"New York": [0, 2], "Bern": [1, 3]}',
        "# node, module, flow\n0,New York,.1\n1,Bern,.2\n2,New York,.3\n3,Bern,.4\n",
    ],
)
def test_labels_as_people_save_them(content):
    assert labels_in(content) == ["New York", "Bern"] * 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"0": {"a": 1}}', "not of ids and their labels"),
        ("a\nb\na\n", "3 labels for 4 vertices"),
        ("z\na\nb\na\nb\n", "5 labels for 4 vertices"),
        ("0 a\n1 b\n2 a\n7 b\n", "'7'"),
        ("id,community\n0,\n1,\n2,\n3,\n", "no labels"),
        ("id,label\n0,a\n1,b\n1,a\n3,b\n", "'1' is listed more than once"),
        ("0 a\n1 b\n1 a\n3 b\n", "'1' is listed more than once"),
        ("0,a\n1,\n2,a\n3,b\n", "line 2"),
    ],
)
def test_bad_labels(content, message):
    with pytest.raises(InputError, match=message):
        labels_in(content)


@pytest.mark.parametrize(
    "content", ["0 1\n2 3\n", "0,1\n3,2\n", "id,group\n0,0\n9,5\n1,0\n2,1\n3,1\n"]
)
def test_members_by_line_and_extra_ids(content):
    assert labels_in(content) == list("0011")


@pytest.mark.parametrize(
    "content",
    ["0 1\n1 1\n2 1 2\n3 2\n", "0 1 2\n2 3\n", "1\n1\n1 2\n2\n", "0,1\n1,1\n2,1\n2,2\n3,2\n"],
)
def test_overlapping_communities(content):
    with pytest.raises(InputError, match="vertex 2 has two communities"):
        labels_in(content)


def test_damaged_labels_give_labels_or_a_message(scale):
    rng, refused = random.Random(0), 0
    for content in [b"id,team,age\n0,a,1\n1,a,2\n2,b,3\n3,b,4\n", b"0 1 2\n3\n"] * 150 * scale:
        try:
            assert len(labels_in(damaged(rng, content))) == 4
        except InputError:
            refused += 1
    assert refused
