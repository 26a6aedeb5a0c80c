"""Edge weights: as other libraries write and read them, and how repeats combine."""

import random
import re
from xml.etree import ElementTree

import igraph
import networkx as nx
import numpy as np
import pandas
import pytest
import scipy.io
import scipy.sparse

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import for_python
from support import data, read, write
from support.files import damaged, saved
from support.networks import assert_has_its_degrees, network_in, weights_by_ends
from support.writers import LIBRARIES

pytestmark = pytest.mark.filterwarnings("ignore")

# Words in the names of the files whose writers, as they are called, leave the weights out.
UNWEIGHTED = {
    "NetworkX": ("False", "adjlist ", "percent", "latin.txt", "lists.json"),
    "igraph": ("g.adjacency", "commas", "edges.txt", "None.ncol", "None.txt"),
    "NetworKit": ("GML", "SNAP", "DOT"),
    "SciPy": ("pattern", "pairs", "rows", "two"),
    "pandas": ("bits",),
}


def weighted(path, **options):
    return network_in(path, with_edges=False, with_edge_weights=True, **options)


def weights_in(content, name="g.txt", **options):
    """The weights in the order of the edges, and the warnings as one text."""
    loaded = weighted(write(name, content), **options)
    weights = loaded.edges.weight
    return None if weights is None else weights.tolist(), for_python(" ".join(loaded.warnings))


def as_matrix(loaded):
    edges, size = loaded.edges, loaded.sides[0].vertices
    matrix = np.zeros((size, size))
    matrix[edges.src, edges.dst] = 1 if edges.weight is None else edges.weight
    return matrix if len(loaded.sides) == 2 else matrix + matrix.T


def random_network(directed, named):
    """It has no lone vertex, and its names sort as its vertices do."""
    graph, rng = nx.gnm_random_graph(14, 40, 1, directed), random.Random(0)
    assert not nx.number_of_isolates(graph)
    for _, _, attributes in graph.edges(data=True):
        attributes["weight"] = rng.choice([-3, 2, 17, 250]) * (
            rng.randint(1, 9) / 4 if named else 1
        )
    return nx.relabel_nodes(graph, lambda k: "klmnopqrstuvwxyz"[k] + "ob") if named else graph


@pytest.mark.slow
@pytest.mark.parametrize("library", LIBRARIES)
@pytest.mark.parametrize(("directed", "named"), [(False, True), (True, False)])
def test_what_other_libraries_write(library, directed, named):
    graph, wrong = random_network(directed, named), []
    for name, _, save in LIBRARIES[library]():
        if directed and name in ("METIS.txt", "DOT.txt"):  # NetworKit writes these as undirected
            continue
        save(graph, name)
        if name in ("bool.npy", "truths.csv"):  # these keep only the edges with positive weights
            assert weighted(name).edges.weight is None
            continue
        loaded = weighted(name, directed=directed)
        assert_has_its_degrees(loaded)
        found, names = as_matrix(loaded), loaded.names.to_pylist() if loaded.names else [""]
        if names[0].endswith("ob") or names[0].isdigit():
            order = np.argsort([name.zfill(9) for name in names])
            found = found[np.ix_(order, order)]
        has_weights = not any(word in name for word in UNWEIGHTED[library])
        has_weights |= library == "pandas" and name.startswith("square")
        key = "weight" if has_weights and name != "flow.txt" else None  # its capacities are 1
        if (
            not np.array_equal(found, nx.to_numpy_array(graph, weight=key))
            or (loaded.edges.weight is not None) != has_weights
            or loaded.warnings
        ):
            wrong.append(f"{name}: {loaded.notes} {loaded.warnings}")
    assert not wrong, "\n".join(wrong)


