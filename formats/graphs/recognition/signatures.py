"""Recognising the formats that identify themselves in their first bytes or their opening lines.

Each rule returns the name of a format if its evidence is there, and the first that does so decides.
"""

import re
from typing import NamedTuple

from edgerain.formats.graphs.common.listing import Unsupported
from edgerain.formats.reading.rules import first_match
from edgerain.formats.tables.binary import is_npy, is_parquet
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import SAMPLE_BYTES, Text
from edgerain.formats.text.read_options import ReadOptions
from edgerain.formats.text.unpacking.archives import are_arrays, members_of

# Matrix Market's banner after any byte order mark, in text whose zero bytes have been taken out.
_MATRIX_MARKET = re.compile(rb"[\xef\xbb\xbf\xfe\xff\s]*%+\s*matrixmarket", re.I)
_XML_PROLOG = rb"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^\[>]*+\[.*?\])?[^>]*+>|(?!))*+"
_DIMACS_COMMENTS = rb"(?:\s|c(?:[ \t][^\n]*+)?\n|c\W[^\n]*+\n|(?!))*+"
_DOT_KEYWORD = rb"(?i)(?:\s|/\*.*?\*/|//[^\n]*+|(?!))*+(?:strict\s+)?(?:di)?graph\b"
_OPENINGS = {
    "graphml": _XML_PROLOG + rb"<(?:\w+:)?graphml\b",
    "gexf": _XML_PROLOG + rb"<(?:\w+:)?gexf\b",
    "gml": rb'(?:[A-Za-z]\w*+\s++(?:"[^"]*+"|[-+.\w]++)\s++){0,20}?graph\s*\[\s*(?:[A-Za-z#\]]|\Z)',
    "pajek": rb"(?i)\*(?:vertices[ \t]+\d|network\b)",
    "dimacs": _DIMACS_COMMENTS + rb"p[ \t]+(?:edges?|col|clq|sp)[ \t]+\d",
    "leda": rb"LEDA\.GRAPH\b",
    "dot": _DOT_KEYWORD + rb"""\s*(?:\w+|"[^"]*")?\s*\{(?!\}\n.|')""",
    "graph6": rb">>(?:graph|sparse|digraph)6<<",
}
_MAT_VERSIONS = (b"\0\1IM", b"\1\0MI", b"\0\2IM", b"\2\0MI")  # bytes 124 to 127 of a MAT-file
# A title or a description is a page at most. The line below it must be exactly Pajek's heading.
_PAJEK_AFTER_A_TITLE = re.compile(
    rb"(?i)(?:[^\n]*+\n){1,60}?[ \t]*\*vertices(?:[ \t]+\d+){1,2}[ \t]*\n"
)
_JSON_ROW = rb'\[(?:[-+.,\deE\s]|true|false|null|NaN|"[^"\n]*+"|(?!))*+\]'
# Python prints each row of an array on a line of its own, and the first beside the outer bracket.
_ROWS_IN_JSON = re.compile(rb"\[(?:[ \t]*\n\s*%b\s*,|\s*%b *, *\[)" % (_JSON_ROW, _JSON_ROW))
_MATRIX_IN_JSON = re.compile(
    rb'(?:\xef\xbb\xbf)?\s*(?:\{\s*"|\[\s*\[\s*(?:-?\d+(?:\.\d+)?|[a-z]+)\s*,)'
)
# Any other problem line counts only if DIMACS follows it, since a vertex may be called p.
_PROBLEM_LINE = re.compile(
    _DIMACS_COMMENTS + rb"p(?:[ \t]+[a-z]+)?(?:[ \t]+\d+){2,3}(?:[ \t]+\w+){0,3}[ \t]*\n"
    rb"(?:\s*+(?:[aenv][ \t]+\d|\d|c\b)[^\n]*+\n|(?!)){0,20}+(?:\s*+\Z|(?<=\n)[aenvc\d])"
)
# A dictionary, or a list of them, as Python prints it. JSON has double quotes round every key.
_PYTHON_DICTIONARY = re.compile(rb"(?:\[\s*)?\{\s*(?:u?'[^'\n]*+'|-?\d++)\s*:")
_ASSIGNMENT = re.compile(rb"(?:(?:var|let|const)\s+)?[A-Za-z_][\w.]*+\s*=\s*[\[{]\s*[\[{(\"']")
_NOT_READ = {
    "XML or HTML of another kind than GraphML and GEXF": rb"(?i)<(?:\?xml|!doctype|html|table)",
    "a UCINET DL file": rb"(?i)dl[\s,]+n[rcm]?\s*=",
    "a GDF file": rb"nodedef>",
    "a TGF file": rb"(?:\d++(?:[ \t]++[^\d\s][^\n]*+)?\n|(?!))++#[ \t]*+\n\d++[ \t]++\d",
    "a Tulip file": rb"\(tlp\b",
    "a SteinLib file": rb"(?i)33D32945|section +graph\s+nodes",
    "a Harwell-Boeing matrix": rb"(?i)[^\n]*\n[ \d]+\n[rcpi][suhzr][ae] +\d+ +\d+ +\d",
    "a pickle, which could run code": rb"\(?c[\w.]+\n\w+\np[01]\n",
}


class _Opening(NamedTuple):
    """The evidence for the rules about a text."""

    text: Text
    start: bytes  # what follows the first comments and white space, up to a few hundred KiB


def by_first_bytes(file: InputFile) -> str | None:
    """Return the format that a file's first bytes or the members of its archive show, or None."""
    return first_match(_BY_FIRST_BYTES, file, file.read_options.version)


