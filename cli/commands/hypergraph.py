"""Examples, which `--help` shows:

edgerain hypergraph constant:n=1000,mean=6 --sizes 2:0.5,3:0.3,5:0.2 -o h.txt
edgerain hypergraph degrees:circuit.hgr -o twin.hgr
"""

from edgerain.cli.commands import options as o
from edgerain.cli.commands.drawing import draw_graph
from edgerain.cli.commands.parsing import Given


def hypergraph(
    weights: o.Weights,
    sizes: o.Sizes = None,
    seed: o.Seed = None,
    seeds: o.Seeds = None,
    multi: o.Multi = False,
    scramble: o.Scramble = False,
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
    """Write a hypergraph with these expected degrees."""
    draw_graph("hypergraph", Given(locals()))