@pytest.mark.parametrize(
    ("name", "directed", "reference"),
    [
        ("celegans_adjacency_matrix.csv", False, lambda p: pandas.read_csv(p, index_col=0).values),
        ("miserables.gexf", False, None),
        ("us-airports-connections.csv", True, None),
        ("G70.txt", False, None),
    ],
)
def test_real_weights(name, directed, reference):
    loaded = weighted(path := data(name), directed=directed)
    assert not loaded.warnings
    if reference:
        assert np.array_equal(as_matrix(loaded), reference(path) * (1 - np.eye(125)))
        return
    if name.endswith("gexf"):
        edges = ElementTree.parse(path).iterfind(".//{*}edge")
        assert sorted(loaded.edges.weight) == sorted(float(e.get("weight", 1)) for e in edges)
        return
    rows = pandas.read_csv(path, sep=",| ", engine="python", header=None, skiprows=1, dtype=str)
    assert weights_by_ends(loaded) == {(u, v): float(w) for u, v, w in rows.values if u != v}


def test_real_times_are_not_weights():
    messages = weighted(data("CollegeMsg.txt"))
    assert messages.edges.weight is None
    assert "Unix times" in messages.warnings[0]
    assert weighted(data("InVS13.dat")).edges.weight is None


@pytest.mark.slow
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("law", ["integer:1,99", "lognormal:1,2"])
@pytest.mark.parametrize(
    "ending", ["txt", "csv", "tsv", "parquet", "mtx", "npy", "wel", "e", "graph", "gr"]
)
def test_our_own_files(cli, ending, law, directed):
    command = f"gnp 30 0.3 --edge-weights {law}" + " --directed" * directed
    is_held = "integer" in law or ending not in ("wel", "graph", "gr")
    is_held &= not (directed and ending == "graph")
    cli(f"{command} -o g.{ending}", status=0 if is_held else 2)
    if is_held:
        loaded = weighted(f"g.{ending}", directed=directed)
        assert not loaded.warnings
        src, dst, weight = np.array(cli(command).rows).T
        assert np.array_equal([src, dst], loaded.edges[:2])
        assert loaded.edges.weight == pytest.approx(weight, rel=1e-14)  # text has 15 digits


@pytest.mark.parametrize("ending", ["txt", "csv", "parquet", "mtx", "npy", "graph", "gr", "bgf"])
def test_our_own_files_without_weights(cli, ending):
    cli(f"gnp 30 0.3 -o g.{ending}")
    loaded = weighted(f"g.{ending}")
    assert (loaded.edges.weight, loaded.warnings) == (None, [])


@pytest.mark.parametrize("ending", ["txt", "csv", "parquet"])
def test_our_own_times_are_weights_only_if_they_are_chosen(cli, ending):
    cli(f"gnp 30 0.3 --times -o g.{ending}")
    loaded, times = weighted(f"g.{ending}"), [row[2] for row in cli("gnp 30 0.3 --times").rows]
    assert (loaded.edges.weight, loaded.warnings) == (None, [])
    assert weighted(f"g.{ending}", weight_column="time").edges.weight == pytest.approx(times)
    cli(f"gnp 30 0.3 --times --edge-weights integer:2,9 -o h.{ending}")
    rows = cli("gnp 30 0.3 --times --edge-weights integer:2,9").rows
    assert weighted(f"h.{ending}").edges.weight.tolist() == [row[3] for row in rows]


