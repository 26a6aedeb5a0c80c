"""The names that an input has for its vertices, kept in the form in which they came."""

from collections.abc import Sequence, Sized
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from edgerain.core.values.arrays import Numbers
from edgerain.formats.text.arrow import ArrowArray, arrow_names

# The names from one input: Arrow strings from a file, the caller's objects, or else the number of
# vertices that the input leaves without names.
NameList: TypeAlias = "ArrowArray | Sequence[object] | Sized | int"


@dataclass(frozen=True, eq=False)
class VertexNames:
    """A name for each row of the input. Either form of them is made only when it is needed."""

    lists: tuple[NameList, ...]  # There are two if each side of a bipartite graph has an input.
    # They are only the index of a pandas column, so they are shown only to one who asks for names.
    is_index: bool = False

    @cached_property
    def text(self) -> ArrowArray:
        """The names as Arrow strings, with a null for a vertex that has none."""
        import pyarrow

        arrays = list(map(_as_text, self.lists))
        return arrays[0] if len(arrays) == 1 else pyarrow.concat_arrays(arrays)

    @cached_property
    def objects(self) -> Numbers:
        """The names as an array of Python objects, with None for a vertex that has none."""
        return np.concatenate(list(map(_as_objects, self.lists)))


def sides_with_first_ids(
    first_ids: Sequence[int], rows: int, first_side: int | None
) -> list[tuple[range, int]]:
    """Return the rows of each side, and the number that the side's first vertex has in the input.

    `first_ids` holds those numbers as far as a file gives them. Any other side keeps its ids.
    """
    spans = [range(rows)] if first_side is None else [range(first_side), range(first_side, rows)]
    firsts = [*first_ids, *(span.start for span in spans[len(first_ids) :])]
    return list(zip(spans, firsts, strict=False))


def name_objects(
    names: VertexNames | None, first_ids: Sequence[int], rows: int, first_side: int | None
) -> Numbers:
    """Return a new array with each row's name. A side that has no names has its numbers instead."""
    objects = np.full(rows, None)
    if names is not None:
        objects[: len(names.objects)] = names.objects
    for span, first_id in sides_with_first_ids(first_ids, rows, first_side):
        if all(name is None for name in objects[span.start : span.stop]):
            objects[span.start : span.stop] = range(first_id, first_id + len(span))
    return objects


def object_array(items: Sequence[object]) -> Numbers:
    """Return the items as a NumPy array of objects. A tuple stays one item."""
    return np.fromiter(items, object, len(items))


def _as_text(names: NameList) -> ArrowArray:
    import pyarrow

    if isinstance(names, pyarrow.Array):
        return names
    if isinstance(names, int):
        return pyarrow.nulls(names, pyarrow.large_string())
    texts = ("" if name is None else str(name) for name in _as_objects(names))
    return arrow_names(texts).cast(pyarrow.large_string())


def _as_objects(names: NameList) -> Numbers:
    if isinstance(names, int):
        return np.full(names, None)
    return object_array(names.to_pylist() if hasattr(names, "to_pylist") else list(names))  # type: ignore[arg-type]
