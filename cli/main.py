"""The entry point: runs a command, and turns every failure into a message and a status."""

import contextlib
import gc
import os
import re
import sys

from edgerain.cli.terminal.report import say
from edgerain.cli.terminal.signals import end_process, watch_signals
from edgerain.core.values.errors import EdgerainError


def main() -> None:
    watch_signals()
    gc.set_threshold(200_000)  # imports make many objects and next to no garbage
    status = run(sys.argv[1:])
    with contextlib.suppress(OSError, AttributeError):
        sys.stdout.flush()
    end_process(status)


def run(arguments: list[str]) -> int:
    """Run one command in this process and return its exit status."""
    from edgerain.cli.commands.app import make_app

    # A space keeps a negative number from passing for an option, so its own check can refuse it.
    words = [f" {each}" if re.match(r"-(\.?\d|inf|nan)", each) else each for each in arguments]
    try:
        app = make_app(*words[:1])
        return int(app(words or ["--help"], prog_name="edgerain", standalone_mode=False) or 0)
    except EdgerainError as error:
        say(f"error: {error}")
        return error.status
    except BrokenPipeError:
        return 0
    except MemoryError:
        say("error: out of memory. Use fewer --threads, or see what a run needs with --dry-run")
    except SystemExit as error:  # Typer's answer to a closed pipe, and the end of completion
        return 0 if isinstance(error.__context__, BrokenPipeError) else int(error.code or 0)
    except Exception as error:
        if hasattr(error, "format_message"):  # a usage error, whose class Typer does not export
            context = getattr(error, "ctx", None)
            command = context.command_path if context else "edgerain"
            say(f"error: {error.format_message()}\nSee '{command} --help'.")
            return 2
        if os.environ.get("EDGERAIN_TRACEBACK"):
            raise
        say(f"error: unexpected {type(error).__name__}: {error}. EDGERAIN_TRACEBACK=1 shows where")
    return 1
