"""WEIGHTS as it is typed: a file, a list, a distribution, a histogram or a graph's degrees."""

import os
import re
from dataclasses import replace

from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import suggestion
from edgerain.core.weights.specs import KINDS, parse_weights, refuse_huge_sum
from edgerain.formats.text.input_file import open_input
from edgerain.formats.text.read_options import Loaded, ReadOptions

_READERS = ("histogram", "degrees")
_KINDS = [*KINDS, *_READERS]


def split_spec(spec: str) -> tuple[str, str]:
    """The kind of WEIGHTS (empty for a weight file) and what follows it."""
    kind, colon, rest = spec.partition(":")
    if colon and kind in _KINDS:
        return kind, rest
    if not os.path.lexists(spec) and (spec in _KINDS or re.fullmatch(r"[\w-]+:.*", spec)):
        raise InputError(
            f"'{spec}' is neither a file nor a form of WEIGHTS.{suggestion(kind, _KINDS, ':')} "
            f"The forms are {' '.join(f'{each}:' for each in _KINDS)}"
        )
    return "", spec


def load_weights(spec: str, read_options: ReadOptions) -> Loaded:
    kind, rest = split_spec(spec)
    if kind in ("", *_READERS):
        loaded = _read_file(kind, os.path.expanduser(rest), read_options)
    else:
        loaded = Loaded([parse_weights(kind, rest)])
    for side in loaded.sides:
        refuse_huge_sum(side, spec)
    return loaded


def _read_file(kind: str, path: str, read_options: ReadOptions) -> Loaded:
    """Readers are imported only now: a run from a distribution needs none, nor Arrow."""
    if not path:
        raise InputError(f"{kind}: needs a file, as in {kind}:FILE" if kind else "WEIGHTS is empty")
    if kind == "degrees":
        from edgerain.formats.degrees.files import read_dataset_degrees, read_degrees

        if os.path.isdir(path):
            return read_dataset_degrees(path, read_options)
        read = read_degrees
    else:
        from edgerain.formats.tables.weights import read_histogram, read_weights

        read = read_histogram if kind else read_weights
    with open_input(path, read_options) as file:
        return replace(read(file, read_options), path=path, sha256=file.sha256(), sheet=file.sheet)