@pytest.mark.parametrize("more", ["", "--both-directions"])
def test_our_own_multigraph_adds_up_each_repeat_once(cli, more):
    command, expected = "generate list:8x9 --multi --edge-weights integer:1,3", {}
    for u, v, weight in cli(command).rows:
        if u != v:
            expected[str(u), str(v)] = expected.get((str(u), str(v)), 0) + weight
    cli(f"{command} {more} -o g.txt")
    assert max(expected.values()) > 3
    assert weights_by_ends(weighted("g.txt")) == expected


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ending", "more"),
    [
        *((ending, "") for ending in ("txt", "csv", "parquet", "npy")),
        ("mtx", "--first-id 1"),
        *((ending, "--times --first-id 1") for ending in ("txt", "parquet")),
        *((ending, "--names") for ending in ("csv", "parquet")),
    ],
)
def test_our_own_datasets(cli, ending, more):
    write("w.csv", "name,weight\n" + "".join(f"v{k},{9 + k % 7}\n" for k in range(30000)))
    command = f"generate w.csv --edge-weights integer:2,99 {more}"
    cli(f"{command} -o g.{ending} --shard 0-1/2")
    cli(f"merge g.{ending} --dataset")
    rows = [line.split() for line in cli(command).out.splitlines()]
    found = weights_by_ends(weighted(f"g.{ending}"))
    assert {frozenset(ends): weight for ends, weight in found.items()} == {
        frozenset(row[:2]): float(row[-1]) for row in rows
    }


@pytest.mark.parametrize(
    ("content", "undirected", "directed"),
    [
        ("1 2 3\n1 2 4\n", [7], [7]),
        ("1 2 3\n2 1 3\n", [3], [3, 3]),
        ("1 2 3\n2 1 4\n", [7], [3, 4]),
        ("1 2 3\n2 1 3\n1 2 3\n", [9], [6, 3]),
        ("1 2 3\n2 1 3\n1 2 3\n2 1 3\n", [6], [6, 6]),
        ("1 2 3\n2 1 3\n2 3 1\n", [6, 1], [3, 3, 1]),
        ("1 2 -2.5\n2 2 9\n2 3\n3 4 NA\n1 3 1e2\n", [-2.5, 100, 1, 1], [-2.5, 100, 1, 1]),
        ("1 1 5\n2 2 5\n", [], []),
        ("2 2 1\n2 3 2 4\n1 3 1 4\n", [7], [7, 7]),
        ("*Vertices 3\n*Edges\n1 2 2\n1 2 3\n*Arcs\n2 3 4\n1 2 7\n", [12, 4], [12, 5, 4]),
        ("*Vertices 3\n*Edgeslist\n1 2\n*Edges\n2 3 4\n", [1, 4], [1, 1, 4, 4]),
        (
            '<gexf><graph><edges><edge source="a" target="b" weight="2"/>'
            '<edge source="a" target="b" weight="3"/><edge source="b" target="c"/>'
            '<edge source="c" target="a" type="directed" weight="4"/></edges></graph></gexf>',
            [5, 4, 1],
            [5, 5, 1, 4, 1],
        ),
    ],
)
def test_repeats_and_directions(content, undirected, directed):
    name = "g.graph" if content.startswith("2 2 1") else "g.txt"
    options = {"input_format": "edgelist", "header": False} if content[0] == "1" else {}
    assert weights_in(content, name, **options) == (undirected, "")
    assert weights_in(content, name, directed=True, **options) == (directed, "")


def test_two_sides_keep_their_loops_and_directions():
    assert weights_in("1 1 5\n1 2 3\n2 1 3\n1 1 2\n", two_mode=True) == ([7, 3, 3], "")
    symmetric = "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 5\n2 1 3\n"
    assert weights_in(symmetric, two_mode=True) == ([5, 3, 3], "")


def test_the_notes_say_what_was_done():
    notes = weighted(write("g.csv", "from,to,count\na,b,2\nb,a,3\nb,c,\n")).notes
    assert notes[-1] == (
        "edge weights from column 3 ('count'), added up for 1 repeated edge, and 1 for 1 entry "
        "with none"
    )


@pytest.mark.slow
@pytest.mark.parametrize("more", ["", "1 2 {}\n"])
def test_weights_stay_with_their_edges_across_blocks(more):
    rng = np.random.default_rng(0)
    ends = np.unique(rng.integers(3, 3000, (150_000, 2)), axis=0)
    ends = rng.permutation(ends[ends[:, 0] != ends[:, 1]]).tolist()
    form = "{} {} {{'weight': {}}}\n" if more else "{} {} {}\n"
    content = more + "".join(form.format(u, v, u - v / 2) for u, v in ends)
    found = weights_by_ends(weighted(write("g.txt", content), directed=True, threads=2))
    expected = {(str(u), str(v)): u - v / 2 for u, v in ends}
    assert found == expected | ({("1", "2"): 1} if more else {})


