"""Numbers as they stand in messages."""


def figure(number: float) -> str:
    """With as many decimals as a reader wants: 4.05, 879.2, 15,822,714."""
    if number >= 1e15 or 0 < number < 0.01:
        return f"{number:.3g}"
    text = f"{number:,.{0 if number >= 1e6 else 1 if number >= 100 else 2}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def counted(number: int, noun: str, plural: str = "") -> str:
    """1 edge, 2,500 edges."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
