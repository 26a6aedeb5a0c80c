"""Just enough of Thrift's compact protocol to write Parquet's page headers and footer."""

from collections.abc import Sequence
from typing import NamedTuple

_TRUE, _FALSE, _I32, _I64, _BINARY, _LIST, _STRUCT = 1, 2, 5, 6, 8, 9, 12


class Value(NamedTuple):
    """An encoded value, with Thrift's code for its type."""

    type: int
    data: bytes


def varint(number: int) -> bytes:
    """Encode a number that is 0 or more in groups of seven bits, lowest first."""
    groups = [(number >> shift) & 127 for shift in range(0, max(number.bit_length(), 1), 7)]
    return bytes([*(group | 128 for group in groups[:-1]), groups[-1]])


def flag(value: bool) -> Value:
    """Encode a boolean field, whose value is held in its type code."""
    return Value(_TRUE if value else _FALSE, b"")


def i32(number: int) -> Value:
    """Encode a 32-bit integer. It must be 0 or more, so that zigzag encoding just doubles it."""
    return Value(_I32, varint(2 * number))


def i64(number: int) -> Value:
    """Encode a 64-bit integer, which must be 0 or more."""
    return Value(_I64, varint(2 * number))


def binary(content: bytes | str) -> Value:
    """Encode bytes, or a string as UTF-8."""
    data = content.encode() if isinstance(content, str) else content
    return Value(_BINARY, varint(len(data)) + data)


def listed(items: Sequence[Value]) -> Value:
    """Encode a list of values of one type."""
    item_type = items[0].type if items else _STRUCT
    head = bytes([min(len(items), 15) << 4 | item_type])
    length = varint(len(items)) if len(items) >= 15 else b""
    return Value(_LIST, head + length + b"".join(item.data for item in items))


def struct(fields: dict[int, Value]) -> Value:
    """Encode a struct from its fields by number. The numbers must rise in steps of at most 15."""
    parts, previous = [], 0
    for number, value in fields.items():
        parts += [bytes([(number - previous) << 4 | value.type]), value.data]
        previous = number
    return Value(_STRUCT, b"".join([*parts, b"\0"]))
