"""Reading community labels from text, JSON, .npy or Parquet.

A file gives a label for each vertex in order, or ids with labels, or each community's members.
"""

from __future__ import annotations

import re

import numpy as np
import pyarrow
import pyarrow.compute

from edgerain.core.values.arrays import Ints
from edgerain.core.values.mentions import either, option
from edgerain.core.values.wording import quantity
from edgerain.formats.tables.binary import is_npy, is_parquet, open_parquet, read_npy
from edgerain.formats.tables.label_rows import choose_columns, columns_of_text, describe_overlap
from edgerain.formats.text.arrow import ArrowArray, as_numpy
from edgerain.formats.text.delimiters import delimiter_of_names, sample_rows
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.json_text import read_json
from edgerain.formats.text.lines import Text
from edgerain.formats.text.names import decode_names, integer_values, name_ranks
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.read_options import ReadOptions, Remarks

_JSON = re.compile(rb'\s*+(?:\{\s*+"[^"]*+"\s*+:|\[\s*+\[)')


def read_labels(
    file: InputFile,
    read_options: ReadOptions,
    remarks: Remarks,
    vertices: int,
    names: ArrowArray | None,
) -> tuple[Ints, ArrowArray]:
    """Return the index of each vertex's community, and the communities' names.

    The communities are in ascending order if all their names are integers, and otherwise in the
    order of their first vertices. `names` are the vertices' names, if they have any, against which
    the file's ids are matched.
    """
    columns = _columns(file, read_options, remarks, vertices, names)
    if not columns:
        raise file.error("it holds no labels")
    *ids, labels = (column.cast("large_string") for column in columns)
    if not ids and len(labels) != vertices:
        advice = (
            ". If its first line is a header, start it with '# '" if len(labels) > vertices else ""
        )
        raise file.error(
            f"it has {quantity(len(labels), 'label')} for {quantity(vertices, 'vertex')}{advice}"
        )
    if any(column.null_count for column in (*ids, labels)):
        raise file.error("it has an empty cell. Give every vertex a label")
    if ids:
        _refuse_repeats(file, ids[0], labels)
        labels = labels.take(_rows_by_vertex(file, ids[0], vertices, names, remarks))
    encoded = labels.dictionary_encode()
    if read_options.follows("several_labels"):
        _refuse_several_labels(file, labels, encoded.dictionary, names, ids, remarks)
    ranks = name_ranks(encoded.dictionary)
    _, firsts, places = np.unique(ranks, return_index=True, return_inverse=True)
    return places[as_numpy(encoded.indices, np.int32)], encoded.dictionary.take(firsts)


def _columns(
    file: InputFile,
    read_options: ReadOptions,
    remarks: Remarks,
    vertices: int,
    names: ArrowArray | None,
) -> list[ArrowArray]:
    """Read a file of any layout as [ids, labels], as [labels], or as [] if it is empty."""
    if is_npy(file):
        array = np.atleast_1d(read_npy(file))
        if not array.size:
            return []
        table = array.reshape(len(array), -1).T
        if len(table) > 2 and read_options.label_column is None:
            remarks.warnings.append(
                f"the labels are read from column 2. Choose with {option('label_column')}"
            )
        is_chosen = read_options.label_column is not None
        chosen = (
            choose_columns(file, read_options, remarks, None, len(table)) if is_chosen else [0, 1]
        )
        return [pyarrow.array(table[column]) for column in chosen[: len(table)]]
    if is_parquet(file):
        with open_parquet(file) as parquet:
            whole = parquet.read()
            chosen = choose_columns(
                file, read_options, remarks, whole.column_names, whole.num_columns
            )
            return [whole[column].combine_chunks().cast("large_string") for column in chosen]
    if read_options.follows("labels_in_json") and _JSON.match(file.head):
        return _from_json(file, remarks)
    if read_options.label_column is None:
        with file.looking_ahead():
            members = _members_by_line(Text(file), remarks, vertices, names)
        if members:
            return members
    return columns_of_text(Text(file), read_options, remarks, vertices)


def _from_json(file: InputFile, remarks: Remarks) -> list[ArrowArray]:
    """Return [ids, labels] from JSON that has a label for each id, or lists of members."""
    whole = read_json(file)
    entries = list(whole.items() if isinstance(whole, dict) else enumerate(whole))
    if all(isinstance(value, list) for _, value in entries):
        remarks.notes.append("each list holds a community's members")
        entries = [(member, label) for label, members in entries for member in members]
    if any(not isinstance(cell, str | int | float) for entry in entries for cell in entry):
        raise file.error("it is JSON, but not of ids and their labels. Save those as two columns")
    return [pyarrow.array(map(str, column)) for column in zip(*entries, strict=True)]


