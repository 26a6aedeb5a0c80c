"""Every model as a command, and as the same call from Python."""

import numpy as np

import edgerain
from support import write

WEIGHTS = np.round(np.random.default_rng(0).pareto(2.0, 60) * 3 + 2, 2).clip(max=14)
WEIGHTS[7] = 0
LABELS = np.array(["north", "east", "south"])[np.arange(60) * 7 % 3]
AFFINITY = [[5, 1, 0], [1, 4, 2], [0, 2, 6]]
LARGE = "powerlaw:n=6e4,exponent=2.3,mean=12"

# The words of a command, and the keywords that say the same. Its weights are `w.npy` by default.
CALLS = {
    "generate w.npy": {},
    "generate w.npy --model chung-lu --mean-degree 9": {"model": "chung-lu", "mean_degree": 9},
    "generate w.npy --model grg --fit": {"model": "grg", "fit": True},
    "generate w.npy --multi --times": {"multi": True, "times": True},
    "generate w.npy --until 0.5 --directed": {"until": 0.5, "directed": True},
    "generate w.npy --in-weights r.npy --multi": {"in_weights": WEIGHTS[::-1], "multi": True},
    "generate w.npy --bipartite constant:n=9,mean=1 --edges 90 --scramble": {
        "bipartite": "constant:n=9,mean=1",
        "edges": 90,
        "scramble": True,
    },
    "generate w.npy --edges 100 --exact": {"edges": 100, "exact": True},
    "generate w.npy --edges 100 --exact --multi": {"edges": 1e2, "exact": True, "multi": True},
    "generate w.npy --shuffle --copies 2 --fit": {"shuffle": True, "copies": 2, "fit": True},
    "generate w.npy --edge-weights count": {"edge_weights": "count"},
    "generate w.npy --edge-weights uniform:0,1 --scramble": {
        "edge_weights": "uniform:0,1",
        "scramble": True,
    },
    "generate w.npy --communities 3 --mixing 0.2": {"communities": 3, "mixing": 0.2},
    "generate w.npy --communities l.txt --affinity a.npy": {
        "communities": LABELS,
        "affinity": AFFINITY,
    },
    "generate w.npy --communities l.txt --mixing 0.4 --fit": {
        "communities": LABELS,
        "mixing": 0.4,
        "fit": True,
    },
    "generate w.npy --communities list:3x20 --mixing 0.5 --fit --model grg": {
        "communities": "list:3x20",
        "mixing": 0.5,
        "fit": True,
        "model": "grg",
    },
    "generate w.npy --communities l.txt --mixing 0.1 --copies 2 --multi": {
        "communities": LABELS,
        "mixing": 0.1,
        "copies": 2,
        "multi": True,
    },
    "generate w.npy --communities 3 --mixing 0.2 --times --until 0.6": {
        "communities": 3,
        "mixing": 0.2,
        "times": True,
        "until": 0.6,
    },
    "generate w.npy --communities l.txt --affinity a.npy --edges 100 --exact --multi": {
        "communities": LABELS,
        "affinity": AFFINITY,
        "edges": 100,
        "exact": True,
        "multi": True,
    },
    "generate w.npy --communities l.txt --mixing 0.4 --fit --until 0.5": {
        "communities": LABELS,
        "mixing": 0.4,
        "fit": True,
        "until": 0.5,
    },
    "generate w.npy --communities l.txt --mixing 0.4 --fit --exact": {
        "communities": LABELS,
        "mixing": 0.4,
        "fit": True,
        "exact": True,
    },
    "generate w.npy --communities l.txt --mixing 0.1 --copies 2 --multi --times --until 0.5": {
        "communities": LABELS,
        "mixing": 0.1,
        "copies": 2,
        "multi": True,
        "times": True,
        "until": 0.5,
    },
    "generate w.npy --dimension 2 --decay 3": {"dimension": 2, "decay": 3},
    f"generate {LARGE}": {"weights": LARGE},
    "gnp 50 0.2": {"n": 50, "p": 0.2},
    "gnm 50 99 --directed": {"n": 50, "m": 99, "directed": True},
    "events w.npy --duration 2 --lifetime exponential:0.1 --ticks 1000": {
        "duration": 2,
        "lifetime": "exponential:0.1",
        "ticks": 1000,
    },
    "events w.npy --lifetime fixed:0.1 --edge-weights uniform:0,1": {
        "lifetime": "fixed:0.1",
        "edge_weights": "uniform:0,1",
    },
    "hypergraph w.npy --sizes 2:0.7,3:0.3": {"sizes": {2: 0.7, 3: 0.3}},
    f"hypergraph {LARGE} --sizes 3 --multi": {"weights": LARGE, "sizes": 3, "multi": True},
}
SMALL = [words for words in CALLS if LARGE not in words]


def write_inputs():
    for name, array in {"w": WEIGHTS, "r": WEIGHTS[::-1], "a": AFFINITY}.items():
        np.save(name, array)
    write("l.txt", "\n".join(LABELS) + "\n")


def keywords_of(words):
    return {**({} if words.startswith("gn") else {"weights": WEIGHTS}), **CALLS[words]}


def model_of(words, **more):
    return getattr(edgerain.Model, words.split()[0], edgerain.Model)(**keywords_of(words), **more)


def rows_of(drawn):
    if isinstance(drawn, edgerain.Hyperedges):
        return list(map(tuple, drawn))
    return list(zip(*drawn.to_arrow().to_pydict().values(), strict=True))
