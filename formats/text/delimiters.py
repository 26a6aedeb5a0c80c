"""Working out what separates the cells of a text table, from its first rows."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from edgerain.core.values.mentions import either, option
from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import NOT_A_NUMBER, classify_numerals, shorten
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.records import WHITE_SPACE, WHOLE_LINE, split_text

_CANDIDATES = ("\t", ";", "|", ",", WHITE_SPACE)  # a tie goes to the earlier one
_SAMPLE_ROWS = 300
_FEWEST_IDS = 3  # Two numbers may follow each other by chance.


class Row(NamedTuple):
    """One row from the start of a table, with its line number and which cells are numbers."""

    line: int
    cells: list[str]
    numeric: list[bool]


def sample_rows(
    file: InputFile, sample: bytes, delimiter: str, most: int = _SAMPLE_ROWS
) -> list[Row]:
    """Split a sample of text at a delimiter, and return its first `most` rows of data.

    Comments and blank lines are left out.
    """
    records = split_text(sample, delimiter)[0].data().select(slice(most))
    fields = records.all_fields()
    numeric = (classify_numerals(records, fields)[0] != NOT_A_NUMBER).tolist()
    spans = zip(records.start[fields].tolist(), records.end[fields].tolist(), strict=True)
    cells = [file.decode(sample[start:end]).replace('""', '"') for start, end in spans]
    ends = pairwise([0, *records.width.cumsum().tolist()])
    return [
        Row(line, cells[start:end], numeric[start:end])
        for line, (start, end) in zip(records.line.tolist(), ends, strict=True)
    ]


def usual_width(rows: list[Row]) -> int:
    """Return the commonest number of cells in a row.

    A tie goes to the later rows, since titles come first.
    """
    return Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0] if rows else 0


@dataclass(frozen=True)
class _Sample:
    """The start of a text, split at each delimiter that it might have."""

    file: InputFile
    text: bytes
    read_options: ReadOptions

    @cached_property
    def splits(self) -> dict[str, list[Row]]:
        return {each: sample_rows(self.file, self.text, each) for each in _CANDIDATES}

    @cached_property
    def scores(self) -> dict[str, tuple[int, int, int]]:
        return {each: _score(rows) for each, rows in self.splits.items()}

    @cached_property
    def best(self) -> str:
        """The delimiter under which the text looks most like a table with numbers."""
        return max(_CANDIDATES, key=self.scores.__getitem__)

    @cached_property
    def lines(self) -> list[Row]:
        """The rows if each whole line is one cell."""
        return sample_rows(self.file, self.text, WHOLE_LINE)

    @cached_property
    def single_numbers(self) -> list[Row]:
        """The lines that are one number when taken whole."""
        return _with_numbers(self.lines)

    @cached_property
    def split_numbers(self) -> list[Row]:
        """The rows that have several cells, and a number among them, under the best delimiter."""
        return [row for row in _with_numbers(self.splits[self.best]) if len(row.cells) > 1]


def delimiter_of_numbers(
    file: InputFile, sample: bytes, read_options: ReadOptions, may_be_one_column: bool
) -> str:
    """Guess the delimiter of a table that has a column of numbers.

    With `may_be_one_column`, each line may be a single number, and the result is then `WHOLE_LINE`.
    Raises InputError if the sample can be read in two ways.
    """
    for_one_column = (_sign_after_each_value, _one_number_or_several, _mostly_single_numbers)
    rules = (*(for_one_column if may_be_one_column else ()), _nothing_splits, _comma_or_space)
    evidence = _Sample(file, sample, read_options)
    return first_match(rules, evidence, read_options.version) or evidence.best


def _sign_after_each_value(sample: _Sample) -> str | None:
    """There is one column, and a comma or a semicolon ends every line but perhaps the last."""
    for sign in ",;":
        values = _with_numbers(sample.splits[sign])
        ended = len(re.findall(rb"\d%b+[ \t]*\n" % sign.encode(), sample.text))
        if ended >= len(values) - 1 > 0 and usual_width(values) == 1:
            return sign
    return None


def _one_number_or_several(sample: _Sample) -> str | None:
    """Every line of data is one number if taken whole, and several if split, as 3,25 is."""
    lines = [row.line for row in sample.single_numbers]
    is_tied = lines and lines == [row.line for row in sample.split_numbers]
    return _break_tie(sample) if is_tied else None


def _mostly_single_numbers(sample: _Sample) -> str | None:
    """More lines are one number than can be split, or as many are and the last is one of them.

    Values that are wrapped over lines, such as "100 200 300" above "400", look like grouped digits.
    So if only the last line cannot be split, the two readings are tied.
    """
    single, split = sample.single_numbers, sample.split_numbers
    if (len(single), any(sample.lines[-1].numeric)) <= (len(split), False):
        return None
    is_wrapped = len(split) == len(single) - 1 > 0 and split[-1].line < single[-1].line
    return _break_tie(sample) if is_wrapped and usual_width(split) > 2 else WHOLE_LINE


def _nothing_splits(sample: _Sample) -> str | None:
    """No delimiter sets off a number from another cell."""
    return None if sample.split_numbers else WHOLE_LINE


def _comma_or_space(sample: _Sample) -> str | None:
    """Raise InputError for rows such as "Bern 3,25", unless the file's extension is .csv."""
    is_tied = sample.best == "," and sample.scores[WHITE_SPACE] == sample.scores[","]
    if is_tied and sample.file.extension != ".csv":
        last = sample.splits[WHITE_SPACE][-1]
        if last.numeric[-1] and "," in last.cells[-1]:
            comma = option("delimiter", ",")
            space = either(option("delimiter", "space"), option("delimiter", " "))
            problem = f"cells could end at the comma (give {comma}) or at the space ({space})"
            raise sample.file.error(problem, last.line)
    return None


