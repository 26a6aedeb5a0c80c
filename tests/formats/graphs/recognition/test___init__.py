"""What other libraries write is read back, with no option and no warning."""

import random

import networkx as nx
import pytest

from edgerain.core.values.errors import InputError
from edgerain.formats.text.read_options import ReadOptions
from edgerain.inputs.specs import load_weights
from support.writers import LIBRARIES

pytestmark = pytest.mark.filterwarnings("ignore")


def weighted(graph, draw):
    rng = random.Random(0)
    for _, _, attributes in graph.edges(data=True):
        attributes["weight"] = draw(rng)
    return graph


def named(graph):
    rng = random.Random(0)
    words = {"".join(rng.choices("bdfklmo", k=5)) for _ in range(9 * len(graph))}
    return nx.relabel_nodes(
        graph, dict(zip(graph, rng.sample(sorted(words), len(graph)), strict=True))
    )


GRAPHS = {
    "plain": lambda: nx.gnm_random_graph(40, 50, 1),
    "arcs": lambda: weighted(nx.gnm_random_graph(30, 70, 2, True), lambda rng: rng.randint(1, 30)),
    "named": lambda: named(weighted(nx.gnm_random_graph(25, 30, 3), lambda rng: rng.random())),
    "regular": lambda: nx.random_regular_graph(3, 20, 4),
}


def misreadings(library, graph):
    directed = graph.is_directed()
    own = [graph.out_degree, graph.in_degree] if directed else [graph.degree]
    expected = sorted(zip(*([side[vertex] for vertex in graph] for side in own), strict=True))
    for name, keeps, write in LIBRARIES[library]():
        if directed and name in ("METIS.txt", "DOT.txt"):  # NetworKit writes these as undirected
            continue
        write(graph, name)
        try:
            loaded = load_weights(
                f"degrees:{name}", ReadOptions(directed=directed, with_names=True)
            )
        except InputError as error:
            yield str(error)
            continue
        found = sorted(zip(*(side.expanded().tolist() for side in loaded.sides), strict=True))
        if found != [degrees for degrees in expected if keeps or any(degrees)] or loaded.warnings:
            yield f"{name}: {loaded.notes} {loaded.warnings}"


@pytest.mark.slow
@pytest.mark.parametrize("library", LIBRARIES)
@pytest.mark.parametrize("kind", GRAPHS)
def test_every_format_and_option(library, kind):
    assert list(misreadings(library, GRAPHS[kind]())) == []
