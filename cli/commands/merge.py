"""Examples, which `--help` shows:

edgerain merge graph.graph
edgerain merge graph.parquet --dataset
"""

from edgerain.cli.commands import options as o
from edgerain.cli.commands.parsing import output_path
from edgerain.cli.running.startup import start_engine
from edgerain.cli.terminal.report import Reporter


def merge(
    out: o.Merged,
    dataset: o.Dataset = False,
    no_manifest: o.NoManifest = False,
    json: o.Json = False,
    quiet: o.Quiet = False,
) -> None:
    """Verify the shards of OUT, join them, and clear the parts."""
    start_engine(reporter := Reporter(quiet))
    from edgerain.cli.running.merge import run_merge

    path = output_path(out.rstrip("/").removesuffix(".parts"))
    run_merge(path, dataset, no_manifest, json, reporter)
