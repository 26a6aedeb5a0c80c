"""Every option and every command, each declared once.

An option is a key of one of the typed dictionaries below. Its annotation gives editors and mypy the
type of the keyword, and its `Option` gives the range, the help and the group. The command line is
built from the same declarations, with a flag for each key. An option goes into the manifest's `job`
if a model's parameters or `ReadOptions` have a field of its name.
"""

import os
import typing
from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, Literal, NamedTuple, Protocol, SupportsIndex, TypeAlias, TypedDict

from edgerain.core import MAX_SHARDS, MAX_VERTICES
from edgerain.core.models.events.parameters import LONGEST_TIME
from edgerain.core.models.parameters import MAX_EXACT_EDGES
from edgerain.core.models.specs import parse_edge_weights, parse_lifetime
from edgerain.core.values.edge_weights import FORMS
from edgerain.formats.graphs.registry import FORMATS, READABLE
from edgerain.option_kinds import (
    Amount,
    Columns,
    Count,
    Delimiter,
    FileName,
    Flag,
    Input,
    Inputs,
    Kind,
    Law,
    ManySeeds,
    OneSeed,
    Option,
    SomeShards,
    YesOrNo,
)


class SupportsArray(Protocol):
    """A NumPy array, a column of pandas, Arrow or Polars, or a `Distribution`."""

    def __array__(self) -> object: ...


class _LibraryGraph(Protocol):
    """A graph of NetworkX or igraph."""

    def is_directed(self) -> bool: ...


class _SparseMatrix(Protocol):
    """A sparse matrix or array of SciPy."""

    def tocoo(self) -> object: ...


class _OwnGraph(Protocol):
    """A `Network` or a `Graph`."""

    def degrees(self) -> object: ...


Seed: TypeAlias = SupportsIndex | Literal["random"]
Path: TypeAlias = str | os.PathLike[str]
Numbers: TypeAlias = SupportsArray | Iterable[float]
# Text is what the command takes: a file, "degrees:FILE", or a spec such as "constant:n=9,mean=3".
Weights: TypeAlias = Numbers | Path | _OwnGraph | _LibraryGraph | _SparseMatrix
Communities: TypeAlias = SupportsIndex | Path | SupportsArray | Iterable[object]
Affinity: TypeAlias = Path | SupportsArray | Iterable[Numbers]
Sizes: TypeAlias = SupportsIndex | Mapping[int, float] | Numbers | Path
Column: TypeAlias = str | int

MAX_FIRST_ID = 10**15
_LARGEST_SCALE = 1e280

# The headings of `--help`, in their order.
GROUPS = GRAPH, WEIGHTS, READING, TIME, STRUCTURE, OUTPUT, RUNNING, SHARDS = (
    "The graph", "Weights", "Reading a file", "Time", "Communities and geometry", "Output",
    "Running", "Shards",
)  # fmt: skip


def _switch(group: str, help: str, short: str = "") -> Option:
    return Option(Flag(), group, "", help, short)


# The formatter would give every part of a declaration a line of its own.
# fmt: off
class Arguments(TypedDict, total=False):
    """The positional arguments of the commands."""

    weights: Annotated[Weights, Option(Input(), GRAPH, "WEIGHTS",
        "A file (- for standard input), list:4,1,6, degrees:GRAPH, histogram:FILE, "
        "powerlaw:n=,exponent=,mean= (or min=), constant:n=,mean=, exponential:n=,mean=, "
        "lognormal:n=,mean=,sigma= or uniform:n=,low=,high=.")]
    n: Annotated[float, Option(Count(1, MAX_VERTICES), GRAPH, "N",
        "The number of vertices, such as 1000, 1e6 or 2^20.")]
    p: Annotated[float, Option(Amount(1), GRAPH, "P",
        "The probability of each edge, from 0 to 1.")]
    m: Annotated[float, Option(Count(0, MAX_EXACT_EDGES), GRAPH, "M",
        "The number of edges.")]
    out: Annotated[Path, Option(FileName(), OUTPUT, "OUT",
        "The name of the output that the shards were given.")]
    manifest: Annotated[Path, Option(FileName(), GRAPH, "MANIFEST",
        "The OUT.json of an earlier run, or the graph beside it.")]
    graph: Annotated[Path, Option(FileName(), GRAPH, "GRAPH",
        "A file, a dataset folder, or - for standard input.")]


