"""What the model of a graph and that of a hypergraph both do."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from typing import Unpack, overload

import numpy as np

from edgerain.array_types import FloatArray
from edgerain.collecting import Columns, all_batches, each_batch
from edgerain.core.engine.shares import Shares
from edgerain.core.machine import require_memory
from edgerain.core.models.drawing import Batching, Drawing
from edgerain.core.models.prepared import PreparedModel
from edgerain.core.models.vertices import Vertices
from edgerain.core.numerics.slices import using_threads
from edgerain.core.values.errors import InputError, ShortfallWarning
from edgerain.core.values.wording import figure, quantity
from edgerain.documenting import lists_keywords
from edgerain.formats.storage.manifest import Manifest
from edgerain.hosting import HostProgress, ProgressCallback, engine, warn
from edgerain.inputs.columns import as_ids
from edgerain.jobs.keywords import refuse_unknown
from edgerain.model_loading import load_for_python
from edgerain.option_kinds import OneSeed, SomeShards
from edgerain.options import OutputOptions, Path, Seed, declared_in
from edgerain.writing import write_loaded


class Sampling:
    """The base of `Model` and `HypergraphModel`."""

    def _set_up(self, command: str, given: Mapping[str, object]) -> None:
        """Load the inputs of a drawing command's keywords, and plan the graph."""
        with engine():
            self._loaded = job, inputs, provenance = load_for_python(command, given)
        with engine(), using_threads(inputs.threads):
            self._prepared = PreparedModel(job.parameters, inputs, Batching())
            drawing = self._prepared.drawing(job.parameters.seed)
            model = drawing.model
            shortfalls = [] if job.weights_are_strengths else model.warnings()
            if not self._prepared.seed_decides_law:
                _ = drawing.planned  # It is planned now, so that no worker plans for itself.
        self._seed, self._has_seed = job.parameters.seed, given.get("seed") is not None
        self._shape, self._expected_edges = model.shape, float(model.expected_edges)
        self._name, self._has_warned = model.name, bool(shortfalls) or job.weights_are_strengths
        warn(provenance.reading_warnings, UserWarning)
        warn([*provenance.fit_warnings, *shortfalls], ShortfallWarning)

    def __repr__(self) -> str:
        sizes = f"{quantity(self.vertices, 'vertex')}, {figure(self.expected_edges)} edges expected"
        return f"<edgerain.{type(self).__name__}: {self._name} {self._shape.kind}, {sizes}>"

    @property
    def vertices(self) -> int:
        """The number of vertices, counting those that get no edge."""
        return self._shape.vertices

    @property
    def expected_edges(self) -> float:
        """The expected number of edges. With random communities, it is for the model's seed."""
        return self._expected_edges

    def expected_degrees(self, *, seed: Seed | None = None) -> FloatArray:
        """Return the expected degree of every vertex. A loop counts twice.

        With `dimension`, the degrees are those for the seed's positions, and working them out takes
        a time that grows with the square of the number of vertices.

        Args:
            seed: It matters only if it decides the law: with `shuffle`, `scramble`, `dimension`, or
                communities that are not given as labels.

        Returns:
            An array by id. A directed graph has a row of out-degrees and a row of in-degrees.

        Raises:
            InputError: There is not enough memory for a number for every vertex.

        Examples:
            >>> edgerain.Model([3, 2, 2, 1, 1, 1], fit=True).expected_degrees().round(3).tolist()
            [3.0, 2.0, 2.0, 1.0, 1.0, 1.0]
        """
        require_memory(24 * self.vertices, "a degree for every vertex")
        with engine():
            model = self._law_of(seed).model
            sides, ids = model.vertex_degrees(), Vertices(model).drawn_as(np.arange(self.vertices))
        return np.array(sides)[:, ids] if model.shape.directed else np.concatenate(sides)[ids]

    @overload
    def write(
        self,
        output: Path | None = None,
        *,
        seed: Seed | None = None,
        progress: ProgressCallback | None = None,
        **options: Unpack[OutputOptions],
    ) -> Manifest: ...
    @overload
    def write(
        self,
        output: Path | None = None,
        *,
        seeds: Iterable[int],
        progress: ProgressCallback | None = None,
        **options: Unpack[OutputOptions],
    ) -> list[Manifest]: ...
    @lists_keywords(OutputOptions)
    def write(
        self,
        output: Path | None = None,
        *,
        seed: Seed | None = None,
        seeds: Iterable[int] | None = None,
        progress: ProgressCallback | None = None,
        **options: Unpack[OutputOptions],
    ) -> Manifest | list[Manifest]:
        """Stream a graph to a file, with its manifest beside it, exactly as the command does.

        The graph is never held in memory, and the file appears whole or not at all.

        Args:
            output: The file, whose extension picks the format. It may be left out for a dry run or
                for the format "null".
            seed: The seed of the graph. By default it is the model's own.
            seeds: Many seeds, in place of `seed`. Each gets a file, whose name is `output` with the
                seed in place of "{seed}".
            progress: A function that is called with the work done so far and its expected total.
                The work is counted in edges, or with `seeds` in graphs.
            **options: The command's options for its output, such as `names`, `shard` or `vertices`.

        Returns:
            The manifest as a dictionary, or with `seeds` a list of them.

        Raises:
            InputError: The format cannot hold this graph, the output cannot be created, or the
                graph would not fit on the disk. Nothing has been written.
            RunError: Writing failed on the way. Any earlier file of that name is unchanged.

        Examples:
            >>> model = edgerain.Model.gnp(1000, 0.01)
            >>> model.write("g.parquet", seed=3)["checksum"] == model.sample(3).checksum
            True
            >>> [manifest["seed"] for manifest in model.write("g-{seed}.txt", seeds=range(3))]
            [0, 1, 2]
        """
        refuse_unknown(options, declared_in(OutputOptions))
        given = {**options, "output": output, "seed": seed, "seeds": seeds}
        return write_loaded(
            self._loaded, lambda own: self._drawing(own).model, given, HostProgress(progress)
        )

    def _probability(self, members: Sequence[object], seed: Seed | None) -> float | FloatArray:
        """Return the probability of an edge among the members, each an id or an array of ids."""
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
        """Draw a seed's graph, and return the fields that a graph and a hypergraph both have."""
        with engine():
            drawing = self._drawing(seed)
            columns, tally = all_batches(drawing)
        return {
            **columns,
            "vertices": self.vertices,
            "checksum": f"{tally.checksum:016x}",
            "seed": drawing.model.parameters.seed,
            "multi": self._shape.multi,
            "_model": drawing.model,
            "_loaded": self._loaded,
        }

    def _batches(
        self, seed: Seed | None, shard: tuple[int | range, int] | None
    ) -> Iterator[Columns]:
        """Return an iterator over the batches. Bad arguments are refused before it is returned."""
        indices, total = SomeShards().convert((0, 1) if shard is None else shard, "shard")
        with engine():
            drawing = self._drawing(seed).after_counting_pass()
            stripes = Shares(drawing.planned, total).stripes_of(indices)
        return _hosted(drawing, stripes)

    def _drawing(self, seed: Seed | None) -> Drawing:
        """Return the drawing for a seed, and warn of the first shortfall that any seed has."""
        own = self._seed if seed is None else OneSeed().convert(seed, "seed")
        drawing = self._prepared.drawing(own)
        if self._prepared.seed_decides_law and not self._has_warned:
            self._has_warned = bool(shortfalls := drawing.model.warnings())
            warn(shortfalls, ShortfallWarning)
        return drawing

    def _law_of(self, seed: Seed | None) -> Drawing:
        """Return a drawing that has the seed's law. Warn if the seed matters and none is given."""
        if not (self._prepared.seed_decides_law or self._shape.scrambled):
            OneSeed().convert(0 if seed is None else seed, "seed")
            return self._drawing(None)
        if seed is None and not self._has_seed:
            text = "each seed has its own law here, and this is that of seed 0. Give `seed`"
            warn([text], UserWarning)
        return self._drawing(seed)


def _hosted(drawing: Drawing, stripes: range) -> Iterator[Columns]:
    """Yield the stripes' batches, and give the caller back NumPy's settings between them."""
    with engine():
        batches = each_batch(drawing, stripes)
    with closing(batches):
        while True:
            with engine():
                batch = next(batches, None)
            if batch is None:
                return
            yield batch[0]