def test_weights_that_begin_far_down_are_found():
    content = "".join(f"{k} {k + 1}\n" for k in range(200_000)) + "0 2 7\n"
    weights, warnings = weights_in(content)
    assert (weights[:3], sum(weights), warnings) == ([1, 7, 1], 200_007, "")


def test_a_first_row_that_was_held_back_as_counts_keeps_its_weight():
    weights, warnings = weights_in("4 4 9\n1 2 5\n2 3 6\n3 4 7\n", two_mode=True)
    assert weights == [5, 6, 7, 9]
    assert "disagree" not in warnings


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_two_sides_as_scipy_saves_them(layout):
    matrix = scipy.sparse.random_array((6, 9), density=0.4, rng=0).asformat(layout)
    scipy.sparse.save_npz("g.npz", matrix)
    scipy.io.mmwrite("g.mtx", matrix)
    for name, expected in ("g.npz", matrix), ("g.mtx", scipy.io.mmread("g.mtx")):
        src, dst, weight = weighted(name).edges
        found = scipy.sparse.coo_array((weight, (src, dst - 6)), (6, 9))
        assert np.array_equal(found.toarray(), expected.toarray())


def test_a_repeated_cell_adds_up_as_in_scipy():
    matrix = scipy.sparse.coo_array(([1, 1, 1], ([0, 0, 1], [1, 1, 2])), (3, 3))
    scipy.sparse.save_npz("g.npz", matrix)
    assert np.array_equal(as_matrix(weighted("g.npz", directed=True)), matrix.toarray())


GRAPHML = (
    '<graphml><key id="w" for="edge" attr.name="weight" attr.type="double"><default>2.5</default>'
    '</key><key id="v" for="node" attr.name="weight" attr.type="double"><default>9</default></key>'
    '<graph edgedefault="undirected"><node id="a"><data key="v">8</data></node><node id="b"/>'
    '<node id="c"/><edge source="a" target="b"/><edge source="b" target="c">'
    '<data key="w">-4</data></edge></graph></graphml>'
)


def test_the_default_of_graphml_applies_as_in_igraph():
    assert weights_in(GRAPHML) == (igraph.Graph.Read_GraphML("g.txt").es["weight"], "")
    assert weights_in(GRAPHML)[0] == [2.5, -4]


@pytest.mark.parametrize(
    "save", [nx.write_edgelist, nx.write_multiline_adjlist, nx.write_gml, nx.write_graphml,
             nx.write_gexf, nx.nx_pydot.write_dot],
)  # fmt: skip
def test_a_multigraph_with_several_attributes(save):
    graph = nx.MultiGraph()
    graph.add_edge("ann", "bob", weight=2, cost=10, year=1999, kind="a 'weight' 3")
    graph.add_edge("ann", "bob", weight=0.5, cost=20, year=2001)
    graph.add_edge("bob", "cy", cost=-7)
    save(graph, "g.txt")
    for name in (None, "cost"):
        expected = nx.to_numpy_array(graph, weight=name or "weight")
        assert np.array_equal(
            as_matrix(weighted("g.txt", weight_column=name, header=False)), expected
        )
    with pytest.raises(InputError, match=r"no attribute 'price'.*'cost'"):
        weighted("g.txt", weight_column="price", header=False)


def array(rows):
    return saved(lambda file: np.save(file, np.array(rows)))


def arrays(**named):
    return saved(lambda file: np.savez(file, **named))


