"""The Typer application, built from the declarations in `edgerain.options`."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Annotated

import typer

from edgerain.core import STREAM_VERSION, VERSION
from edgerain.core.values.mentions import flag, for_shell, mark_options
from edgerain.option_kinds import Flag, Inputs, Option, YesOrNo
from edgerain.options import ARGUMENTS, COMMANDS, DRAWING_OPTIONS, GROUPS

_EXAMPLES = [
    "generate powerlaw:n=1e6,exponent=2.5,mean=16 -o graph.txt",
    "generate degrees:network.txt --fit -o twin.parquet",
    "check graph.txt",
]


def make_app(words: Sequence[str] = ()) -> typer.Typer:
    """Return the Typer application for these words of a command line.

    If the first word is a command, only that command is set up, which saves 30 ms.
    """
    app = typer.Typer(
        help="Write random graphs with given expected degrees.",
        epilog=_epilog(_EXAMPLES),
        callback=_before_any_command,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in words[:1] if words and words[0] in COMMANDS else COMMANDS:
        examples = [f"{name} {each}" for each in COMMANDS[name].examples]
        declare = app.command(name, help=COMMANDS[name].help, epilog=_epilog(examples))
        declare(_as_function(name, _misplaced(name, words)))
    return app


def _misplaced(command: str, words: Sequence[str]) -> dict[str, Option]:
    """Return the options on this command line that belong only to other commands that draw graphs.

    They are added as hidden options, so that the library can say why it refuses them. Typer would
    only call them unknown.
    """
    own, typed = COMMANDS[command], {word.partition("=")[0] for word in words}
    return {
        name: each
        for name, each in (DRAWING_OPTIONS if own.model_keywords else {}).items()
        if flag(name) in typed and each.in_shell and name not in (*own.options, *ARGUMENTS)
    }


def _as_function(command: str, hidden: Mapping[str, Option]) -> Callable[..., int]:
    """Return a function whose signature tells Typer the command's arguments and options.

    Calling it runs the command. The options in `hidden` are accepted, but left out of the help.
    """
    arguments = {name: ARGUMENTS[name] for name in COMMANDS[command].arguments}
    listed = [pair for pair in COMMANDS[command].options.items() if pair[1].in_shell]
    options = dict(sorted(listed, key=lambda pair: GROUPS.index(pair[1].group))) | dict(hidden)

    def function(**typed: object) -> int:
        from edgerain.cli.commands import run_command

        declared = arguments | options
        given = {
            name: declared[name].kind.parse(value, name) if isinstance(value, str) else value
            for name, value in typed.items()
        }
        return run_command(command, given)

    parameters = [
        *(_argument(name, each) for name, each in arguments.items()),
        *(_option(name, each, name in hidden) for name, each in options.items()),
    ]
    function.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    function.__annotations__ = {each.name: each.annotation for each in parameters}
    return function


def _argument(name: str, declared: Option) -> inspect.Parameter:
    info = typer.Argument(metavar=declared.metavar, help=_help(declared), show_default=False)
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, annotation=Annotated[str, info])


def _option(name: str, declared: Option, hidden: bool) -> inspect.Parameter:
    """Describe an option to Typer. Numbers stay text there, so that 1e6 and 2^20 can be parsed."""
    names, default = flag(name), None
    typed_as: object = list[str] | None if isinstance(declared.kind, Inputs) else str | None
    if isinstance(declared.kind, YesOrNo):
        names, typed_as = f"{names}/{flag(f'no_{name}')}", bool | None
    elif isinstance(declared.kind, Flag):
        typed_as, default = bool, False
    info = typer.Option(
        *filter(None, [names, declared.short]),
        metavar=declared.metavar or " ",
        help=_help(declared),
        rich_help_panel=declared.group,
        show_default=False,
        hidden=hidden,
    )
    annotation = Annotated[typed_as, info]  # type: ignore[valid-type]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )


def _help(declared: Option) -> str:
    return for_shell(mark_options(declared.help))


def _epilog(examples: list[str]) -> str:
    return "\n\n".join(["Examples:", *(f"edgerain {each}".strip() for each in examples)])


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"edgerain {VERSION} (stream_version {STREAM_VERSION})")
        raise typer.Exit


_VERSION = typer.Option("--version", callback=_print_version, help="Show the version.")


def _before_any_command(version: Annotated[bool, _VERSION] = False) -> None:
    pass
