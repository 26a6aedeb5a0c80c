"""From the weight of each entry of a file to the weight of each distinct edge."""

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.values.arrays import Floats
from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.degrees.strengths import Entries
from edgerain.formats.graphs.common.numbering import Numbered
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.graphs.recognition.weights import find_weight_attribute

_BYTES_AN_ENTRY = 96  # memory at the peak of adding up the weights


def weighted_entries(
    weights: WeightCollector | None, graph: Numbered, keeps_order: bool
) -> list[Entries]:
    """Return a graph's entries with their weights, if it has any. An entry with none gets 1.

    Unless `keeps_order`, the reversed copies that a reader added for directed use are left out.
    """
    values = _entry_weights(weights, graph) if weights else None
    left = sum(map(len, graph.pieces)) // 2 - (0 if keeps_order or not weights else weights.copies)
    if weights and values is not None:
        weights.missing = int(np.count_nonzero(is_missing := np.isnan(values[:left])))
        values[:left][is_missing] = 1.0
    entries, start = [], 0
    for piece in graph.pieces:
        size = max(min(len(piece) // 2, left - start), 0)
        own = None if values is None else values[start : start + size]
        entries.append(Entries(piece[: 2 * size : 2], piece[1 : 2 * size : 2], own))
        start += size
    return entries


def edge_weights(
    weights: WeightCollector, entries: list[Entries], is_bipartite: bool, keeps_order: bool
) -> tuple[Floats, int] | None:
    """Add up the weights of each distinct edge, in order of the ends. Return None if that fails.

    The second result is how many edges had several entries. `keeps_order` says whether (u, v) and
    (v, u) are different edges.
    """
    count = sum(len(each.src) for each in entries)
    require_memory(_BYTES_AN_ENTRY * count, f"the edge weights of {weights.file.name}")
    src, dst, values = map(np.concatenate, zip(*entries, strict=True))
    if not is_bipartite:
        is_edge = src != dst
        src, dst, values = src[is_edge], dst[is_edge], values[is_edge]
    if not keeps_order:
        src, dst = np.minimum(src, dst), np.maximum(src, dst)
    edge = np.unique(src.astype(np.int64) << 32 | dst, return_inverse=True)[1]
    sums = np.bincount(edge, values).astype(np.float64)
    if not np.isfinite(sums).all():
        problem = "the weights of a repeated edge add up to more than 1e308. Scale them down"
        weights.give_up(weights.file.error(problem))
        return None
    return sums, int(np.count_nonzero(np.bincount(edge) > 1))


def one_direction(entries: list[Entries]) -> list[Entries]:
    """Return the entries whose first id is the lower, of a file that lists each edge both ways."""
    rising = [each.src < each.dst for each in entries]
    return [
        Entries(src[kept], dst[kept], None if weight is None else weight[kept])
        for (src, dst, weight), kept in zip(entries, rising, strict=True)
    ]


def describe_weights(weights: WeightCollector, repeated: int = 0) -> str:
    """Return the summary's words for where the weights came from, and what was done to them."""
    added = f", added up for {quantity(repeated, 'repeated edge')}" * bool(repeated)
    missing = f", and 1 for {quantity(weights.missing, 'entry')} with none" * bool(weights.missing)
    return f"edge weights from {weights.source}{added}{missing}"


def _entry_weights(weights: WeightCollector, graph: Numbered) -> Floats | None:
    """Return the weight of each entry in the order of `graph.pieces`, with NaN for none."""
    file, entries = weights.file, sum(map(len, graph.pieces)) // 2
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
