"""The program as Typer sees it. Examples, which `--help` shows:

edgerain generate powerlaw:n=1e6,exponent=2.5,mean=16 -o graph.txt
edgerain generate degrees:network.txt --fit -o twin.parquet
edgerain check graph.txt
"""

from typing import Annotated

import typer

from edgerain.cli.commands import check, events, generate, gnp, hypergraph, merge, replay, weights
from edgerain.core import STREAM_VERSION, VERSION


def _examples(docstring: str | None) -> str:
    return "\n\n".join(["Examples:", *(docstring or "").splitlines()[2:]])


app = typer.Typer(
    help="Write random graphs with given expected degrees.",
    epilog=_examples(__doc__),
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


for module in (generate, gnp, events, hypergraph, weights, merge, check, replay):
    name = module.__name__.rpartition(".")[2]
    app.command(name, epilog=_examples(module.__doc__))(getattr(module, name))
