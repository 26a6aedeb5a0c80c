"""The arrays that a model is made from, and the steps that all models take with weights."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from edgerain.core import MAX_VERTICES
from edgerain.core.models.parameters import Parameters, WeightedParameters
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.edge_list import EdgeList
from edgerain.core.values.errors import ParameterError
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.scaling import scaled, to_mean_degree
from edgerain.core.weights.shuffle import shuffled, shuffled_rows


class Inputs(NamedTuple):
    """The data that a model is made from, besides its parameters. Each model uses only a part."""

    sides: tuple[Weights, ...] = ()  # the weights; directed and bipartite graphs have two sides
    communities: int = 0  # the number of communities
    labels: Ints | None = None  # each vertex's community, unless the seed is to choose it
    community_sizes: Ints | None = None  # None if the sizes are equal or follow from the labels
    community_names: Sequence[str] = ()  # the input's names, for use in messages
    inner_shares: Floats | None = None  # the share of each vertex's edges inside its community
    affinity: Floats | None = None  # a matrix of how strongly each two communities link
    sizes: tuple[Floats, Floats] | None = None  # the hyperedges' sizes, and how common each is
    fit_error: float | None = None  # the largest relative error of a degree, after a fit
    threads: int = 1  # the number of threads that may be used
    edges: EdgeList | None = None  # a real network's edges, between the vertices of one copy

    def notes(self) -> list[tuple[str, str]]:
        """Return the summary's row on the fit, if the weights were fitted."""
        return [] if self.fit_error is None else fit_notes(self.fit_error)

    def warnings(self) -> list[str]:
        """Return a warning if a fit missed its targets."""
        return fit_warnings(self.fit_error or 0.0)


def fit_notes(error: float) -> list[tuple[str, str]]:
    """Return the summary's row for a fit whose largest relative error is `error`."""
    return [("fit", f"every expected degree within {max(error, 1e-8):.0e} of its target")]


def fit_warnings(error: float) -> list[str]:
    """Return a warning if a fit's largest relative error is above one in a million."""
    if error <= 1e-6:
        return []
    return [
        f"`fit` stopped with expected degrees up to {error:.2g} (relative) from their "
        "targets, which lie at or near the limit of what a simple graph can have"
    ]


def paired(parameters: WeightedParameters, sides: tuple[Weights, ...]) -> Rates:
    """Return the weights, repeated for `copies` and scaled to any `mean_degree`.

    `sides` has one list of weights, or two for a directed or bipartite graph. Two lists must have
    the same sum, and the second is rescaled to that if `edges` or `mean_degree` is given.

    Raises:
        ParameterError: The two lists do not fit together, or there are too many vertices.
    """
    directed, mean = parameters.shape.directed, parameters.mean_degree
    rescaled = parameters.edges is not None or mean is not None
    sides = tuple(side.of_ordinary_size() if rescaled else side for side in sides)
    first, second = sides[0], sides[-1]
    if directed and first.vertices != second.vertices:
        raise ParameterError(
            f"there are {first.vertices:,} out-weights and {second.vertices:,} in-weights. "
            "Give one of each for every vertex"
        )
    if len(sides) == 2 and first.vertices + second.vertices > MAX_VERTICES:
        raise ParameterError(f"the two sides together may have {MAX_VERTICES:,} vertices at most")
    if abs(first.total - second.total) > 1e-9 * max(first.total, second.total):
        if not (rescaled and first.total and second.total):
            what = "the out- and in-weights" if directed else "the two sides' weights"
            raise ParameterError(
                f"{what} must have the same sum, but have {first.total:,.12g} and "
                f"{second.total:,.12g}. Correct them, or rescale both with `edges` or `mean_degree`"
            )
        sides = first, second.scaled(first.total / second.total)
    rates = _copied(Rates.of(*sides, directed=directed), parameters.copies or 1)
    return rates if mean is None else scaled(rates, to_mean_degree(rates, mean))


def _copied(rates: Rates, copies: int) -> Rates:
    """Return the weights with each vertex repeated `copies` times in a row."""
    if copies == 1:
        return rates
    if copies > (most := MAX_VERTICES // rates.vertices):
        raise ParameterError(
            f"`copies` {copies:,} of {rates.vertices:,} vertices are more than the "
            f"{MAX_VERTICES:,} that a graph may have. Ask for {most:,} at most"
        )
    if not rates.total * copies < 1e300:
        raise ParameterError("the weights of all `copies` add up to more than 1e300. Ask for less")
    return rates.repeated(copies)


def is_shuffled(parameters: Parameters) -> bool:
    """Return whether the parameters ask for the vertices in a random order."""
    return isinstance(parameters, WeightedParameters) and parameters.shuffle


def shuffle_inputs(parameters: Parameters, inputs: Inputs) -> Inputs:
    """Return the inputs with the vertices in the seed's random order, if `shuffle` asks for it.

    All else that is known of a vertex, such as its community, moves with it. The copies of a vertex
    stay together.
    """
    if not (isinstance(parameters, WeightedParameters) and parameters.shuffle):
        return inputs
    copies = parameters.copies or 1
    rates = Rates(inputs.sides, parameters.shape.directed).one_copy(copies)
    rows = shuffled_rows(rates, parameters.seed)
    return inputs._replace(
        sides=_copied(shuffled(rates, rows), copies).sides,
        labels=None if inputs.labels is None else inputs.labels[rows],
        inner_shares=None if inputs.inner_shares is None else inputs.inner_shares[rows],
        edges=None if inputs.edges is None else _renumbered(inputs.edges, rows, rates.directed),
    )


def _renumbered(edges: EdgeList, rows: Ints, directed: bool) -> EdgeList:
    """Return the same network with the id k for the old vertex `rows[k]`, sorted again."""
    new_id = np.empty(len(rows), np.uint32)
    new_id[rows] = np.arange(len(rows), dtype=np.uint32)
    src, dst = new_id[edges.src], new_id[edges.dst]
    if not directed:
        src, dst = np.minimum(src, dst), np.maximum(src, dst)
    order = np.argsort(src.astype(np.uint64) << 32 | dst)
    return EdgeList(src[order], dst[order], None if edges.weight is None else edges.weight[order])
