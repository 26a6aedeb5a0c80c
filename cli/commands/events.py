"""Examples, which `--help` shows:

edgerain events powerlaw:n=1e4,exponent=2.5,mean=4 --duration 100 -o contacts.parquet
edgerain events weights.txt --duration 7 --lifetime exponential:0.01 --ticks 86400
"""

from edgerain.cli.commands import options as o
from edgerain.cli.commands.drawing import draw_graph
from edgerain.cli.commands.parsing import Given


def events(
    weights: o.Weights,
    duration: o.Duration = None,
    lifetime: o.Lifetime = None,
    ticks: o.Ticks = None,
    seed: o.Seed = None,
    seeds: o.Seeds = None,
    multi: o.Multi = False,
    edge_weights: o.EdgeWeights = None,
    scramble: o.Scramble = False,
    directed: o.Directed = False,
    in_weights: o.InWeights = None,
    bipartite: o.Bipartite = None,
    mean_degree: o.MeanDegree = None,
    edges: o.Edges = None,
    copies: o.Copies = None,
    shuffle: o.Shuffle = False,
    column: o.Column = None,
    name_column: o.NameColumn = None,
    delimiter: o.Delimiter = None,
    decimal: o.Decimal = None,
    header: o.Header = None,
    encoding: o.TextEncoding = None,
    input_format: o.InputFormat = None,
    two_mode: o.TwoMode = False,
    sheet: o.Sheet = None,
    second_column: o.SecondColumn = None,
    output: o.Output = "-",
    format: o.Format = None,
    first_id: o.FirstId = None,
    names: o.Names = False,
    plain_encoding: o.PlainEncoding = False,
    vertices: o.VertexTable = None,
    no_manifest: o.NoManifest = False,
    json: o.Json = False,
    threads: o.Threads = None,
    dry_run: o.DryRun = False,
    quiet: o.Quiet = False,
    shard: o.Shard = None,
    shards: o.Shards = None,
    scheduler: o.Scheduler = None,
) -> None:
    """Write contacts in time order. A weight is a number of contacts in a unit of time."""
    draw_graph("events", Given(locals()))
