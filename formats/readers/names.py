"""Vertex names, from bytes to text."""

from typing import Any

from edgerain.formats.readers.source import InputFile


def decode_names(file: InputFile, raw: Any, notes: list[str]) -> Any:
    """An Arrow array of bytes as strings: UTF-8 if all of them are, or else Windows-1252."""
    import pyarrow

    try:
        return raw.cast(pyarrow.large_string())
    except pyarrow.ArrowInvalid:
        notes.append("names read as Windows-1252 (--encoding gives another code page)")
    try:
        return pyarrow.array([name.decode("cp1252") for name in raw.to_pylist()], "large_string")
    except UnicodeDecodeError as error:
        name = file.decode(error.object[:40])
        raise file.error(
            f"the name {name!r} is in an unknown code page. Give --encoding"
        ) from error
