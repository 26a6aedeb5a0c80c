"""Vertex names, from bytes to text."""

import re
from typing import Any

from edgerain.formats.text.input_file import InputFile

# Western text has its accents one or two at a time. Longer runs, or signs among them, are another
# script's code page, or UTF-8 that holds a stray byte.
_NOT_WESTERN = re.compile(
    rb"[\x80-\xff]{4}|[\xa1-\xbf]{2}|[\x81\x8d\x8f\x90\x9d]"
    rb"|[\xc2-\xff][\xa1-\xaa\xac\xaf-\xba\xbc-\xbf]"
)


def decode_names(file: InputFile, raw: Any, notes: list[str]) -> Any:
    """An Arrow array of bytes as strings: UTF-8 if all of them are, or else Windows-1252."""
    import pyarrow

    try:
        return raw.cast(pyarrow.large_string())
    except pyarrow.ArrowInvalid:
        names = raw.to_pylist()
    if odd := next((name for name in names if _NOT_WESTERN.search(name)), None):
        raise file.error(
            f"it is not UTF-8, and the name {file.decode(odd[:40])!r} is not Windows-1252 either. "
            "Give --encoding, or save it as UTF-8"
        )
    notes.append("names read as Windows-1252 (--encoding gives another code page)")
    return pyarrow.array([name.decode("cp1252") for name in names], "large_string")
