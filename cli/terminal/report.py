"""Printing progress, warnings and tables on standard error, and data on standard output."""

import contextlib
import json
import os
import select
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence

from edgerain.cli.terminal.signals import before_ending
from edgerain.cli.terminal.startup import prepare_process
from edgerain.core.values.errors import PipeClosed
from edgerain.core.values.mentions import for_shell
from edgerain.core.values.wording import printable
from edgerain.progress import Advance, Progress

_LOG_SECONDS = 10.0


def say(text: str) -> None:
    """Print a line on standard error. If that is closed or full, the error is ignored.

    The caller must have escaped any control characters in the text, with `printable`.
    """
    if sys.stderr is not None:
        with contextlib.suppress(OSError, ValueError):
            if not os.get_blocking(2):
                select.select([], [2], [])
        with contextlib.suppress(OSError, ValueError):
            print(text, file=sys.stderr, flush=True)


def print_data(data: bytes) -> None:
    """Write to standard output. A reader that leaves early does not change the exit status."""
    from edgerain.formats.storage.output import Output

    sys.stdout.flush()
    with Output("-") as output, contextlib.suppress(PipeClosed):
        output.write(data)


def for_terminal(text: str) -> str:
    """Return a message with its options spelled as flags and its control characters escaped."""
    return printable(for_shell(text))


def abbreviate(number: float) -> str:
    """Return a large number in a short form, such as 1.5M."""
    for power, suffix in ((12, "T"), (9, "G"), (6, "M"), (3, "k")):
        if number >= 10**power:
            return f"{number / 10**power:,.1f}{suffix}"
    return f"{number:.0f}"


def duration(seconds: float) -> str:
    """Return a length of time as hours, minutes and seconds."""
    minutes, whole = divmod(round(min(seconds, 1e12)), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{whole:02}"


class Reporter(Progress):
    """Shows progress, notes and warnings on standard error, or only warnings if it is `quiet`.

    With `prints_manifests`, a command that writes many seeds also prints each graph's manifest on
    standard output, as a line of JSON.
    """

    def __init__(
        self,
        quiet: bool,
        clock: Callable[[], float] = time.monotonic,
        prints_manifests: bool = False,
    ) -> None:
        self.quiet, self.announces_compiling = quiet, True
        self._prints_manifests = prints_manifests
        self._clock = clock
        self._started = clock()

    @property
    def elapsed(self) -> float:
        """The seconds since the command began."""
        return self._clock() - self._started

    def starting(self) -> None:
        prepare_process(self._announce_compiling)
        from edgerain.core.numerics.kernel_cache import take_note_of_no_cache

        if (note := take_note_of_no_cache()) and self.announces_compiling:
            self.note(note)
            self.announces_compiling = False

    def _announce_compiling(self) -> None:
        if self.announces_compiling:
            self.note("Compiling for this machine (once for each model and format)...")

    def wrote_seed(self, manifest: Mapping[str, object]) -> None:
        if self._prints_manifests:
            print_data(json.dumps(manifest).encode() + b"\n")

    def note(self, text: str) -> None:
        if not self.quiet:
            say(for_terminal(text))

    def warn(self, text: str, category: type[Warning] = UserWarning) -> None:
        say(f"warning: {for_terminal(text)}")

    def table(self, title: str, rows: Sequence[tuple[str, str]]) -> None:
        """Show a title and its labelled rows, unless the reporter is quiet."""
        if not self.quiet:
            say(format_table(title, rows))

    @contextlib.contextmanager
    def stage(
        self, action: str, total: float, unit: str = "edges", bar: bool = True
    ) -> Iterator[Advance]:
        """Show the progress of one stage of the work, and yield a function that adds work done.

        A terminal gets a bar, and a log gets an occasional line.
        """
        done, started = 0.0, self._clock()
        next_line = started + _LOG_SECONDS

        def status() -> tuple[float, str]:
            rate = done / max(self._clock() - started, 1e-9)
            left = duration(max(total - done, 0) / rate) if done else "-:--:--"
            if not total:
                return 0.0, f"{abbreviate(done)} {unit}  {abbreviate(rate)}/s"
            share, counts = min(done / total, 1.0), f"{abbreviate(done)} {unit}"
            return share, f"{share:4.0%}  {counts}  {abbreviate(rate)}/s  {left} left"

        def advance(amount: float) -> None:
            nonlocal done, next_line
            done += amount
            if not on_terminal and self._clock() >= next_line:
                # Lines thin out, so that a run of days does not fill its log.
                next_line = self._clock() + max(_LOG_SECONDS, (self._clock() - started) / 10)
                self.note(f"{action} {status()[1]}")

        on_terminal = bar and not self.quiet and sys.stderr is not None and sys.stderr.isatty()
        with _live_bar(action, status) if on_terminal else contextlib.nullcontext():
            yield advance


def format_table(title: str, rows: Sequence[tuple[str, str]]) -> str:
    """Return a title with its labelled rows aligned under it, ready for a terminal."""
    width = max((len(label) for label, _ in rows), default=0)
    lines = [title, *(f"  {label:<{width}}  {value}" for label, value in rows)]
    return "\n".join(map(for_terminal, lines))


@contextlib.contextmanager
def _live_bar(action: str, status: Callable[[], tuple[float, str]]) -> Iterator[None]:
    from rich.console import Console
    from rich.live import Live
    from rich.progress_bar import ProgressBar
    from rich.table import Table

    console = Console(stderr=True, markup=False, highlight=False)

    def draw() -> Table:
        share, text = status()
        line = Table.grid(padding=(0, 1))
        width = min(30, max(console.width - 58, 5))
        line.add_row(action, ProgressBar(1.0, share, width=width), text)
        return line

    live = Live(console=console, get_renderable=draw, transient=True, redirect_stdout=False)
    before_ending(live.stop)  # This gives the cursor back.
    with live:
        yield
