"""What `check` counts of a graph with communities, and what its manifest says of them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edgerain.core.models.classes import EdgeClasses, between, pair_totals, span, weight_classes
from edgerain.core.values.arrays import Bytes, Floats, Ints
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights

_CLASSES = 6  # each costs a pass over the vertices
CLASS_ERROR = 1e-4  # of the edges expected between two of them


class Planted(NamedTuple):
    """By vertex of one copy."""

    values: Floats
    labels: Ints
    communities: int
    # Each vertex's expected edges to those chosen, and to those of them in its own community.
    degrees_into: Callable[[NDArray[np.bool_]], tuple[Floats, Floats]]
    copies: int = 1


def community_facts(communities: int, crossing: float) -> dict[str, object]:
    return {
        "communities": communities,
        "crossing_edges": None,
        "expected_crossing_edges": float(f"{crossing:.10g}"),
    }


def community_classes(planted: Planted) -> list[EdgeClasses]:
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
    planted: Planted, test: str, classes: Bytes, titles: list[str]
) -> tuple[EdgeClasses, Floats]:
    """Also the edges of each class that lie inside a community."""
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
    assert isinstance(batch, Batch)
    return batch if copies == 1 else Batch(batch.src // copies, batch.dst // copies)
