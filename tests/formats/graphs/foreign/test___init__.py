"""Each format that is only read, in the forms that no library here writes; and damaged."""

import gzip
import io
import json
import random
from functools import partial

import networkx
import numpy as np
import pandas
import pytest
import scipy.io
import scipy.sparse

from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.registry import FOREIGN
from support import ROOT, foreign, read, write
from support.files import T, damaged, graph_in, load, names_in, saved
from support.replays import assert_replays_without_guessing

LONE = [*T, 0]
MATRIX = np.array([[0, 1, 1, 0, 0], [1, 0, 1, 0, 0], [1, 1, 0, 1, 0], [0, 0, 1, 0, 0], [0] * 5])
NODES = "".join(f'<node id="{name}"/>' for name in "abcde")
EDGES = "".join(f'<edge source="{u}" target="{v}"/>' for u, v in ["ab", "ac", "bc", "cd"])
GRAPHML = f'<graphml><graph edgedefault="undirected">\n{NODES}\n{EDGES}</graph></graphml>'
GML_EDGES = "".join(f"edge [ source {u} target {v} ]\n" for u, v in ["12", "13", "23", "34"])
GML_NODES = "".join(f'node [ id {k} label "v{k}" ]\n' for k in range(1, 6))


def sparse(layout):
    matrix = scipy.sparse.csr_array(MATRIX).asformat(layout)
    return saved(lambda file: scipy.sparse.save_npz(file, matrix, compressed=False))


SAMPLES = [
    ("adjlist", "1: 2 3\n2: 3\n3: 4\n4:\n5:\n"),
    ("adjlist", "a pp b c\nb pp c\nc pd d\ne\n"),
    ("multiline", "a 2\nb {'weight': 2}\nc {}\nb 1\nc {}\nc 1\nd {}\nd 0\ne 0\n"),
    ("lgl", "# a\nb\nc\n# b\nc\n# c\nd\n# e\n"),
    ("matrix", 'Ties\n\n"","V1","V2","V3","V4","V5"\n' + "".join(
        f'"{k}",' + ",".join(map(str, row)) + "\n" for k, row in enumerate(MATRIX, 1))),
    ("matrix", "who;e;d;c;b;a\na;;;2,5;1;\nb;;;x;;1\nc;;1;;1;1\nd;;;1\ne\n"),
    ("matrix", str(MATRIX)),
    ("matrix", str(pandas.DataFrame(MATRIX))),
    ("dimacs", 'c "open\np sp 5 4\nc more\na 1 2 7\na 1 3 7\na 2 3 7\na 4 3 0\n'),
    ("dimacs", "p 5 8\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n"),
    ("pajek", '*Network t\n*Vertices 5\n1 "a b" 0.1 0.2\n*Edgeslist\n1 2 3\n*Edges :2 "x"\n2 3 1\n'
     "3 4\n*Partition p\n*Vertices 5\n1\n1\n2\n2\n2\n"),
    ("pajek", "*Vertices 5\n*Matrix\n" + "".join(" ".join(map(str, r)) + "\n" for r in MATRIX)),
    ("leda", "LEDA.GRAPH\nvoid\nvoid\n5\n" + "|{}|\n" * 5 + "4\n1 2 0\n1 3 0\n2 3 0\n3 4 0\n"),
    ("gml", f'# c\nCreator "a ] b"\ngraph [\n{GML_EDGES}{GML_NODES} x [ node [ id 9 ] ] ]'),
    ("graphml", GRAPHML),
    ("graphml", '<?xml version="1.0"?>\n<!DOCTYPE graphml SYSTEM "g.dtd">\n<!-- c -->' + GRAPHML),
    ("graphml", GRAPHML.replace('"c"/>', '"c"><data><y:node id="z"/></data></node>', 1)),
    ("gexf", f"<gexf><graph><nodes>{NODES}</nodes><edges>{EDGES}</edges></graph></gexf>"),
    ("dot", 'graph "g" { node [shape=box]; a:n -- {b "c"} // x\n subgraph s { b -- c -- d }\n'
     'rank = same; e [label=<<b>x]</b>>, tip="a]"] /* f */ }'),
    ("nodelink", '{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}, {"name": "d"}, '
     '{"name": "e"}], "links": [{"source": 0, "target": 1}, {"source": 0, "target": 2}, '
     '{"source": 1, "target": 2}, {"source": 2, "target": 3}]}'),
    ("graph6", ">>graph6<<Dx?\n"),
    ("graph6", ":Da@j\n"),
    *(("npz", sparse(layout)) for layout in ("csr", "coo", "dia", "bsr")),
    *(("nodelink", foreign.JSON[name]) for name in foreign.JSON),
    ("graphml", foreign.YED),
    ("graphml", foreign.CYTOSCAPE_GRAPHML),
    ("gml", foreign.GEPHI_GML),
    ("dot", foreign.IGRAPH_DOT),
    ("dot", 'graph { "a" + "x" -- b -- c -- "a" /* + */ + "x"; c -- d; e }'),
    ("pajek", foreign.TITLED_PAJEK),
    ("pajek", "One more line about the wood\n" * 25 + foreign.TITLED_PAJEK),
    ("netzschleuder", foreign.netzschleuder()),
    ("mat", foreign.mat(A=scipy.sparse.csc_array(MATRIX))),
    ("mat", foreign.mat(A=MATRIX, note="text")),
    ("mat", foreign.mat(True, Problem={"A": scipy.sparse.csc_array(MATRIX), "b": MATRIX})),
]  # fmt: skip
OTHERS = [
    ("sif", "oak binds elm ash\nelm binds ash\nash inhibits yew\nfir\n"),
    ("sif", "oak tree\tgrows by\telm\tash\nelm\tshades\tash\nash\tshades\tyew\nfir\n"),
    ("incidence", ",x,y\na,1,0\nb,1,1\n"),
    ("edgeindex", "0 0 1 2 4 4\n1 2 2 3 0 1\n"),
    ("edgelist", "5 4\n1 2 1\n1 3 0\n2 3 1\n3 4 1\n"),
    ("edgelist", "% bip\n% 3 2 3\n1 1\n1 2\n2 2\n"),
    ("edgelist", "(0, 1) (0, 2) {}\n(0, 2) (1, 2) {'weight': 0}\n"),
    ("csv", '#time,i,j\n20,"a",b\n40,b,c\n60,c,a\n'),
    ("mtx", "%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n"),
    (None, "%MatrixMarket matrix coordinate pattern symmetric\n2 1\n3 1\n3 2\n4 3\n"),
    ("nodelink", "[[0, 1, 0.5], [0, 2, 2], [1, 2, 1], [2, 3, 4]]"),
    ("pajek", "*Vertices 5 2\n*Matrix\n1 0 1 2\n0 1 1 2\n"),
    ("mat", foreign.mat(s={"inner": {"A": scipy.sparse.csc_array(MATRIX * 1j)}})),
    ("edgelist", foreign.workbook([(2, "b", "c"), (1, "a", "b"), (3, "c", "a")])),
    ("npy", saved(lambda file: np.save(file, MATRIX * 0.5))),
    ("parquet", saved(pandas.DataFrame(MATRIX, list("abcde"), list("abcde")).to_parquet)),
    ("parquet", saved(pandas.DataFrame({"t": [1.5, 2], "i": [1, 2], "j": [2, 3]}).to_parquet)),
    ("edgelist", saved(pandas.DataFrame({"from": [1, 2], "to": [2, 3]}).to_excel)),
]

