"""The decorators that compile our functions with Numba, and the options that they share.

Fastmath is off, because every machine must round alike. Numba's runtime is off too, so a kernel
cannot allocate: its caller passes the arrays to fill. That also avoids the atomic reference counts
for which threads would contend.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, TypeVar, cast

import numba

from edgerain.core.numerics.numba_internals import CAN_CACHE, CAN_CHANGE_COMPILER

if TYPE_CHECKING:
    from numba.core.dispatcher import Dispatcher

Function = TypeVar("Function", bound=Callable[..., object])


class Folders(NamedTuple):
    """The folders in which compiled kernels are looked for, and the one for new entries."""

    read: tuple[str, ...] = ()
    write: str | None = None


def _private_options() -> dict[str, object]:
    """Return the compile options that rely on Numba's private names, or none if those are missing.

    The runtime can be turned off only with our own compiler, which keeps that from reaching the
    functions of a program that imports edgerain.
    """
    if not CAN_CHANGE_COMPILER:
        return {}
    from edgerain.core.numerics.isolated_compiler import IsolatedCompiler

    return {"_nrt": False, "no_cfunc_wrapper": True, "pipeline_class": IsolatedCompiler}


# These options go into the name of the cache's folder, so changing one recompiles every kernel.
COMPILE_OPTIONS = {"error_model": "numpy", **_private_options()}
_kernels: list["Dispatcher"] = []
_folders = Folders()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached."""
    dispatcher = numba.njit(nogil=True, **COMPILE_OPTIONS)(function)
    _kernels.append(dispatcher)
    _attach_cache(dispatcher)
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
        _attach_cache(dispatcher)


def _attach_cache(dispatcher: "Dispatcher") -> None:
    """Make a kernel use our cache in the present folders, if this version of Numba allows it."""
    if CAN_CACHE:
        from edgerain.core.numerics.cache_entries import KernelEntries

        dispatcher._cache = KernelEntries(dispatcher.py_func, _folders.read, _folders.write)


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