class _Seed(TypedDict, total=False):
    seed: Annotated[Seed | None, Option(OneSeed(), GRAPH, "S",
        "The seed that fixes the graph. It is 0 by default, and 'random' draws one.")]


class _Threads(TypedDict, total=False):
    threads: Annotated[int | None, Option(Count(1, 4096), RUNNING, "T",
        "How many threads to use; by default all usable CPUs. This never changes a graph.")]


class _Multi(TypedDict, total=False):
    multi: Annotated[bool, _switch(GRAPH, "Keep loops and repeated edges.")]


class _AnyModel(_Seed, _Multi, _Threads, total=False):
    scramble: Annotated[bool, _switch(GRAPH,
        "Give the vertices random ids. This needs no memory.")]


class _Directed(TypedDict, total=False):
    directed: Annotated[bool | None, _switch(GRAPH, "The graph is directed.")]


class _Edges(_Directed, total=False):
    edge_weights: Annotated[str | None, Option(Law(parse_edge_weights), GRAPH, "LAW",
        f"Give each edge a weight: {FORMS}.")]


class _Arrivals(TypedDict, total=False):
    exact: Annotated[bool, _switch(GRAPH,
        "Stop at exactly the number of edges that `edges` gives, or else that is expected.")]
    times: Annotated[bool, _switch(TIME,
        "Each edge has its arrival time, from 0 to 1, in a third column.")]
    until: Annotated[float | None, Option(Amount(1), TIME, "T",
        "Keep only the edges that have arrived by this time, from 0 to 1.")]


class _Law(TypedDict, total=False):
    model: Annotated[str | None, Option(Kind(), GRAPH, "M",
        "The law of an edge: nr (Norros-Reittu, the default), chung-lu or grg.")]
    fit: Annotated[bool, _switch(WEIGHTS,
        "Treat the weights as degrees, and meet them on average.")]


class _SecondSide(TypedDict, total=False):
    in_weights: Annotated[Weights | None, Option(Input(), GRAPH, "WEIGHTS",
        "The in-weights of a directed graph. This implies `directed`.")]
    bipartite: Annotated[Weights | None, Option(Input(), GRAPH, "WEIGHTS",
        "The weights of a second side, whose vertices are numbered after the first.")]
    second_column: Annotated[Column | None, Option(Columns(), READING, "C",
        "The column to read from the file of `in_weights` or `bipartite`.")]


class _Scaling(TypedDict, total=False):
    mean_degree: Annotated[float | None, Option(Amount(_LARGEST_SCALE), WEIGHTS, "D",
        "Scale the weights to this mean.")]
    edges: Annotated[float | None, Option(Amount(_LARGEST_SCALE), WEIGHTS, "M",
        "Scale the weights so that this many edges are expected.")]
    copies: Annotated[int | None, Option(Count(1, MAX_VERTICES), WEIGHTS, "K",
        "Repeat every vertex, and every community, this many times.")]


class _Reading(TypedDict, total=False):
    column: Annotated[Column | tuple[Column, Column] | None, Option(Columns(), READING, "C",
        "The column of the weights, by name or number from 1; or an edge's two, as in 2,3.")]
    delimiter: Annotated[str | None, Option(Delimiter(), READING, "D",
        "What separates the cells: space, tab, or a sign such as ';'.")]
    decimal: Annotated[Literal["point", "comma"] | None, Option(Kind(), READING, "MARK",
        "The decimal mark: point or comma.")]
    header: Annotated[bool | None, Option(YesOrNo(), READING, "",
        "Whether the first row names the columns.")]
    comments: Annotated[bool | None, Option(YesOrNo(), READING, "",
        "Whether a line such as '#python,12' is a comment, and not a row.")]
    encoding: Annotated[str | None, Option(Kind(), READING, "E",
        "The file's code page, such as cp1251.")]
    input_format: Annotated[str | None, Option(Kind(), READING, "F",
        f"The format of a graph's file: {', '.join(READABLE)}.")]
    two_mode: Annotated[bool, _switch(READING,
        "The two ends of an edge name two different sets of vertices.")]
    sheet: Annotated[Column | None, Option(Kind(), READING, "S",
        "The sheet of a workbook, by name or number from 1, or the variable of a .mat file.")]


