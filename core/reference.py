"""The two algorithms of D'Angelo and Michielan, as the paper gives them.

They hold every edge in memory and nothing in the program calls them. They are here to be read,
and for the tests, which hold them and the engine to the same law.
"""

import math
from collections.abc import Sequence

from numpy.random import Generator


def erdos_renyi(n: int, p: float, rng: Generator) -> set[tuple[int, int]]:
    """Algorithm 1: each pair is an edge with probability p < 1."""
    arrivals = rng.poisson(-math.log1p(-p) * n * n / 2)
    edges = set()
    for _ in range(arrivals):
        u = int(rng.integers(n))
        v = int(rng.integers(n))
        if u != v:
            edges.add((min(u, v), max(u, v)))
    return edges


def norros_reittu(weights: Sequence[float], rng: Generator) -> set[tuple[int, int]]:
    """Algorithm 2: each pair is an edge with probability 1 - exp(-x_u x_v / L)."""
    total = sum(weights)
    table = alias_table(weights)
    arrivals = rng.poisson(total / 2)
    edges = set()
    for _ in range(arrivals):
        u = sample(table, rng)
        v = sample(table, rng)
        if u != v:
            edges.add((min(u, v), max(u, v)))
    return edges


def alias_table(weights: Sequence[float]) -> list[tuple[float, int]]:
    """For each bucket, the chance that it gives its own vertex, and the one it gives otherwise."""
    mean = sum(weights) / len(weights) or 1.0
    levels = [weight / mean for weight in weights]
    aliases = list(range(len(weights)))
    small = [i for i, level in enumerate(levels) if level < 1]
    large = [i for i, level in enumerate(levels) if level >= 1]
    while small and large:
        short, tall = small.pop(), large.pop()
        aliases[short] = tall
        levels[tall] -= 1 - levels[short]
        (small if levels[tall] < 1 else large).append(tall)
    return list(zip(levels, aliases, strict=True))


def sample(table: list[tuple[float, int]], rng: Generator) -> int:
    bucket = int(rng.integers(len(table)))
    level, alias = table[bucket]
    return bucket if rng.random() < level else alias
