"""Which of Numba's private names, on which our compiler settings and cache rely, are present.

Numba may rename them in any release. Without them edgerain draws the same graphs through Numba's
public interface, but it has to compile its kernels in every process.
"""

import pkgutil

import numba
from numba.extending import intrinsic


def _missing(*names: str) -> list[str]:
    """Return those of the names, each written as `module:attribute`, that cannot be found."""
    absent = []
    for name in names:
        try:
            pkgutil.resolve_name(name)
        except (ImportError, AttributeError):
            absent.append(name.replace(":", "."))
    return absent


def _missing_attributes(kind: str, example: object, *names: str) -> list[str]:
    """Return the attributes that an example of Numba's class `kind` lacks, as `kind.name`."""
    return [f"{kind}.{name}" for name in names if not hasattr(example, name)]


_FOR_COMPILING = _missing(
    "numba.core.compiler:Compiler.compile_extra",
    "numba.core.registry:cpu_target.target_context.cached_internal_func",
    "numba.core.registry:cpu_target.options._nrt",
    "numba.core.registry:cpu_target.options.no_cfunc_wrapper",
)
_FOR_CACHING = [
    *_missing(
        "numba.core.caching:NullCache.load_overload",
        "numba.core.caching:NullCache.save_overload",
        "numba.core.compiler:CompileResult._rebuild",
        "numba.core.compiler:CompileResult._reduce",
        "numba.core.compiler:CompileResult.codegen",
        "numba.core.serialize:dumps",
        "numba.core.codegen:JITCPUCodegen.magic_tuple",
    ),
    *_missing_attributes(
        "Dispatcher", numba.njit(lambda: None), "_cache", "targetctx", "targetoptions"
    ),
    *_missing_attributes("Intrinsic", intrinsic(lambda typing: None), "_defn"),
]

MISSING_NAMES = [*_FOR_COMPILING, *_FOR_CACHING]
CAN_CHANGE_COMPILER = not _FOR_COMPILING
# Without our own compiler, a kernel may take on the settings of the program that imports edgerain.
# Such code must not be left for other programs, so the cache needs all of the names.
CAN_CACHE = not MISSING_NAMES
