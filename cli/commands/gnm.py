"""Examples, which `--help` shows:

edgerain gnm 1e6 8e6 -o graph.txt
edgerain gnm 2^20 2^24 --directed --edge-weights integer:1,255 -o graph.gr
"""

from edgerain.cli.commands import options as o
from edgerain.cli.commands.drawing import draw_graph
from edgerain.cli.commands.parsing import Given


def gnm(
    n: o.Vertices,
    m: o.EdgeCount,
    seed: o.Seed = None,
    seeds: o.Seeds = None,
    multi: o.Multi = False,
    directed: o.Directed = False,
    edge_weights: o.EdgeWeights = None,
    scramble: o.Scramble = False,
    times: o.NoTimes = False,
    until: o.NoUntil = None,
    output: o.Output = "-",
    format: o.Format = None,
    first_id: o.FirstId = None,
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
    """Write an Erdős-Rényi graph of exactly M edges: every such graph is equally likely."""
    draw_graph("gnm", Given(locals()))
