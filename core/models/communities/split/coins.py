"""Drawing the edges inside dense communities, by tossing a coin for each pair.

The tosses are vectorised, and each costs a tenth of what an edge costs in `walk.py`. Each coin is a
function of its pair's ids, so the threads that handle the pair's two ends get the same result.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edgerain.core.engine.projection import OUT_OF_ROOM
from edgerain.core.engine.stripes import Ends
from edgerain.core.models.communities.split.law import SplitLaw
from edgerain.core.numerics.grouping import group_by
from edgerain.core.numerics.intrinsics import prefetch
from edgerain.core.numerics.jit import kernel, step
from edgerain.core.numerics.portable import expm1
from edgerain.core.numerics.streams import PAIR_COIN, random_words, uniform
from edgerain.core.values.arrays import Floats, Ints, Word, integer, word
from edgerain.core.weights.laws import NORROS_REITTU

PAIRS_AN_EDGE = 10.0  # a community is dense if it has fewer pairs than this for each edge
AT_ONCE = 256


class Members(NamedTuple):
    """The vertices of one copy's dense communities, listed by community and then by id."""

    law: int
    copies: int
    row: Ints  # each member's id in a single copy
    weight: Floats  # each member's inner weight
    # For each row, three positions in those lists: its community's start, its own, and its
    # community's end. They are all 0 for a row that is not listed.
    places: Ints


class Span(NamedTuple):
    """The ranges of ids for the first ends (rows) and the second ends (columns) of some edges."""

    first_row: int
    end_row: int
    first_column: int
    end_column: int
    mirrored: bool


def dense_rows(split: SplitLaw, pairs_an_edge: float) -> NDArray[np.bool_]:
    """Mark the vertices of one copy that lie in a dense community and can have edges inside it.

    A community is dense if it has fewer than `pairs_an_edge` pairs for each edge that is expected
    inside it.
    """
    live = split.weights.inner > 0
    sizes, ends = (np.bincount(split.labels, each) for each in (live, split.degrees.inner))
    dense: NDArray[np.bool_] = live & (sizes * (sizes + 1) < pairs_an_edge * ends)[split.labels]
    return dense


def make_members(split: SplitLaw, dense: NDArray[np.bool_]) -> Members:
    """List the vertices that `dense` marks by community, with their weights for edges inside it."""
    rows, places = np.flatnonzero(dense), np.zeros((len(dense), 3), np.int64)
    order, starts = group_by(labels := split.labels[rows], split.count)
    places[rows, 0], places[rows, 2] = starts[labels], starts[labels + 1]
    places[listed := rows[order], 1] = np.arange(len(rows))
    return Members(split.law, split.copies, listed, split.weights.inner[listed], places)


@kernel
def toss_coins(
    seed: Word, members: Members, span: Span, rates: Floats, src: Ints, dst: Ints
) -> int:
    """Draw the edges of the dense communities that lie in `span`, and return how many there are.

    Within each copy, the pairs of a community are independent. The formula `members.law` gives a
    pair's probability from the product of its two weights, or half that for a loop. The ends go
    into `src` and `dst`, and the result is `OUT_OF_ROOM` if those are too short. `rates` is work
    space.
    """
    law, copies, row, weight, places = members
    used = waiting = integer(0)
    for own in range(span.first_row // copies, (span.end_row - 1) // copies + 1):
        coming = places[min(own + 4, len(places) - 1), 1]
        prefetch(row, coming)
        prefetch(weight, coming)
        first, place, end = places[own, 0], places[own, 1], places[own, 2]
        last = min(span.end_row, (own + 1) * copies) if end else 0
        for vertex in range(max(span.first_row, own * copies), last):
            for member in range(first if span.mirrored else place, end):
                if used + waiting == len(src):
                    return OUT_OF_ROOM
                other, spot = vertex + (row[word(member)] - own) * copies, word(used + waiting)
                src[spot], dst[spot] = vertex, other
                rates[word(waiting)] = weight[word(place)] * weight[word(member)]
                waiting += span.first_column <= other < span.end_column
                if waiting == len(rates):
                    used, waiting = used + _keep(seed, law, rates, (src[used:], dst[used:])), 0
    return used + _keep(seed, law, rates[:waiting], (src[used:], dst[used:]))


@step
def _keep(seed: Word, law: int, rates: Floats, ends: Ends) -> int:
    """Toss a coin for each pair in `ends`, move the edges to the front, and return their number.

    The formula `law` gives a pair's probability from its item of `rates`, which is overwritten.
    """
    src, dst = ends
    for k in range(len(rates)):
        rate = rates[k] * (0.5 if src[k] == dst[k] else 1.0)
        coin, _ = random_words(seed, PAIR_COIN, min(src[k], dst[k]), max(src[k], dst[k]), 0)
        rates[k] = (-expm1(-rate) if law == NORROS_REITTU else rate / (1.0 + rate)) - uniform(coin)
    kept = 0
    for k in range(len(rates)):
        src[word(kept)], dst[word(kept)] = src[k], dst[k]
        kept += rates[k] > 0.0
    return kept
