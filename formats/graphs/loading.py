"""Importing a format's reader and writer by its name, only once they are needed."""

from __future__ import annotations

from collections.abc import Mapping
from importlib import import_module
from typing import TYPE_CHECKING

from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.registry import FOREIGN, FORMATS, READABLE

if TYPE_CHECKING:
    from edgerain.formats.graphs.common import Format, Reader


def load_format(name: str) -> Format:
    """Import and return the format of this name. The import loads Numba."""
    if name not in FORMATS:
        raise InputError(f"{name} is not a format. Choose from {', '.join(FORMATS)}")
    found: Format = import_module(f"{__package__}.{name}").FORMAT
    return found


def load_reader(name: str) -> Reader:
    """Import and return the reader of a format, which may be one that is never written."""
    if name in FOREIGN:
        found: Reader = import_module(f"{__package__}.foreign.{name}").read
        return found
    if name not in FORMATS:
        raise InputError(f"{name} is not a format. Choose from {', '.join(READABLE)}")
    return load_format(name).read


def lists_both_ways(manifest: Mapping[str, object]) -> bool:
    """Return whether the file that a manifest describes lists each edge at both of its ends."""
    name = str(manifest.get("format"))
    by_format = name in FORMATS and load_format(name).writer.adjacency
    return manifest.get("both_directions") is True or (by_format and not manifest.get("directed"))
