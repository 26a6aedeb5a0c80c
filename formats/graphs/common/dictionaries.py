"""The dictionaries, such as `{'weight': 2}`, with which NetworkX ends the lines of its lists."""

import ast
import re
import warnings
from functools import partial

from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.records import Records

_ONE_NUMBER = re.compile(r"\{'(\w+)': ([-+.\de]+)\}")  # the usual case, which needs no parser
# Where names are tuples, the preview has put all brackets in quotes, even those of np.int64(2).
_QUOTED_ARGUMENT = re.compile(r'(?<=\d)"(\([^"]*\))"')


def add_dictionaries(weights: WeightCollector, records: Records, column: int, first: int) -> None:
    """Parse the dictionary at the end of each line of edges, and give its items to `weights`.

    `records` holds the lines, split into fields. A dictionary runs from field number `column` to
    the end of its line, and may be absent. `first` is the number of the file's edges before these.
    """
    file, text = weights.file, records.text.tobytes()
    starts = records.start[records.column(column)].tolist()
    ends = records.end[records.first_field + records.width - 1].tolist()
    rows = zip(starts, ends, records.width.tolist(), records.line.tolist(), strict=True)
    for entry, (start, end, width, line) in enumerate(rows, first):
        if weights.error is not None or width <= column or (raw := text[start:end]) == b"{}":
            continue
        is_quoted = text[start - 1 : start] == b'"'
        spelt = file.decode(raw.replace(b'""', b'"') if is_quoted else raw)
        error = partial(file.error, line=line)
        if (items := _items(spelt)) is None:
            problem = f"{shorten(spelt)} cannot be read as a dictionary of attributes. Correct it"
            weights.give_up(error(problem))
        for name, value in items or ():
            weights.add_attribute(entry, name, value, error)


def _items(text: str) -> list[tuple[str, object]] | None:
    """Return the keys and values of a printed dictionary, or None if the text is not one."""
    if found := _ONE_NUMBER.fullmatch(text):
        return [(found[1], found[2])]
    try:
        with warnings.catch_warnings(action="ignore"):  # about escapes that Python does not know
            tree = ast.parse(_QUOTED_ARGUMENT.sub(r"\1", text), mode="eval").body
        if not isinstance(tree, ast.Dict):
            return None
        pairs = zip(tree.keys, tree.values, strict=True)
        return [(str(_value(key)), _value(value)) for key, value in pairs if key]
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _value(node: ast.expr) -> object:
    """Return a constant as it is, and any other expression as its text. Nothing is evaluated."""
    is_numpy = isinstance(node, ast.Call) and re.match(r"np\.(u?int|float)", ast.unparse(node.func))
    if isinstance(node, ast.Call) and is_numpy and len(node.args) == 1:
        node = node.args[0]
    return node.value if isinstance(node, ast.Constant) else ast.unparse(node)
