"""Examples, which `--help` shows:

edgerain generate weights.txt -o graph.parquet
edgerain generate powerlaw:n=1e6,exponent=2.5,mean=16 --seed 7 -o graph.graph
edgerain generate weights.txt --edges 2^24 --exact --scramble --edge-weights integer:1,255 -o g.wel
edgerain generate cities.csv --column Population --edges 1e5 -o g.csv --vertices v.csv
edgerain generate degrees:network.txt --fit --names --seeds 0-999 -o twin-{seed}.txt
edgerain generate degrees:network.txt --fit --copies 1000 -o grown.parquet
edgerain generate constant:n=1e5,mean=20 --communities 50 --mixing 0.2 --fit -o g.txt
"""

from edgerain.cli.commands import options as o
from edgerain.cli.commands.drawing import draw_graph
from edgerain.cli.commands.parsing import Given


def generate(
    weights: o.Weights,
    seed: o.Seed = None,
    seeds: o.Seeds = None,
    multi: o.Multi = False,
    model: o.Model = None,
    fit: o.Fit = False,
    directed: o.Directed = False,
    exact: o.Exact = False,
    edge_weights: o.EdgeWeights = None,
    scramble: o.Scramble = False,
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
    label_column: o.LabelColumn = None,
    second_column: o.SecondColumn = None,
    times: o.Times = False,
    until: o.Until = None,
    communities: o.Communities = None,
    mixing: o.Mixing = None,
    affinity: o.Affinity = None,
    dimension: o.Dimension = None,
    decay: o.Decay = None,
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
    both_directions: o.BothDirections = False,
) -> None:
    """Write a graph with these expected degrees."""
    draw_graph("generate", Given(locals()))
