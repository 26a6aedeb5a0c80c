"""Reading community labels from text, JSON, .npy or Parquet.

A file gives a label for each vertex in order, or ids with labels, or each community's members.
"""

from __future__ import annotations

import re
from functools import partial
from typing import Literal

import numpy as np
import pyarrow
import pyarrow.compute

from edgerain.core.values.arrays import Ints
from edgerain.core.values.mentions import option
from edgerain.core.values.wording import quantity
from edgerain.formats.tables.binary import is_npy, is_parquet, open_parquet, read_npy
from edgerain.formats.tables.label_ids import Ids, guess_meaning, rows_by_vertex
from edgerain.formats.tables.label_rows import choose_columns, columns_of_text, describe_overlap
from edgerain.formats.text.arrow import ArrowArray, as_numpy
from edgerain.formats.text.delimiters import delimiter_of_names, sample_rows
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.json_text import read_json
from edgerain.formats.text.lines import Text
from edgerain.formats.text.lines.comments import has_signed_line
from edgerain.formats.text.names import decode_names, name_ranks
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.read_options import ReadOptions, Remarks
from edgerain.formats.text.records import Records

_JSON = re.compile(rb'\s*+(?:\{\s*+"[^"]*+"\s*+:|\[\s*+\[)')
_MOST_TABLE_COLUMNS = 3  # A table has ids, labels and perhaps one more column, such as a score.
_LONGEST_CODE = 3

# The layouts of labels in text: JSON, a line of members for each community, or a table.
_Layout = Literal["json", "members", "table"]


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
        advice = ""
        if len(labels) > vertices:
            advice = ". If its first line is a header, start it with '# '"
        elif read_options.comments is None and has_signed_line(file.head):
            advice = f". If a label starts with #, % or //, give {option('comments', False)}"
        raise file.error(
            f"it has {quantity(len(labels), 'label')} for {quantity(vertices, 'vertex')}{advice}"
        )
    if any(column.null_count for column in (*ids, labels)):
        raise file.error("it has an empty cell. Give every vertex a label")
    if ids:
        _refuse_repeats(file, ids[0], labels)
        labels = labels.take(rows_by_vertex(file, Ids(ids[0], vertices, names), remarks))
        file.doubt = ""  # Every vertex has its row, so no comment can be one.
    encoded = labels.dictionary_encode()
    if read_options.follows("several_labels") and not file.read_options.recorded:
        _refuse_several_labels(file, labels, encoded.dictionary, names, ids, remarks)
    remarks.warnings.extend(_warnings_of_spellings(encoded.dictionary))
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
        return _from_npy(file, read_options, remarks)
    if is_parquet(file):
        with open_parquet(file) as parquet:
            whole = parquet.read()
            guess = partial(
                choose_columns, file, read_options, remarks, whole.column_names, whole.num_columns
            )
            chosen = file.reading.decide("columns", list[int], guess)
            return [whole[column].combine_chunks().cast("large_string") for column in chosen]
    layout = file.reading.decide(
        "layout", _Layout, lambda: _guess_layout(file, read_options, vertices, names)
    )
    if layout == "json":
        return _from_json(file, remarks)
    text = _text_of(file, names)
    if layout == "table":
        return columns_of_text(text, read_options, remarks, vertices)
    delimiter = file.reading.decide("delimiter", str, lambda: _delimiter_of_members(text))
    blocks = [block.data() for block in text.records(delimiter)]
    sizes = np.concatenate([block.width for block in blocks])
    remarks.notes.append("each line lists a community's members")
    return [_all_cells(file, blocks), pyarrow.array(np.repeat(np.arange(len(sizes)), sizes))]


def _text_of(file: InputFile, names: ArrowArray | None) -> Text:
    """Return the file's text, in which a line that starts with a vertex's name is no comment."""
    if names is None:
        return Text(file)
    is_signed = partial(pyarrow.compute.match_substring_regex, names, "^(#|%|//)")
    return Text(file, lambda: set(names.filter(is_signed()).to_pylist()))