def _with_numbers(rows: list[Row]) -> list[Row]:
    return [row for row in rows if any(row.numeric)]


def _score(rows: list[Row]) -> tuple[int, int, int]:
    """Return a score, to be compared as a tuple, of how much the rows look like a table.

    It counts the rows of the usual width: first those with a number, then all, then those with only
    numbers.
    """
    with_numbers = [row for row in rows if any(row.numeric) and len(row.cells) > 1]
    width = usual_width(with_numbers)
    alike = [row for row in with_numbers if len(row.cells) == width]
    everything = sum(len(row.cells) == width for row in rows)
    return len(alike), everything, sum(all(row.numeric) for row in alike)


class _Tie(NamedTuple):
    """Lines that are either one number or several, as 3,25 and 1 500 are."""

    read_options: ReadOptions
    delimiter: str  # the sign at which they would be split
    above: list[Row]  # the rows above the first number, split at that sign
    data: list[Row]  # the rows that have numbers, split at that sign


def _break_tie(sample: _Sample) -> str:
    """Return the best delimiter or `WHOLE_LINE`. Raises InputError if nothing decides it."""
    rows, first = sample.splits[sample.best], sample.single_numbers[0]
    above = [row for row in rows if row.line < first.line]
    tie = _Tie(sample.read_options, sample.best, above, _with_numbers(rows))
    rules = (_heading_for_each_cell, _settled_by_option, _column_of_ids, _digits_of_one_number)
    if found := first_match(rules, tie, sample.read_options.version):
        return found
    if len(tie.data) > 1:
        several = either(f"{option('column')} N", option("column"))
    else:
        typed = f"{option('delimiter')} '{tie.delimiter}'"
        several = either(typed, option("delimiter", tie.delimiter))
    raise sample.file.error(
        f"{shorten(first.cells[0])} could be one number (give {option('decimal', 'comma')} "
        f"or {option('decimal', 'point')}) or {len(tie.data[0].cells)} (give {several})",
        first.line,
    )


def _heading_for_each_cell(tie: _Tie) -> str | None:
    """The row above the numbers splits into as many cells as they do."""
    is_header = tie.above and len(tie.above[-1].cells) == usual_width(tie.data)
    return tie.delimiter if is_header else None


def _settled_by_option(tie: _Tie) -> str | None:
    """The user asks for a column after the first, or else gives a decimal mark."""
    column = tie.read_options.column
    if column not in (None, "1") and str(column).isdigit():
        return tie.delimiter
    return WHOLE_LINE if tie.read_options.decimal else None


def _column_of_ids(tie: _Tie) -> str | None:
    """The first cells count up by one."""
    ids = [int(row.cells[0]) for row in tie.data if re.fullmatch(r"[0-9]{1,18}", row.cells[0])]
    count_up = all(later == earlier + 1 for earlier, later in pairwise(ids))
    return tie.delimiter if len(ids) >= _FEWEST_IDS and count_up else None


def _digits_of_one_number(tie: _Tie) -> str | None:
    """A later cell would have a leading zero, as in 3,05, or one heading is above several rows."""
    has_padded_cell = any(re.match(r"0\d", cell) for row in tie.data for cell in row.cells[1:])
    return WHOLE_LINE if has_padded_cell or (tie.above and len(tie.data) > 1) else None


def delimiter_of_names(file: InputFile, sample: bytes) -> str:
    """Guess the delimiter of a table whose first two columns hold vertices' names or numbers."""
    rules = (_two_numbers_first, _dictionary_after_ends, _splits_most_rows)
    evidence = _Sample(file, sample, file.read_options)
    return first_match(rules, evidence, file.read_options.version) or WHITE_SPACE


def _two_numbers_first(sample: _Sample) -> str | None:
    """Return the delimiter under which most rows start with two numbers, if there is one."""
    numbered = {
        each: [row.numeric[:2] == [True, True] for row in rows]
        for each, rows in sample.splits.items()
    }
    best = max(_CANDIDATES, key=lambda each: sum(numbered[each]))
    return best if _mostly(numbered[best]) else None


def _dictionary_after_ends(sample: _Sample) -> str | None:
    """Most rows have a dictionary after two words, as NetworkX writes them. It may hold commas."""
    rows = sample.splits[WHITE_SPACE]
    has_dictionary = [len(row.cells) > 2 and row.cells[2].startswith("{") for row in rows]
    return WHITE_SPACE if _mostly(has_dictionary) else None


def _splits_most_rows(sample: _Sample) -> str | None:
    """A delimiter splits most rows. Those that names are least likely to hold are tried first."""
    for each, rows in sample.splits.items():
        if _mostly([len(row.cells) > 1 for row in rows]):
            return each
    return None


def _mostly(holds: list[bool]) -> bool:
    """Return whether at least half of the flags are true. Half allows for a title and one row."""
    return bool(holds) and 2 * sum(holds) >= len(holds)
