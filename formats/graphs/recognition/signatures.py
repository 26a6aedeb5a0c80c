"""Recognising the formats that identify themselves in their first bytes or their opening lines."""

import re

from edgerain.formats.graphs.common.listing import Unsupported
from edgerain.formats.tables.binary import is_npy, is_parquet
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.lines import SAMPLE_BYTES, Text
from edgerain.formats.text.read_options import ReadOptions

# Matrix Market's banner after any byte order mark, in text whose zero bytes have been taken out.
_MATRIX_MARKET = re.compile(rb"[\xef\xbb\xbf\xfe\xff\s]*%+\s*matrixmarket", re.I)
_XML_PROLOG = rb"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^\[>]*+\[.*?\])?[^>]*+>|(?!))*+"
_DIMACS_COMMENTS = rb"(?:\s|c(?:[ \t][^\n]*+)?\n|c\W[^\n]*+\n|(?!))*+"
_OPENINGS = {
    "graphml": _XML_PROLOG + rb"<(?:\w+:)?graphml\b",
    "gexf": _XML_PROLOG + rb"<(?:\w+:)?gexf\b",
    "gml": rb'(?:[A-Za-z]\w*+\s++(?:"[^"]*+"|[-+.\w]++)\s++){0,20}?graph\s*\[\s*(?:[A-Za-z#\]]|\Z)',
    "pajek": rb"(?i)\*(?:vertices[ \t]+\d|network\b)",
    "dimacs": _DIMACS_COMMENTS + rb"p[ \t]+(?:edges?|col|clq|sp)[ \t]+\d",
    "leda": rb"LEDA\.GRAPH\b",
    "dot": rb"(?i)(?:\s|/\*.*?\*/|//[^\n]*+|(?!))*+(?:strict\s+)?(?:di)?graph\b"
    rb"""\s*(?:\w+|"[^"]*")?\s*\{(?!\}\n.|')""",
    "graph6": rb">>(?:graph|sparse|digraph)6<<",
    "nodelink": rb'\{\s*["}]|\[\s*[{\[]',
}
# Any other problem line counts only if DIMACS follows it, since a vertex may be called p.
_PROBLEM_LINE = re.compile(
    _DIMACS_COMMENTS + rb"p(?:[ \t]+[a-z]+)?(?:[ \t]+\d+){2,3}(?:[ \t]+\w+){0,3}[ \t]*\n"
    rb"(?:\s*+(?:[aenv][ \t]+\d|\d|c\b)[^\n]*+\n|(?!)){0,20}+(?:\s*+\Z|(?<=\n)[aenvc\d])"
)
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


def by_first_bytes(file: InputFile) -> str | None:
    """Return the format if the first bytes show .npz, .npy, Parquet or Matrix Market, else None."""
    if file.arrays:
        return "npz"
    if is_parquet(file) or is_npy(file):
        return "npy" if is_npy(file) else "parquet"
    return "mtx" if _MATRIX_MARKET.match(file.head.replace(b"\0", b"")) else None


def by_opening(text: Text, read_options: ReadOptions) -> str | None:
    """Return the format that the opening lines of a text identify, or None.

    Raises Unsupported if they identify a format that edgerain does not read.
    """
    file, start = text.file, len(text.opening)
    opening = next(text.blocks())[start : start + 8 * SAMPLE_BYTES].lstrip()
    if file.sheet:
        return None
    name = next((name for name, form in _OPENINGS.items() if re.match(form, opening, re.S)), None)
    if name == "nodelink":
        if re.match(rb"\[\s*\[", opening) and file.extension != ".json":
            return None  # These are rows in brackets, as Python prints them.
        return "hif" if _is_hif(text) else name
    if name or not read_options.follows("weak_signatures"):
        return name
    if _PROBLEM_LINE.match(opening + b"\n"):
        return "dimacs"
    is_one_word = re.fullmatch(rb"[:&]?[?-~]+\s*", opening) and len(opening.strip()) > 1
    if file.extension in (".g6", ".s6", ".d6") or (is_one_word and not opening.strip().isalpha()):
        return "graph6"
    if other := next((name for name, form in _NOT_READ.items() if re.match(form, opening)), None):
        raise Unsupported(f"{file.name}: it is {other}. Export its edges, two ends to a line")
    return None


def _is_hif(text: Text) -> bool:
    """Return whether a JSON text is HIF, by its key "incidences" or else by its extension."""
    key, before = b'"incidences"', b""
    for block in text.blocks():
        if key in block or key in before + block[: len(key)]:
            return True
        before = block[-len(key) :]
    return text.file.extension == ".hif"
