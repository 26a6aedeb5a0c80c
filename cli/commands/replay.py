"""Examples, which `--help` shows:

edgerain replay graph.txt.json -o graph.parquet
edgerain replay graph.txt.json --weights moved/weights.txt --shard 3/64 -o graph.graph
"""

from edgerain.cli.commands import options as o
from edgerain.cli.commands.parsing import Given, parse_request
from edgerain.cli.running.startup import start_engine
from edgerain.cli.terminal.report import Reporter


def replay(
    manifest: o.ManifestFile,
    weights: o.MovedWeights = None,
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
    """Write a manifest's graph again, in any format, and confirm its checksum."""
    request = parse_request(Given(locals()), reporter := Reporter(quiet))
    start_engine(reporter)
    from edgerain.cli.running.replay import plan_replay
    from edgerain.cli.running.whole import make_graph
    from edgerain.core.numerics.slices import using_threads

    with using_threads(request.cpus):
        make_graph(plan_replay(manifest, weights or [], request), reporter)
