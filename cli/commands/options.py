"""Every argument and option, each declared once. Numbers stay text here, so 1e6 and 2^20 parse."""

from typing import Annotated

import typer

from edgerain.formats.graphs.registry import FORMATS


def _option(panel: str, name: str, metavar: str | None, text: str, *aliases: str) -> object:
    return typer.Option(
        name, *aliases, metavar=metavar or " ", help=text, rich_help_panel=panel, show_default=False
    )


def _argument(metavar: str, text: str) -> object:
    return typer.Argument(metavar=metavar, help=text, show_default=False)


_LAW, _SCALE, _READING, _OUTPUT = "The graph", "Weights", "Reading a file", "Output"
_RUNNING, _CLUSTER, _TIME, _STRUCTURE = "Running", "Shards", "Time", "Communities and geometry"
Text = str | None

Weights = Annotated[
    str,
    _argument(
        "WEIGHTS",
        "A file (- for standard input), list:4,1,6, degrees:GRAPH, histogram:FILE, "
        "powerlaw:n=,exponent=,mean=, constant:n=,mean=, exponential:n=,mean=, "
        "lognormal:n=,mean=,sigma= or uniform:n=,low=,high=.",
    ),
]
Vertices = Annotated[str, _argument("N", "The number of vertices, such as 1000, 1e6 or 2^20.")]
Probability = Annotated[str, _argument("P", "The probability of each edge, from 0 to 1.")]
Merged = Annotated[str, _argument("OUT", "The name that the shards were given with -o.")]
ManifestFile = Annotated[str, _argument("MANIFEST", "The OUT.json of an earlier run.")]

Graph = Annotated[
    str, _argument("GRAPH", "A graph file, a dataset folder, or - for standard input.")
]

Seed = Annotated[Text, _option(_LAW, "--seed", "S", "0 by default; 'random' draws one.")]
Model = Annotated[Text, _option(_LAW, "--model", "M", "nr (the default), chung-lu or grg.")]
Multi = Annotated[bool, _option(_LAW, "--multi", None, "Keep loops and repeated edges.")]
Directed = Annotated[bool, _option(_LAW, "--directed", None, "Draw arcs.")]
InWeights = Annotated[
    Text, _option(_LAW, "--in-weights", "WEIGHTS", "In-weights; implies --directed.")
]
Bipartite = Annotated[
    Text, _option(_LAW, "--bipartite", "WEIGHTS", "A second side, whose ids follow the first's.")
]

Sizes = Annotated[
    Text, _option(_LAW, "--sizes", "S", "One size (3), a mix (2:0.5,3:0.5) or a file.")
]

Times = Annotated[bool, _option(_TIME, "--times", None, "Add each edge's arrival time in [0, 1).")]
Until = Annotated[Text, _option(_TIME, "--until", "T", "Keep what has arrived by T, from 0 to 1.")]
Duration = Annotated[Text, _option(_TIME, "--duration", "D", "How long it runs; 1 by default.")]
Lifetime = Annotated[
    Text, _option(_TIME, "--lifetime", "L", "fixed:0.1, or exponential:0.1 (the mean).")
]
Ticks = Annotated[Text, _option(_TIME, "--ticks", "N", "Write whole times, N to a unit.")]

Communities = Annotated[
    Text, _option(_STRUCTURE, "--communities", "K|FILE", "How many, or a file of labels.")
]
Mixing = Annotated[
    Text, _option(_STRUCTURE, "--mixing", "M", "The share of arrivals that ignore them.")
]
Affinity = Annotated[
    Text, _option(_STRUCTURE, "--affinity", "FILE", "A symmetric matrix between them.")
]
Dimension = Annotated[
    Text, _option(_STRUCTURE, "--dimension", "D", "Lay vertices on a torus: 1, 2 or 3.")
]
Decay = Annotated[
    Text, _option(_STRUCTURE, "--decay", "A", "Above 1; larger is more local. 2 by default.")
]

