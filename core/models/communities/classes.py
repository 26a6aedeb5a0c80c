"""The classes of edges that `check` counts in a graph with communities, and its manifest's keys."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edgerain.core.checking.classes import EdgeClasses, span, weight_classes
from edgerain.core.models.classes import between, pair_totals
from edgerain.core.values.arrays import Bytes, Floats, Ints
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights

_CLASSES = 6  # the classes of vertices are few, since each costs a pass over all vertices
CLASS_ERROR = 1e-4  # the relative error of the number of edges that a class expects


class CommunityLaw(NamedTuple):
    """What `check` needs to know of a model with communities.

    Each array has an item for every vertex of one copy of the graph.
    """

    values: Floats  # the weights
    labels: Ints
    communities: int
    # Gives each vertex's expected edges to the chosen vertices, and to those in its own community.
    degrees_into: Callable[[NDArray[np.bool_]], tuple[Floats, Floats]]
    copies: int = 1


def community_facts(communities: int, crossing: float) -> dict[str, object]:
    """Return the manifest's keys for communities.

    `crossing` is the expected number of edges between different communities. The actual number is
    left empty until the graph has been drawn.
    """
    return {
        "communities": communities,
        "crossing_edges": None,
        "expected_crossing_edges": float(f"{crossing:.10g}"),
    }


def community_classes(planted: CommunityLaw) -> list[EdgeClasses]:
    """Return two ways to sort the edges for `check`: by their ends' weights, and by community."""
    values, labels, count, _, copies = planted
    classes = weight_classes(values, _CLASSES)
    titles = [f"weight {span(values[classes == k])}" for k in range(classes.max() + 1)]
    by_weight = _between(planted, "pairs", classes, titles)[0]

    # Communities are taken in a few groups, and the edges inside them are counted apart.
    groups = min(count, _CLASSES)
    group_of = (np.arange(count) * groups // count).astype(np.uint8)
    titles = [f"communities {span(np.flatnonzero(group_of == k))}" for k in range(groups)]
    across, inside = _between(planted, "communities", group_of[labels], titles)

    def classify(batch: Batch | Hyperedges) -> Ints:
        assert isinstance(batch, Batch)
        rows = _as_rows(batch, copies)
        own, other = labels[rows.src], labels[rows.dst]
        is_inside = own == other
        if copies > 1:
            is_inside &= (batch.src - batch.dst) % copies == 0
        return np.where(is_inside, group_of[own], across.classify(batch) + groups)

    names = [*(f"inside {title}" for title in titles), *across.names]
    crossing = np.maximum(across.means - pair_totals(np.diag(2 * inside), True), 0.0)
    means, errors = np.append(inside, crossing), np.append(CLASS_ERROR * inside, across.errors)
    return [by_weight, EdgeClasses("communities", names, means, errors, classify)]


def _between(
    planted: CommunityLaw, test: str, classes: Bytes, titles: list[str]
) -> tuple[EdgeClasses, Floats]:
    """Return a class of edges for each two classes of vertices, with its expected count.

    `classes` gives each vertex's class, `titles` names the classes, and `test` is the name under
    which `check` reports them. The second result has, for each class of vertices, the expected
    edges that join two of its vertices in the same community.
    """
    count, copies = len(titles), planted.copies
    ordered, inside = np.zeros((count, count)), np.zeros(count)
    for k in np.unique(classes):
        degrees, within = planted.degrees_into(classes == k)
        ordered[:, k] = np.bincount(classes, degrees, count) * copies
        inside[k] = within[classes == k].sum() * copies / 2
    rates = Rates.of(Weights(planted.values))
    found = between(test, rates, [classes], [titles], np.maximum(ordered, 0.0), CLASS_ERROR)
    return found._replace(classify=lambda batch: found.classify(_as_rows(batch, copies))), inside


def _as_rows(batch: Batch | Hyperedges, copies: int) -> Batch:
    """Return the batch with each id replaced by that of its vertex in a single copy."""
    assert isinstance(batch, Batch)
    return batch if copies == 1 else Batch(batch.src // copies, batch.dst // copies)
