"""Parsers for numbers as people type them in arguments, such as 1e6, 1M or 2^20."""

import math
import re
from decimal import Context, Decimal

from edgerain.core.values.errors import InputError

_DECIMAL = r"[+-]?(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][+-]?\d{1,4})?"
_TYPED = re.compile(rf"({_DECIMAL})(?:([kKMGBT])|\^([+-]?\d{{1,4}}))?", re.ASCII)
_SUFFIXES = {"k": 3, "K": 3, "M": 6, "G": 9, "B": 9, "T": 12}


def _parse_decimal(text: str) -> Decimal | None:
    """Return the value of text such as 2.5, 1e6, 1M or 2^20, or None if it is not a number."""
    match = _TYPED.fullmatch(text.strip())
    if not match:
        return None
    number, suffix, power = Decimal(match[1]), match[2], match[3]
    try:
        if power:
            return Context(28).power(number, int(power))
        return Context(28).scaleb(number, _SUFFIXES[suffix]) if suffix else number
    except ArithmeticError:
        return None


def parse_count(text: str, what: str, least: int = 0, most: int = 2**63 - 1) -> int:
    """Parse a whole number that is typed as 1000000, 1e6, 1_000_000, 1M or 2^20.

    Any other text, or a number outside `least` to `most`, raises an `InputError` whose message
    calls the number `what`.
    """
    number = _parse_decimal(text)
    if number is None or number != number.to_integral_value():
        raise InputError(
            f"{what} must be a whole number such as 1000, 1e6 or 2^20, not '{text.strip()}'"
        )
    if not least <= number <= most:
        raise InputError(f"{what} must be from {least:,} to {most:,}, not '{text.strip()}'")
    return int(number)


def parse_amount(text: str, what: str, most: float = math.inf) -> float:
    """Parse a finite number from 0 to `most`, which may be typed as 2.5, 1e6, 1M or 2^20.

    Any other text raises an `InputError` whose message calls the number `what`.
    """
    number = _parse_decimal(text)
    if number is None or not 0 <= float(number) <= most or math.isinf(float(number)):
        span = "a finite number, 0 or more" if math.isinf(most) else f"a number from 0 to {most:g}"
        raise InputError(f"{what} must be {span}, not '{text.strip()}'")
    return abs(float(number))
