"""Weights given as text: a file, a list, a distribution, a histogram or a graph's degrees."""

import os
import re
from dataclasses import replace

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import either
from edgerain.core.values.wording import suggestion
from edgerain.core.weights.specs import KINDS, parse_weights, refuse_huge_sum
from edgerain.formats.storage import places
from edgerain.formats.text.input_file import InputFile, open_input
from edgerain.formats.text.read_options import Loaded, ReadOptions

WEIGHTS = either("WEIGHTS", "`weights`")
_READERS = ("histogram", "degrees")
_KINDS = [*KINDS, *_READERS]


def split_spec(spec: str) -> tuple[str, str]:
    """Split text such as `degrees:g.txt` at its colon. A plain file's first part is empty."""
    kind, colon, rest = spec.partition(":")
    if colon and kind in _KINDS:
        return kind, rest
    looks_like_a_spec = spec in _KINDS or re.fullmatch(r"[\w-]+:.*", spec)
    if looks_like_a_spec and not (places.exists(spec) or places.is_link(spec)):
        raise InputError(
            f"'{spec}' is neither a file nor a form of {WEIGHTS}.{suggestion(kind, _KINDS, ':')} "
            f"The forms are {' '.join(f'{each}:' for each in _KINDS)}"
        )
    return "", spec


def load_weights(spec: str, read_options: ReadOptions) -> Loaded:
    """Return the weights that the text stands for, reading a file if it names one."""
    kind, rest = split_spec(spec)
    if kind in ("", *_READERS):
        loaded = _read_file(kind, os.path.expanduser(rest), read_options)
    else:
        loaded = Loaded([parse_weights(kind, rest)])
    for side in loaded.sides:
        refuse_huge_sum(side, spec)
    return loaded


def with_origin(loaded: Loaded, file: InputFile, path: str) -> Loaded:
    """Add to what was read from a file its path, its hash, and the record of how it was read."""
    record = dict(sorted(file.reading.record.items()))
    return replace(loaded, path=path, sha256=file.sha256(), sheet=file.sheet, reading=record)


def _read_file(kind: str, path: str, read_options: ReadOptions) -> Loaded:
    # The readers are imported only here, because a run from a distribution needs none, nor Arrow.
    if not path:
        raise InputError(
            f"{kind}: needs a file, as in {kind}:FILE" if kind else f"{WEIGHTS} is empty"
        )
    if kind == "degrees":
        from edgerain.formats.degrees.files import read_dataset_degrees, read_degrees

        if places.is_folder(path):
            return read_dataset_degrees(path, read_options)
        read = read_degrees
    else:
        from edgerain.formats.tables.weights import read_histogram, read_weights

        read = read_histogram if kind else read_weights
    with open_input(path, read_options) as file:
        return with_origin(read(file, read_options), file, path)
