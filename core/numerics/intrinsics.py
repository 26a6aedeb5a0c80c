"""Single machine instructions that Numba does not offer, for use in compiled functions.

Each private definition takes Numba's types and emits LLVM code. Kernels call the public names at
the end of the file.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from edgerain.core.values.arrays import Bytes, Numbers, Word

if TYPE_CHECKING:
    from numba.core.base import BaseContext
    from numba.core.typing import Signature

# Numba defines an intrinsic by its signature and by a function that emits its instructions.
_Typed: TypeAlias = tuple["Signature", Callable[..., ir.Value]]

_I32, _I64, _I128 = ir.IntType(32), ir.IntType(64), ir.IntType(128)


def _instruction(signature: Signature, emit: Callable[..., ir.Value]) -> _Typed:
    """Define an intrinsic whose code is emitted by `emit(builder, *arguments)`."""
    return signature, lambda context, builder, _, arguments: emit(builder, *arguments)


def _at_index(signature: Signature, emit: Callable[..., ir.Value]) -> _Typed:
    """Define an intrinsic whose first two arguments are an array and an index, with no result.

    `emit` receives the builder, the address of `array[index]`, and any further arguments.
    """

    def generate(
        context: BaseContext, builder: ir.IRBuilder, _: object, values: list[ir.Value]
    ) -> ir.Value:
        array = context.make_array(signature.args[0])(context, builder, values[0])
        emit(builder, builder.gep(array.data, [values[1]]), *values[2:])
        return context.get_dummy_value()

    return signature, generate


def _multiply_high(typing: object, left: types.Type, right: types.Type) -> _Typed:
    """Return the top 64 bits of the 128-bit product of two unsigned words."""

    def emit(builder: ir.IRBuilder, *factors: ir.Value) -> ir.Value:
        product = builder.mul(*(builder.zext(value, _I128) for value in factors))
        return builder.trunc(builder.lshr(product, _I128(64)), _I64)

    return _instruction(types.uint64(types.uint64, types.uint64), emit)


def _float_bits(typing: object, value: types.Type) -> _Typed:
    """Return a double's bit pattern, which for non-negative doubles rises with the value."""
    return _instruction(types.int64(types.float64), lambda ops, x: ops.bitcast(x, _I64))


def _bits_float(typing: object, bits: types.Type) -> _Typed:
    """Return the double that has the given bit pattern."""
    return _instruction(types.float64(types.int64), lambda ops, x: ops.bitcast(x, ir.DoubleType()))


def _leading_zeros(typing: object, value: types.Type) -> _Typed:
    """Count the zero bits above a word's highest set bit. The word 0 has 64."""
    return _instruction(types.int64(types.uint64), lambda ops, x: ops.ctlz(x, cgutils.false_bit))


def _trailing_zeros(typing: object, value: types.Type) -> _Typed:
    """Count the zero bits below a word's lowest set bit. The word 0 has 64."""
    return _instruction(types.int64(types.uint64), lambda ops, x: ops.cttz(x, cgutils.false_bit))


def _store_word(typing: object, array: types.Type, index: types.Type, value: types.Type) -> _Typed:
    """Write a word's eight bytes, lowest first, at any position of a byte array."""

    def emit(builder: ir.IRBuilder, address: ir.Value, bits: ir.Value) -> None:
        builder.store(bits, builder.bitcast(address, _I64.as_pointer()), align=1)

    return _at_index(types.void(array, types.int64, types.uint64), emit)


def _prefetch(typing: object, array: types.Type, index: types.Type) -> _Typed:
    """Start fetching `array[index]` into the CPU's cache."""

    def emit(builder: ir.IRBuilder, address: ir.Value) -> None:
        shape = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, _I32, _I32, _I32])
        function = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        read, keep_close, data = _I32(0), _I32(3), _I32(1)
        builder.call(
            function, [builder.bitcast(address, cgutils.voidptr_t), read, keep_close, data]
        )

    return _at_index(types.void(array, types.int64), emit)


multiply_high = cast(Callable[[Word, Word], Word], intrinsic(_multiply_high))
float_bits = cast(Callable[[float], int], intrinsic(_float_bits))
bits_float = cast(Callable[[int], float], intrinsic(_bits_float))
leading_zeros = cast(Callable[[Word], int], intrinsic(_leading_zeros))
trailing_zeros = cast(Callable[[Word], int], intrinsic(_trailing_zeros))
store_word = cast(Callable[[Bytes, int, Word], None], intrinsic(_store_word))
prefetch = cast(Callable[[Numbers, int], None], intrinsic(_prefetch))
