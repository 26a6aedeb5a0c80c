"""Working out what separates the cells of a text table, from its first rows."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from edgerain.core.values.mentions import either, option
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import NOT_A_NUMBER, classify_numerals, shorten
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.records import WHITE_SPACE, WHOLE_LINE, split_text

_CANDIDATES = ("\t", ";", "|", ",", WHITE_SPACE)  # a tie goes to the earlier one
_SAMPLE_ROWS = 300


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


def delimiter_of_numbers(
    file: InputFile, sample: bytes, read_options: ReadOptions, may_be_one_column: bool
) -> str:
    """Guess the delimiter of a table that has a column of numbers.

    With `may_be_one_column`, each line may be a single number, and the result is then `WHOLE_LINE`.
    Raises InputError if the sample can be read in two ways.
    """
    splits = {each: sample_rows(file, sample, each) for each in _CANDIDATES}
    for sign in ",;":  # one column, with a delimiter after each cell
        values = [row for row in splits[sign] if any(row.numeric)]
        ended = len(re.findall(rb"\d%b+[ \t]*\n" % sign.encode(), sample))
        if (
            may_be_one_column
            and values
            and ended >= len(values) - 1 > 0
            and usual_width(values) == 1
        ):
            return sign
    scores = {each: _score(rows) for each, rows in splits.items()}
    best = max(_CANDIDATES, key=scores.__getitem__)
    lines = sample_rows(file, sample, WHOLE_LINE)
    numbers = [row for row in lines if any(row.numeric)]
    split = [row for row in splits[best] if any(row.numeric) and len(row.cells) > 1]
    if (
        may_be_one_column
        and numbers
        and [row.line for row in numbers] == [row.line for row in split]
    ):
        return _break_tie(file, read_options, best, splits[best], numbers)
    if may_be_one_column and (len(numbers), any(lines[-1].numeric)) > (len(split), False):
        # Values wrapped over lines, such as "100 200 300" above "400", look like grouped digits.
        is_wrapped = len(split) == len(numbers) - 1 > 0 and split[-1].line < numbers[-1].line
        if is_wrapped and usual_width(split) > 2:
            return _break_tie(file, read_options, best, splits[best], numbers)
        return WHOLE_LINE
    if not split:
        return WHOLE_LINE
    if best == "," and scores[WHITE_SPACE] == scores[best] and file.extension != ".csv":
        last = splits[WHITE_SPACE][-1]
        if last.numeric[-1] and "," in last.cells[-1]:
            comma = option("delimiter", ",")
            space = either(option("delimiter", "space"), option("delimiter", " "))
            problem = f"cells could end at the comma (give {comma}) or at the space ({space})"
            raise file.error(problem, last.line)
    return best


def delimiter_of_names(file: InputFile, sample: bytes) -> str:
    """Guess the delimiter of a table whose first two columns hold vertices' names or numbers."""
    splits = {each: sample_rows(file, sample, each) for each in _CANDIDATES}

    def most(rows: list[Row], holds: list[bool]) -> bool:
        return bool(rows) and 2 * sum(holds) >= len(rows)

    numbered = {each: sum(row.numeric[:2] == [True] * 2 for row in splits[each]) for each in splits}
    best = max(_CANDIDATES, key=numbered.__getitem__)
    if 2 * numbered[best] >= max(len(splits[best]), 1):
        return best
    spaced = splits[WHITE_SPACE]
    if most(spaced, [row.cells[2:] > [] and row.cells[2][0] == "{" for row in spaced]):
        return WHITE_SPACE  # NetworkX ends each line with a dictionary
    for each, rows in splits.items():
        if most(rows, [len(row.cells) > 1 for row in rows]):
            return each
    return WHITE_SPACE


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


def _break_tie(
    file: InputFile, read_options: ReadOptions, delimiter: str, rows: list[Row], numbers: list[Row]
) -> str:
    """Return `delimiter` or `WHOLE_LINE` for lines that are either one number or several.

    Examples are 3,25 and 1 500. `rows` are the lines split at the delimiter, and `numbers` are the
    lines that are numbers when taken whole. Raises InputError if nothing decides it.
    """
    above = [row for row in rows if row.line < numbers[0].line]
    data = [row for row in rows if any(row.numeric)]
    if above and len(above[-1].cells) == usual_width(data):
        return delimiter
    if read_options.column not in (None, "1") and str(read_options.column).isdigit():
        return delimiter
    if read_options.decimal:
        return WHOLE_LINE
    firsts = [int(row.cells[0]) for row in data if re.fullmatch(r"[0-9]{1,18}", row.cells[0])]
    if len(firsts) > 2 and all(later == earlier + 1 for earlier, later in pairwise(firsts)):
        return delimiter  # a column of ids
    has_padded_cell = any(re.match(r"0\d", cell) for row in data for cell in row.cells[1:])
    if has_padded_cell or (above and len(data) > 1):
        return WHOLE_LINE
    if len(data) > 1:
        several = either(f"{option('column')} N", option("column"))
    else:
        several = either(f"{option('delimiter')} '{delimiter}'", option("delimiter", delimiter))
    raise file.error(
        f"{shorten(numbers[0].cells[0])} could be one number (give {option('decimal', 'comma')} "
        f"or {option('decimal', 'point')}) or {len(data[0].cells)} (give {several})",
        numbers[0].line,
    )
