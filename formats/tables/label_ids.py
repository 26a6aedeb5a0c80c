"""Matching the ids in a file of labels to the graph's vertices."""

from __future__ import annotations

from functools import cached_property
from typing import Literal

import numpy as np
import pyarrow
import pyarrow.compute

from edgerain.core.values.arrays import Ints
from edgerain.core.values.mentions import either
from edgerain.core.values.wording import quantity
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.arrow import ArrowArray, as_numpy
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.names import integer_values
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.read_options import Remarks

# What a file's ids are: the vertices' names as text or as integers, or their positions.
Meaning = Literal["names", "integer_names", "from_0", "from_1"]


class Ids:
    """The distinct ids of a file, beside the graph's number of vertices and any names they have."""

    def __init__(self, ids: ArrowArray, vertices: int, names: ArrowArray | None) -> None:
        self.ids, self.vertices, self.names = ids, vertices, names
        self._rows: dict[Meaning, Ints | None] = {}

    @cached_property
    def integers(self) -> Ints | None:
        """The ids as integers, or None if there are no ids or some are not integers."""
        return integer_values(self.ids) if len(self.ids) else None

    @cached_property
    def integer_names(self) -> Ints | None:
        """The vertices' names as integers, or None unless all are."""
        return None if self.names is None else integer_values(self.names)

    def rows(self, meaning: Meaning) -> Ints | None:
        """Return the index of each vertex's id, or None if some vertex has no id of its own."""
        if meaning not in self._rows:
            self._rows[meaning] = self._match(meaning)
        return self._rows[meaning]

    def _match(self, meaning: Meaning) -> Ints | None:
        if meaning == "names":
            if self.names is None or len(self.names.unique()) != self.vertices:
                return None
            found = pyarrow.compute.index_in(self.names, self.ids)
            return None if found.null_count else as_numpy(found, np.int32).astype(np.int64)
        positions = np.arange(self.vertices) + (meaning == "from_1")
        wanted = self.integer_names if meaning == "integer_names" else positions
        if self.integers is None or wanted is None:
            return None
        order = np.argsort(self.integers)
        rows = order[np.searchsorted(self.integers, wanted, sorter=order) % len(order)]
        are_found = np.array_equal(self.integers[rows], wanted)
        return rows if are_found and len(np.unique(rows)) == self.vertices else None


def guess_meaning(ids: Ids, version: int) -> Meaning | None:
    """Return the first meaning of the ids under which every vertex has one, or else None."""
    return first_match((_ids_are_names, _ids_are_positions, _ids_are_integer_names), ids, version)


def _ids_are_names(ids: Ids) -> Meaning | None:
    """Every vertex's name is among the ids."""
    return None if ids.rows("names") is None else "names"


def _ids_are_positions(ids: Ids) -> Meaning | None:
    """The ids count the vertices from 0, or from 1 if none is 0.

    If the vertices' names are integers too, there must be no spare id. Counting would otherwise
    hide that some of those vertices have no label.
    """
    if ids.integers is None or (ids.integer_names is not None and len(ids.ids) != ids.vertices):
        return None
    meaning: Meaning = "from_1" if ids.integers.min() > 0 else "from_0"
    return None if ids.rows(meaning) is None else meaning


def _ids_are_integer_names(ids: Ids) -> Meaning | None:
    """Every vertex's name is among the ids in value, though it may be spelt otherwise, as 7.0."""
    return None if ids.rows("integer_names") is None else "integer_names"


def rows_by_vertex(file: InputFile, ids: Ids, remarks: Remarks) -> Ints:
    """Return the index of each vertex's id. Raises InputError if a vertex has none."""

    def guess() -> Meaning | None:
        return guess_meaning(ids, file.read_options.version)

    meaning = file.reading.decide("ids", Meaning | None, guess)
    if ids.names is None and meaning in ("names", "integer_names"):
        meaning = guess()  # The weights were in memory, and are now given without their names.
    if meaning is None or (rows := ids.rows(meaning)) is None:
        raise file.error(_describe_mismatch(ids.ids, ids.vertices, ids.names))
    if meaning in ("from_0", "from_1"):
        remarks.notes.append(f"ids count the vertices from {meaning.removeprefix('from_')}")
    if len(extra := np.setdiff1d(np.arange(len(ids.ids)), rows, assume_unique=True)):
        first = ids.ids[int(extra[0])].as_py()[:40]
        more = f", nor are {len(extra) - 1:,} more" if len(extra) > 1 else ""
        remarks.warnings.append(f"the id {first} is not in the graph{more}, so it is left out")
    return rows


def _describe_mismatch(ids: ArrowArray, vertices: int, names: ArrowArray | None) -> str:
    """Return the message for ids that do not cover the vertices, with examples."""
    compute = pyarrow.compute
    from_one = compute.index(ids, "0").as_py() < 0
    known = pyarrow.array(np.arange(vertices) + from_one) if names is None else names
    known = known.cast("large_string")
    unknown = ids.filter(compute.invert(compute.is_in(ids, known)))
    missing = known.filter(compute.invert(compute.is_in(known, ids)))
    problems = [f"it has {quantity(len(ids), 'label')} for {quantity(vertices, 'vertex')}"]
    if len(missing):
        problems.append(f"none for {shorten(missing[0].as_py() or 'a vertex with no name')}")
    if len(unknown):
        problems.append(f"the id {shorten(unknown[0].as_py())} is not that of a vertex")
    return (
        f"{'; '.join(problems)}. Give each vertex a label, by its name in "
        f"{either('WEIGHTS', 'the weights')} or by its number from 0 or 1"
    )