def parquet(**columns):
    return saved(pandas.DataFrame({"src": [0, 1], "dst": [1, 2], **columns}).to_parquet)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("from;to;weight\na;b;1,5\nb;c;-2,25\n", [1.5, -2.25]),
        ("1 2 {'weight': np.float64(2.5), 'x': {'weight': 9}}\n2 3 {'weight': -1}\n", [2.5, -1]),
        ("(0, 1) (0, 2) {'weight': np.int64(3)}\n(0, 2) (1, 2) {'weight': 4}\n", [3, 4]),
        ('a,b,"{""weight"": 2, ""x"": 1}"\nb,c,{}\nc,a,{}\n', [2, 1, 1]),
        ("% asym posweighted\n1 2 5 1082040961\n2 3 6 1082040999\n", [5, 6]),
        (",a,b,c,Total\na,0,2,x,3\nb,2,0,,2\nc,x,,0,1\nTotal,3,2,1,6\n", [2, 1]),
        ("3 2 11\n7 2 5\n8 1 5 3 6\n9 2 6\n", [5, 6]),
        ("p edge 3 2\ne 1 2 5\ne 2 3\n", [5, 1]),
        ("*Vertices 3 1\n*Matrix\n2 -0.5\n", [2, -0.5]),
        ("graph [ edge [ source 1 target 2 value 3 graphics [ weight 9 ] ] ]", [3]),
        (
            "graph { edge [weight=2]; a -- b -- c [color=red] [weight=3]; node [weight=8]\n"
            "subgraph { edge [weight=4] c -- d } d -- e  e [weight=9] e -- {f g} [weight=-5] }",
            [3, 3, 4, 2, -5, -5],
        ),
        ("graph { a -- b [penwidth=2, arrowsize=3] }", None),
        (
            '<gexf><graph><attributes class="edge"><attribute id="0" title="Weight"><default>4'
            '</default></attribute></attributes><edges><edge source="a" target="b"><attvalues>'
            '<attvalue for="0" value="2"/></attvalues></edge><edge source="b" target="c"/></edges>'
            "</graph></gexf>",
            [2, 4],
        ),
        ('{"nodes": [1, 2], "links": [{"source": 1, "target": 2, "value": 3}]}', [3]),
        ('{"edges": [{"source": 1, "target": 2, "attributes": {"weight": 3}}]}', [3]),
        ('{"edge_index": [[0, 1], [1, 2]], "edge_weight": [2, 3]}', [2, 3]),
        (
            '{"a": {"b": {"0": {"weight": 2}, "1": {"weight": 3}}}, '
            '"b": {"a": {"0": {"weight": 2}, "1": {"weight": 3}}}}',
            [5],
        ),
        (array([[0, 1, 2.5], [1, 2, np.nan], [2, 3, 4], [3, 4, -1]]), [2.5, 1, 4, -1]),
        (arrays(edge_index=[[0, 1, 2], [1, 2, 3]], edge_weight=[[5], [6], [7]]), [5, 6, 7]),
        (parquet(weight=[2.5, None]), [2.5, 1]),
        (parquet(weight=["2.5", "-1"]), [2.5, -1]),
    ],
    ids=lambda each: "",
)
def test_the_corners_of_each_format(content, expected):
    assert weights_in(content) == (expected, "")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("from,to,weight\na,b,1\nb,c,heavy\n", "line 3: 'heavy' is not a number"),
        ("1 2 1\n2 3 inf\n3 4 2\n", "line 2.*not a finite number"),
        ("1 2 1\n2 3 --2\n3 4 2\n", "line 2.*'--2' is not a number"),
        ("from;to;weight\na;b;1,234\nb;c;2\n", "line 2.*could be 1234"),
        ("from to weight year\n1 2 5 1999\n2 3 2001\n3 4 6 2002\n", "line 3.*fewer cells"),
        ("1 2 1e308\n1 2 1e308\n", "add up to more"),
        ("a b {'weight': 1}\nb c {'weight': 'x'}\n", "line 2.*'weight' of edge 2 is 'x'"),
        ("a b {'weight': 1}\nb c {'weight': <object>}\n", "line 2.*cannot be read"),
        ("graph [\nedge [ source 1 target 2 weight INF ] ]", "line 2.*'INF'"),
        (GRAPHML.replace("-4", "1_0"), "line 1.*edge 2 is '1_0'"),
        ("%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 2 1 1\n", "complex"),
        ("%%MatrixMarket matrix array real skew-symmetric\n2 2\n3\n", "skew-symmetric"),
        ("p min 2 1\na 1 2 0 4 7\n", "line 2.*`weight_column`"),
        ("# a\nb 1\nc x\n", "line 3.*'x' is not a number"),
        (array(np.where(np.eye(5), 0, np.inf)), "row 1, column 2 is infinite"),
        (arrays(edge_index=[[0, 1, 2], [1, 2, 3]], edge_weight=[5]), "1 weight for 3 edges"),
        (parquet(weight=["2", "much"]), "row 2, 'much'"),
        (parquet(weight=[[1], [2]]), "row 1"),
    ],
    ids=lambda each: "",
)
def test_bad_weights_cost_only_the_weights(content, message):
    name = "g.lgl" if content[:2] == "# " else "g.txt"
    loaded, plain = weighted(write(name, content)), network_in(name)
    assert loaded.edges.weight is None
    assert np.array_equal(loaded.edges[:2], plain.edges[:2])
    assert loaded.warnings[:-1] == plain.warnings
    assert re.search(message, for_python(loaded.warnings[-1]))


