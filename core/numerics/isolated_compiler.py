"""A Numba compiler that shares no compiled code with the program that imports edgerain.

It uses private names of Numba's, so it is imported only if `numba_internals` has found them.
"""

from collections.abc import Callable
from typing import ClassVar

from numba.core.compiler import Compiler
from numba.core.registry import cpu_target


class IsolatedCompiler(Compiler):  # type: ignore[misc]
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