def by_opening(text: Text, read_options: ReadOptions) -> str | None:
    """Return the format that the opening lines of a text identify, or None.

    Raises Unsupported if they identify a format that edgerain does not read.
    """
    if text.file.sheet:
        return None
    first = len(text.opening)
    opening = _Opening(text, next(text.blocks())[first : first + 8 * SAMPLE_BYTES].lstrip())
    rules = _STRONG_RULES + (_WEAK_RULES if read_options.follows("weak_signatures") else ())
    return first_match(rules, opening, read_options.version)


def _archive_of_one_graph(file: InputFile) -> str | None:
    """Match a zip archive that was kept whole: NumPy's arrays, or else Netzschleuder's tables."""
    if file.archive is None:
        return None
    return "npz" if are_arrays(members_of(file.archive)) else "netzschleuder"


def _magic_number(file: InputFile) -> str | None:
    """Match the bytes with which every .npy or Parquet file starts."""
    return "npy" if is_npy(file) else "parquet" if is_parquet(file) else None


def _mat_header(file: InputFile) -> str | None:
    """Match the header of a MAT-file, which is a text and then its version and byte order.

    Version 4 has no header, and is known by its extension and its fourth number, which is 0.
    """
    has_header = file.head[124:128] in _MAT_VERSIONS and b"\0" not in file.head[:4]
    is_version_4 = file.extension == ".mat" and file.head[12:16] == bytes(4)
    return "mat" if has_header or is_version_4 else None


def _matrix_market_banner(file: InputFile) -> str | None:
    """Match Matrix Market's first line, in any encoding."""
    return "mtx" if _MATRIX_MARKET.match(file.head.replace(b"\0", b"")) else None


def _matrix_in_json_as_given(file: InputFile) -> str | None:
    """Match JSON that the user calls a matrix, since the reader of text cannot parse it."""
    if file.read_options.input_format not in ("matrix", "incidence"):
        return None
    is_json = file.extension == ".json" or b"\n" not in file.head.strip()
    is_json = is_json or bool(_ROWS_IN_JSON.match(file.head.lstrip()))
    return "nodelink" if is_json and _MATRIX_IN_JSON.match(file.head) else None


def _opening_words(opening: _Opening) -> str | None:
    """Match the words with which every file of a format opens."""
    found = (name for name, form in _OPENINGS.items() if re.match(form, opening.start, re.S))
    return next(found, None)


def _dot_with_a_joined_title(opening: _Opening) -> str | None:
    """Match DOT whose graph is named by several strings with a plus between them."""
    form = _DOT_KEYWORD + rb'\s*"[^"]*"(?:\s*\+\s*"[^"]*")+\s*\{'
    return "dot" if re.match(form, opening.start, re.S) else None


def _json_brackets(opening: _Opening) -> str | None:
    """Match a JSON object or a list of objects, and under the extension .json a list of lists."""
    is_named = opening.text.file.extension == ".json"
    form = rb'\{\s*["}]|\[\s*[{\[]' if is_named else rb'\{\s*["}]|\[\s*\{'
    if not re.match(form, opening.start):
        return None
    return "hif" if _is_hif(opening.text) else "nodelink"


def _rows_in_json(opening: _Opening) -> str | None:
    """Match a list of lists that is on one line or indented, as JSON is, under any extension."""
    return "nodelink" if _ROWS_IN_JSON.match(opening.start) else None


def _pajek_after_a_title(opening: _Opening) -> str | None:
    """Match Pajek's heading `*Vertices` below some lines of other text."""
    return "pajek" if _PAJEK_AFTER_A_TITLE.match(opening.start) else None


def _other_problem_line(opening: _Opening) -> str | None:
    """Match a problem line of a rarer kind, such as PACE's, with lines of DIMACS below it."""
    return "dimacs" if _PROBLEM_LINE.match(opening.start + b"\n") else None


def _one_word_of_graph6(opening: _Opening) -> str | None:
    """Match the extensions of graph6, or a lone word in its alphabet that is not just letters."""
    word = opening.start.strip()
    is_graph6 = re.fullmatch(rb"[:&]?[?-~]+", word) and len(word) > 1 and not word.isalpha()
    return "graph6" if is_graph6 or opening.text.file.extension in (".g6", ".s6", ".d6") else None


def _format_that_is_not_read(opening: _Opening) -> str | None:
    """Raise Unsupported for the opening of a format that would otherwise pass for an edge list."""
    for name, form in _NOT_READ.items():
        if re.match(form, opening.start):
            problem = f"it is {name}. Export its edges, two ends to a line"
            raise Unsupported(f"{opening.text.file.name}: {problem}")
    return None


def _source_code(opening: _Opening) -> str | None:
    """Raise Unsupported for a value in Python or JavaScript, whose commas would pass for CSV's."""
    if _PYTHON_DICTIONARY.match(opening.start):
        problem = "it is a dictionary as Python prints it, and not JSON. Save it with json.dump"
    elif _ASSIGNMENT.match(opening.start):
        problem = "it is a program that sets a variable. Save only the variable's value, as JSON"
    else:
        return None
    raise Unsupported(f"{opening.text.file.name}: {problem}")


_BY_FIRST_BYTES = (
    _archive_of_one_graph,
    _magic_number,
    _mat_header,
    _matrix_market_banner,
    _matrix_in_json_as_given,
)
_STRONG_RULES = (
    _opening_words,
    _dot_with_a_joined_title,
    _json_brackets,
    _rows_in_json,
    _pajek_after_a_title,
)
_WEAK_RULES = (_other_problem_line, _one_word_of_graph6, _format_that_is_not_read, _source_code)


def _is_hif(text: Text) -> bool:
    """Return whether a JSON text is HIF, by its key "incidences" or else by its extension."""
    key, before = b'"incidences"', b""
    for block in text.blocks():
        if key in block or key in before + block[: len(key)]:
            return True
        before = block[-len(key) :]
    return text.file.extension == ".hif"
