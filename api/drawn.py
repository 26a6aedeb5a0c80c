"""What a drawn graph and a drawn hypergraph share: their table of vertices, and writing."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Unpack

import numpy as np

from edgerain.array_types import ColumnArray
from edgerain.core.machine import require_memory
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.models.vertices import Vertices
from edgerain.core.numerics.checksum import tally
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.errors import InputError
from edgerain.documenting import lists_keywords
from edgerain.formats.storage.manifest import Manifest
from edgerain.hosting import HostProgress, ProgressCallback, engine
from edgerain.inputs.vertex_names import name_objects, object_array
from edgerain.jobs.keywords import refuse_unknown
from edgerain.options import OutputOptions, Path, declared_in
from edgerain.writing import LoadedJob, write_loaded

_BYTES_A_ROW = 100


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Drawn:
    """The base of `Graph` and `Hypergraph`: one seed's outcome, which knows its model."""

    vertices: int
    checksum: str
    seed: int
    multi: bool
    _model: Model[Parameters] = field(repr=False)
    _loaded: LoadedJob = field(repr=False)

    def vertex_table(self, *, names: bool = False) -> dict[str, ColumnArray]:
        """Return what is known of each vertex, as the command's option `vertices` writes it.

        Args:
            names: Whether communities have the input's own labels, and not numbers from 0. The
                column `name` is then always there, even if it is only the index of a pandas column
                or the numbering of a file.

        Returns:
            Columns by id. There are always `weight`, and `row` for the vertex's place in the
            input. Where they apply, there are also `name`, `in_weight`, `side`, `copy`,
            `community`, `inner_weight`, `outer_weight`, and the coordinates `x0` to `x2`.

        Raises:
            InputError: `names` is true and the input has no names, or memory is too short.

        Examples:
            >>> sorted(edgerain.generate([5] * 100, dimension=2).vertex_table())
            ['row', 'weight', 'x0', 'x1']
        """
        model, provenance = self._model, self._loaded.provenance
        require_memory(_BYTES_A_ROW * model.shape.vertices, "the table of vertices")
        with engine():
            columns = Vertices(model).columns(np.arange(model.shape.vertices))
        table = {k: v if v.dtype.kind == "f" else v.astype(np.int64) for k, v in columns.items()}
        copy = table["copy"] if model.copies > 1 else table.pop("copy")
        if names and provenance.community_labels is not None:
            labels = object_array(provenance.community_labels)[table["community"]]
            with_copy = (f"{label}#{number}" for label, number in zip(labels, copy, strict=True))
            table["community"] = labels if model.copies == 1 else object_array(list(with_copy))
        elif "community" in table:
            table["community"] = table["community"] * model.copies + copy
        if names:
            provenance.require_names()
        if names or (provenance.names and not provenance.names.is_index):
            rows, side = model.shape.vertices // model.copies, model.shape.first_side
            own = name_objects(
                provenance.names, provenance.first_ids, rows, side and side // model.copies
            )
            table["name"] = own[table["row"]]
        return table

    @lists_keywords(OutputOptions)
    def write(
        self,
        output: Path | None = None,
        *,
        progress: ProgressCallback | None = None,
        **options: Unpack[OutputOptions],
    ) -> Manifest:
        """Write this graph to a file, with its manifest beside it, exactly as the command does.

        The edges are drawn again from the seed as they are written, because some formats need them
        in another order than the arrays have.

        Args:
            output: The file, whose extension picks the format.
            progress: A function that is called with the edges written so far and their total.
            **options: The command's options for its output, such as `names` or `vertices`.

        Returns:
            The manifest as a dictionary.

        Raises:
            InputError: The arrays have been changed since the graph was drawn, the format cannot
                hold this graph, or the output cannot be created. Nothing has been written.
            RunError: Writing failed on the way. Any earlier file of that name is unchanged.

        Examples:
            >>> graph = edgerain.gnp(100, 0.1, seed=2)
            >>> graph.write("g.graph")["checksum"] == graph.checksum
            True
        """
        refuse_unknown(options, declared_in(OutputOptions))
        with engine():
            is_unchanged = (batch := self._as_batch()) is not None and (
                f"{tally(batch, False).checksum:016x}" == self.checksum
            )
        if not is_unchanged:
            raise InputError(
                "the graph's arrays have been changed since it was drawn, so no manifest could "
                "describe it. Save it with to_arrow, or draw it again"
            )
        given = {**options, "output": output, "seed": self.seed}
        manifest = write_loaded(self._loaded, lambda _: self._model, given, HostProgress(progress))
        assert isinstance(manifest, dict)
        return manifest

    def _as_batch(self) -> Batch | Hyperedges | None:
        """Return the arrays as one batch, or None if they no longer fit together."""
        raise NotImplementedError

    def _facts(self) -> dict[str, object]:
        """Return what an Arrow table's metadata says of the graph."""
        return {**self._model.shape.as_record(), "seed": self.seed, "checksum": self.checksum}
