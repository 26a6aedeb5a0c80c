"""Parsers for the distributions of a contact's lifetime, an edge's weight and a hyperedge's size.

Each parser takes `option`, the name by which its error messages call the text.
"""

from edgerain.core.models.events.parameters import LONGEST_TIME, Lifetime
from edgerain.core.values.edge_weights import FORMS, KEYS, LARGEST, EdgeWeights
from edgerain.core.values.errors import InputError
from edgerain.core.values.typed_numbers import parse_amount, parse_count


def parse_lifetime(text: str, option: str) -> Lifetime:
    """Parse the distribution of a contact's lifetime, such as fixed:0.1 or exponential:0.1."""
    kind, _, amount = text.partition(":")
    if kind not in ("fixed", "exponential") or not amount:
        raise InputError(f"{option} must look like fixed:0.1 or exponential:0.1, not '{text}'")
    length = parse_amount(amount, option, LONGEST_TIME)
    return Lifetime(fixed=length) if kind == "fixed" else Lifetime(mean=length)


def parse_edge_weights(text: str, option: str) -> EdgeWeights:
    """Parse the distribution of the edge weights, such as uniform:0,1 or uniform:max=1,min=0.

    Each value is given by its position or by its name.
    """
    kind, _, rest = text.partition(":")
    items, keys = [item.rpartition("=") for item in rest.split(",") if rest], KEYS.get(kind, ())
    typed = {name.strip() or key: value for key, (name, _, value) in zip(keys, items, strict=False)}
    if kind not in KEYS or len(items) != len(keys) or typed.keys() != set(keys):
        raise InputError(f"{option} must look like {FORMS}, not '{text}'")
    values = (parse_amount(typed[key], f"{option} {kind}: {key}", LARGEST) for key in keys)
    return EdgeWeights(kind, *values)


def parse_sizes(text: str, option: str) -> tuple[list[int], list[float]]:
    """Parse a mix of hyperedge sizes, such as 2:0.5,3:0.5, into the sizes and their shares.

    A size that is given without a share has the share 1.
    """
    items = [item.partition(":") for item in text.split(",")]
    sizes = [parse_count(size, f"{option}: a size", 1) for size, _, _ in items]
    return sizes, [parse_amount(q, f"{option}: a share", 1e18) if c else 1.0 for _, c, q in items]
