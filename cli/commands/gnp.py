"""Examples, which `--help` shows:

edgerain gnp 1e6 1e-5 -o graph.txt
edgerain gnp 100 0.1 --directed --seed 3
"""

from edgerain.cli.commands import options as o
from edgerain.cli.commands.drawing import draw_graph
from edgerain.cli.commands.parsing import Given


def gnp(
    n: o.Vertices,
    p: o.Probability,
    seed: o.Seed = None,
    seeds: o.Seeds = None,
    multi: o.Multi = False,
    directed: o.Directed = False,
    exact: o.Exact = False,
    edge_weights: o.EdgeWeights = None,
    scramble: o.Scramble = False,
    times: o.Times = False,
    until: o.Until = None,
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
    """Write an Erdős-Rényi graph: each pair is an edge with probability P."""
    draw_graph("gnp", Given(locals()))
