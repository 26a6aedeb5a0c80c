"""Reading files of weights, and histograms of weights."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np

from edgerain.core import MAX_VERTICES
from edgerain.core.numerics.slices import by_slices
from edgerain.core.values.arrays import Floats, Numbers
from edgerain.core.values.errors import InputError
from edgerain.core.weights.runs import Weights
from edgerain.formats.tables import binary
from edgerain.formats.tables.networks import advice_for_edges, warnings_of_edges
from edgerain.formats.text.arrow import as_numpy
from edgerain.formats.text.columns import (
    describe_column,
    name_column,
    named_column,
    normal_name,
    weight_column,
)
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import Text
from edgerain.formats.text.names import decode_names
from edgerain.formats.text.numerals import NumberColumn
from edgerain.formats.text.read_options import Loaded, ReadOptions
from edgerain.formats.text.records import Records
from edgerain.formats.text.table import Table

_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt)\W*", re.I)
_TOTAL_TOLERANCE = 1e-3  # A spreadsheet sums its values before it rounds them for saving.
_COUNT_NAMES = {"count", "counts", "frequency", "freq", "vertices", "nodes", "n"}


def read_weights(file: InputFile, read_options: ReadOptions) -> Loaded:
    """Read a weight for each vertex from a text table, a single line, a .npy or a Parquet file."""
    if binary.is_npy(file):
        return _from_npy(file, read_options)
    if binary.is_parquet(file):
        return _from_parquet(file, read_options)
    text = Text(file)
    with _advising_degrees(text):
        table = Table(text, read_options, needs=1)
        if file.reading.decide("one_line", bool, lambda: _is_one_line(table, read_options)):
            return _from_one_line(table, read_options)
        return _from_table(table, read_options)


def read_histogram(file: InputFile, read_options: ReadOptions) -> Loaded:
    """Read a table in which each row gives a weight and the number of vertices that have it."""
    text = Text(file)
    with _advising_degrees(text):
        table = Table(text, read_options, needs=2)
        columns = file.reading.decide(
            "columns", tuple[int, int], lambda: _histogram_columns(table, read_options)
        )
        return _from_histogram(table, columns, read_options)


@contextmanager
def _advising_degrees(text: Text) -> Iterator[None]:
    """Add the advice to give `degrees:` to an error about a text that looks like a network."""
    try:
        yield
    except InputError as error:
        if "degrees:" in error.message or not (advice := advice_for_edges(text)):
            raise
        raise InputError(f"{error.message}. {advice}") from error


def _from_histogram(table: Table, columns: tuple[int, int], read_options: ReadOptions) -> Loaded:
    file = table.file
    numbers = [
        NumberColumn(file, "weight", read_options.decimal, table.delimiter),
        NumberColumn(file, "count", read_options.decimal, table.delimiter, is_whole=True),
    ]
    lines = []
    for records in table.blocks():
        lines.append(records.line)
        for gathered, column in zip(numbers, columns, strict=True):
            gathered.add(records, records.column(column), records.line)
    values, counts = numbers[0].finish("decimal"), numbers[1].finish("decimal_of_counts")
    if (broken := counts != np.floor(counts)).any():
        line = int(np.concatenate(lines)[broken.argmax()])
        raise file.error(f"the count {counts[broken.argmax()]} is not a whole number", line)
    if not 1 <= (vertices := np.minimum(counts, 1e30).sum()) <= MAX_VERTICES:
        raise file.error(
            f"its counts add up to {vertices:,.0f}. Give 1 to {MAX_VERTICES:,} vertices"
        )
    weight, count = (describe_column(table.column_names(), column) for column in columns)
    notes = [f"weights in {weight}, counts in {count}", *table.notes]
    notes += [gathered.note for gathered in numbers if gathered.note]
    warnings = warnings_of_edges(file, table.column_names(), table.rows)
    return Loaded([Weights.of(values, counts)], notes=notes, warnings=warnings)


def _histogram_columns(table: Table, read_options: ReadOptions) -> tuple[int, int]:
    """Guess the indices of a histogram's columns of weights and of counts.

    The weights come first, unless the option `column` or a heading such as "count" says otherwise.
    """
    first, second = _two_number_columns(table)
    names = table.column_names()
    if read_options.column is not None:
        counts_first = weight_column(table.file, read_options, names, table.numeric) == second
    else:
        headings = dict(enumerate(map(normal_name, names or [])))
        are_counts = [headings.get(column) in _COUNT_NAMES for column in (first, second)]
        counts_first = are_counts == [True, False]
    return (second, first) if counts_first else (first, second)


def _two_number_columns(table: Table) -> list[int]:
    """Return the two columns of numbers, besides a data frame's index, or raise InputError."""
    if table.width == 2:
        return [0, 1]
    columns = [column for column, numeric in enumerate(table.numeric) if numeric]
    names = table.column_names()
    if len(columns) == 3 and names and not names[0]:
        columns.pop(0)
    if len(columns) != 2:
        problem = f"a histogram has two columns of numbers, weight and count, not {len(columns)}"
        raise table.file.error(problem, table.rows[0].line)
    return columns


def _is_one_line(table: Table, read_options: ReadOptions) -> bool:
    """Return whether the table is a single line that lists all the weights."""
    only = table.rows[0]
    has_columns = read_options.column is not None or len(table.header or []) == table.width
    return len(table.rows) == 1 and table.width > 1 and only.numeric[0] and not has_columns


