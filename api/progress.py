"""How a run tells its caller what is happening. The library itself prints nothing."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from typing import TypeAlias

# A function that is told each further amount of work that has been done.
Advance: TypeAlias = Callable[[float], None]


class Progress:
    """The receiver of a run's news. This base ignores all of it.

    A text may mention options in both spellings, so it must pass through `for_shell` or
    `for_python` before it is shown.
    """

    def starting(self) -> None:
        """Hear that the arguments are sound, and that the engine is about to be imported."""

    def note(self, text: str) -> None:
        """Receive a remark that the user need not act on."""

    def warn(self, text: str, category: type[Warning] = UserWarning) -> None:
        """Receive a warning, and the class that Python gives it. The run goes on."""

    def wrote_seed(self, manifest: Mapping[str, object]) -> None:
        """Receive the manifest of a finished graph, in a run that writes many seeds."""

    @contextlib.contextmanager
    def stage(
        self, action: str, total: float, unit: str = "edges", bar: bool = True
    ) -> Iterator[Advance]:
        """Enclose one stage of the work, and yield the function that is told how it advances.

        Args:
            action: What the stage does, such as "drawing".
            total: An estimate of the stage's work, or 0 if there is none.
            unit: What the work is counted in.
            bar: False if a progress bar would mix with a graph that goes to the terminal.
        """
        yield lambda amount: None
