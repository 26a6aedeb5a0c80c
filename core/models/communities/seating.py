"""Which vertex sits in which community."""

import numpy as np

from edgerain.core.models.communities.parameters import CommunityParameters
from edgerain.core.models.inputs import Inputs
from edgerain.core.numerics.alias import slot_of
from edgerain.core.numerics.jit import kernel
from edgerain.core.numerics.streams import SEAT, random_words
from edgerain.core.values.arrays import Floats, Ints, Word, word
from edgerain.core.weights.shuffle import permutation

_FULLEST = 0.95  # the share of its community that a vertex is asked to link to, where there is room
_DEALING = 2  # a stream apart from those that shuffle the two sides


def deal_labels(vertices: int, communities: int, seed: int) -> Ints:
    """Sizes that differ by one at most, whatever the weights."""
    return permutation(vertices, seed, _DEALING) % communities


def planted_labels(parameters: CommunityParameters, inputs: Inputs) -> Ints:
    """Where there is no fit. `inputs` are of one copy."""
    weights = inputs.sides[0]
    if inputs.labels is None and inputs.community_sizes is None:
        return deal_labels(weights.vertices, inputs.communities, parameters.seed)
    share = 0.0 if parameters.mixing is None else 1 - parameters.mixing
    if parameters.edges is not None:
        share *= 2 * parameters.edges / (parameters.copies or 1) / (weights.total or 1.0)
    return labels_for(inputs, weights.expanded() * share, parameters.seed)


def labels_for(inputs: Inputs, inner_degrees: Floats, seed: int) -> Ints:
    """Those that were given, or else seats in communities of the given sizes or of equal ones."""
    if inputs.labels is not None:
        return inputs.labels
    if (sizes := inputs.community_sizes) is None:
        size, larger = divmod(len(inner_degrees), inputs.communities)
        sizes = size + (np.arange(inputs.communities) < larger)
    return seat(inner_degrees, sizes, seed)


def seat(inner_degrees: Floats, sizes: Ints, seed: int) -> Ints:
    """Each vertex's community. The heaviest goes first, to a free seat drawn evenly from the
    communities that are large enough for it, or else from the largest that have one."""
    falling = np.argsort(-sizes, kind="stable")
    seats = np.repeat(falling, sizes[falling])
    turns = np.argsort(-inner_degrees, kind="stable")
    # Seats stay in falling order of size, but among those that were open to an earlier vertex.
    rooms = _FULLEST * (sizes[seats] - 1)
    ends = np.searchsorted(-rooms, -np.minimum(inner_degrees[turns], rooms), "right")
    _take_seats(word(seed), ends, seats)
    labels = np.empty(len(seats), np.int64)
    labels[turns] = seats
    return labels


@kernel
def _take_seats(seed: Word, ends: Ints, seats: Ints) -> None:
    """Swap each turn's seat with one that is uniform from it up to that turn's end."""
    for turn in range(len(seats)):
        chosen = turn + slot_of(ends[turn] - turn, random_words(seed, SEAT, turn, 0, 0)[0])
        seats[turn], seats[chosen] = seats[chosen], seats[turn]
