"""The two algorithms of D'Angelo and Michielan, written as their paper gives them.

Both draw a Poisson number of random pairs, called arrivals, and drop the loops and the repeats.
They hold every edge in memory, and nothing in the program calls them. They are here to be read, and
for the tests, which check that their graphs have the same distribution as those of `core/engine`.
"""

import math
from collections.abc import Sequence

from numpy.random import Generator


def erdos_renyi(n: int, p: float, rng: Generator) -> set[tuple[int, int]]:
    """Return the edges of a G(n, p) graph, by the paper's Algorithm 1.

    Each pair of the n vertices is an edge with probability p < 1, independently.
    """
    arrivals = rng.poisson(-math.log1p(-p) * n * n / 2)
    edges = set()
    for _ in range(arrivals):
        u = int(rng.integers(n))
        v = int(rng.integers(n))
        if u != v:
            edges.add((min(u, v), max(u, v)))
    return edges


def norros_reittu(weights: Sequence[float], rng: Generator) -> set[tuple[int, int]]:
    """Return the edges of a Norros-Reittu graph, by the paper's Algorithm 2.

    Vertices u and v are joined with probability 1 - exp(-x_u x_v / L), independently, where x are
    the weights and L is their sum.
    """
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
    """Return an alias table, from which `sample` draws a vertex in proportion to its weight.

    The table has a bucket for each vertex. A bucket holds the probability that it gives its own
    vertex, and the vertex that it gives otherwise.
    """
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
    """Draw one vertex from an alias table, with probability proportional to its weight."""
    bucket = int(rng.integers(len(table)))
    level, alias = table[bucket]
    return bucket if rng.random() < level else alias
