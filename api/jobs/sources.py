"""Where a model's input comes from: a spec, a file, or data in the caller's memory.

A spec is text as the command line takes it, such as `powerlaw:n=1e6,exponent=2.5,mean=16`.
"""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol, TypeAlias, runtime_checkable

from edgerain.core import MAX_VERTICES
from edgerain.core.values.mentions import option
from edgerain.option_kinds import as_count, is_number

# What a manifest's `job` has in place of an input that is recorded by its values.
IN_MEMORY = "<array>"

_TYPED_OUT = re.compile(r"(list|powerlaw|constant|exponential|lognormal|uniform):")
_NUMBERS = re.compile(r"[-+\d\s.,:^e_]*|\d+[kKMG]")
_READER = re.compile(r"(degrees|histogram):|")
_MAY_BE_NUMBERS = ("communities", "sizes")
_LARGEST_SHARE = 1e18  # The text form of `sizes` takes no larger share.


@dataclass(frozen=True, eq=False, repr=False)
class ByValue:
    """An input that the manifest records by a hash of its values, because it has no file.

    `given` is the caller's array or graph. When such a manifest is replayed, it may also be text
    such as `list:4,1,6`, or a file, that gives the same values. It is None once the values have
    been loaded.
    """

    given: object = None

    def __repr__(self) -> str:
        return IN_MEMORY


Source: TypeAlias = str | ByValue


@runtime_checkable
class _HasSpec(Protocol):
    """An object, such as a `Distribution`, that may have a form as text for the command line."""

    def _as_spec(self) -> str | None: ...


def as_source(given: object, name: str) -> Source:
    """Return the value given for the input `name` as command-line text, or else as a `ByValue`.

    Paths, distributions and counts become text, and arrays and graphs are wrapped. Text is
    preferred, because a manifest can then be replayed without the caller's data.
    """
    if isinstance(given, str | ByValue):
        return given
    if isinstance(given, os.PathLike):
        path = os.fsdecode(given)
        could_be_a_spec = path == "-" or reader_prefix(path) or not names_a_file(name, path)
        return os.path.join(os.curdir, path) if could_be_a_spec else path
    if isinstance(given, _HasSpec) and (spec := given._as_spec()):
        return spec
    if name in _MAY_BE_NUMBERS and is_number(given):
        return str(as_count(given, option(name), 1, MAX_VERTICES))
    if name == "sizes" and isinstance(given, Mapping) and (mix := _as_mix(given)):
        return mix
    return ByValue(given)


def spec_of(source: Source) -> str | None:
    """Return the source's text, such as a path or `list:4,1,6`, or None for data in memory."""
    given = source.given if isinstance(source, ByValue) else source
    return given if isinstance(given, str) else None


def names_a_file(name: str, spec: str) -> bool:
    """Return whether the text given for the input `name` refers to a file.

    Otherwise it holds the values itself, as numbers or in a form such as `list:4,1,6`.
    """
    is_numbers = name in _MAY_BE_NUMBERS and _NUMBERS.fullmatch(spec)
    return name == "affinity" or not (is_numbers or _TYPED_OUT.match(spec))


def reader_prefix(spec: str) -> str:
    """Return the `degrees:` or `histogram:` with which an input's text begins, or else ""."""
    match = _READER.match(spec)
    return match[0] if match else ""


def file_of(name: str, source: Source) -> str | None:
    """Return the path of the file from which the input `name` is read, or None if it has none."""
    spec = spec_of(source)
    if spec is None or not names_a_file(name, spec):
        return None
    return os.path.expanduser(spec.removeprefix(reader_prefix(spec)))


def _as_mix(shares: Mapping[object, object]) -> str | None:
    """Return `{2: 0.5, 3: 0.5}` as the text `2:0.5,3:0.5`, or None if an item has no such form."""
    items = []
    for size, share in shares.items():
        if not (type(size) is int and size > 0 and isinstance(share, int | float)):
            return None
        if isinstance(share, bool) or not 0 <= share <= _LARGEST_SHARE:
            return None
        items.append(f"{size}:{share if isinstance(share, int) else float(share)!r}")
    return ",".join(items)
