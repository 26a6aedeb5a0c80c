"""The entry point: runs a command, and turns every failure into a message and a status."""

import contextlib
import gc
import os
import re
import sys
from typing import TYPE_CHECKING

from edgerain.cli.terminal.report import for_terminal, say
from edgerain.cli.terminal.signals import end_process, watch_signals
from edgerain.core.values.errors import EdgerainError
from edgerain.formats.storage.address_space import limit_advice, save_address_space

if TYPE_CHECKING:
    import typer

_NEGATIVE = re.compile(r"-(\.?\d|inf|nan)")


def main() -> None:
    """Run the command that `sys.argv` gives, and end the process with its status."""
    save_address_space()
    watch_signals()
    gc.set_threshold(200_000)  # Imports make many objects and next to no garbage.
    status = run(sys.argv[1:])
    with contextlib.suppress(OSError, AttributeError):
        sys.stdout.flush()
    end_process(status)


def run(arguments: list[str]) -> int:
    """Run one command in this process and return its exit status."""
    try:
        from edgerain.cli.app import make_app

        app = make_app(arguments)
        words = _shielded(arguments, app) or ["--help"]
        return int(app(words, prog_name="edgerain", standalone_mode=False) or 0)
    except EdgerainError as error:
        if error.status:
            _complain(error.message)
        return error.status
    except MemoryError:
        advice = limit_advice() or "Use fewer --threads, or see what a run needs with --dry-run"
        _complain(f"out of memory. {advice}")
    except SystemExit as error:  # Typer raises it for a closed pipe, and after completion.
        return 0 if isinstance(error.__context__, BrokenPipeError) else int(error.code or 0)
    except Exception as error:
        if hasattr(error, "format_message"):  # Typer does not export the class of usage errors.
            context = getattr(error, "ctx", None)
            _complain(error.format_message())
            say(f"See '{context.command_path if context else 'edgerain'} --help'.")
            return 2
        if os.environ.get("EDGERAIN_TRACEBACK"):
            raise
        advice = limit_advice() or "EDGERAIN_TRACEBACK=1 shows where"
        _complain(f"unexpected {type(error).__name__}: {error}. {advice}")
    return 1


def _complain(text: str) -> None:
    say(f"error: {for_terminal(text)}")


def _shielded(words: list[str], app: "typer.Typer") -> list[str]:
    """Return the command line with any argument such as -1 changed so that it is not an option.

    It gets a space in front for `gnp`, where it is a number, and otherwise "./", as it is a file.
    The value of an option needs no such change.
    """
    if not any(map(_NEGATIVE.match, words)):
        return words
    import typer

    command = getattr(typer.main.get_command(app), "commands", {}).get(words[0])
    options = (
        [each for each in command.params if not getattr(each, "is_flag", True)] if command else []
    )
    literal_after = {"--", *(name for option in options for name in option.opts)}
    shield = " " if words[0] == "gnp" else "./"  # The first keeps a number, and the second a file.
    return [
        shield + word if _NEGATIVE.match(word) and before not in literal_after else word
        for before, word in zip(["--", *words], words, strict=False)
    ]
