"""Laws as they are typed: of a contact's lifetime, an edge's weight and a hyperedge's size.

`option` is what the caller's user knows each by.
"""

from edgerain.core.models.events.parameters import LONGEST_TIME, Lifetime
from edgerain.core.values.edge_weights import FORMS, KEYS, LARGEST, EdgeWeights
from edgerain.core.values.errors import InputError
from edgerain.core.values.typed_numbers import parse_amount, parse_count


def parse_lifetime(text: str, option: str) -> Lifetime:
    kind, _, amount = text.partition(":")
    if kind not in ("fixed", "exponential") or not amount:
        raise InputError(f"{option} must look like fixed:0.1 or exponential:0.1, not '{text}'")
    length = parse_amount(amount, option, LONGEST_TIME)
    return Lifetime(fixed=length) if kind == "fixed" else Lifetime(mean=length)


def parse_edge_weights(text: str, option: str) -> EdgeWeights:
    """Each value stands in the place of its key, or is named by it."""
    kind, _, rest = text.partition(":")
    items, keys = [item.rpartition("=") for item in rest.split(",") if rest], KEYS.get(kind, ())
    typed = {name.strip() or key: value for key, (name, _, value) in zip(keys, items, strict=False)}
    if kind not in KEYS or len(items) != len(keys) or typed.keys() != set(keys):
        raise InputError(f"{option} must look like {FORMS}, not '{text}'")
    values = (parse_amount(typed[key], f"{option} {kind}: {key}", LARGEST) for key in keys)
    return EdgeWeights(kind, *values)


def parse_sizes(text: str, option: str) -> tuple[list[int], list[float]]:
    """The sizes of 2:0.5,3:0.5, and their shares."""
    items = [item.partition(":") for item in text.split(",")]
    sizes = [parse_count(size, f"{option}: a size", 1) for size, _, _ in items]
    return sizes, [parse_amount(q, f"{option}: a share", 1e18) if c else 1.0 for _, c, q in items]
