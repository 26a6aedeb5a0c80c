"""A digest of everything that goes into a kernel's machine code.

Numba compiles a kernel's callees and constants into it, wherever they are defined, but its own
cache notices a change only in the kernel's file. The digest here follows every global name that a
kernel uses, so it changes exactly when the machine code may. It leaves out docstrings, comments and
line numbers, so editing those recompiles nothing.
"""

import functools
import hashlib
import types
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, cast

import numpy as np
from llvmlite import ir
from numba import types as numba_types
from numba.extending import intrinsic, is_jitted

if TYPE_CHECKING:
    from numba.core.dispatcher import Dispatcher

_PLAIN_VALUES = (bool, int, float, str, bytes, type(None), np.generic, ir.Type)
_INTRINSIC = type(intrinsic(lambda typing: None))  # Numba has no public name for this class.


@functools.cache
def code_digest(function: types.FunctionType) -> str:
    """Return a hash of a function's instructions and of all that they refer to.

    Raises:
        TypeError: The function uses a global value of a kind that is not known here. Ignoring
            that value could leave outdated machine code in the cache.
    """
    captured = tuple(cell.cell_contents for cell in function.__closure__ or ())
    values = _describe((function.__defaults__, captured), ())
    parts = [*_code_parts(function.__code__, function), values]
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def field_names(argument_types: Iterable[object]) -> list[object]:
    """Return the fields of the named tuples among a kernel's argument types, at any depth.

    Numba's name for such a type has only the types of its fields. Machine code finds a field by
    its position, so it is outdated when two fields of one type change places.
    """
    return [
        (getattr(each, "fields", ()), field_names(each))
        for each in argument_types
        if isinstance(each, numba_types.BaseTuple)
    ]


def _code_parts(code: types.CodeType, owner: types.FunctionType) -> Iterator[object]:
    """Yield the arguments and instructions of some code, and the globals that it uses."""
    yield code.co_code, code.co_exceptiontable, code.co_argcount, code.co_varnames, code.co_names
    for place, value in enumerate(code.co_consts):
        if isinstance(value, types.CodeType):
            yield from _code_parts(value, owner)
        elif isinstance(value, frozenset):
            yield sorted(map(repr, value))
        elif place or value is not owner.__doc__:
            yield value
    yield from _describe_names(owner.__globals__, code.co_names, skipped=owner)


def _describe_names(
    namespace: Mapping[str, object], names: tuple[str, ...], skipped: object = None
) -> list[object]:
    """Describe each of these names that the namespace has. A recursive call is skipped."""
    values = {name: namespace[name] for name in names if name in namespace}
    return [
        (name, _describe(value, names))
        for name, value in values.items()
        if skipped is None or getattr(value, "py_func", value) is not skipped
    ]


def _describe(value: object, names: tuple[str, ...]) -> object:
    """Return plain data that differs whenever this global value would compile differently.

    `names` are all the names in the code that uses the value. For one of our own modules, they
    include the attributes that the code takes from it.
    """
    if isinstance(value, _PLAIN_VALUES):
        return type(value).__name__, str(value) if isinstance(value, ir.Type) else repr(value)
    if isinstance(value, np.ndarray):
        return value.dtype.str, value.shape, hashlib.sha256(value.tobytes()).hexdigest()
    if isinstance(value, tuple):
        return getattr(value, "_fields", ()), [_describe(each, names) for each in value]
    if is_jitted(value):
        dispatcher = cast("Dispatcher", value)
        return sorted(map(repr, dispatcher.targetoptions.items())), code_digest(dispatcher.py_func)
    if isinstance(value, _INTRINSIC):
        return code_digest(value._defn)
    if isinstance(value, types.ModuleType):
        is_ours = value.__name__.startswith("edgerain.")
        return _describe_names(vars(value), names) if is_ours else value.__name__
    if isinstance(value, type):
        return value.__qualname__, _describe(_fields_and_defaults(value), ())
    if isinstance(value, types.FunctionType) and value.__module__.startswith("edgerain."):
        return code_digest(value)
    # A library's function needs only its name, since the cache's folder depends on the versions.
    if callable(value) and hasattr(value, "__name__"):
        return value.__name__
    raise TypeError(f"a kernel uses a global {type(value).__name__}, which has no digest")


def _fields_and_defaults(cls: type) -> tuple[object, ...]:
    return getattr(cls, "_fields", ()), tuple(getattr(cls, "_field_defaults", {}).items())