def _members_by_line(
    text: Text, remarks: Remarks, vertices: int, names: ArrowArray | None
) -> list[ArrowArray] | None:
    """Return [ids, labels] if each line lists a community's members, as in SNAP, or else None."""
    file = text.file
    delimiter = text.declared_delimiter or delimiter_of_names(file, text.sample)
    widths = [len(row.cells) for row in sample_rows(file, text.sample, delimiter)]
    if max(widths, default=0) < 2:
        return None
    blocks = [block.data() for block in text.records(delimiter)]
    sizes = np.concatenate([block.width for block in blocks])
    if not 1 < len(sizes) < vertices <= sizes.sum():
        return None
    cells = pyarrow.concat_arrays([block.strings(block.all_fields()) for block in blocks])
    ids = decode_names(file, cells, [])
    distinct = len(ids.unique())
    is_table = (
        (sizes[len(sizes) > 2 :] == sizes[-1]).all() and sizes[-1] <= 3 and distinct < len(ids)
    )
    if (
        is_table
        or distinct < vertices
        or (_rows_if_all_found(ids.unique(), vertices, names) is None)
    ):
        return None
    remarks.notes.append("each line lists a community's members")
    return [ids, pyarrow.array(np.repeat(np.arange(len(sizes)), sizes))]


def _refuse_repeats(file: InputFile, ids: ArrowArray, labels: ArrowArray) -> None:
    """Raise InputError if an id is listed more than once."""
    if len(distinct := ids.value_counts()) < len(ids):
        compute = pyarrow.compute
        twice = distinct.filter(compute.greater(distinct.field("counts"), 1))[0]["values"]
        problem = f"the id {shorten(twice.as_py())} is listed more than once"
        if (count := len(labels.filter(compute.equal(ids, twice)).unique())) > 1:
            raise file.error(f"{problem}: {describe_overlap(twice.as_py(), count)}")
        raise file.error(f"{problem}. Keep one")


def _refuse_several_labels(
    file: InputFile,
    labels: ArrowArray,
    distinct: ArrowArray,
    names: ArrowArray | None,
    ids: list[ArrowArray],
    remarks: Remarks,
) -> None:
    """Raise InputError for a label such as "1 2", which puts a vertex in two communities.

    A label that is made of other labels' words only gets a warning, since it may be one name, as
    "North West" is.
    """
    has_gap = pyarrow.compute.match_substring_regex(distinct, r"\S[ \t,;|]+\S")
    if not (joined := distinct.filter(has_gap).to_pylist()):
        return
    single = set(distinct.filter(pyarrow.compute.invert(has_gap)).to_pylist())
    for label in joined:
        parts = re.split(r"[ \t,;|]+", label)
        are_numbers = all(map(str.isdigit, [*parts, *single])) and single
        if (are_numbers and (set(parts) & single or "," not in label)) or set(parts) <= single:
            vertex = pyarrow.compute.index(labels, label).as_py()
            own = names[vertex].as_py() if names is not None else None
            from_one = bool(ids) and pyarrow.compute.index(ids[0], "0").as_py() < 0
            problem = describe_overlap(str(vertex + from_one) if own is None else own, len(parts))
            if are_numbers:
                raise file.error(problem)
            remarks.warnings.append(f"{shorten(label)} is read as one label. If not, {problem}")
            return


def _rows_by_vertex(
    file: InputFile, ids: ArrowArray, vertices: int, names: ArrowArray | None, remarks: Remarks
) -> Ints:
    """Return the row of each vertex in `ids`. Raises InputError if a vertex has none."""
    if (found := _rows_if_all_found(ids, vertices, names)) is None:
        raise file.error(_describe_mismatch(ids, vertices, names))
    rows, first = found
    if first is not None:
        remarks.notes.append(f"ids count the vertices from {first}")
    if len(extra := np.setdiff1d(np.arange(len(ids)), rows, assume_unique=True)):
        more = f", nor are {len(extra) - 1:,} more" if len(extra) > 1 else ""
        remarks.warnings.append(
            f"the id {ids[int(extra[0])].as_py()[:40]} is not in the graph{more}, so it is left out"
        )
    return rows


def _rows_if_all_found(
    ids: ArrowArray, vertices: int, names: ArrowArray | None
) -> tuple[Ints, int | None] | None:
    """Match ids to vertices, and return None if some vertex has no id.

    The ids are taken as the vertices' names or, failing that, as their numbers from 0 or 1. The
    result is each vertex's row in `ids`, and the first number, which is None for names.
    """
    numbers = integer_values(ids)
    if names is not None and len(names.unique()) == vertices:
        rows = pyarrow.compute.index_in(names, ids)
        if not rows.null_count:
            return as_numpy(rows, np.int32).astype(np.int64), None
    if numbers is None or not len(numbers):
        return None
    first = int(numbers.min() > 0)
    counting = np.arange(first, first + vertices)
    own = None if names is None else integer_values(names)
    # With more ids than vertices, counting would hide that some named vertices have no label.
    for wanted in (counting if own is None or len(ids) == vertices else None), own:
        if wanted is not None:
            order = np.argsort(numbers)
            rows = order[np.searchsorted(numbers, wanted, sorter=order) % len(order)]
            if np.array_equal(numbers[rows], wanted) and len(np.unique(rows)) == vertices:
                return rows, first if wanted is counting else None
    return None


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
