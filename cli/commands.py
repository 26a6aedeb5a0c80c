"""The commands. Each declares its options and hands them on; the work is imported only then."""

from typing import Annotated, Any

import typer

from edgerain.cli import options as o
from edgerain.cli.arguments import output_path, parse_job, parse_request
from edgerain.cli.report import Reporter
from edgerain.cli.startup import start_engine
from edgerain.core import STREAM_VERSION, VERSION


def _examples(*lines: str) -> str:
    return "\n\n".join(["Examples:", *(f"edgerain {line}" for line in lines)])


app = typer.Typer(
    help="Write random graphs with given expected degrees.",
    epilog=_examples(
        "generate powerlaw:n=1e6,exponent=2.5,mean=16 -o graph.txt",
        "generate degrees:network.txt --fit -o twin.parquet",
    ),
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"edgerain {VERSION} (stream_version {STREAM_VERSION})")
        raise typer.Exit


@app.callback()
def _before_any_command(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def _make_graph(command: str, given: dict[str, Any]) -> None:
    job, request = parse_job(command, given), parse_request(given)
    reporter = Reporter(given["quiet"])
    start_engine(reporter)
    from edgerain.cli.run import make_graph

    make_graph(job, request, reporter)


@app.command(
    epilog=_examples(
        "generate weights.txt -o graph.parquet",
        "generate powerlaw:n=1e6,exponent=2.5,mean=16 --seed 7 -o graph.graph",
        "generate cities.csv --column Population --edges 1e5 -o g.csv --vertices v.csv",
        "generate degrees:network.txt --fit -o twin.txt",
    )
)
def generate(
    weights: o.Weights,
    output: o.Output = "-",
    seed: o.Seed = None,
    model: o.Model = None,
    multi: o.Multi = False,
    directed: o.Directed = False,
    in_weights: o.InWeights = None,
    bipartite: o.Bipartite = None,
    mean_degree: o.MeanDegree = None,
    edges: o.Edges = None,
    fit: o.Fit = False,
    shuffle: o.Shuffle = False,
    format: o.Format = None,
    first_id: o.FirstId = None,
    both_directions: o.BothDirections = False,
    vertices: o.VertexTable = None,
    no_manifest: o.NoManifest = False,
    json: o.Json = False,
    column: o.Column = None,
    second_column: o.SecondColumn = None,
    delimiter: o.Delimiter = None,
    decimal: o.Decimal = None,
    header: o.Header = None,
    encoding: o.TextEncoding = None,
    threads: o.Threads = None,
    dry_run: o.DryRun = False,
    quiet: o.Quiet = False,
    shard: o.Shard = None,
    shards: o.Shards = None,
    scheduler: o.Scheduler = None,
) -> None:
    """Write a graph with these expected degrees."""
    _make_graph("generate", locals())


@app.command(epilog=_examples("gnp 1e6 1e-5 -o graph.txt", "gnp 100 0.1 --directed --seed 3"))
def gnp(
    n: o.Vertices,
    p: o.Probability,
    output: o.Output = "-",
    seed: o.Seed = None,
    multi: o.Multi = False,
    directed: o.Directed = False,
    format: o.Format = None,
    first_id: o.FirstId = None,
    both_directions: o.BothDirections = False,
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
    """Write an Erdős-Rényi graph: each pair is an edge with probability P."""
    _make_graph("gnp", locals())


@app.command(
    epilog=_examples(
        "weights lognormal:n=10,mean=4,sigma=1", "weights degrees:network.txt --fit -o fitted.txt"
    )
)
def weights(
    weights: o.Weights,
    output: o.Output = "-",
    seed: o.Seed = None,
    model: o.Model = None,
    multi: o.Multi = False,
    directed: o.Directed = False,
    in_weights: o.InWeights = None,
    bipartite: o.Bipartite = None,
    mean_degree: o.MeanDegree = None,
    edges: o.Edges = None,
    fit: o.Fit = False,
    shuffle: o.Shuffle = False,
    column: o.Column = None,
    second_column: o.SecondColumn = None,
    delimiter: o.Delimiter = None,
    decimal: o.Decimal = None,
    header: o.Header = None,
    encoding: o.TextEncoding = None,
    quiet: o.Quiet = False,
) -> None:
    """Print the weights that generate would use, one vertex a line, unrounded."""
    job, path, reporter = parse_job("generate", locals()), output_path(output), Reporter(quiet)
    start_engine(reporter)
    from edgerain.cli.run import print_weights

    print_weights(job, path, reporter)
