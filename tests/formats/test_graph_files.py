"""`degrees:`, labels and affinities."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from edgerain.cli.jobs.specs import load_weights
from edgerain.core.values.errors import InputError
from edgerain.formats.tables.affinity import read_affinity
from edgerain.formats.tables.labels import read_labels
from edgerain.formats.text.input_file import open_input
from edgerain.formats.text.reading import Reading
from support import data, quickly, write


def degrees_of(path, **reading):
    return [side.expanded() for side in load_weights(f"degrees:{path}", Reading(**reading)).sides]


@pytest.mark.parametrize(
    ("name", "directed", "vertices", "edges", "largest"),
    [
        ("CollegeMsg.txt", True, [1899] * 2, 20296, None),
        ("PGPgiantcompo.graph", False, [10680], 24316, [205]),
        ("as20graph.txt", False, [6474], 12572, [1458]),
        ("ca-GrQc.mtx", False, [5242], 14484, None),
        ("email-Eu-core.txt", False, [1005], 16064, [345]),
        ("email-Eu-core.txt", True, [1005] * 2, 25571 - 642, [333, 211]),
        ("out.moreno_crime_crime", False, [829, 551], 1476, [25, 18]),
        ("power.graph", False, [4941], 6594, [19]),
        ("us-airports-connections.csv", True, [464] * 2, 12000 - 69, [172, 162]),
        ("wiki-Vote.txt", False, [7115], 100762, [1065]),
        ("wiki-Vote.txt", True, [7115] * 2, 103689, [893, 457]),
        ("ISPD98_ibm01.hgr", False, [12752], 50566 / 2, [39]),
    ],
)
def test_real_graphs(name, directed, vertices, edges, largest):
    sides = degrees_of(data(name), directed=directed)
    assert [len(side) for side in sides] == vertices
    assert sum(side.sum() for side in sides) == 2 * edges
    assert largest in (None, [side.max() for side in sides])


@quickly
@given(
    st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12)), min_size=2, max_size=40),
    st.sampled_from(["{} {}", "{}\t{}\t1\t99", "{},{},0.5", "{};{}", "  {}   {} ", "{} {} {{}}"]),
    st.booleans(),
)
def test_repeats_loops_gaps_and_columns_change_nothing(pairs, form, directed):
    write("g.txt", "# a graph\n" + "".join(form.format(7 * u, 7 * v) + "\n" for u, v in pairs))
    ids = sorted({end for pair in pairs for end in pair})
    arcs = {(u, v) for u, v in pairs if u != v}
    arcs |= set() if directed else {(v, u) for u, v in arcs}
    expected = [[sum(arc[end] == i for arc in arcs) for i in ids] for end in range(1 + directed)]
    assert [side.tolist() for side in degrees_of("g.txt", directed=directed)] == expected


@pytest.mark.parametrize(
    "ending", ["txt", "csv", "tsv", "parquet", "graph", "mtx", "npy", "bgf", "txt.gz", "graph.zst"]
)
def test_our_own_graphs(cli, ending):
    edges = np.array(cli("gnp 30 0.4").rows)
    cli(f"gnp 30 0.4 -o g.{ending}")
    assert degrees_of(f"g.{ending}")[0].tolist() == np.bincount(edges.ravel()).tolist()


@pytest.mark.parametrize("ending", ["txt", "hgr", "hif", "parquet"])
def test_our_own_hypergraphs(cli, ending):
    members = sum(cli("hypergraph constant:n=40,mean=2 --sizes 2:1,5:1").rows, ())
    cli(f"hypergraph constant:n=40,mean=2 --sizes 2:1,5:1 -o h.{ending}")
    assert degrees_of(f"h.{ending}")[0].tolist() == np.bincount(members, minlength=40).tolist()


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.txt", "1 2\n3\n", "line 2.*lacks an end"),
        ("g.graph", "3 2\n2\n1 3\n", "cut short"),
        ("g.graph", "2 1\n2\n3\n", "line 3.*not an id"),
        ("g.mtx", "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", "announces 2"),
        ("g.csv", "source,target\n", "not an edge"),
        ("g.txt", "0 1 1\n1 0 0\n1 0 0\n", "adjacency matrix"),
        ("g.txt", "0 1 2 3 4\n1 2\n2 3 4 5\n3 4 5\n", "2 to 5 ids"),
        ("g.txt", "c tiny\np edge 3 2\ne 1 2\ne 2 3\n", "DIMACS"),
        ("g.gml", "graph [\n node [\n id 0\n ]\n]\n", "GML"),
        ("g.csv", "alpha,beta\nx,y\ny,z\n", "--header"),
    ],
)
def test_broken_graphs(name, content, message):
    with pytest.raises(InputError, match=message):
        degrees_of(write(name, content))


@pytest.mark.parametrize(
    ("content", "column"),
    [
        ("Ends,Ends\nsource,target\na,b\nb,c\n", None),
        (",source,target\n0,5,6\n1,6,7\n", None),
        ('"","V1","V2"\n"1",5,6\n"2",6,7\n', None),
        ("time,i,j\n20,1,2\n40,2,3\n", None),
        ("a -> b\nb -> c\n", None),
        ("20 1 2\n40 2 3\n", "2,3"),
    ],
)
def test_the_ends_are_found_among_other_columns(content, column):
    assert degrees_of(write("g.csv", content), column=column)[0].tolist() == [1, 2, 1]


def test_our_own_datasets_and_square_bipartite_matrices(cli):
    cli("gnp 30 0.4 -o g.parquet --shard 0-2/3")
    cli("merge g.parquet --dataset")
    assert (
        degrees_of("g.parquet")[0].tolist()
        == np.bincount(np.ravel(cli("gnp 30 0.4").rows)).tolist()
    )
    cli("generate list:9x3 --bipartite list:9x3 -o g.mtx")
    assert [len(side) for side in degrees_of("g.mtx")] == [9, 9]


def labels_in(content, vertices=4):
    with open_input(write("labels.txt", content)) as file:
        labels, names = read_labels(file, [], vertices, None)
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
    ],
)
def test_labels_as_people_save_them(content):
    assert labels_in(content) == ["New York", "Bern"] * 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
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
        ("1 1\n1\n", "line 2.*1 cells"),
        ("b,x\n1,2\n2,1\n", "'x'"),
    ],
)
def test_bad_affinities(content, message):
    with pytest.raises(InputError, match=message):
        affinity_in(content)