WEIGHTS = np.array([[0, 2, 0.5, 0], [2, 0, 1, 0], [0.5, 1, 0, 4], [0, 0, 4, 0]])
GRAPH = networkx.from_numpy_array(WEIGHTS)
TABLE, SPARSE = networkx.to_pandas_edgelist(GRAPH), scipy.sparse.csc_array(WEIGHTS)
FOUR_NODES = "# index\n0\n1\n2\n3\n"
# Each function writes that weighted graph to a path, with a real library where there is one.
WEIGHTED = {
    "g.gml": partial(networkx.write_gml, GRAPH),
    "g.graphml": partial(networkx.write_graphml, GRAPH),
    "g.gexf": partial(networkx.write_gexf, GRAPH),
    "g.net": partial(networkx.write_pajek, GRAPH),
    "g.dot": partial(networkx.nx_pydot.write_dot, GRAPH),
    "g.lgl": lambda path: write(path, "# a\nb 2\nc 0.5\n# b\nc 1\n# c\nd 4\n"),
    "g.json": lambda path: write(path, json.dumps(networkx.node_link_data(GRAPH))),
    "g.cyjs": lambda path: write(path, json.dumps(networkx.cytoscape_data(GRAPH))),
    "matrix.json": lambda path: write(path, json.dumps(WEIGHTS.tolist())),
    "rows.json": partial(TABLE.to_json, orient="values"),
    "columns.json": TABLE.to_json,
    "g.xlsx": partial(TABLE.to_excel, index=False),
    "g.mtx": lambda path: scipy.io.mmwrite(path, SPARSE),
    "dense.mtx": lambda path: scipy.io.mmwrite(path, WEIGHTS),
    "edges.mtx": partial(TABLE.to_csv, sep=" ", header=False, index=False),
    "g.mat": lambda path: scipy.io.savemat(path, {"A": SPARSE, "features": np.ones((4, 9))}),
    "edges.mat": lambda path: scipy.io.savemat(path, {"E": TABLE.to_numpy()}),
    "g.npy": lambda path: np.save(path, WEIGHTS),
    "edges.npy": lambda path: np.save(path, TABLE.to_numpy()),
    "g.npz": lambda path: scipy.sparse.save_npz(path, SPARSE),
    "edges.npz": partial(np.savez, edges=np.array(GRAPH.edges), weights=TABLE["weight"]),
    "g.csv.zip": lambda path: write(path, foreign.netzschleuder(nodes=FOUR_NODES)),
}


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def test_every_format_has_a_sample():
    assert {name for name, _ in SAMPLES + OTHERS} >= set(FOREIGN)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "content"), SAMPLES, ids=lambda each: each[:9])
