"""Edge probabilities and expected degrees of the geometric graph, given the vertices' positions."""

from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.jit import kernel
from edgerain.core.numerics.portable import exp, exp_each, expm1, log, log_each
from edgerain.core.values.arrays import Floats, Ints

_PAIRS_AT_ONCE = 2**24  # Python notices Ctrl-C only between kernel calls.
_LARGEST_LOG_RATE = 50.0  # A pair with this logarithm of its rate is as good as certain.


class Placed(NamedTuple):
    """Vertices on the torus, each with a position and a mass, which follows from its weight.

    Two with the masses m and m' are an edge with probability 1 - exp(-m m' / distance^power).
    """

    power: float  # the decay times the dimension
    log_mass: Floats  # the logarithm of each vertex's mass
    coordinates: Floats  # one row for each axis


def placed_rates(placed: Placed, src: Ints, dst: Ints) -> Floats:
    """Return, for each pair of ids, the rate r for which its probability is 1 - exp(-r).

    The rate is capped at a value that makes an edge certain.
    """
    along = np.abs(placed.coordinates[:, src] - placed.coordinates[:, dst])
    apart = log_each(np.maximum(np.minimum(along, 1 - along).max(axis=0), 1e-300))
    logs = placed.log_mass[src] + placed.log_mass[dst] - placed.power * apart
    return exp_each(np.minimum(logs, _LARGEST_LOG_RATE))


def placed_degrees(placed: Placed) -> Floats:
    """Return each vertex's expected degree. The time grows with the square of the vertices."""
    degrees, work = np.zeros((2, len(placed.log_mass)))
    rows = max(_PAIRS_AT_ONCE // len(degrees), 1)
    for first in range(0, len(degrees), rows):
        _add_chances(placed, first, min(first + rows, len(degrees)), work, degrees)
    return np.array(degrees)


@kernel
def _add_chances(placed: Placed, first: int, end: int, work: Floats, degrees: Floats) -> None:
    """Add the probability of each edge v < u to both its `degrees`, for u in range(first, end)."""
    power, log_mass, coordinates = placed
    for u in range(first, end):
        for v in range(u):
            work[v] = 1e-300
        for axis in range(len(coordinates)):
            places = coordinates[axis]
            for v in range(u):
                along = abs(places[v] - places[u])
                work[v] = max(work[v], min(along, 1.0 - along))
        for v in range(u):
            work[v] = -expm1(
                -exp(min(log_mass[u] + log_mass[v] - power * log(work[v]), _LARGEST_LOG_RATE))
            )
        total = 0.0
        for v in range(u):
            degrees[v] += work[v]
            total += work[v]
        degrees[u] += total