MeanDegree = Annotated[Text, _option(_SCALE, "--mean-degree", "D", "Scale them to this mean.")]
Edges = Annotated[Text, _option(_SCALE, "--edges", "M", "Scale them so M edges are expected.")]
Fit = Annotated[bool, _option(_SCALE, "--fit", None, "Treat them as degrees to be met exactly.")]
Shuffle = Annotated[bool, _option(_SCALE, "--shuffle", None, "Deal them to random ids.")]

Column = Annotated[Text, _option(_READING, "--column", "C", "The weights' name, or number from 1.")]
SecondColumn = Annotated[
    Text, _option(_READING, "--second-column", "C", "The same for --in-weights or --bipartite.")
]
Delimiter = Annotated[
    Text, _option(_READING, "--delimiter", "D", "space, tab, or a sign like ';'.")
]
Decimal = Annotated[Text, _option(_READING, "--decimal", "MARK", "point or comma.")]
Header = Annotated[
    bool | None, _option(_READING, "--header/--no-header", None, "Whether row 1 names the columns.")
]
TextEncoding = Annotated[Text, _option(_READING, "--encoding", "E", "A code page, such as cp1251.")]
MovedWeights = Annotated[
    list[str] | None,
    _option(_READING, "--weights", "FILE", "Where an input is now; once for each, in order."),
]

Output = Annotated[
    str,
    _option(
        _OUTPUT,
        "--output",
        "OUT",
        "The extension picks the format. Standard output by default.",
        "-o",
    ),
]
Format = Annotated[Text, _option(_OUTPUT, "--format", "F", ", ".join(FORMATS) + ".")]
FirstId = Annotated[Text, _option(_OUTPUT, "--first-id", "ID", "Number vertices from this, not 0.")]
BothDirections = Annotated[
    bool, _option(_OUTPUT, "--both-directions", None, "List each edge as u v and as v u.")
]
PlainEncoding = Annotated[
    bool, _option(_OUTPUT, "--plain-encoding", None, "Larger Parquet that old readers can open.")
]
VertexTable = Annotated[
    Text,
    _option(_OUTPUT, "--vertices", "FILE", "Also write ids, weights and names (CSV, Parquet)."),
]
NoManifest = Annotated[bool, _option(_OUTPUT, "--no-manifest", None, "Do not write OUT.json.")]
Json = Annotated[bool, _option(_OUTPUT, "--json", None, "Print the manifest on standard output.")]
Dataset = Annotated[
    bool, _option(_OUTPUT, "--dataset", None, "Make OUT a folder of the parts, without copying.")
]

Threads = Annotated[
    Text,
    _option(_RUNNING, "--threads", "T", "All usable CPUs by default. Never changes the output."),
]
DryRun = Annotated[bool, _option(_RUNNING, "--dry-run", None, "Only report what would be made.")]
Quiet = Annotated[bool, _option(_RUNNING, "--quiet", None, "No progress and no summary.", "-q")]

Shard = Annotated[
    Text, _option(_CLUSTER, "--shard", "I/N", "Write shard I of N, from 0; 2-5/N writes several.")
]
Shards = Annotated[Text, _option(_CLUSTER, "--shards", "N", "Run N shards on Dask and merge them.")]
Scheduler = Annotated[
    Text,
    _option(_CLUSTER, "--scheduler", "ADDRESS", "The Dask scheduler, or 'local' to start one."),
]

JudgedWeights = Annotated[
    list[str] | None,
    _option(_LAW, "--weights", "WEIGHTS", "The weights to judge by, or where an input is now."),
]
Plot = Annotated[Text, _option(_OUTPUT, "--plot", "FILE", "Draw the degrees, as PNG or SVG.")]
Verdict = Annotated[bool, _option(_OUTPUT, "--json", None, "Print the verdict as JSON.")]
