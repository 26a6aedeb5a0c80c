"""What is known of a model's inputs beyond their numbers: files, hashes, names and remarks."""

import hashlib
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from edgerain.core.values.arrays import Numbers
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import either, option
from edgerain.core.weights.runs import Weights
from edgerain.formats.storage.manifest import Json
from edgerain.formats.text.arrow import ArrowArray
from edgerain.inputs.vertex_names import VertexNames

# One entry of a manifest's `inputs`: the `option`, the `path` or None, the `sha256`, and for a
# file its `reading`.
InputRecord: TypeAlias = dict[str, Json]


class Provenance(NamedTuple):
    """Where the inputs came from, and what was noticed while reading them."""

    records: list[InputRecord]
    notes: list[tuple[str, str]]  # The rows that the summary shows, each with a label.
    reading_warnings: list[str]  # Doubts about how a file was read.
    fit_warnings: list[str]
    names: VertexNames | None  # Those of the vertices, if they were asked for and there are any.
    first_ids: tuple[int, ...] = ()  # Each side's first id, if a graph's file numbers its vertices.
    community_labels: Sequence[object] | None = (
        None  # Each community's label, if labels were given.
    )
    names_failure: str | None = None  # The reason why a file's names could not be read.

    @property
    def names_as_text(self) -> "ArrowArray | None":
        """The vertices' names as Arrow strings, if there are any."""
        return None if self.names is None else self.names.text

    def require_names(self) -> None:
        """Raise an InputError unless the input names its vertices, or at least numbers them."""
        if self.names_failure:
            raise InputError(self.names_failure)
        if self.names is None and not self.first_ids:
            graph = either("degrees:GRAPH", "a network")
            raise InputError(
                f"{option('names')} needs an input that has ids or names, such as {graph} or a "
                "table with a column of them. Drop it"
            )


def hash_of_values(arrays: Iterable[Numbers]) -> str:
    """Return the SHA-256 of some arrays of 8-byte numbers and their shapes, on any machine."""
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(repr(array.shape).encode())
        digest.update(np.ascontiguousarray(array, "<f8" if array.dtype.kind == "f" else "<i8").data)
    return digest.hexdigest()


def arrays_of(sides: Iterable[Weights]) -> list[Numbers]:
    """Return the arrays that define these weights. Equal weights give equal arrays."""
    return [array for side in sides for array in (side.values, side.kernel_lengths())]
