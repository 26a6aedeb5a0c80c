"""Building typed values from a manifest's JSON, which may be damaged and so is checked.

Pydantic could do this, but it takes 0.1 s to set up, which is a fifth of a small run.
"""

import math
import typing
from collections.abc import Mapping
from typing import TypeAlias, TypeVar

from edgerain.core.values.errors import InputError
from edgerain.core.values.shape import OPTIONAL_KEYS

Record: TypeAlias = Mapping[str, object]
Value = TypeVar("Value")


def from_record(kind: type[Value], record: Record) -> Value:
    """Build the dataclass `kind` from a mapping of its fields' names to their values.

    `InputError` is raised for an unknown name, a value of the wrong type, or a float that is not
    finite.
    """
    hints = typing.get_type_hints(kind)
    for name, value in record.items():
        allowed = typing.get_args(hints.get(name)) or (hints.get(name),)
        fits = type(value) in allowed or (type(value) is int and float in allowed)
        if not fits or (isinstance(value, float) and not math.isfinite(value)):
            raise wrong_field(name, value)
    return kind(**record)


def from_manifest(kind: type[Value], manifest: Record) -> Value:
    """Build `kind`, a `Shape` or a `WriteOptions`, from the manifest's keys of the same names."""
    whole = {**OPTIONAL_KEYS, "names": False, **manifest}
    return from_record(kind, {name: whole.get(name) for name in typing.get_type_hints(kind)})


def wrong_field(name: str, value: object) -> InputError:
    """Return the error for a manifest's key that is unknown or holds the wrong type."""
    return InputError(f"its '{name}' is unknown or has the wrong type: {value!r:.40}")
