"""The small files of `inputs`, as a user would give them: each has a right result."""

import shutil

import pytest

from support import data, read
from support.files import INPUTS, T

LONE = [*T, 0]  # with a vertex that has no edges


@pytest.fixture(autouse=True)
def _beside_the_files(_in_an_empty_folder):
    shutil.copytree(INPUTS, ".", dirs_exist_ok=True)


def column(result, number=0):
    return [row[number] for row in result.rows]


@pytest.mark.parametrize(
    ("words", "degrees"),
    [
        ("degrees:matrix-named.csv", LONE),
        ("degrees:matrix-from-r.txt", LONE),
        ("degrees:matrix-bare.txt", LONE),
        ("degrees:matrix-directed.txt", LONE),
        ("degrees:matrix-directed.txt --directed", [2, 1, 1, 0, 0]),
        ("degrees:incidence.csv", [3, 1, 2, 1, 2, 3, 2]),
        ("degrees:contacts-time-first.dat --column 2,3", T),
        ("degrees:contacts-time-first.csv", T),
        ("degrees:row-id-first.tsv", T),
        ("degrees:ratings.csv --two-mode", [3, 1, 1, 2, 2, 1]),
        ("degrees:hash-header.tsv", T),
        ("degrees:hash-header.tsv --header", T),
        ("degrees:counts-first.txt", LONE),
        ("degrees:counts-first-plain.txt --header", [*T, 0, 0]),
        ("degrees:counts-first-plain.txt --no-header", [2, 2, 3, 2, 1]),
        ("degrees:counts-first-square.txt", T),
        ("degrees:pace.gr", LONE),
        ("degrees:dimacs.col", LONE),
        ("degrees:short.adjlist", LONE),
        ("degrees:two-rows.txt --input-format edgeindex", [3, 3, 3, 1, 2]),
        ("degrees:two-word-title.txt --header", T),
        ("degrees:edges.txt", T),
        ("degrees:weighted-edges.csv", T),
        ("degrees:sif-two-kinds.sif", [3, 2, 1, 1, 1]),
        ("degrees:sif-own-word.sif", [3, 2, 1, 1, 1]),
        ("degrees:sif-edge-ids.sif", [3, 2, 1, 1, 1]),
        ("degrees:edge-id-then-bar.tab", [3, 2, 1, 1, 1]),
        ("degrees:plain-edges.mtx", T),
        ("degrees:banner-no-counts.mtx", T),
        ("degrees:hash-name.txt", T),
        ("degrees:hashtags.csv", T),
        ("degrees:edges-nodes-props.csv.zip", LONE),
        ("degrees:matrix.json", T),
        ("trailing-comma.csv", T),
        ("weighted-edges.csv --column weight", [3, 1, 2, 5]),
    ],
)
def test_one_reading_needs_no_warning(cli, words, degrees):
    result = cli(f"weights {words} -q")
    assert (column(result), result.err) == (degrees, "")


@pytest.mark.parametrize(
    ("words", "degrees", "warning"),
    [
        ("degrees:contacts-time-first.dat", None, "--column 2,3"),
        ("degrees:r-dotted-names.csv", None, "'Old Town' and 'Old.Town'"),
        ("degrees:matrix-one-name-differs.csv", T, "the row 'Hill Top' and the column 'Hill'"),
        ("degrees:zero-flows.csv", [3, 3, 3, 3], "0 for 2 edges"),
        ("degrees:ratings.csv", None, "--two-mode"),
        ("degrees:counts-first-plain.txt", None, "--header"),
        ("degrees:two-word-title.txt", None, "--header"),
        ("degrees:two-rows.txt", [3, 3, 3, 1, 2], "--column 1,2"),
        ("degrees:zero-weight.csv", [3, 2, 3, 2], "the weight is 0 for 1 edge"),
        ("degrees:two-spellings.csv", [1, 2, 1, 3, 1], "Zürich"),
        ("weighted-edges.csv", None, "degrees:weighted-edges.csv"),
        ("title-then-empty-cell.csv", T, "line 2"),
    ],
)
def test_two_readings_get_a_warning(cli, words, degrees, warning):
    result = cli(f"weights {words} -q")
    assert warning in " ".join(result.err.split())
    assert degrees in (None, column(result))


@pytest.mark.parametrize(
    ("name", "way_out"),
    [
        ("degree-table.csv", "without degrees:"),
        ("weight-table.csv", "without degrees:"),
        ("histogram.tsv", "histogram:histogram.tsv"),
        ("lfs-pointer.csv", "git lfs pull"),
    ],
)
def test_tables_of_vertices_and_pointers_are_no_graphs(cli, name, way_out):
    assert way_out in " ".join(cli(f"weights degrees:{name}", status=2).err.split())


def test_an_archive_of_a_network_is_no_table_of_weights(cli):
    assert "degrees:" in cli("weights edges-nodes-props.csv.zip", status=2).err


@pytest.mark.parametrize("name", ["matrix-named.csv", "matrix-from-r.txt"])
def test_a_matrix_keeps_its_names(cli, name):
    cli(f"generate degrees:{name} -o g.txt --vertices v.csv")
    assert column_of("v.csv", "name") == ["oak", "elm", "ash", "yew", "fir"]


def column_of(path, heading):
    top, *rows = (line.replace('"', "").split(",") for line in read(path).decode().splitlines())
    return [row[top.index(heading)] for row in rows]


def communities(cli, labels, graph="edges.txt", status=0):
    words = f"generate degrees:{graph} --communities {labels} --mixing 0.2 -o g.txt"
    said = " ".join(cli(words, "--vertices", "v.csv", status=status).err.split())
    return None if status else column_of("v.csv", "community"), said


def test_labels(cli):
    found, said = communities(cli, "labels-extra-id.txt")
    assert found == list("aabb")
    assert "id 9 is not in the graph" in said
    assert "--label-column" in communities(cli, "labels-three-columns.csv")[1]
    found, said = communities(cli, "labels-three-columns.csv --label-column team")
    assert (found, "--label-column" in said) == (["red", "red", "blue", "blue"], False)
    assert "vertex 3 has two communities" in communities(cli, "labels-overlapping.dat", status=2)[1]
    assert communities(cli, "one-community-a-line.txt")[0] == list("0001")


@pytest.mark.parametrize(
    ("graph", "labels", "count", "largest"),
    [
        ("lemon_karate_graph", "lemon_karate_community", 2, 18),
        ("lfr_network.dat", "lfr_community.dat", 5, 100),
        ("email-Eu-core.txt", "email-Eu-core-department-labels.txt", 42, 109),
    ],
)
def test_real_labels(cli, graph, labels, count, largest):
    found = communities(cli, data(labels), data(graph))[0]
    assert (len(set(found)), max(map(found.count, found))) == (count, largest)
