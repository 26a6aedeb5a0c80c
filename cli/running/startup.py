"""What a process does once, before it first needs a kernel."""

import functools
import os

from edgerain.cli.terminal.report import Reporter
from edgerain.cli.terminal.signals import before_ending
from edgerain.core.values.errors import InputError
from edgerain.formats.storage.address_space import refuse_tight_limits

_reporters: list[Reporter] = []


def start_engine(reporter: Reporter) -> None:
    refuse_tight_limits()
    if os.environ.get("EDGERAIN_DIRECT", "") not in ("", "0", "1"):
        raise InputError("EDGERAIN_DIRECT must be 0 or 1. Correct it, or unset it")
    _reporters[:] = [reporter]
    _start_once()


@functools.cache
def _start_once() -> None:
    # Nothing here uses BLAS, whose idle threads would spin on the CPUs that the workers need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from edgerain.core.numerics.kernel_cache import (
        compiles,
        enable_kernel_cache,
        on_first_compilation,
    )
    from edgerain.formats.storage.names import abandon_outputs

    if not compiles():
        raise InputError("edgerain cannot run uncompiled. Unset NUMBA_DISABLE_JIT")
    before_ending(abandon_outputs)
    enable_kernel_cache()
    on_first_compilation(
        lambda: _reporters[0].note("Compiling for this machine (once for each model and format)...")
    )
