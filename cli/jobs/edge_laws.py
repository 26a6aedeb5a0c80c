"""What is drawn for each edge, as it is typed: a contact's lifetime, and an edge's weight."""

from edgerain.core.models.events.parameters import LONGEST_TIME, Lifetime
from edgerain.core.values.edge_weights import FORMS, KEYS, LARGEST, EdgeWeights
from edgerain.core.values.errors import InputError
from edgerain.formats.text.typed_numbers import parse_amount


def parse_lifetime(text: str) -> Lifetime:
    kind, _, amount = text.partition(":")
    if kind not in ("fixed", "exponential") or not amount:
        raise InputError(f"--lifetime must look like fixed:0.1 or exponential:0.1, not '{text}'")
    length = parse_amount(amount, "--lifetime", LONGEST_TIME)
    return Lifetime(fixed=length) if kind == "fixed" else Lifetime(mean=length)


def parse_edge_weights(text: str) -> EdgeWeights:
    """Each value stands in the place of its key, or is named by it."""
    kind, _, rest = text.partition(":")
    items, keys = [item.rpartition("=") for item in rest.split(",") if rest], KEYS.get(kind, ())
    typed = {name.strip() or key: value for key, (name, _, value) in zip(keys, items, strict=False)}
    if kind not in KEYS or len(items) != len(keys) or typed.keys() != set(keys):
        raise InputError(f"--edge-weights must look like {FORMS}, not '{text}'")
    values = (parse_amount(typed[key], f"--edge-weights {kind}: {key}", LARGEST) for key in keys)
    return EdgeWeights(kind, *values)
