"""Living in another program, whose settings neither reach the engine nor are changed by it."""

import contextlib
import warnings
from collections.abc import Iterable, Iterator
from inspect import currentframe

import numpy as np

from edgerain.core.numerics.kernel_cache import compiles, enable_kernel_cache
from edgerain.core.values.errors import InputError, ShortfallWarning


@contextlib.contextmanager
def engine() -> Iterator[None]:
    """Around all work. The host may have told NumPy to raise where a number underflows."""
    if not compiles():
        raise InputError("edgerain cannot run uncompiled. Unset NUMBA_DISABLE_JIT")
    enable_kernel_cache()
    with np.errstate(divide="warn", over="warn", under="ignore", invalid="warn"):
        yield


def warn(texts: Iterable[str], category: type[Warning] = ShortfallWarning) -> None:
    """At the host's own line."""
    frame, level = currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for text in texts:
        warnings.warn(text, category, stacklevel=level)
