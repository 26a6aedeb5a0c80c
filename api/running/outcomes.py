"""What a finished run returns. The command turns these values into its summaries."""

import os
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from edgerain.formats.storage.manifest import Manifest
from edgerain.jobs.request import Request

# Remarks on the inputs and the model, each with a label, such as how a file was read.
Notes: TypeAlias = Sequence[tuple[str, str]]


class Written(NamedTuple):
    """A graph, or some of its shards, that has been written."""

    title: str  # What was done, such as "Wrote g.txt".
    manifest: Manifest
    size: int  # In bytes.
    notes: Notes = ()


class AlreadyMerged(NamedTuple):
    """A graph whose shards an earlier merge had joined."""

    manifest: Manifest


class WrittenSeeds(NamedTuple):
    """The graphs of many seeds, each written to a file of its own."""

    place: str  # Where they went, in words.
    manifest: Manifest  # That of the last seed.
    edges: list[int]  # The number of edges of each graph.
    size: int  # The bytes of all of them together.
    notes: Notes


class DryRun(NamedTuple):
    """What a job would write. The figures are under the manifest's key `forecast`."""

    manifest: Manifest
    request: Request
    notes: Notes
    exact_edges: int | None  # The number of edges, if it is certain.
    fitted: bool  # Whether the weights were fitted, so that a hub's weight is not its target.
    threads: int  # How many would run, which is fewer than asked if memory is short.


class WrittenWeights(NamedTuple):
    """A table of the weights that a model uses."""

    vertices: int
    mean: float
    is_file: bool  # False if the table went to a pipe or a terminal.
    notes: Notes


class Compiled(NamedTuple):
    """The cache after every kernel has been compiled into it."""

    kernels: int
    folder: str
    size: int  # In bytes.


def wrote(path: str) -> str:
    """Return the title of a summary for a graph that was written to this path."""
    return "Wrote " + {"-": "standard output", os.devnull: "nothing"}.get(path, path)
