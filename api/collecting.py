"""Copying a drawing's batches into arrays that the caller can keep."""

import math
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from typing import TypeAlias

import numpy as np

from edgerain.core.engine.pipeline import run_stripes
from edgerain.core.machine import require_memory
from edgerain.core.models.drawing import Drawing
from edgerain.core.numerics.checksum import tally
from edgerain.core.values.arrays import Numbers, Scratch
from edgerain.core.values.batch import Batch, Hyperedges, Tally
from edgerain.core.values.shape import HYPERGRAPH, Shape
from edgerain.core.values.wording import figure

Columns: TypeAlias = dict[str, Numbers]  # A hypergraph's are `members` and `starts`.


def each_batch(drawing: Drawing, stripes: range) -> Generator[tuple[Columns, Tally], None, None]:
    """Yield a copy of each batch of these stripes that is not empty, with its counts."""
    sampler, types = drawing.sampler, _types(drawing.model.shape)

    def produce(
        stripe: int, work: Scratch, take_space: Callable[[], Scratch]
    ) -> Iterator[tuple[Columns, Tally]]:
        for batch in filter(len, sampler.batches(stripe, work)):
            take_space()
            yield _copied(batch, types), tally(batch, False)

    return run_stripes(stripes, produce, drawing.thread_budget(8 * len(types)))


def all_batches(drawing: Drawing) -> tuple[Columns, Tally]:
    """Return the whole graph as columns, with its counts and its checksum.

    The batches go straight into arrays of the expected size, so that no edge is held twice. If the
    drawing is for an exact number of edges, its counting pass is run here.

    Raises:
        InputError: The graph would not fit in memory. This is found before any edge is drawn.
    """
    model, types = drawing.model, _types(drawing.model.shape)
    rooms = {
        name: model.expected_ids if name == "members" else model.expected_edges for name in types
    }
    require_memory(
        8 * sum(rooms.values()),
        f"a graph of {figure(model.expected_edges)} edges",
        "Stream it with Model.write, or take it in pieces from Model.batches",
    )
    drawing = drawing.after_counting_pass()
    whole = {
        name: np.empty(int(n + 6 * math.sqrt(n)) + 1, types[name]) for name, n in rooms.items()
    }
    used, total = dict.fromkeys(types, 0), Tally()
    if "starts" in whole:
        whole["starts"][0], used["starts"] = 0, 1
    with closing(each_batch(drawing, range(drawing.sampler.stripes))) as batches:
        for columns, more in batches:
            if "starts" in columns:
                columns["starts"] = columns["starts"][1:] + used["members"]
            for name, cells in columns.items():
                first, used[name] = used[name], used[name] + len(cells)
                if used[name] > len(whole[name]):
                    whole[name].resize(used[name] * 9 // 8, refcheck=False)
                whole[name][first : used[name]] = cells
            total = total.plus(more)
    for name, size in used.items():
        whole[name].resize(size, refcheck=False)
    return whole, total


def _types(shape: Shape) -> dict[str, type[np.generic]]:
    if shape.kind == HYPERGRAPH:
        return {"members": np.int64, "starts": np.int64}
    times = shape.integer_times
    is_whole = {"time": times, "end": times, "weight": shape.edge_weights == "integer"}
    return {name: np.int64 if is_whole.get(name, True) else np.float64 for name in shape.columns}


def _copied(batch: Batch | Hyperedges, types: dict[str, type[np.generic]]) -> Columns:
    return {name: getattr(batch, name).astype(dtype) for name, dtype in types.items()}
