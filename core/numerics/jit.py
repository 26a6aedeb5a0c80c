"""Compile options, set in one place.

No fastmath: every machine must round alike. No Numba runtime: callers allocate and kernels fill,
which also spares the atomic reference counts that threads would fight over.
"""

import contextlib
from collections.abc import Callable
from typing import TypeVar, cast

import numba
from numba.core.dispatcher import Dispatcher

from edgerain.core.numerics.cache_entries import OptionalCache

Function = TypeVar("Function", bound=Callable[..., object])

_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_kernels: list[Dispatcher] = []
_cache_folder: str | None = None


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    _kernels.append(dispatcher)
    _attach_cache(dispatcher)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """Compile a small function into each kernel that calls it, so that its loops vectorise."""
    return cast(Function, numba.njit(forceinline=True, **_OPTIONS)(function))


def step(function: Function) -> Function:
    """Compile a larger function that only kernels call."""
    return cast(Function, numba.njit(**_OPTIONS)(function))


def cache_kernels_in(folder: str) -> None:
    """Keep compiled kernels in `folder`, whose name must change whenever any source does."""
    global _cache_folder
    _cache_folder = folder
    for dispatcher in _kernels:
        _attach_cache(dispatcher)


def _attach_cache(dispatcher: Dispatcher) -> None:
    if _cache_folder is None:
        return
    # Numba reads both settings once, here. Naming the locator stops it from falling back on
    # `__pycache__`, where a kernel outlives changes to the functions inlined in it.
    config = numba.config
    saved = config.CACHE_DIR, getattr(config, "CACHE_LOCATOR_CLASSES", "")
    config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = _cache_folder, "UserProvidedCacheLocator"
    try:
        with contextlib.suppress(RuntimeError):  # the folder cannot be written
            dispatcher._cache = OptionalCache(dispatcher.py_func)
    finally:
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = saved
