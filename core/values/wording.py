"""Numbers and names as they stand in messages."""

import re
from collections.abc import Iterable

_PLURALS = {
    "vertex": "vertices",
    "community": "communities",
    "entry": "entries",
    "class": "classes",
}
_CONTROLS = re.compile("[\\x00-\\x1f\\x7f-\\x9f\\u2028-\\u202e\\u2066-\\u2069\\ud800-\\udfff]")


def figure(number: float) -> str:
    """With as many decimals as a reader wants: 4.05, 879.2, 15,822,714."""
    if number >= 1e15 or 0 < number < 0.01:
        return f"{number:.3g}"
    text = f"{number:,.{0 if number >= 1e6 else 1 if number >= 100 else 2}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def quantity(number: int, noun: str) -> str:
    """1 edge, 2,500 edges."""
    return f"{number:,} {noun if number == 1 else _PLURALS.get(noun, noun + 's')}"


def suggestion(typed: str, known: Iterable[str], sign: str = "") -> str:
    import difflib

    close = difflib.get_close_matches(typed.lower(), known, 1)
    return f" Did you mean {close[0]}{sign}?" if close else ""


def printable(text: str) -> str:
    """With escapes for what would move a terminal's cursor, or turn its text round."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)
