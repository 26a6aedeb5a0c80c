"""From the weight of each entry of a file to the weight of each distinct edge."""

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.values.arrays import Floats
from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common.numbering import Numbered
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.graphs.recognition.weights import find_weight_attribute

_BYTES_AN_ENTRY = 128  # memory at the peak of adding up the weights


def edge_weights(weights: WeightCollector, graph: Numbered, keeps_order: bool) -> Floats | None:
    """Return the weight of each distinct edge, in the order of an `EdgeList`, or None.

    `graph` has the entries that the weights were collected for. `keeps_order` says whether (u, v)
    and (v, u) are different edges. What was done is added to the collector's notes.
    """
    entries = sum(map(len, graph.pieces)) // 2
    values = _entry_weights(weights, graph, entries)
    if values is None:
        return None
    require_memory(_BYTES_AN_ENTRY * entries, f"the edge weights of {weights.file.name}")
    used = entries if keeps_order else entries - weights.copies
    src, dst = (np.concatenate([piece[end::2] for piece in graph.pieces])[:used] for end in (0, 1))
    values = values[:used]
    if len(graph.sizes) == 1:
        is_edge = src != dst
        src, dst, values = src[is_edge], dst[is_edge], values[is_edge]
    missing = np.count_nonzero(is_missing := np.isnan(values))
    values[is_missing] = 1.0
    is_reversed = (src > dst) & (not keeps_order)
    first, second = np.where(is_reversed, dst, src), np.where(is_reversed, src, dst)
    edge = np.unique(first.astype(np.int64) << 32 | second, return_inverse=True)[1]
    # Each edge has a row, with a column for each direction in which it is listed.
    slots, size = 2 * edge + is_reversed, 2 * (int(edge.max(initial=-1)) + 1)
    counts = np.bincount(slots, minlength=size).reshape(-1, 2)
    forward, backward = np.bincount(slots, values, size).astype(np.float64).reshape(-1, 2).T
    with np.errstate(over="ignore", invalid="ignore"):
        is_mirror = (counts == 1).all(axis=1) & (forward == backward)
        if weights.lists_both_ways:  # each repeat of an edge is then listed at both ends too
            is_alike = np.isclose(forward, backward, rtol=1e-12, atol=0)
            is_mirror |= (counts[:, 0] == counts[:, 1]) & (counts[:, 0] > 1) & is_alike
        sums: Floats = np.where(is_mirror, forward, forward + backward)
    if not np.isfinite(sums).all():
        problem = "the weights of a repeated edge add up to more than 1e308. Scale them down"
        weights.give_up(weights.file.error(problem))
        return None
    if weights.is_matrix and (sums == 1).all():
        return None
    note = f"edge weights from {weights.source}"
    if added := np.count_nonzero(np.where(is_mirror, counts[:, 0], counts.sum(axis=1)) > 1):
        note += f", added up for {quantity(int(added), 'repeated edge')}"
    if missing:
        note += f", and 1 for {quantity(int(missing), 'entry')} with none"
    weights.notes.insert(0, note)
    return sums


def _entry_weights(weights: WeightCollector, graph: Numbered, entries: int) -> Floats | None:
    """Return the weight of each entry in the order of `graph.pieces`, with NaN for none."""
    file = weights.file
    has_attributes = weights.attributes and weights.error is None
    if has_attributes and (name := find_weight_attribute(weights)) is not None:
        weights.take_attribute(name, entries - weights.copies)
    values = weights.finish()
    if values is None and weights.chosen is not None and entries:
        raise file.error(
            f"no edge has a value for {option('weight_column', weights.chosen)}. "
            "Choose another, or drop the option"
        )
    if values is None or not entries:
        return None
    if len(values) != entries:
        problem = f"it has {quantity(len(values), 'weight')} for {quantity(entries, 'edge')}"
        weights.give_up(file.error(f"{problem}. Give one for each"))
        return None
    if graph.moved_first:
        values[: graph.moved_first + 1] = np.roll(values[: graph.moved_first + 1], 1)
    return values
