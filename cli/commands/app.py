"""The program as Typer sees it. Examples, which `--help` shows:

edgerain generate powerlaw:n=1e6,exponent=2.5,mean=16 -o graph.txt
edgerain generate degrees:network.txt --fit -o twin.parquet
edgerain check graph.txt
"""

from importlib import import_module
from typing import Annotated

import typer

from edgerain.core import STREAM_VERSION, VERSION

# Each is a function in the module of that name.
COMMANDS = (
    "generate", "gnp", "gnm", "events", "hypergraph", "weights", "merge", "check", "replay",
    "compile",
)  # fmt: skip


def make_app(first_word: str = "") -> typer.Typer:
    """With only the command that is about to run, since Typer takes 30 ms to set up all."""
    app = typer.Typer(
        help="Write random graphs with given expected degrees.",
        epilog=_examples(__doc__),
        callback=_before_any_command,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in [first_word] if first_word in COMMANDS else COMMANDS:
        module = import_module(f"{__package__}.{name}")
        app.command(epilog=_examples(module.__doc__))(getattr(module, name))
    return app


def _examples(docstring: str | None) -> str:
    return "\n\n".join(["Examples:", *(docstring or "").splitlines()[2:]])


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"edgerain {VERSION} (stream_version {STREAM_VERSION})")
        raise typer.Exit


_VERSION = typer.Option("--version", callback=_print_version, help="Show the version.")


def _before_any_command(version: Annotated[bool, _VERSION] = False) -> None:
    pass
