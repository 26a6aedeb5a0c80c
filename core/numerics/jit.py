"""Compile options, set in one place.

No fastmath: every machine must round alike. No Numba runtime: callers allocate and kernels fill,
which also spares the atomic reference counts that threads would fight over.
"""

from collections.abc import Callable
from typing import ClassVar, TypeVar, cast

import numba
from numba.core.compiler import Compiler
from numba.core.dispatcher import Dispatcher
from numba.core.registry import cpu_target

from edgerain.core.numerics.cache_entries import Folders, KernelEntries

Function = TypeVar("Function", bound=Callable[..., object])


class _Apart(Compiler):  # type: ignore[misc]
    """Numba keeps its compiled helpers, such as that for powers, whatever options they were made
    with. A host's fastmath must not reach our kernels that way, nor our lack of a runtime its own.
    """

    helpers: ClassVar[dict[object, object]] = {}

    def compile_extra(self, function: Callable[..., object]) -> object:
        shared = cpu_target.target_context  # only a thread that has the compiler's lock is here
        theirs, shared.cached_internal_func = shared.cached_internal_func, self.helpers
        self.state.targetctx.cached_internal_func = self.helpers
        try:
            return super().compile_extra(function)
        finally:
            shared.cached_internal_func = theirs


# They are part of the cache's name, so changing one recompiles every kernel.
COMPILE_OPTIONS = {
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "pipeline_class": _Apart,
}
_kernels: list[Dispatcher] = []
_folders = Folders()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached."""
    dispatcher = numba.njit(nogil=True, **COMPILE_OPTIONS)(function)
    _kernels.append(dispatcher)
    dispatcher._cache = KernelEntries(function, _folders)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """Compile a small function into each kernel that calls it, so that its loops vectorise."""
    return cast(Function, numba.njit(forceinline=True, **COMPILE_OPTIONS)(function))


def step(function: Function) -> Function:
    """Compile a larger function that only kernels call."""
    return cast(Function, numba.njit(**COMPILE_OPTIONS)(function))


def cache_kernels_in(folders: Folders) -> None:
    global _folders
    _folders = folders
    for dispatcher in _kernels:
        dispatcher._cache = KernelEntries(dispatcher.py_func, folders)


def kernels_saved() -> dict[str, list[bool]]:
    """For each kernel that is imported: whether each form that has run is in the cache."""
    return {
        f"{each.__module__}.{each.__name__}": [
            each._cache.is_saved(sig, each.targetctx.codegen()) for sig in each.overloads
        ]
        for each in _kernels
    }
