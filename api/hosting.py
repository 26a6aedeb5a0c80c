"""Running as a library in a user's program: its NumPy settings, its warnings and its callbacks."""

import contextlib
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from inspect import currentframe
from typing import TypeAlias

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import for_python
from edgerain.progress import Advance, Progress

# A user's function that is called with the work done so far and the expected total.
ProgressCallback: TypeAlias = Callable[[float, float], object]


@contextlib.contextmanager
def engine() -> Iterator[None]:
    """Enclose work that runs compiled code: enable its cache, and use NumPy's default `errstate`.

    The user's program may have told NumPy to raise an error where a number underflows. Its settings
    are restored afterwards. `InputError` is raised if Numba's compiler is switched off.
    """
    import numpy as np

    from edgerain.core.numerics.kernel_cache import (
        compiles,
        enable_kernel_cache,
        take_note_of_no_cache,
    )

    if not compiles():
        raise InputError("edgerain cannot run uncompiled. Unset NUMBA_DISABLE_JIT")
    enable_kernel_cache()
    if note := take_note_of_no_cache():
        warn([note], RuntimeWarning)
    with np.errstate(divide="warn", over="warn", under="ignore", invalid="warn"):
        yield


def warn(texts: Iterable[str], category: type[Warning]) -> None:
    """Issue each text as a Python warning that points at the line of the user's call."""
    frame, level = currentframe(), 1
    while frame and _is_ours(frame.f_globals.get("__name__", "")):
        frame, level = frame.f_back, level + 1
    for text in texts:
        warnings.warn(for_python(text), category, stacklevel=level)


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] in ("edgerain", "contextlib")


class HostProgress(Progress):
    """Reports to a Python caller: warnings through `warnings`, and progress to a callback."""

    def __init__(self, callback: ProgressCallback | None = None) -> None:
        if not (callback is None or callable(callback)):
            raise InputError(
                f"`progress` must be a function of (done, total), not {callback!r:.40}"
            )
        self._callback = callback
        self.manifests: list[Mapping[str, object]] = []  # One for each seed that is finished.

    def warn(self, text: str, category: type[Warning] = UserWarning) -> None:
        warn([text], category)

    def wrote_seed(self, manifest: Mapping[str, object]) -> None:
        self.manifests.append(manifest)

    @contextlib.contextmanager
    def stage(
        self, action: str, total: float, unit: str = "edges", bar: bool = True
    ) -> Iterator[Advance]:
        done = 0.0

        def advance(amount: float) -> None:
            nonlocal done
            done += amount
            if self._callback:
                self._callback(done, max(total, done))

        yield advance
        if self._callback and done < total:  # The total was only an expectation.
            self._callback(done, done)