def test_each_is_recognised_whatever_its_name_and_packing(cli, name, content):
    assert graph_in(content) == graph_in(content, input_format=name) == (LONE, "")
    assert graph_in(gzip.compress(as_bytes(content)), "g.gz") == (LONE, "")
    assert load(content, kind="degrees:").notes[0] == name
    if isinstance(content, str):
        assert graph_in(content.replace("\n", "\r\n").encode("utf-16")) == (LONE, "")
    counts = cli("check --json", write("g.dat", content)).json["statistics"]
    assert (counts["vertices"], counts["edges"], counts["max_degree"]) == (5, 4, 3)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "content"), SAMPLES + OTHERS, ids=lambda each: str(each)[:9])
def test_damage_ends_in_degrees_or_a_message(cli, name, content, scale):
    rng, refused = random.Random(0), 0
    for trial in range(60 * scale):
        told = {"input_format": name if trial % 2 else None, "two_mode": trial % 7 == 6}
        told["with_edge_weights"] = trial % 3 == 2
        told["strengths"] = trial % 5 == 4
        path = f"g.{name}" if trial % 4 == 2 else "g"  # An extension such as .sif is evidence.
        try:
            broken = damaged(rng, as_bytes(content))
            loaded = load(broken, path, "degrees:", with_names=True, **told)
        except InputError:
            refused += 1
        else:
            assert all(side.values.min() >= 0 for side in loaded.sides)
        if trial % 6 == 0:
            assert cli(f"check {path} -q", status=None).status in (0, 1, 2)
    assert refused


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p edge 5 4\ne 1 2\n", "announces 4 edges and has 1"),
        ("p edge 2 1\ne 1 3\n", "line 2.*'3' is not an id from 1 to 2"),
        ("p cnf 2 1\n1 -2 0\n", "not a graph's problem line"),
        ("*Vertices 4 2\n*Edges\n1 2\n", "line 3.*one side"),
        ("*Vertices 2\n*Matrix\n0 1\n", "line 2.*1 row"),
        ("graph [\n node [ id 1 ]\n edge [ source 1 ]\n]", "line 3.*lacks its source"),
        (f"graph [\n{GML_NODES}", "cut short"),
        ("graph [ " + "a [ " * 999, "nested more than 200"),
        ("graph { " + "{ " * 999, "nested more than 200"),
        ('{"a": ' * 99999, "nested more than"),
        ("<graphml>" + "<a>" * 999, "nested more than 200"),
        (GRAPHML[:-9], "line 3.*not well-formed"),
        ('<!DOCTYPE g [<!ENTITY a "aa">]>' + GRAPHML, "entity 'a'"),
        ('<!DOCTYPE g [<!ENTITY a SYSTEM "other.txt">]>' + GRAPHML, "entity 'a'"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        (",a,b,c\na,0,1,1\nb,1,0,1,1\nc,1,1,0\n", "line 3.*4 cells"),
        ("*Vertices 3\n*Edge\n1 2\n", r"line 2.*\*Edges"),
        ("1 Ann\n2 Bob\n#\n1 2\n", "TGF"),
        ("graph { a [label=<b] }", "never closed"),
        ('<!DOCTYPE g SYSTEM "g.dtd">' + GRAPHML.replace('id="e"', 'id="&e;"'), "entity 'e'"),
        ("dl n=3 format=edgelist1\ndata:\n1 2\n", "UCINET"),
        ('{"program": "other"}', "not of nodes and links"),
        (saved(lambda file: np.savez(file, x=[1], y=[2])), r"\(x, y\)"),
        (saved(lambda file: np.savez(file, x=[1], adj=np.array([{}]))), "not numbers"),
    ],
    ids=lambda each: "",
)
def test_what_is_wrong_is_named(content, message):
    with pytest.raises(InputError, match=message):
        graph_in(content)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "content"), SAMPLES + OTHERS, ids=lambda each: str(each)[:9])
