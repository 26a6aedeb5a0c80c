"""What the model of a graph and that of a hypergraph both do."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import closing

import numpy as np

from edgerain.collecting import Columns, all_batches, each_batch
from edgerain.columns import as_count, as_ids
from edgerain.core import MAX_SHARDS
from edgerain.core.engine.shares import Shares
from edgerain.core.machine import require_memory
from edgerain.core.models.drawing import Batching, Drawing
from edgerain.core.models.model import model_class
from edgerain.core.models.prepared import PreparedModel
from edgerain.core.models.vertices import Vertices
from edgerain.core.numerics.slices import using_threads
from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import figure, quantity
from edgerain.hosting import engine, warn
from edgerain.keywords import as_seed, read_keywords
from edgerain.options import FloatArray, Seed


class Sampling:
    def _set_up(
        self,
        command: str,
        arguments: Mapping[str, object],
        known: Collection[str],
        options: Mapping[str, object],
    ) -> None:
        with engine():
            parameters, inputs = read_keywords(command, arguments, known, options)
        with engine(), using_threads(inputs.threads):
            inputs = model_class(parameters).prepare(parameters, inputs)
            self._series = PreparedModel(parameters, inputs, Batching())
            drawing = self._series.drawing(parameters.seed)
            model, shortfalls = drawing.model, drawing.model.warnings()
            if not self._series.seed_decides_law:
                _ = drawing.planned  # now, so that no worker plans for itself
        self._seed, self._has_seed = parameters.seed, options.get("seed") is not None
        self._shape, self._expected_edges = model.shape, float(model.expected_edges)
        self._name, self._has_warned = model.name, bool(shortfalls)
        warn([*inputs.warnings(), *shortfalls])

    def __repr__(self) -> str:
        sizes = f"{quantity(self.vertices, 'vertex')}, {figure(self.expected_edges)} edges expected"
        return f"<edgerain.{type(self).__name__}: {self._name} {self._shape.kind}, {sizes}>"

    @property
    def vertices(self) -> int:
        return self._shape.vertices

    @property
    def expected_edges(self) -> float:
        """Where the seed seats the vertices, it is the model's own seed that counts."""
        return self._expected_edges

    def expected_degrees(self, *, seed: Seed | None = None) -> FloatArray:
        """By id; a loop counts twice. If directed, a row of out-degrees and one of in-degrees.

        With `dimension` they are given the seed's positions, in a time that goes with n squared.
        """
        require_memory(24 * self.vertices, "a degree for every vertex")
        with engine():
            model = self._law_of(seed).model
            sides, ids = model.vertex_degrees(), Vertices(model).drawn_as(np.arange(self.vertices))
        return np.array(sides)[:, ids] if model.shape.directed else np.concatenate(sides)[ids]

    def _probability(self, members: Sequence[object], seed: Seed | None) -> float | FloatArray:
        columns = [as_ids(each, self.vertices) for each in members]
        try:
            ids = np.array(np.broadcast_arrays(*columns))
        except ValueError as error:
            shapes = " and ".join(str(each.shape) for each in columns)
            raise InputError(f"arrays of ids must have one shape, not {shapes}") from error
        with engine():
            model = self._law_of(seed).model
            chances = model.chances(Vertices(model).drawn_as(ids.reshape(len(ids), -1)))
        return chances.reshape(ids.shape[1:]) if ids.ndim > 1 else float(chances[0])

    def _whole(self, seed: Seed | None) -> dict[str, object]:
        """The fields of a graph or a hypergraph, as far as both have them."""
        with engine():
            drawing = self._drawing(seed).after_counting_pass()
            columns, tally = all_batches(drawing)
        return {
            **columns,
            "vertices": self.vertices,
            "checksum": f"{tally.checksum:016x}",
            "seed": drawing.model.parameters.seed,
            "multi": self._shape.multi,
            "_model": drawing.model,
        }

    def _batches(self, seed: Seed | None, shard: tuple[int, int] | None) -> Iterator[Columns]:
        """Bad arguments are refused now, and not at the first batch."""
        if not isinstance(shard, tuple | list | None) or (shard is not None and len(shard) != 2):
            raise InputError(f"`shard` must be an index and a count, as (3, 64), not {shard!r:.40}")
        count = as_count((shard or (0, 1))[1], "shard[1]", 1, MAX_SHARDS)
        index = as_count((shard or (0, 1))[0], "shard[0]", 0, count - 1)
        with engine():
            drawing = self._drawing(seed).after_counting_pass()
            stripes = Shares(drawing.planned, count).stripes_of(range(index, index + 1))
        return _hosted(drawing, stripes)

    def _drawing(self, seed: Seed | None) -> Drawing:
        drawing = self._series.drawing(self._seed if seed is None else as_seed(seed))
        if self._series.seed_decides_law and not self._has_warned:
            self._has_warned = bool(shortfalls := drawing.model.warnings())
            warn(shortfalls)
        return drawing

    def _law_of(self, seed: Seed | None) -> Drawing:
        if not (self._series.seed_decides_law or self._shape.scrambled):
            as_seed(0 if seed is None else seed)
            return self._drawing(None)
        if seed is None and not self._has_seed:
            text = "each seed has its own law here, and this is that of seed 0. Give `seed`"
            warn([text], UserWarning)
        return self._drawing(seed)


def _hosted(drawing: Drawing, stripes: range) -> Iterator[Columns]:
    """Between two batches, NumPy's settings are the host's own."""
    with engine():
        batches = each_batch(drawing, stripes)
    with closing(batches):
        while True:
            with engine():
                batch = next(batches, None)
            if batch is None:
                return
            yield batch[0]
