"""Weights given as text: a file, a list, a distribution, a histogram or a graph's degrees."""

import io
import os
import re
import shlex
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
# The formats, and the further extensions, that are used for networks and not for tables.
_NEVER_WEIGHTS = ("wel", "graphalytics", "metis", "dimacs", "mtx", "parhip", "hmetis")
_FOREIGN_EXTENSIONS = (".el", ".edges", ".edgelist", ".adjlist", ".sif", ".lgl", ".ncol", ".npz")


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
    if file.note:
        loaded = replace(loaded, notes=[*loaded.notes, file.note])
    if file.doubt:
        loaded = replace(loaded, warnings=[*loaded.warnings, f"{file.name}: {file.doubt}"])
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
        try:
            return with_origin(read(file, read_options), file, path)
        except InputError as error:
            if kind != "degrees" and (advice := _advice_for_a_network(path, file, error)):
                raise InputError(advice) from error
            raise


def _advice_for_a_network(path: str, file: InputFile, error: InputError) -> str | None:
    """Return a message in place of `error` if a file that failed as weights holds a network.

    If only the file's extension says so, the message keeps the error and adds the advice to it.
    """
    from edgerain.formats.graphs.registry import format_with_extension

    spec = f"degrees:{path}"
    advice = either(
        f"give {shlex.quote(spec)}", f"use `Model({spec!r})`, or `edgerain.read({path!r})`"
    )
    if found := _network_format(path, file):
        return f"{file.name}: it is a network ({found}), and not weights. For its degrees {advice}"
    is_named = format_with_extension(file.extension) in _NEVER_WEIGHTS
    if (is_named or file.extension in _FOREIGN_EXTENSIONS) and "degrees:" not in error.message:
        return f"{error.message}. If it is a network, for its degrees {advice}"
    return None


def _network_format(path: str, file: InputFile) -> str | None:
    """Return the name of the format of networks that a file's start shows, if it shows one."""
    from edgerain.formats.graphs.recognition.signatures import by_first_bytes, by_opening
    from edgerain.formats.text.lines import Text

    if marked := by_first_bytes(file):
        # The other marked formats hold weights as often.
        return marked if marked in ("mtx", "netzschleuder") else None
    # A pipe cannot be opened again, so the first bytes that the file has kept stand for it.
    read_options = ReadOptions(encoding=file.read_options.encoding)
    try:
        start = InputFile(path, io.BytesIO(file.head), read_options)
        return None if file.sheet else by_opening(Text(start), read_options)
    except InputError:
        return None