def test_a_replay_guesses_nothing_and_python_records_the_same(cli, name, content):
    path = write("g.sif" if name == "sif" else "g.dat", content)
    recorded = assert_replays_without_guessing(cli, f"generate degrees:{path} --seed 1")["weights"]
    wanted = {"with_names": True, "with_edge_weights": True}
    assert load(content, path, "degrees:", **wanted).reading == recorded


@pytest.mark.slow
@pytest.mark.parametrize("name", WEIGHTED)
def test_strengths_are_read_and_replayed_without_a_guess(cli, name):
    WEIGHTED[name](name)
    strengths = load(read(name), name, "degrees:", strengths=True).sides[0].expanded()
    assert strengths.tolist() == [2.5, 3, 5.5, 4]
    assert_replays_without_guessing(cli, f"generate degrees:{name} --strengths --multi --seed 1")


@pytest.mark.parametrize("name", foreign.READ_OTHERWISE_BEFORE)
def test_a_manifest_of_reading_version_two_still_gives_its_bytes(cli, name):
    content, options = foreign.READ_OTHERWISE_BEFORE[name]
    stored = json.loads((ROOT / "tests/stored/2/foreign.json").read_text())[name]
    write(name, content)
    cli("replay -o again.csv", write("g.csv.json", json.dumps(stored["manifest"])))
    assert read("again.csv").decode() == stored["output"]
    now = cli(f"generate degrees:{name} {options} {foreign.DRAW} -o now.csv", status=None)
    assert now.status == 2 or read("now.csv") != read("again.csv")


def test_two_sets_need_a_vertex_each():
    with pytest.raises(InputError, match="no second set"):
        graph_in("a\nb\n", input_format="adjlist", two_mode=True)


def test_mixed_graphs_have_their_edges_both_ways():
    mixed = GRAPHML.replace('source="a"', 'directed="true" source="a"')
    assert graph_in(mixed, directed=True)[0] == [[2, 1, 2, 1, 0], [0, 2, 3, 1, 0]]


def test_labels_are_names_only_where_ids_just_count():
    assert names_in(f"graph [ {GML_NODES} ]") == ["v1", "v2", "v3", "v4", "v5"]
    assert names_in('graph [ node [ id 7 label "a" ] node [ id 3 label "b" ] ]') == ["7", "3"]
    assert names_in('graph [ node [ id 0 label "Z&#252;rich" ] ]') == ["Zürich"]


@pytest.mark.parametrize(
    "statements",
    [
        "a -- b, c; b, d -- c",
        'a [label=<5" disk>]; a -- b -- c -- a; c -- d [label=<<i>3"</i> http://x>]\n',
        "subgraph s {a -- b} c -- subgraph s {}; c -- d",
        'a -- "b\\\nb" -- c -- a; bb -- c -- <d>; d',
    ],
)
def test_the_corners_of_dot(statements):
    assert graph_in(f"graph {{ {statements} }}") == (T, "")


def test_long_runs_of_one_sign_are_read():
    edge = f'edge [ source 1 target 2 weight {"0" * 10**6}x label "&#{"9" * 5000};" ]'
    assert graph_in(f"graph [ {edge} ]") == ([1, 1], "")
    assert graph_in("(" + "," * 10**6 + " b\nb c\n", delimiter=" ", header=False)[0] == [1, 2, 1]


def test_pajek_vertices_with_no_name_go_by_number():
    assert names_in("*Vertices 3\n2 b\n*Edges\n1 2\n") == ["1", "b", "3"]


def test_what_is_odd_gets_a_warning():
    assert "cut short" in graph_in("p edge 4 4\ne 1 2\ne 2 3\n")[1]
    assert "1 vertex that it does not declare" in graph_in(GRAPHML.replace('<node id="d"/>', ""))[1]
    degrees, warning = graph_in(f"graph [ {GML_NODES}{GML_EDGES} ]" * 2)
    assert (degrees, "only the first" in warning) == (LONE, True)
    assert "weight is 0 for 1 edge" in graph_in("*Vertices 2\n*Edges\n1 2 0.0\n")[1]


@pytest.mark.parametrize("vertices", [1, 2, 4, 8, 16, 17, 63, 64, 200])
@pytest.mark.parametrize("writer", [networkx.write_graph6, networkx.write_sparse6])
def test_six_bits_to_a_letter_at_every_padding(vertices, writer):
    for seed in range(6):
        graph = networkx.gnp_random_graph(vertices, 2 / (vertices + seed), seed)
        writer(graph, packed := io.BytesIO())
        assert graph_in(packed.getvalue())[0] == [degree for _, degree in graph.degree]
