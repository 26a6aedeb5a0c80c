"""Every argument and option, each declared once. Numbers stay text here, so 1e6 and 2^20 parse."""

from functools import partial
from typing import Annotated

import typer

from edgerain.core.values.edge_weights import FORMS
from edgerain.formats.graphs.registry import FORMATS, READABLE

Text = str | None


def _argument(metavar: str, text: str) -> object:
    return typer.Argument(metavar=metavar, help=text, show_default=False)


def _option(panel: str, usage: str, text: str) -> object:
    """`usage` is the option's names, and then what it takes."""
    names = [word for word in usage.split() if word.startswith("-")]
    takes = "".join(usage.split()[len(names) :]) or " "
    return typer.Option(*names, metavar=takes, help=text, rich_help_panel=panel, show_default=False)


_WEIGHTS = (
    "A file (- for standard input), list:4,1,6, degrees:GRAPH, histogram:FILE, "
    "powerlaw:n=,exponent=,mean= (or min=), constant:n=,mean=, exponential:n=,mean=, "
    "lognormal:n=,mean=,sigma= or uniform:n=,low=,high=."
)
Weights = Annotated[str, _argument("WEIGHTS", _WEIGHTS)]
Vertices = Annotated[str, _argument("N", "The number of vertices, such as 1000, 1e6 or 2^20.")]
Probability = Annotated[str, _argument("P", "The probability of each edge, from 0 to 1.")]
EdgeCount = Annotated[str, _argument("M", "The number of edges.")]
Merged = Annotated[str, _argument("OUT", "The name that the shards were given with -o.")]
ManifestFile = Annotated[str, _argument("MANIFEST", "The OUT.json of an earlier run.")]
Graph = Annotated[str, _argument("GRAPH", "A file, a dataset folder, or - for standard input.")]

_law = partial(_option, "The graph")
Seed = Annotated[Text, _law("--seed S", "0 by default; 'random' draws one.")]
Seeds = Annotated[Text, _law("--seeds LIST", "0-999 or 1,5,10-20: a file each, by {seed} in -o.")]
Model = Annotated[Text, _law("--model M", "nr (the default), chung-lu or grg.")]
Multi = Annotated[bool, _law("--multi", "Keep loops and repeated edges.")]
Directed = Annotated[bool, _law("--directed", "Draw arcs.")]
InWeights = Annotated[Text, _law("--in-weights WEIGHTS", "In-weights; implies --directed.")]
Bipartite = Annotated[Text, _law("--bipartite WEIGHTS", "A second side, numbered after the first.")]
Exact = Annotated[bool, _law("--exact", "Exactly the edges of --edges, or else those expected.")]
EdgeWeights = Annotated[Text, _law("--edge-weights W", f"{FORMS}.")]
Scramble = Annotated[bool, _law("--scramble", "Rename the vertices at random; needs no memory.")]
Sizes = Annotated[Text, _law("--sizes S", "One size (3), a mix (2:0.5,3:0.5) or a file.")]
JudgedWeights = Annotated[
    list[str] | None, _law("--weights WEIGHTS", "Those to judge by, or where an input is now.")
]

_time = partial(_option, "Time")
Times = Annotated[bool, _time("--times", "Add each edge's arrival time in [0, 1).")]
Timed = Annotated[bool, _time("--times", "The third column is each edge's arrival time.")]
Until = Annotated[Text, _time("--until T", "Keep what has arrived by T, from 0 to 1.")]
# Taken only so that they can be refused with the reason.
NoTimes = Annotated[bool, typer.Option("--times", hidden=True)]
NoUntil = Annotated[Text, typer.Option("--until", hidden=True)]
Duration = Annotated[Text, _time("--duration D", "How long it runs; 1 by default.")]
Lifetime = Annotated[Text, _time("--lifetime L", "fixed:0.1, or exponential:0.1 (the mean).")]
Ticks = Annotated[Text, _time("--ticks N", "Write whole times, N to a unit.")]

