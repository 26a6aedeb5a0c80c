"""The other generators that bench.py times, each in a process of its own.

Usage: peers.py NAME ARGUMENT..., where NAME is a function of this file.

A function that works in memory prints the seconds that its work took. A function that writes a
file prints nothing, and bench.py times its whole process.
"""

import importlib
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

THREADS = 2


def _timed(work: Callable[[], object]) -> None:
    """Call `work`, and print the seconds that it took."""
    started = time.perf_counter()
    kept = work()  # The result is kept, so that freeing it is not timed.
    print(time.perf_counter() - started)
    del kept


def _networkit_writes(generator: Callable[[Any], Any], path: str) -> None:
    """Write an edge list with the generator that `generator` builds from NetworKit's module."""
    networkit = importlib.import_module("networkit")
    networkit.setNumberOfThreads(THREADS)
    graph = generator(networkit.generators).generate()
    networkit.graphio.EdgeListWriter(" ", 0).write(graph, path)


def networkit(weights: str, path: str) -> None:
    # NetworKit takes only integer degrees.
    degrees = np.rint(np.load(weights)).astype(np.int64).tolist()
    _networkit_writes(lambda generators: generators.ChungLuGenerator(degrees), path)


def networkit_reads(path: str) -> None:
    networkit = importlib.import_module("networkit")
    networkit.setNumberOfThreads(THREADS)
    _timed(lambda: networkit.graphio.EdgeListReader(" ", 0).read(path))


def networkit_lfr(wanted: str, mixing: str, path: str) -> None:
    """Write NetworKit's LFR graph for the integer degrees and community sizes in `wanted`.

    `wanted` is an .npz file. Like the other LFR generators here, this function also saves the
    target degrees and the community labels in PATH.npy.
    """
    networkit, given = importlib.import_module("networkit"), np.load(wanted)
    networkit.setNumberOfThreads(THREADS)
    networkit.setSeed(0, False)
    generator = networkit.generators.LFRGenerator(len(given["degrees"]))
    generator.setDegreeSequence(given["degrees"].tolist())
    generator.setCommunitySizeSequence(given["sizes"].tolist())
    generator.setMu(float(mixing))
    networkit.graphio.EdgeListWriter(" ", 0).write(generator.generate(), path)
    np.save(f"{path}.npy", [given["degrees"], generator.getPartition().getVector()])


def abcd(wanted: str, mixing: str, path: str) -> None:
    """Write abcd-graph's graph for the degrees and community sizes in the .npz file `wanted`."""
    library, given = importlib.import_module("abcd_graph"), np.load(wanted)
    np.random.seed(0)
    parameters = library.ABCDParams(
        len(given["degrees"]),
        xi=float(mixing),
        degree_sequence=given["degrees"],
        community_size_sequence=given["sizes"],
    )
    graph = library.ABCDGraph(parameters).build()
    with open(path, "w") as file:
        file.writelines(f"{u} {v}\n" for u, v in graph.edges)
    targets = {v: d for each in graph.communities for v, d in each.degree_sequence.items()}
    np.save(f"{path}.npy", [[targets[v] for v in range(graph.vcount)], graph.membership_list])


def networkx_lfr(wanted: str, mixing: str, path: str) -> None:
    """Write NetworkX's LFR graph for the ranges of the degrees and sizes in `wanted`.

    NetworkX draws its own target degrees, so its function for that is wrapped to record them. It
    needs an exponent above 1 for community sizes. Nothing is written if it gives up.
    """
    library, given = importlib.import_module("networkx"), np.load(wanted)
    module, drawn = library.generators.community, []
    draw = module._powerlaw_sequence
    module._powerlaw_sequence = lambda *arguments: drawn.append(draw(*arguments)) or drawn[-1]
    degrees, sizes = given["degrees"], given["sizes"]
    ranges = {"min_degree": degrees.min(), "max_degree": degrees.max()}
    ranges |= {"min_community": sizes.min(), "max_community": sizes.max()}
    whole = {name: int(value) for name, value in ranges.items()}
    try:
        graph = library.LFR_benchmark_graph(len(degrees), 2, 1.1, float(mixing), **whole, seed=0)
    except library.ExceededMaxIterations:
        return
    library.write_edgelist(graph, path, data=False)
    np.save(f"{path}.npy", [drawn[0], [min(graph.nodes[v]["community"]) for v in graph]])


def networkit_hyperbolic(vertices: str, temperature: str, path: str) -> None:
    _networkit_writes(
        lambda g: g.HyperbolicGenerator(int(vertices), 16, 2.5, float(temperature)), path
    )


def igraph(weights: str, path: str) -> None:
    graph = importlib.import_module("igraph").Graph
    graph.Chung_Lu(np.rint(np.load(weights)).tolist(), loops=False, variant="nr").write_edgelist(
        path
    )


