"""Which format a file is in, where nothing else says so."""

import re

from edgerain.formats.graphs.registry import format_with_extension
from edgerain.formats.tables.binary import is_npy, is_parquet
from edgerain.formats.text.input_file import InputFile

# After any byte order mark, in text whose zero bytes have been taken out.
_MATRIX_MARKET = re.compile(rb"[\xef\xbb\xbf\xfe\xff\s]*%+\s*matrixmarket", re.I)


def recognise(file: InputFile, judged: bool) -> str:
    """By its first bytes, or else its extension. Only a judged file must be what it is named."""
    if is_parquet(file) or is_npy(file):
        return "npy" if is_npy(file) else "parquet"
    if _MATRIX_MARKET.match(file.head.replace(b"\0", b"")):
        return "mtx"
    named = format_with_extension(file.extension) or "edgelist"
    misnamed = named in ("parquet", "npy") or (file.extension == ".json" and b"{" not in file.head)
    return "edgelist" if misnamed and not judged else named