class _EdgeWeights(TypedDict, total=False):
    weight_column: Annotated[Column | None, Option(Columns(), READING, "C",
        "The column or the attribute that holds a network's edge weights, or 'none'.")]


class _Strengths(_EdgeWeights, total=False):
    strengths: Annotated[bool, _switch(READING,
        "Take a network's strengths in place of its degrees: add up the weights of each vertex's "
        "edges, or count its contacts, repeats included.")]


class _Weighted(_Scaling, _Reading, _Strengths, total=False):
    shuffle: Annotated[bool, _switch(WEIGHTS, "Assign the weights to the ids in random order.")]
    name_column: Annotated[Column | None, Option(Columns(), READING, "C",
        "The column of the vertices' names in a file of weights.")]


class _CommunityInputs(TypedDict, total=False):
    communities: Annotated[Communities | None, Option(Input(), STRUCTURE, "K|FILE|SIZES",
        "The number of communities, a label for each vertex, or their sizes: "
        "powerlaw:exponent=,min=,max= or list:50x20,10x100.")]
    affinity: Annotated[Affinity | None, Option(Input(), STRUCTURE, "FILE",
        "A symmetric matrix that says how strongly each two communities link.")]
    inner_degrees: Annotated[Numbers | Path | None, Option(Input(), STRUCTURE, "",
        "Each vertex's degree inside its community, in place of `mixing`.", in_shell=False)]


class _Sizes(TypedDict, total=False):
    sizes: Annotated[Sizes | None, Option(Input(), GRAPH, "S",
        "The sizes of the hyperedges: one size (3), a mix (2:0.5,3:0.5) or a file.")]


class GnmOptions(_AnyModel, _Edges, total=False):
    """The keywords of `gnm`."""


class GnpOptions(GnmOptions, _Arrivals, total=False):
    """The keywords of `gnp`."""


class GraphOptions(GnpOptions, _Law, _Weighted, _SecondSide, _CommunityInputs, total=False):
    """The keywords of `generate` and `Model`."""

    mixing: Annotated[float | None, Option(Amount(1), STRUCTURE, "M",
        "With `fit`, the share of edges that join two communities. Without it, the share of "
        "arrivals that ignore the communities.")]
    label_column: Annotated[Column | None, Option(Columns(), READING, "C",
        "The column of the labels in the file of `communities`.")]
    dimension: Annotated[int | None, Option(Count(1, 3), STRUCTURE, "D",
        "Place the vertices on a torus of 1, 2 or 3 dimensions, and favour short edges.")]
    decay: Annotated[float | None, Option(Amount(1000), STRUCTURE, "A",
        "How fast edges thin out with distance. It must be above 1, and is 2 by default.")]


class EventsOptions(_AnyModel, _Edges, _Weighted, _SecondSide, total=False):
    """The keywords of `events`."""

    duration: Annotated[float | None, Option(Amount(LONGEST_TIME), TIME, "D",
        "The length of time in which contacts begin. It is 1 by default.")]
    lifetime: Annotated[str | None, Option(Law(parse_lifetime), TIME, "LAW",
        "How long a contact lasts: fixed:0.1, or exponential:0.1 with that mean.")]
    ticks: Annotated[int | None, Option(Count(1, 10**15), TIME, "N",
        "Give times as whole numbers, this many to a unit of time.")]


class HypergraphOptions(_AnyModel, _Weighted, _Sizes, total=False):
    """The keywords of `hypergraph` and `HypergraphModel`."""


class NetworkOptions(_Directed, _Reading, _EdgeWeights, _Threads, total=False):
    """The keywords of `read`."""


class _Layout(TypedDict, total=False):
    first_id: Annotated[int | None, Option(Count(0, MAX_FIRST_ID), OUTPUT, "ID",
        "The vertices are numbered from this id, and not from 0.")]
    both_directions: Annotated[bool, _switch(OUTPUT, "Each edge is listed as u v and as v u.")]


class _NoManifest(TypedDict, total=False):
    no_manifest: Annotated[bool, _switch(OUTPUT, "Do not write the manifest, OUT.json.")]


