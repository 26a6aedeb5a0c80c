"""Plot how well the Leiden algorithm finds the communities of the graphs that lfr.mk writes.

Usage: python nmi.py PICTURE GRAPH...
"""

import random
import sys
from collections import defaultdict
from pathlib import Path

import igraph
import numpy as np
from matplotlib.figure import Figure


def agreement(path: Path) -> float:
    """Return the normalised mutual information of Leiden's communities and the ground truth."""
    truth = np.genfromtxt(path.with_suffix(".csv"), delimiter=",", names=True)["community"]
    graph = igraph.Graph(len(truth), np.loadtxt(path, int))
    found = graph.community_leiden("modularity", n_iterations=10)
    return float(igraph.compare_communities(found, truth.astype(int).tolist(), "nmi"))


random.seed(0)
scores: dict[str, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
for path in map(Path, sys.argv[2:]):
    low, high, mixing, _ = path.stem.split("-")
    scores[f"communities of {low} to {high}"][float(mixing)].append(agreement(path))

figure = Figure(figsize=(6.4, 3.8), layout="constrained")
axes = figure.subplots()
for sizes, by_mixing in scores.items():
    mixings, runs = zip(*sorted(by_mixing.items()), strict=True)
    axes.plot(mixings, np.mean(runs, axis=1), marker="o", label=sizes)
    axes.fill_between(mixings, np.min(runs, axis=1), np.max(runs, axis=1), alpha=0.2)
axes.set(xlabel="mixing: the share of edges that cross", ylabel="NMI of Leiden", ylim=(0, 1.03))
axes.spines[["top", "right"]].set_visible(False)
axes.legend(frameon=False)
figure.savefig(sys.argv[1], dpi=110)
