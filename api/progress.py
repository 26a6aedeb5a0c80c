"""How the library reports progress and warnings to its caller. It prints nothing itself."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from typing import TypeAlias

# A function that is called with the amount of work done since its last call.
Advance: TypeAlias = Callable[[float], None]


class Progress:
    """The callbacks for progress, notes and warnings. In this base class they do nothing.

    A text holds each option that it names both as a flag and as a keyword. Apply `for_shell` or
    `for_python` to keep one of the two before showing it.
    """

    def starting(self) -> None:
        """Called once the arguments have been checked, before NumPy and Numba are imported."""

    def note(self, text: str) -> None:
        """Called with a remark that the user need not act on."""

    def warn(self, text: str, category: type[Warning] = UserWarning) -> None:
        """Called with a warning, and its category for Python's `warnings`. The work goes on."""

    def wrote_seed(self, manifest: Mapping[str, object]) -> None:
        """Called with each finished graph's manifest, when graphs are written for many seeds."""

    @contextlib.contextmanager
    def stage(
        self, action: str, total: float, unit: str = "edges", bar: bool = True
    ) -> Iterator[Advance]:
        """Enclose one stage of the work, and yield a function to call with each amount done.

        Args:
            action: What the stage does, such as "drawing".
            total: An estimate of the stage's work, or 0 if there is none.
            unit: What the work is counted in.
            bar: False if a progress bar would mix with a graph that goes to the terminal.
        """
        yield lambda amount: None
