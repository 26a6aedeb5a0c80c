"""Other generators, each run as a process of its own by bench.py: peers.py NAME ARGUMENT...

Each prints the seconds that count for it. Those that write a file are timed from outside instead,
as whole processes, and print nothing.
"""

import importlib
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

THREADS = 2


def _timed(work: Callable[[], object]) -> None:
    started = time.perf_counter()
    kept = work()  # so that freeing it is not timed
    print(time.perf_counter() - started)
    del kept


def _networkit_writes(generator: Callable[[Any], Any], path: str) -> None:
    networkit = importlib.import_module("networkit")
    networkit.setNumberOfThreads(THREADS)
    graph = generator(networkit.generators).generate()
    networkit.graphio.EdgeListWriter(" ", 0).write(graph, path)


def networkit(weights: str, path: str) -> None:
    degrees = np.rint(np.load(weights)).astype(np.int64).tolist()  # it takes whole numbers
    _networkit_writes(lambda generators: generators.ChungLuGenerator(degrees), path)


def networkit_reads(path: str) -> None:
    networkit = importlib.import_module("networkit")
    networkit.setNumberOfThreads(THREADS)
    _timed(lambda: networkit.graphio.EdgeListReader(" ", 0).read(path))


def networkit_lfr(wanted: str, mixing: str, path: str) -> None:
    """`wanted` has whole degrees and sizes. Each LFR peer leaves its targets and labels behind."""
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
    """It draws its own degrees, which are overheard, and needs an exponent above 1 for sizes."""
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
    """In memory and with its repeats, since it has no writer of edge lists."""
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
    """Algorithm 2 compiled with Numba: one alias table, and an open-addressing set of edges."""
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
    """An expected-degree graph whose links fire as Poisson processes, in memory."""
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
    graph, values = importlib.import_module("igraph").Graph, np.load(weights).tolist()

    def work() -> None:
        for _ in range(int(count)):
            graph.Chung_Lu(values, loops=False, variant="maxent")

    _timed(work)


def edgerain_twins(degrees: str, count: str) -> None:
    """Timed like a peer, but from its first call: with loading its kernels, and with the fit."""
    library, values = importlib.import_module("edgerain").Model, np.load(degrees)

    def work() -> None:
        model = library(values, model="grg", fit=True, threads=1)
        for seed in range(int(count)):
            model.sample(seed)

    _timed(work)


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