def networkx(weights: str, path: str) -> None:
    library = importlib.import_module("networkx")
    graph = library.expected_degree_graph(np.load(weights).tolist(), seed=0, selfloops=False)
    library.write_edgelist(graph, path, data=False)


def graph_tool(weights: str) -> None:
    """Time graph-tool's block model with one block, which keeps repeated edges.

    The graph stays in memory, because graph-tool has no writer for edge lists.
    """
    generation, degrees = importlib.import_module("graph_tool.generation"), np.load(weights)
    blocks, ends = np.zeros(len(degrees), int), np.array([[degrees.sum()]])
    _timed(lambda: generation.generate_sbm(blocks, ends, degrees))


def kagen(vertices: str, chance: str) -> None:
    library = importlib.import_module("kagen")
    _timed(lambda: library.generate_undirected_gnp(int(float(vertices)), float(chance)))


def kagen_gnm(vertices: str, edges: str) -> None:
    library = importlib.import_module("kagen")
    _timed(lambda: library.generate_undirected_gnm(int(float(vertices)), int(float(edges))))


def igraph_gnm(vertices: str, edges: str) -> None:
    graph = importlib.import_module("igraph").Graph
    _timed(lambda: graph.Erdos_Renyi(int(float(vertices)), m=int(float(edges))))


def paper(weights: str) -> None:
    """Time Algorithm 2 of D'Angelo and Michielan's paper, compiled with Numba.

    It draws from one alias table, and keeps the edges in an open-addressing set.
    """
    numba = importlib.import_module("numba")

    def draw(values: Any) -> int:
        n = len(values)
        levels, aliases = values * (n / values.sum()), np.arange(n)
        small, large = list(np.flatnonzero(levels < 1)), list(np.flatnonzero(levels >= 1))
        while small and large:
            short, tall = small.pop(), large.pop()
            aliases[short] = tall
            levels[tall] -= 1 - levels[short]
            (small if levels[tall] < 1 else large).append(tall)
        arrivals, edges = np.random.poisson(values.sum() / 2), 0
        bits = int(np.log2(1.5 * arrivals + 2)) + 1
        slots = np.zeros(1 << bits, np.int64)
        for _ in range(arrivals):
            first, second = np.random.random() * n, np.random.random() * n
            u, v = int(first), int(second)
            u = u if first - u < levels[u] else aliases[u]
            v = v if second - v < levels[v] else aliases[v]
            if u != v:
                key = min(u, v) * n + max(u, v)
                slot = (key * 0x1E3779B97F4A7C15 >> 64 - bits) & (len(slots) - 1)
                while slots[slot] and slots[slot] != key:
                    slot = (slot + 1) & (len(slots) - 1)
                edges, slots[slot] = edges + (slots[slot] == 0), key
        return edges

    compiled, values = numba.njit(draw), np.load(weights)
    compiled(values[:100].copy())
    _timed(lambda: compiled(values))


def reticula_events(weights: str, events: str) -> None:
    """Time Reticula building an expected-degree graph whose links fire as Poisson processes."""
    library, values = importlib.import_module("reticula"), np.load(weights).tolist()
    state = library.mersenne_twister(0)

    def work() -> object:
        base = library.random_expected_degree_sequence_graph[library.int64](values, state)
        duration, gaps = (
            float(events) / (sum(values) / 2),
            library.exponential_distribution[library.double](1.0),
        )
        return library.random_link_activation_temporal_network(
            base, duration, gaps, state, int(float(events))
        )

    _timed(work)


def reticula_hypergraph(weights: str, size: str) -> None:
    library, values = importlib.import_module("reticula"), np.load(weights).tolist()
    sizes = [float(size)] * round(sum(values) / int(size))
    generator = library.random_expected_degree_sequence_hypergraph[library.int64]
    _timed(lambda: generator(values, sizes, library.mersenne_twister(0)))


def xgi(weights: str, size: str) -> None:
    library, values = importlib.import_module("xgi"), np.load(weights).tolist()
    degrees, sizes = (
        dict(enumerate(values)),
        dict.fromkeys(range(round(sum(values) / int(size))), int(size)),
    )
    _timed(lambda: library.chung_lu_hypergraph(degrees, sizes, seed=0))


def igraph_twins(weights: str, count: str) -> None:
    """Time igraph drawing `count` generalised random graphs from weights that are fitted."""
    graph, values = importlib.import_module("igraph").Graph, np.load(weights).tolist()

    def work() -> None:
        for _ in range(int(count)):
            graph.Chung_Lu(values, loops=False, variant="maxent")

    _timed(work)


def edgerain_twins(degrees: str, count: str) -> None:
    """Time edgerain drawing `count` graphs in memory that have these degrees on average.

    As for the other generators, the import is not timed. Loading the kernels and fitting are.
    """
    library, values = importlib.import_module("edgerain").Model, np.load(degrees)

    def work() -> None:
        model = library(values, model="grg", fit=True, threads=1)
        for seed in range(int(count)):
            model.sample(seed)

    _timed(work)


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
