"""Everything said on standard error: progress, warnings, the summary and errors."""

import contextlib
import os
import select
import sys
import time
from collections.abc import Callable, Iterator

from edgerain.cli.terminal.signals import before_ending
from edgerain.core.values.mentions import for_shell
from edgerain.core.values.wording import printable

_LOG_SECONDS = 10.0
_kept: list[list[str]] = []

Advance = Callable[[float], None]


def say(text: str) -> None:
    """A closed or full standard error must not stop a run. `text` must be printable."""
    text = for_shell(text)
    if _kept:
        _kept[-1].append(text)
    elif sys.stderr is not None:
        with contextlib.suppress(OSError, ValueError):
            if not os.get_blocking(2):
                select.select([], [2], [])
        with contextlib.suppress(OSError, ValueError):
            print(text, file=sys.stderr, flush=True)


@contextlib.contextmanager
def hushed() -> Iterator[list[str]]:
    """What is said within the block goes to this list."""
    _kept.append([])
    try:
        yield _kept[-1]
    finally:
        _kept.pop()


def abbreviate(number: float) -> str:
    for power, suffix in ((12, "T"), (9, "G"), (6, "M"), (3, "k")):
        if number >= 10**power:
            return f"{number / 10**power:,.1f}{suffix}"
    return f"{number:.0f}"


def duration(seconds: float) -> str:
    minutes, whole = divmod(round(min(seconds, 1e12)), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{whole:02}"


class Reporter:
    """With `quiet`, only warnings are said."""

    def __init__(self, quiet: bool, clock: Callable[[], float] = time.monotonic) -> None:
        self.quiet = quiet
        self._clock = clock
        self._started = clock()

    @property
    def elapsed(self) -> float:
        return self._clock() - self._started

    def note(self, text: str) -> None:
        if not self.quiet:
            say(printable(text))

    def warn(self, text: str) -> None:
        say(f"warning: {printable(text)}")

    def table(self, title: str, rows: list[tuple[str, str]]) -> None:
        if not self.quiet:
            say(format_table(title, rows))

    @contextlib.contextmanager
    def progress(
        self, action: str, total: float, unit: str = "edges", bar: bool = True
    ) -> Iterator[Advance]:
        """Yields a function to call with each amount done. `total` is an estimate, or 0."""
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


def format_table(title: str, rows: list[tuple[str, str]]) -> str:
    width = max((len(label) for label, _ in rows), default=0)
    lines = [title, *(f"  {label:<{width}}  {value}" for label, value in rows)]
    return "\n".join(printable(for_shell(line)) for line in lines)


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
    before_ending(live.stop)  # gives the cursor back
    with live:
        yield