class OutputOptions(_Layout, _NoManifest, _Threads, total=False):
    """The keywords that say how a graph is written."""

    format: Annotated[str | None, Option(Kind(), OUTPUT, "F",
        f"The format, whatever the extension: {', '.join(FORMATS)}.")]
    names: Annotated[bool, _switch(OUTPUT, "Write the input's own ids or names for the vertices.")]
    plain_encoding: Annotated[bool, _switch(OUTPUT,
        "Write larger Parquet that old readers can open.")]
    vertices: Annotated[Path | None, Option(FileName(), OUTPUT, "FILE",
        "Also write a table of the vertices' ids, weights and names.")]
    dry_run: Annotated[bool, _switch(RUNNING, "Write nothing, and report what would be made.")]
    shard: Annotated[tuple[int | range, int] | None, Option(SomeShards(), SHARDS, "I/N",
        "Write only shard I of N, counted from 0. A range of shards writes several.")]
    shards: Annotated[int | None, Option(Count(1, MAX_SHARDS), SHARDS, "N",
        "Run this many shards on Dask, and merge them.")]
    scheduler: Annotated[str | None, Option(Kind(), SHARDS, "ADDRESS",
        "The address of Dask's scheduler, or 'local' to start one.")]


class SeedsOption(TypedDict, total=False):
    """The keyword of `Model.write` that asks for many graphs."""

    seeds: Annotated[Iterable[int] | None, Option(ManySeeds(), GRAPH, "LIST",
        "Write a file for each of these seeds, as in 0-999 or 1,5,10-20. The output's name has "
        "{seed} where the seed goes.")]


class MergeOptions(_NoManifest, total=False):
    """The keywords of `merge`."""

    dataset: Annotated[bool, _switch(OUTPUT,
        "Make the output a folder of the parts, and copy nothing.")]


class _OtherInputs(_CommunityInputs, _Sizes, total=False):
    """In Python, each input of a manifest can be given again under its own name."""


class ReplayOptions(OutputOptions, _OtherInputs, total=False):
    """The keywords of `replay`."""

    weights: Annotated[Weights | Sequence[Path] | None, Option(Inputs(), READING, "FILE",
        "Where an input is now. Give one for each input, in the manifest's order.")]
    in_weights: Weights | None
    bipartite: Weights | None


class CheckOptions(
    _Multi, _Edges, _Arrivals, _Law, _SecondSide, _Scaling, _Reading, _Strengths, _Layout,
    _OtherInputs, total=False,
):
    """The keywords of `check`."""

    weights: Annotated[Weights | Sequence[Path] | None, Option(Inputs(), GRAPH, "WEIGHTS",
        "The weights to judge by, or where an input of the manifest is now.")]
    format: Annotated[str | None, Option(Kind(), READING, "F",
        "The format of the graph: any that `input_format` takes.")]
    plot: Annotated[Path | None, Option(FileName(), OUTPUT, "FILE",
        "Draw the degrees in this PNG or SVG file.")]
    strict: Annotated[bool, _switch(OUTPUT, "Fail if anything is left untested.")]


class _Quiet(TypedDict, total=False):
    quiet: Annotated[bool, _switch(RUNNING, "Show no progress and no summary.", "-q")]


class _Printing(_Quiet, total=False):
    json: Annotated[bool, _switch(OUTPUT, "Print the manifest or the verdict as JSON.")]


class _Destination(TypedDict, total=False):
    output: Annotated[Path, Option(FileName(), OUTPUT, "OUT",
        "The file to write, whose extension picks the format. Standard output by default.", "-o")]
# fmt: on


def declared_in(*keywords: type) -> dict[str, Option]:
    """Return the options that these typed dictionaries declare, by name."""
    hints = {name: hint for each in keywords for name, hint in each.__annotations__.items()}
    return {
        name: hint.__metadata__[0] if typing.get_origin(hint) is Annotated else _SIDES[name]
        for name, hint in hints.items()
    }


_SIDES: dict[str, Option] = declared_in(_SecondSide)


class Command(NamedTuple):
    """One command of the program."""

    help: str
    examples: list[str]  # What follows the command's name in each example of `--help`.
    arguments: tuple[str, ...]
    options: dict[str, Option]
    # The keywords that make a model, if the command draws graphs.
    model_keywords: type | None = None


def _without(options: dict[str, Option], *names: str) -> dict[str, Option]:
    return {name: each for name, each in options.items() if name not in names}


