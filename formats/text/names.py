"""Decoding the names of vertices and communities, and putting them in order."""

import re

import numpy as np

from edgerain.core.values.arrays import Ints
from edgerain.core.values.mentions import option
from edgerain.formats.text.arrow import ArrowArray, as_numpy
from edgerain.formats.text.input_file import InputFile

# Western text has its accents one or two at a time. Longer runs, or signs among them, are another
# script's code page, or UTF-8 that holds a stray byte.
_NOT_WESTERN = re.compile(
    rb"[\x80-\xff]{4}|[\xa1-\xbf]{2}|[\x81\x8d\x8f\x90\x9d]"
    rb"|[\xc2-\xff][\xa1-\xaa\xac\xaf-\xba\xbc-\xbf]"
)
_TRIAL_NAMES = 100


def decode_names(file: InputFile, raw: ArrowArray, notes: list[str]) -> ArrowArray:
    """Decode an Arrow array of bytes as UTF-8 if all are valid, or else as Windows-1252.

    The second case adds a line to `notes`. Raises InputError if the names look like neither.
    """
    import pyarrow

    try:
        return raw.cast(pyarrow.large_string())
    except pyarrow.ArrowInvalid:
        names = raw.to_pylist()
    if odd := next((name for name in names if name and _NOT_WESTERN.search(name)), None):
        raise file.error(
            f"it is not UTF-8, and the name {file.decode(odd[:40])!r} is not Windows-1252 either. "
            f"Give {option('encoding')}, or save it as UTF-8"
        )
    notes.append(f"names read as Windows-1252 ({option('encoding')} gives another code page)")
    return pyarrow.array([name and name.decode("cp1252") for name in names], "large_string")


def name_ranks(names: ArrowArray) -> Ints:
    """Return a sort key for each name: its value if all are integers, or else its position."""
    values = integer_values(names)
    return np.arange(len(names)) if values is None else values


def integer_values(names: ArrowArray) -> Ints | None:
    """Return the names as integers if all of them are whole numbers, or else None."""
    import pyarrow

    # Arrow tries every name before it gives up, and each failure is slow.
    if names.null_count or (
        len(names) > _TRIAL_NAMES and integer_values(names[:_TRIAL_NAMES]) is None
    ):
        return None
    try:
        return as_numpy(names.cast("int64"), np.int64)
    except pyarrow.ArrowInvalid:
        pass
    try:  # 1.0, or 1.000e+00 as NumPy writes it
        values = as_numpy(names.cast("float64"), np.float64)
    except pyarrow.ArrowInvalid:
        return None
    whole = (np.abs(values) < 2**53).all() and (values == np.floor(values)).all()
    return values.astype(np.int64) if whole else None
