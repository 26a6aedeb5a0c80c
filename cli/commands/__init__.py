"""The commands. Each declares its options and hands them on; the work is imported only then."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from edgerain.cli.commands import options as o
from edgerain.cli.commands.arguments import output_path, parse_job, parse_request
from edgerain.cli.running.startup import start_engine
from edgerain.cli.terminal.report import Reporter
from edgerain.core import STREAM_VERSION, VERSION

Given = dict[str, Any]
Command = Callable[[Given, Reporter], int | None]

_SIDES = {"directed": o.Directed, "in_weights": o.InWeights, "bipartite": o.Bipartite}
_SCALING = {"mean_degree": o.MeanDegree, "edges": o.Edges, "shuffle": o.Shuffle}
_DRAWING = {"seed": o.Seed, "multi": o.Multi}
_GROWTH = {"times": o.Times, "until": o.Until}
_KERNELS = {
    "communities": o.Communities,
    "mixing": o.Mixing,
    "affinity": o.Affinity,
    "dimension": o.Dimension,
    "decay": o.Decay,
}
_READING = {
    "column": o.Column,
    "delimiter": o.Delimiter,
    "decimal": o.Decimal,
    "header": o.Header,
    "encoding": o.TextEncoding,
}
_TWO_SIDED = {**_SIDES, **_SCALING, **_READING, "second_column": o.SecondColumn}
_WRITING = {
    "output": o.Output,
    "format": o.Format,
    "first_id": o.FirstId,
    "plain_encoding": o.PlainEncoding,
    "vertices": o.VertexTable,
    "no_manifest": o.NoManifest,
    "json": o.Json,
    "threads": o.Threads,
    "dry_run": o.DryRun,
    "quiet": o.Quiet,
    "shard": o.Shard,
    "shards": o.Shards,
    "scheduler": o.Scheduler,
}
_WRITING_EDGES = {**_WRITING, "both_directions": o.BothDirections}


def _examples(*lines: str) -> str:
    return "\n\n".join(["Examples:", *(f"edgerain {line}" for line in lines)])


app = typer.Typer(
    help="Write random graphs with given expected degrees.",
    epilog=_examples(
        "generate powerlaw:n=1e6,exponent=2.5,mean=16 -o graph.txt",
        "generate degrees:network.txt --fit -o twin.parquet",
        "check graph.txt",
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


def _command(arguments: Given, options: Given, *examples: str) -> Callable[[Command], Command]:
    """Register a command. Typer reads a signature, which is built here so groups can be shared."""

    def register(command: Command) -> Command:
        def call(**given: Any) -> int | None:
            return command(given, Reporter(given["quiet"]))

        def parameter(name: str, kind: Any) -> inspect.Parameter:
            unset = "-" if name == "output" else False if kind.__origin__ is bool else None
            default = inspect.Parameter.empty if name in arguments else unset
            return inspect.Parameter(
                name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind
            )

        call.__annotations__ = {**arguments, **options}
        vars(call)["__signature__"] = inspect.Signature(
            [parameter(*p) for p in call.__annotations__.items()]
        )
        app.command(command.__name__, help=command.__doc__, epilog=_examples(*examples))(call)
        return command

    return register


def _make_graph(command: str, given: Given, reporter: Reporter) -> None:
    job, request = parse_job(command, given), parse_request(given)
    start_engine(reporter)
    from edgerain.cli.running.whole import make_graph

    make_graph(job, request, reporter)


@_command(
    {"weights": o.Weights},
    {
        **_DRAWING,
        "model": o.Model,
        "fit": o.Fit,
        **_TWO_SIDED,
        **_GROWTH,
        **_KERNELS,
        **_WRITING_EDGES,
    },
    "generate weights.txt -o graph.parquet",
    "generate powerlaw:n=1e6,exponent=2.5,mean=16 --seed 7 -o graph.graph",
    "generate cities.csv --column Population --edges 1e5 -o g.csv --vertices v.csv",
    "generate degrees:network.txt --fit -o twin.txt",
    "generate constant:n=1e5,mean=20 --communities 50 --mixing 0.2 -o g.txt",
)
def generate(given: Given, reporter: Reporter) -> None:
    """Write a graph with these expected degrees."""
    _make_graph("generate", given, reporter)


@_command(
    {"n": o.Vertices, "p": o.Probability},
    {**_DRAWING, "directed": o.Directed, **_GROWTH, **_WRITING_EDGES},
    "gnp 1e6 1e-5 -o graph.txt",
    "gnp 100 0.1 --directed --seed 3",
)
def gnp(given: Given, reporter: Reporter) -> None:
    """Write an Erdős-Rényi graph: each pair is an edge with probability P."""
    _make_graph("gnp", given, reporter)


@_command(
    {"weights": o.Weights},
    {
        "duration": o.Duration,
        "lifetime": o.Lifetime,
        "ticks": o.Ticks,
        **_DRAWING,
        **_TWO_SIDED,
        **_WRITING,
    },
    "events powerlaw:n=1e4,exponent=2.5,mean=4 --duration 100 -o contacts.parquet",
    "events weights.txt --duration 7 --lifetime exponential:0.01 --ticks 86400",
)
def events(given: Given, reporter: Reporter) -> None:
    """Write contacts in time order. A weight is a number of contacts in a unit of time."""
    _make_graph("events", given, reporter)


@_command(
    {"weights": o.Weights},
    {"sizes": o.Sizes, **_DRAWING, **_SCALING, **_READING, **_WRITING},
    "hypergraph constant:n=1000,mean=6 --sizes 2:0.5,3:0.3,5:0.2 -o h.txt",
    "hypergraph degrees:circuit.hgr -o twin.hgr",
)
def hypergraph(given: Given, reporter: Reporter) -> None:
    """Write a hypergraph with these expected degrees."""
    _make_graph("hypergraph", given, reporter)


@_command(
    {"weights": o.Weights},
    {
        **_DRAWING,
        "model": o.Model,
        "fit": o.Fit,
        **_TWO_SIDED,
        "output": o.Output,
        "quiet": o.Quiet,
    },
    "weights lognormal:n=10,mean=4,sigma=1",
    "weights degrees:network.txt --fit -o fitted.txt",
)
def weights(given: Given, reporter: Reporter) -> None:
    """Print the weights that generate would use, one vertex a line, unrounded."""
    job, path = parse_job("generate", given), output_path(given["output"])
    start_engine(reporter)
    from edgerain.cli.running.whole import print_weights

    print_weights(job, path, reporter)


@_command(
    {"out": o.Merged},
    {"dataset": o.Dataset, "no_manifest": o.NoManifest, "json": o.Json, "quiet": o.Quiet},
    "merge graph.graph",
    "merge graph.parquet --dataset",
)
def merge(given: Given, reporter: Reporter) -> None:
    """Verify the shards of OUT, join them, and clear the parts."""
    start_engine(reporter)
    from edgerain.cli.running.merge import run_merge

    path = output_path(given["out"].rstrip("/").removesuffix(".parts"))
    run_merge(path, given["dataset"], given["no_manifest"], given["json"], reporter)


@_command(
    {"graph": o.Graph},
    {
        "weights": o.JudgedWeights,
        "model": o.Model,
        "multi": o.Multi,
        "fit": o.Fit,
        **{name: kind for name, kind in _TWO_SIDED.items() if name != "shuffle"},
        "format": o.Format,
        "first_id": o.FirstId,
        "both_directions": o.BothDirections,
        "plot": o.Plot,
        "json": o.Verdict,
        "quiet": o.Quiet,
    },
    "check graph.parquet --plot degrees.png",
    "check theirs.txt --weights weights.txt --model chung-lu",
)
def check(given: Given, reporter: Reporter) -> int:
    """Is this file valid, and does it fit its law? Exits with 1 if not."""
    start_engine(reporter)
    from edgerain.cli.check.command import run_check

    return run_check(given, reporter)


@_command(
    {"manifest": o.ManifestFile},
    {"weights": o.MovedWeights, **_WRITING_EDGES},
    "replay graph.txt.json -o graph.parquet",
    "replay graph.txt.json --weights moved/weights.txt --shard 3/64 -o graph.graph",
)
def replay(given: Given, reporter: Reporter) -> None:
    """Write a manifest's graph again, in any format, and confirm its checksum."""
    request = parse_request(given)
    start_engine(reporter)
    from edgerain.cli.running.replay import plan_replay
    from edgerain.cli.running.whole import make_graph

    make_graph(*plan_replay(given["manifest"], given["weights"] or [], request), reporter)
