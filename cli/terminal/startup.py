"""The setup that the command's process does once, before it first runs compiled code."""

import functools
import os
from collections.abc import Callable

from edgerain.cli.terminal.signals import before_ending
from edgerain.formats.storage.address_space import refuse_tight_limits

_announcers: list[Callable[[], None]] = []


def prepare_process(announce: Callable[[], None]) -> None:
    """Set the process up for drawing, and arrange to call `announce` if Numba has to compile.

    This refuses a memory limit that is too low, keeps BLAS to one thread, and has unfinished output
    files removed if a signal ends the process.
    """
    refuse_tight_limits()
    _announcers[:] = [announce]
    _prepare_once()


@functools.cache
def _prepare_once() -> None:
    # Nothing here uses BLAS, whose idle threads would spin on the CPUs that the workers need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from edgerain.core.numerics.kernel_cache import on_first_compilation
    from edgerain.formats.storage.names import abandon_outputs

    before_ending(abandon_outputs)
    on_first_compilation(lambda: _announcers[0]())