def _drawing(
    help: str, examples: list[str], arguments: str, keywords: type, never: str = ""
) -> Command:
    """Declare a command that draws a graph. `never` is an output option that it cannot use."""
    options = declared_in(keywords, SeedsOption, _Destination, OutputOptions, _Printing)
    return Command(help, examples, tuple(arguments.split()), _without(options, never), keywords)


COMMANDS = {
    "generate": _drawing(
        "Write a graph with these expected degrees.",
        [
            "weights.txt -o graph.parquet",
            "powerlaw:n=1e6,exponent=2.5,mean=16 --seed 7 -o graph.graph",
            "weights.txt --edges 2^24 --exact --scramble --edge-weights integer:1,255 -o g.wel",
            "cities.csv --column Population --edges 1e5 -o g.csv --vertices v.csv",
            "degrees:network.txt --fit --names --seeds 0-999 -o twin-{seed}.txt",
            "degrees:network.txt --fit --copies 1000 -o grown.parquet",
            "constant:n=1e5,mean=20 --communities 50 --mixing 0.2 --fit -o g.txt",
        ],
        "weights",
        GraphOptions,
    ),
    "gnp": _drawing(
        "Write an Erdős-Rényi graph: each pair is an edge with probability P.",
        ["1e6 1e-5 -o graph.txt", "100 0.1 --directed --seed 3"],
        "n p",
        GnpOptions,
        never="names",
    ),
    "gnm": _drawing(
        "Write an Erdős-Rényi graph of exactly M edges: every such graph is equally likely.",
        ["1e6 8e6 -o graph.txt", "2^20 2^24 --directed --edge-weights integer:1,255 -o graph.gr"],
        "n m",
        GnmOptions,
        never="names",
    ),
    "events": _drawing(
        "Write contacts in time order. A weight is a number of contacts in a unit of time.",
        [
            "powerlaw:n=1e4,exponent=2.5,mean=4 --duration 100 -o contacts.parquet",
            "weights.txt --duration 7 --lifetime exponential:0.01 --ticks 86400",
        ],
        "weights",
        EventsOptions,
        never="both_directions",
    ),
    "hypergraph": _drawing(
        "Write a hypergraph with these expected degrees.",
        [
            "constant:n=1000,mean=6 --sizes 2:0.5,3:0.3,5:0.2 -o h.txt",
            "degrees:circuit.hgr -o twin.hgr",
        ],
        "weights",
        HypergraphOptions,
        never="both_directions",
    ),
    "weights": Command(
        "Print the weights that generate would use, one vertex a line, unrounded.",
        ["lognormal:n=10,mean=4,sigma=1", "degrees:network.txt --fit -o fitted.txt"],
        ("weights",),
        _without(
            declared_in(
                _Seed, _Multi, _Directed, _Law, _Weighted, _SecondSide, _Destination, _Quiet
            ),
            "name_column",
        ),
    ),
    "merge": Command(
        "Verify the shards of OUT, join them, and remove the parts.",
        ["graph.graph", "graph.parquet --dataset"],
        ("out",),
        declared_in(MergeOptions, _Printing),
    ),
    "check": Command(
        "Test whether a graph's file is valid and fits its law. Exit with 1 if it does not.",
        ["graph.parquet --plot degrees.png", "theirs.txt --weights weights.txt --model chung-lu"],
        ("graph",),
        _without(declared_in(CheckOptions, _Printing), *declared_in(_OtherInputs)),
    ),
    "replay": Command(
        "Write a manifest's graph again, in any format, and confirm its checksum.",
        [
            "graph.txt.json -o graph.parquet",
            "graph.txt.json --weights moved/weights.txt --shard 3/64 -o graph.graph",
        ],
        ("manifest",),
        _without(
            declared_in(ReplayOptions, _Destination, _Printing),
            *declared_in(_OtherInputs, _SecondSide),
        ),
    ),
    "compile": Command(
        "Compile every kernel now, for an image or for a cache that others only read. "
        "NUMBA_CACHE_DIR chooses the folder.",
        [""],
        (),
        declared_in(_Quiet),
    ),
}

ARGUMENTS = declared_in(Arguments)
# Everything that some drawing command takes, by name.
DRAWING_OPTIONS = {
    name: each
    for command in COMMANDS.values()
    if command.model_keywords
    for name, each in (command.options | {key: ARGUMENTS[key] for key in command.arguments}).items()
}
