"""Helpers that format numbers and names for messages."""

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
    """Format a number with fewer decimals the larger it is, as in 4.05, 879.2 and 15,822,714."""
    if number >= 1e15 or 0 < number < 0.01:
        return f"{number:.3g}"
    text = f"{number:,.{0 if number >= 1e6 else 1 if number >= 100 else 2}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def quantity(number: int, noun: str) -> str:
    """Return a count with its noun in the singular or plural, as in "1 edge" or "2,500 edges"."""
    return f"{number:,} {noun if number == 1 else _PLURALS.get(noun, noun + 's')}"


def suggestion(typed: str, known: Iterable[str], sign: str = "") -> str:
    """Return " Did you mean ...?" with the known word nearest to `typed`, or "" if none is near.

    `sign` is put after the suggested word, as the "=" is in "Did you mean max=?".
    """
    import difflib

    close = difflib.get_close_matches(typed.lower(), known, 1)
    return f" Did you mean {close[0]}{sign}?" if close else ""


def printable(text: str) -> str:
    """Escape the characters that would move a terminal's cursor or reverse its text's direction."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)