@pytest.mark.slow
@pytest.mark.parametrize("library", LIBRARIES)
def test_damage_to_weights_never_changes_what_is_read(library, scale):
    rng, dropped = random.Random(0), 0
    for name, _, save in LIBRARIES[library]():
        save(random_network(False, library != "NetworKit"), name)
        whole = read(name)
        for _ in range(3 * scale):
            write(name, damaged(rng, whole))
            try:
                plain = network_in(name)
            except InputError:
                continue
            loaded = weighted(name)
            assert np.array_equal(loaded.edges[:2], plain.edges[:2]), name
            assert loaded.warnings[: len(plain.warnings)] == plain.warnings, name
            if loaded.edges.weight is not None:
                assert len(loaded.edges.weight) == len(loaded.edges.src), name
                assert np.isfinite(loaded.edges.weight).all(), name
            dropped += len(loaded.warnings) > len(plain.warnings)
    assert dropped


def test_a_neighbour_without_its_weight_in_metis():
    weights, warnings = weights_in("2 1 1\n2 5\n1\n", "g.graph")
    assert weights is None
    assert "line 3" in warnings


@pytest.mark.parametrize(
    ("content", "column", "message"),
    [
        ("from,to,weight\na,b,1\nb,c,heavy\n", "weight", "line 3"),
        ("from,to,weight\na,b,1\n", "cost", "no column 'cost'"),
        ("from,to,weight\na,b,1\n", 2, "is an end"),
        ("from,to,weight\na,b,\n", 3, "no edge has a value"),
        ("graph { a -- b }", "weight", "no edge has a value"),
        ("*Vertices 2\n*Edges\n1 2 3\n", 3, "no columns or attributes.*`weight_column`"),
        ("p sp 2 1\na 1 2 3\n", 3, "after the two ends"),
    ],
)
def test_a_chosen_column_must_be_sound(content, column, message):
    with pytest.raises(InputError, match=message):
        weights_in(content, weight_column=column)


def test_a_chosen_column_settles_the_doubt():
    assert weights_in("p min 2 1\na 1 2 0 4 7\n", weight_column=6) == ([7], "")
    named = arrays(edge_index=[[0, 1, 2], [1, 2, 3]], edge_attr=[5, 6, 7])
    assert weights_in(named, weight_column="edge_attr") == ([5, 6, 7], "")
    assert weights_in("from;to;weight\na;b;1,234\n", decimal="comma") == ([1.234], "")
