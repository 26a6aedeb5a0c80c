"""The benchmark case that compares fitted communities with LFR and ABCD generators."""

from pathlib import Path

import numpy as np
from page import Rows, put, ratio
from timing import Machine, Measure

# Each setting is the smallest community size, the largest, and the mixing.
SETTINGS = [(10, 50, 0.1), (20, 100, 0.3), (10, 50, 0.6)]
PEERS = {
    "NetworKit": ("networkit", "networkit_lfr"),
    "abcd-graph": ("abcd_graph", "abcd"),
    "NetworkX": ("networkx", "networkx_lfr"),
}
LIMIT = 240


def lfr(machine: Machine) -> Rows:
    """Yield the rows that compare times, and write the table of each generator's errors."""
    errors = [
        "| sizes, mixing | generator | error of the mean degree | error of a vertex's degree "
        "| share of edges that cross |",
        "| --- " * 5 + "|",
    ]
    for low, high, mixing in SETTINGS:
        title = f"{low} to {high}, {mixing}"
        found = _race(machine, 10**6, low, high, mixing, ["NetworKit"])
        setting = f"sizes {low} to {high}, mixing {mixing}"
        work = f"1e6 vertices, {setting}: NetworKit over edgerain"
        yield ratio(work, found.get("NetworKit"), found["edgerain"], ">= 8")
        found = _race(machine, 20_000, low, high, mixing, list(PEERS))
        for name, measure in found.items():
            graph = machine.folder / f"{name}.txt"
            if graph.with_suffix(".txt.npy").exists():
                cells = _errors(graph)
                if name != "edgerain":
                    yield ratio(
                        f"2e4 vertices, {setting}: {name} over edgerain", measure, found["edgerain"]
                    )
            else:
                end = "no end in" if measure.stopped else "gives up after"
                cells = (f"{end} {measure.seconds:.0f} s", "", "")
            errors.append(f"| {title} | {name} | {' | '.join(cells)} |")
    print("\n".join(errors))
    put("lfr errors", "\n".join(errors))


def _race(
    machine: Machine, vertices: int, low: int, high: int, mixing: float, peers: list[str]
) -> dict[str, Measure]:
    """Time edgerain and the given peers on one LFR setting, and return the results by name.

    Each generator's graph is left in NAME.txt, and its target degrees and community labels in
    NAME.txt.npy.
    """
    for name in ("edgerain", *PEERS):
        (machine.folder / f"{name}.txt.npy").unlink(missing_ok=True)
    words = (
        f"generate powerlaw:n={vertices},exponent=2,mean=20,max=50 --mixing {mixing} --fit "
        f"--communities powerlaw:exponent=1,min={low},max={high}"
    )
    machine.once(machine.ours(f"{words} -o edgerain.txt --vertices truth.csv"))
    truth = np.loadtxt(machine.folder / "truth.csv", delimiter=",", skiprows=1, usecols=(1, 2)).T
    np.save(machine.folder / "edgerain.txt.npy", truth)
    degrees = np.rint(truth[0]).astype(np.int64)
    degrees[-1] += degrees.sum() % 2
    np.savez(
        machine.folder / "wanted.npz", degrees=degrees, sizes=np.bincount(truth[1].astype(int))
    )
    commands = {
        name: machine.peer(PEERS[name][0], f"{PEERS[name][1]} wanted.npz {mixing} {name}.txt")
        for name in peers
    }
    return machine.race(LIMIT, edgerain=machine.ours(f"{words} -o out.txt"), **commands)


def _errors(graph: Path) -> tuple[str, str, str]:
    """Return three table cells that say how closely a graph meets its targets.

    They are the relative error of the mean degree, the root mean square of the vertices' relative
    errors, and the share of edges between communities. Loops and repeats are dropped first.
    """
    targets, labels = np.load(f"{graph}.npy")
    edges = np.unique(np.sort(np.loadtxt(graph, np.int64), axis=1), axis=0)
    edges = edges[edges[:, 0] != edges[:, 1]]
    degrees = np.bincount(edges.ravel(), minlength=len(targets))
    spread = np.sqrt(np.mean((degrees / targets - 1) ** 2))
    crossing = np.mean(labels[edges[:, 0]] != labels[edges[:, 1]])
    return f"{degrees.sum() / targets.sum() - 1:+.2%}", f"{spread:.1%}", f"{crossing:.4f}"