def _from_npy(file: InputFile, read_options: ReadOptions, remarks: Remarks) -> list[ArrowArray]:
    """Return [ids, labels] from an array of several columns, or [labels] from one of one."""
    array = np.atleast_1d(read_npy(file))
    if not array.size:
        return []
    table = array.reshape(len(array), -1).T

    def guess() -> list[int]:
        if read_options.label_column is not None:
            return choose_columns(file, read_options, remarks, None, len(table))
        if len(table) > 2:
            remarks.warnings.append(
                f"the labels are read from column 2. Choose with {option('label_column')}"
            )
        return [0, 1][: len(table)]

    chosen = file.reading.decide("columns", list[int], guess)
    return [pyarrow.array(table[column]) for column in chosen]


def _guess_layout(
    file: InputFile, read_options: ReadOptions, vertices: int, names: ArrowArray | None
) -> _Layout:
    """Return the layout of labels in text, and leave the file to be read from its start."""
    if read_options.follows("labels_in_json") and _JSON.match(file.head):
        return "json"
    if read_options.label_column is not None:
        return "table"
    with file.looking_ahead():
        return "members" if _lists_members(_text_of(file, names), vertices, names) else "table"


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


def _lists_members(text: Text, vertices: int, names: ArrowArray | None) -> bool:
    """Return whether each line lists a community's members, as in SNAP.

    There must be several lines but fewer than vertices, and their cells must name every vertex.
    A table can pass that test too. It is told by having short rows of one length, below any header,
    in which some cell recurs as a label does.
    """
    file, delimiter = text.file, _delimiter_of_members(text)
    if all(len(row.cells) < 2 for row in sample_rows(file, text.sample, delimiter)):
        return False
    blocks = [block.data() for block in text.records(delimiter)]
    sizes = np.concatenate([block.width for block in blocks])
    if not 1 < len(sizes) < vertices <= sizes.sum():
        return False
    distinct = _all_cells(file, blocks).unique()
    is_even = (sizes[len(sizes) > 2 :] == sizes[-1]).all() and sizes[-1] <= _MOST_TABLE_COLUMNS
    if (is_even and len(distinct) < sizes.sum()) or len(distinct) < vertices:
        return False
    return guess_meaning(Ids(distinct, vertices, names), file.read_options.version) is not None


def _delimiter_of_members(text: Text) -> str:
    return text.declared_delimiter or delimiter_of_names(text.file, text.sample)


def _all_cells(file: InputFile, blocks: list[Records]) -> ArrowArray:
    cells = pyarrow.concat_arrays([block.strings(block.all_fields()) for block in blocks])
    return decode_names(file, cells, [])


def _refuse_repeats(file: InputFile, ids: ArrowArray, labels: ArrowArray) -> None:
    """Raise InputError if an id is listed more than once."""
    if len(distinct := ids.value_counts()) < len(ids):
        compute = pyarrow.compute
        twice = distinct.filter(compute.greater(distinct.field("counts"), 1))[0]["values"]
        problem = f"the id {shorten(twice.as_py())} is listed more than once"
        if (count := len(labels.filter(compute.equal(ids, twice)).unique())) > 1:
            raise file.error(f"{problem}: {describe_overlap(twice.as_py(), count)}")
        raise file.error(f"{problem}. Keep one")


def _warnings_of_spellings(distinct: ArrowArray) -> list[str]:
    """Return a warning if two labels differ only in their case, or in how accents are stored.

    Short labels are left out, since codes such as "a" and "A" are meant to differ.
    """
    compute = pyarrow.compute
    words = distinct.filter(compute.greater(compute.utf8_length(distinct), _LONGEST_CODE))
    folded = compute.utf8_lower(compute.utf8_normalize(words, "NFD"))
    counts = folded.value_counts()
    if not len(repeated := counts.filter(compute.greater(counts.field("counts"), 1))):
        return []
    one, other = words.filter(compute.equal(folded, repeated[0]["values"]))[:2].to_pylist()
    return [
        f"{shorten(one)} and {shorten(other)} are read as two communities. If they are one, spell "
        "them with the same capitals and accents"
    ]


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
