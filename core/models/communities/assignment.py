"""The assignment of vertices to communities. A vertex's label is the number of its community."""

import numpy as np

from edgerain.core.models.communities.parameters import CommunityParameters
from edgerain.core.models.inputs import Inputs
from edgerain.core.numerics.alias import slot_of
from edgerain.core.numerics.jit import kernel
from edgerain.core.numerics.streams import ASSIGNMENT, random_words
from edgerain.core.values.arrays import Floats, Ints, Word, word
from edgerain.core.weights.shuffle import permutation

# A community is large enough for a vertex that needs edges to at most this share of the others.
_FULLEST = 0.95
_LABEL_STREAM = 2  # a stream apart from those that shuffle the two sides


def equal_labels(vertices: int, communities: int, seed: int) -> Ints:
    """Return random labels that ignore the weights. Communities differ in size by 1 at most."""
    return permutation(vertices, seed, _LABEL_STREAM) % communities


def planted_labels(parameters: CommunityParameters, inputs: Inputs) -> Ints:
    """Return each vertex's community, for a model without `fit`.

    With the option `copies`, `inputs` and the result describe one copy of the graph.
    """
    weights = inputs.sides[0]
    if inputs.labels is None and inputs.community_sizes is None:
        return equal_labels(weights.vertices, inputs.communities, parameters.seed)
    share = 0.0 if parameters.mixing is None else 1 - parameters.mixing
    if parameters.edges is not None:
        share *= 2 * parameters.edges / (parameters.copies or 1) / (weights.total or 1.0)
    return labels_for(inputs, weights.expanded() * share, parameters.seed)


def labels_for(inputs: Inputs, inner_degrees: Floats, seed: int) -> Ints:
    """Return each vertex's community: as the inputs give it, or else drawn by `assign_by_degree`.

    `inner_degrees` are the edges that each vertex should have inside its community. The communities
    have the sizes that the inputs give, or else equal sizes.
    """
    if inputs.labels is not None:
        return inputs.labels
    if (sizes := inputs.community_sizes) is None:
        size, larger = divmod(len(inner_degrees), inputs.communities)
        sizes = size + (np.arange(inputs.communities) < larger)
    return assign_by_degree(inner_degrees, sizes, seed)


def assign_by_degree(inner_degrees: Floats, sizes: Ints, seed: int) -> Ints:
    """Assign vertices at random to communities of the given sizes, and return each one's community.

    `inner_degrees` are the edges that each vertex should have inside its community. Vertices take
    turns, from the largest inner degree down. Each takes a free place, drawn uniformly from the
    communities that are large enough for it, or else from the largest ones that still have a free
    place.
    """
    falling = np.argsort(-sizes, kind="stable")
    places = np.repeat(falling, sizes[falling])
    turns = np.argsort(-inner_degrees, kind="stable")
    # Places stay in falling order of size, except among those that were open to an earlier vertex.
    capacities = _FULLEST * (sizes[places] - 1)
    ends = np.searchsorted(-capacities, -np.minimum(inner_degrees[turns], capacities), "right")
    _draw_places(word(seed), ends, places)
    labels = np.empty(len(places), np.int64)
    labels[turns] = places
    return labels


@kernel
def _draw_places(seed: Word, ends: Ints, places: Ints) -> None:
    """Shuffle `places` as Fisher and Yates do, but draw item k from `places[k : ends[k]]` only."""
    for turn in range(len(places)):
        chosen = turn + slot_of(ends[turn] - turn, random_words(seed, ASSIGNMENT, turn, 0, 0)[0])
        places[turn], places[chosen] = places[chosen], places[turn]
