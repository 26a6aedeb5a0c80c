"""Single machine instructions that Numba has no name for."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic as _numba_intrinsic

_intrinsic: Callable[[Callable[..., Any]], Any] = _numba_intrinsic
_I32, _I64, _I128 = ir.IntType(32), ir.IntType(64), ir.IntType(128)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """The address of `array[index]`, for the first two arguments."""
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(array.data, [arguments[1]])


@_intrinsic
def multiply_high(typing: Any, left: Any, right: Any) -> Any:
    """The top 64 bits of an unsigned 64 x 64-bit product."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        product = builder.mul(*(builder.zext(value, _I128) for value in arguments))
        return builder.trunc(builder.lshr(product, _I128(64)), _I64)

    return types.uint64(types.uint64, types.uint64), emit


@_intrinsic
def float_bits(typing: Any, value: Any) -> Any:
    """A double's bit pattern. For non-negative doubles it rises with the value."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], _I64)

    return types.int64(types.float64), emit


@_intrinsic
def bits_float(typing: Any, bits: Any) -> Any:
    """The double with this bit pattern."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], ir.DoubleType())

    return types.float64(types.int64), emit


@_intrinsic
def leading_zeros(typing: Any, value: Any) -> Any:
    """Zero bits above a word's highest one; 64 for zero."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctlz(arguments[0], cgutils.false_bit)

    return types.int64(types.uint64), emit


@_intrinsic
def trailing_zeros(typing: Any, value: Any) -> Any:
    """Zero bits below a word's lowest one; 64 for zero."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.false_bit)

    return types.int64(types.uint64), emit


@_intrinsic
def store_word(typing: Any, array: Any, index: Any, value: Any) -> Any:
    """Write eight bytes, lowest first, at any position of a byte array."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        builder.store(arguments[2], builder.bitcast(address, _I64.as_pointer()), align=1)
        return context.get_dummy_value()

    return types.void(array, types.int64, types.uint64), emit


@_intrinsic
def prefetch(typing: Any, array: Any, index: Any) -> Any:
    """Start fetching `array[index]` into the cache."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        shape = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, _I32, _I32, _I32])
        function = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        read, keep_close, data = _I32(0), _I32(3), _I32(1)
        address = builder.bitcast(address, cgutils.voidptr_t)
        builder.call(function, [address, read, keep_close, data])
        return context.get_dummy_value()

    return types.void(array, types.int64), emit