_structure = partial(_option, "Communities and geometry")
_COMMUNITIES = (
    "How many, a file of labels, or sizes: powerlaw:exponent=,min=,max= or list:50x20,10x100."
)
_MIXING = "With --fit, the share of edges that cross them; else of arrivals that ignore them."
Communities = Annotated[Text, _structure("--communities K|FILE|SIZES", _COMMUNITIES)]
Mixing = Annotated[Text, _structure("--mixing M", _MIXING)]
Affinity = Annotated[Text, _structure("--affinity FILE", "A symmetric matrix between them.")]
Dimension = Annotated[Text, _structure("--dimension D", "Lay vertices on a torus: 1, 2 or 3.")]
Decay = Annotated[Text, _structure("--decay A", "Above 1; larger is more local. 2 by default.")]

_scale = partial(_option, "Weights")
MeanDegree = Annotated[Text, _scale("--mean-degree D", "Scale them to this mean.")]
Edges = Annotated[Text, _scale("--edges M", "Scale them so M edges are expected.")]
Fit = Annotated[bool, _scale("--fit", "Treat them as degrees to be met on average.")]
Copies = Annotated[Text, _scale("--copies K", "Repeat every vertex, and community, K times.")]
Shuffle = Annotated[bool, _scale("--shuffle", "Deal them to random ids.")]

_read = partial(_option, "Reading a file")
Column = Annotated[Text, _read("--column C", "By name or from 1: the weights, or ends as in 2,3.")]
SecondColumn = Annotated[Text, _read("--second-column C", "That of --in-weights or --bipartite.")]
Delimiter = Annotated[Text, _read("--delimiter D", "space, tab, or a sign like ';'.")]
Decimal = Annotated[Text, _read("--decimal MARK", "point or comma.")]
Header = Annotated[bool | None, _read("--header/--no-header", "Whether row 1 names the columns.")]
TextEncoding = Annotated[Text, _read("--encoding E", "A code page, such as cp1251.")]
InputFormat = Annotated[Text, _read("--input-format F", f"A graph's: {', '.join(READABLE)}.")]
TwoMode = Annotated[bool, _read("--two-mode", "An edge's two ends name different sets.")]
Sheet = Annotated[Text, _read("--sheet S", "A workbook's, by name or number from 1.")]
LabelColumn = Annotated[Text, _read("--label-column C", "That of the labels in --communities.")]
NameColumn = Annotated[Text, _read("--name-column C", "That of the names in a file of weights.")]
MovedWeights = Annotated[
    list[str] | None, _read("--weights FILE", "Where an input is now; once for each, in order.")
]

_out = partial(_option, "Output")
Output = Annotated[
    str, _out("--output -o OUT", "The extension picks the format. Standard output by default.")
]
Format = Annotated[Text, _out("--format F", ", ".join(FORMATS) + ".")]
JudgedFormat = Annotated[Text, _read("--format F", "Of GRAPH: any that --input-format takes.")]
FirstId = Annotated[Text, _out("--first-id ID", "Number vertices from this, not 0.")]
Names = Annotated[bool, _out("--names", "Write the input's own ids or names.")]
BothDirections = Annotated[bool, _out("--both-directions", "List each edge as u v and as v u.")]
PlainEncoding = Annotated[bool, _out("--plain-encoding", "Larger Parquet, for old readers.")]
VertexTable = Annotated[Text, _out("--vertices FILE", "Also a table of ids, weights and names.")]
NoManifest = Annotated[bool, _out("--no-manifest", "Do not write OUT.json.")]
Json = Annotated[bool, _out("--json", "Print the manifest on standard output.")]
Dataset = Annotated[bool, _out("--dataset", "Make OUT a folder of the parts, without copying.")]
Plot = Annotated[Text, _out("--plot FILE", "Draw the degrees, as PNG or SVG.")]
Strict = Annotated[bool, _out("--strict", "Fail if anything is left untested.")]
Verdict = Annotated[bool, _out("--json", "Print the verdict as JSON.")]

_run = partial(_option, "Running")
Threads = Annotated[Text, _run("--threads T", "All usable CPUs by default. Never changes a graph.")]
DryRun = Annotated[bool, _run("--dry-run", "Only report what would be made.")]
Quiet = Annotated[bool, _run("--quiet -q", "No progress and no summary.")]

_shard = partial(_option, "Shards")
Shard = Annotated[Text, _shard("--shard I/N", "Write shard I of N, from 0; 2-5/N writes several.")]
Shards = Annotated[Text, _shard("--shards N", "Run N shards on Dask and merge them.")]
Scheduler = Annotated[Text, _shard("--scheduler ADDRESS", "Dask's, or 'local' to start one.")]
