"""The record of all that was guessed about one input file."""

import functools
import types
import typing
from collections.abc import Callable, Mapping
from typing import Annotated, Literal, TypeAlias, TypeVar

from edgerain.core.values.errors import InputError

Decision = TypeVar("Decision")

# A manifest is not trusted, and a reader may make a list with an item for each column or line.
_LARGEST_NUMBER = 2**28

# These types carry the test that a recorded value must pass, in place of that limit.
LargeNumber: TypeAlias = Annotated[int, lambda value: type(value) is int and 0 <= value < 2**63]
Character: TypeAlias = Annotated[
    str, lambda value: type(value) is str and len(value) == 1 and value < "\u0100"
]


class Reading:
    """The decisions about how one file is read, such as its format and its delimiter.

    `record` has each decision as JSON values, by its key. Lines are counted from 1 there, and
    columns from 0.

    Args:
        name: The file's name, for messages.
        recorded: The `record` of an earlier reading of the same file, from a manifest, or None.
    """

    def __init__(self, name: str, recorded: Mapping[str, object] | None = None) -> None:
        self._name = name
        # A replay keeps every decision, even one that only another's guess asked for.
        self.record: dict[str, object] = dict(recorded or {})

    def decide(self, key: str, kind: object, guess: Callable[[], Decision]) -> Decision:
        """Return the decision that is recorded under `key`, or else make it by calling `guess`.

        A decision is made only once for a file. Since a replay does not call `guess`, that function
        must do nothing that the reading needs, though it may add notes and warnings or raise.

        Args:
            key: The decision's name in the manifest. It must never change.
            kind: The decision's type, built from bool, int (0 or more), str, None, Literal, tuple,
                list, NamedTuple, `LargeNumber` and `Character`.
                Use a Literal for any text that selects code.
            guess: A function that works the decision out from the file and the user's options.

        Raises:
            InputError: The manifest has a value of another type under this key.
        """
        if key not in self.record:
            self.record[key] = _as_json(guess())
        try:
            return typing.cast(Decision, _from_json(self.record[key], kind))
        except TypeError as error:
            raise InputError(
                f"the manifest is damaged: the '{key}' that it records for {self._name} cannot be "
                f"{self.record[key]!r:.60}"
            ) from error


def _as_json(value: object) -> object:
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return dict(zip(value._fields, map(_as_json, value), strict=True))
    return list(map(_as_json, value)) if isinstance(value, tuple | list) else value


def _from_json(value: object, kind: object) -> object:
    """Return a JSON value as the type `kind`. Raise TypeError if it is not of that type."""
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin in (typing.Union, types.UnionType):
        if value is None and type(None) in parts:
            return None
        (only,) = (part for part in parts if part is not type(None))
        return _from_json(value, only)
    if origin in (tuple, list) and isinstance(value, list):
        kinds = parts[:1] * len(value) if origin is list or parts[-1] is ... else parts
        if len(kinds) == len(value):
            return origin(map(_from_json, value, kinds))
    elif isinstance(kind, type) and issubclass(kind, tuple) and isinstance(value, dict):
        fields = _fields_of(kind)
        if value.keys() <= fields.keys():  # A field that was added later has its default.
            return kind(**{name: _from_json(each, fields[name]) for name, each in value.items()})
    elif _is_allowed(value, kind):
        return value
    raise TypeError(value)


def _is_allowed(value: object, kind: object) -> bool:
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin in (Literal, Annotated):
        return bool(value in parts if origin is Literal else parts[1](value))
    is_in_range = not isinstance(value, int) or 0 <= value <= _LARGEST_NUMBER
    return kind in (bool, int, str) and type(value) is kind and is_in_range


@functools.cache
def _fields_of(kind: type) -> dict[str, object]:
    return typing.get_type_hints(kind, include_extras=True)
