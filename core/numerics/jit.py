"""The decorators that compile our functions with Numba, and the options that they share.

Fastmath is off, because every machine must round alike. Numba's runtime is off too, so a kernel
cannot allocate: its caller passes the arrays to fill. That also avoids the atomic reference counts
for which threads would contend.
"""

from collections.abc import Callable
from typing import ClassVar, TypeVar, cast

import numba
from numba.core.compiler import Compiler
from numba.core.dispatcher import Dispatcher
from numba.core.registry import cpu_target

from edgerain.core.numerics.cache_entries import Folders, KernelEntries

Function = TypeVar("Function", bound=Callable[..., object])


class _IsolatedCompiler(Compiler):  # type: ignore[misc]
    """A Numba compiler that keeps our compiled helper functions apart from the host program's.

    Numba compiles a helper, such as the one for powers, once and reuses it whatever options it was
    compiled with. Through a shared helper, the fastmath of a program that imports edgerain could
    reach our kernels, and our lack of a runtime could reach that program's own.
    """

    helpers: ClassVar[dict[object, object]] = {}

    def compile_extra(self, function: Callable[..., object]) -> object:
        # The swap is safe, since only the thread that holds the compiler's lock gets here.
        shared = cpu_target.target_context
        theirs, shared.cached_internal_func = shared.cached_internal_func, self.helpers
        self.state.targetctx.cached_internal_func = self.helpers
        try:
            return super().compile_extra(function)
        finally:
            shared.cached_internal_func = theirs


# These options go into the name of the cache's folder, so changing one recompiles every kernel.
COMPILE_OPTIONS = {
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "pipeline_class": _IsolatedCompiler,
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
    """Make every kernel use these cache folders, including kernels that are imported later."""
    global _folders
    _folders = folders
    for dispatcher in _kernels:
        dispatcher._cache = KernelEntries(dispatcher.py_func, folders)


def kernels_saved() -> dict[str, list[bool]]:
    """Report which compiled kernels are in the cache's folder for new entries.

    The result maps the name of each imported kernel to a list of flags, with one flag for each
    combination of argument types that the kernel has been called with.
    """
    return {
        f"{each.__module__}.{each.__name__}": [
            each._cache.is_saved(sig, each.targetctx.codegen()) for sig in each.overloads
        ]
        for each in _kernels
    }