def _from_one_line(table: Table, read_options: ReadOptions) -> Loaded:
    numbers = NumberColumn(table.file, "weight", read_options.decimal, table.delimiter)
    line = table.rows[0].line
    for records in table.blocks(any_width=True):
        if records.line[-1] != line:
            problem = f"line {line} holds many values and more follow. Put one on each line"
            raise table.file.error(problem, int(records.line[records.line != line][0]))
        fields = records.all_fields()
        numbers.add(records, fields, np.broadcast_to(line, len(fields)))
    weights = Weights.of(numbers.finish("decimal"))
    notes = [f"all values on line {line}", *table.notes, numbers.note]
    return Loaded([weights], notes=[note for note in notes if note])


def _from_table(table: Table, read_options: ReadOptions) -> Loaded:
    """Read the weights, and any names, from a text table. A last row with the total is skipped."""
    file, headings = table.file, table.column_names()
    numeric = table.numeric + [False] * (table.width - len(table.numeric))
    column, names_column = _choose_columns(file, read_options, headings, numeric)
    numbers = NumberColumn(file, "weight", read_options.decimal, table.delimiter)
    names = []
    for records in table.blocks():
        numbers.add(records, records.column(column), records.line)
        if names_column is not None:
            names.append(records.strings(records.column(names_column)))
    values = numbers.finish("decimal")
    notes = [describe_column(headings, column)] if headings or table.width > 1 else []
    notes += table.notes + ([numbers.note] if numbers.note else [])
    if file.reading.decide("total", bool, lambda: _ends_with_total(file, records, values, notes)):
        notes.append(f"skipped the total on line {records.line[-1]}")
        values = values[:-1]
    warnings = [f"{file.name}: {each}" for each in table.warnings]
    if table.width > 2:  # Two ends and a number need three columns.
        warnings += warnings_of_edges(file, headings, table.rows)
    if not names:
        return Loaded([Weights.of(values)], notes=notes, warnings=warnings)
    import pyarrow

    decoded = decode_names(file, pyarrow.concat_arrays(names)[: len(values)], notes)
    return Loaded([Weights.of(values)], decoded, notes=notes, warnings=warnings)


def _choose_columns(
    file: InputFile, read_options: ReadOptions, headings: list[str] | None, numeric: list[bool]
) -> tuple[int, int | None]:
    """Return the index of the column of weights, and that of the names if they are wanted.

    The column of names is guessed even if they are not, so that the record is always the same.
    """
    decide, given = file.reading.decide, read_options.name_column
    column = decide("column", int, lambda: weight_column(file, read_options, headings, numeric))
    if given is None or len(numeric) == 1:
        names = decide("name_column", int | None, lambda: name_column(headings, numeric, column))
        return column, names if read_options.with_names else None
    if not read_options.with_names:
        return column, None
    return column, named_column(file, given, headings, len(numeric), "name_column")


def _ends_with_total(file: InputFile, last: Records, values: Floats, notes: list[str]) -> bool:
    """Return whether the table's last row is a total.

    A total has a cell with a word such as "Total", and its value is the sum of the others. `last`
    is the table's last block of rows. A row that has only the word gets a line in `notes`.
    """
    if not any(_TOTAL.fullmatch(file.decode(cell)) for cell in last.cells(len(last) - 1)):
        return False
    with np.errstate(over="ignore"):
        if len(values) > 1 and np.isclose(values[:-1].sum(), values[-1], rtol=_TOTAL_TOLERANCE):
            return True
    notes.append(f"kept line {last.line[-1]}, which is called a total but is not the sum")
    return False


def _from_npy(file: InputFile, read_options: ReadOptions) -> Loaded:
    array, notes = binary.read_npy(file), []
    if array.ndim > 2:
        raise file.error(f"it has the shape {array.shape}. Save one weight for each vertex")
    if read_options.column is None and array.size == max(array.shape, default=1):
        array = array.reshape(-1)
    elif array.size:
        array = array.reshape(len(np.atleast_1d(array)), -1)
        guess = partial(weight_column, file, read_options, None, [True] * array.shape[1])
        column = file.reading.decide("column", int, guess)
        array, notes = array[:, column], [describe_column(None, column)]
    return Loaded([_checked(file, array, "index", 0)], notes=notes)


def _from_parquet(file: InputFile, read_options: ReadOptions) -> Loaded:
    with binary.open_parquet(file) as parquet:
        schema = parquet.schema_arrow
        numeric = [binary.is_number_type(field.type) for field in schema]
        column, names_column = _choose_columns(file, read_options, schema.names, numeric)
        wanted = [schema.names[c] for c in (column, names_column) if c is not None]
        table = parquet.read(wanted)
        cells = table[wanted[0]].combine_chunks()
        if cells.null_count:
            row = cells.is_null().index(True).as_py() + 1
            raise file.error(f"the weight in row {row} is empty. Fill it (0 will do) or drop it")
        values = as_numpy(cells.cast("float64", safe=False), np.float64)
        names = (
            None if names_column is None else table[wanted[1]].cast("large_string").combine_chunks()
        )
    notes = [describe_column(schema.names, column)]
    warnings = warnings_of_edges(file, schema.names, []) if len(numeric) > 2 else []
    return Loaded([_checked(file, values, "row", 1)], names, notes=notes, warnings=warnings)


def _checked(file: InputFile, array: Numbers, place: str, first: int) -> Weights:
    """Return an array as weights. Raises InputError unless all are finite and 0 or more.

    The message calls a position a `place`, such as "row", and counts from `first`.
    """
    if not array.size:
        raise file.error("it holds no weights")
    with np.errstate(all="ignore"):
        values = np.asarray(array, np.float64)
    if not all(by_slices(len(values), lambda k: 0 <= values[k].min() <= values[k].max() < np.inf)):
        where = int((np.isfinite(values) & (values >= 0)).argmin())
        raise file.error(
            f"the weight at {place} {where + first} is {values[where]:g}. "
            "A weight must be a finite number, 0 or more"
        )
    return Weights.of(values)
