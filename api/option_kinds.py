"""The kinds of value that an option can take, and how each is read from text or from Python.

The command line gives text, such as `1e6` or `2^20`. A kind's `parse` turns that text into the
value that a Python caller would give, and its `convert` checks such a value. The command's values
pass through both, so the two front ends accept the same things. This module needs no NumPy, because
`--help` loads it.
"""

import math
import operator
import os
import re
import secrets
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from numbers import Integral, Real
from typing import ClassVar, NamedTuple

from edgerain.core import MAX_SHARDS
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.core.values.typed_numbers import parse_amount, parse_count

MAX_SEED, MAX_SEEDS = 2**64 - 1, 10**6
_DELIMITER_NAMES = {"space": " ", "tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";"}


def is_number(value: object) -> bool:
    """Return whether the value is a real number of any type. True and False do not count."""
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def as_amount(value: object, what: str, most: float = math.inf) -> float:
    """Return the value as a finite float from 0 to `most`. `what` names it in the error."""
    try:
        number = float(value) if is_number(value) else math.nan  # type: ignore[arg-type]
    except OverflowError:
        number = math.inf
    if not 0 <= number <= most or math.isinf(number):
        span = "a finite number, 0 or more" if math.isinf(most) else f"a number from 0 to {most:g}"
        raise InputError(f"{what} must be {span}, not {value!r:.40}")
    return abs(number)


def as_count(value: object, what: str, least: int, most: int) -> int:
    """Return the value as an int from `least` to `most`. A whole float, such as 1e6, is allowed."""
    count = None
    if is_number(value) and isinstance(value, Integral):
        count = operator.index(value)
    elif is_number(value) and isinstance(value, Real) and float(value).is_integer():
        count = int(float(value))
    if count is None or not least <= count <= most:
        raise InputError(
            f"{what} must be a whole number from {least:,} to {most:,}, not {value!r:.40}"
        )
    return count


def as_path(value: object, what: str) -> str:
    """Return a file's name as text, with a leading `~` replaced by the home folder."""
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{what} must be the name of a file, not {value!r:.40}")
    if not (path := os.fsdecode(value)):
        raise InputError(f"{what} is empty. Give the name of a file")
    return os.path.expanduser(path)


class Kind:
    """The type of an option's value, with its parsing and validation. This base is plain text."""

    # The types that a manifest's `job` may hold for such an option.
    stored_as: ClassVar[tuple[type, ...]] = (str,)

    def parse(self, text: str, name: str) -> object:
        """Return the Python value for the text that was typed after the option `name`."""
        return text

    def convert(self, value: object, name: str) -> object:
        """Check a Python value for the option `name`, and return it in its standard form."""
        return str(value)

    def as_parameter(self, value: object, name: str) -> object:
        """Turn a validated value into the object that a model's parameters store for option `name`.

        Most kinds return the value unchanged. A distribution's text is parsed here.
        """
        return value


class Flag(Kind):
    """A switch that is on or off."""

    stored_as = (bool,)

    def convert(self, value: object, name: str) -> bool:
        is_numpy_bool = getattr(value, "shape", None) == () and getattr(value, "dtype", "") == "?"
        if not (isinstance(value, bool) or is_numpy_bool):
            raise InputError(f"{option(name)} must be True or False, not {value!r:.40}")
        return bool(value)


class YesOrNo(Flag):
    """A switch with two flags, as `--header` and `--no-header`. With neither, it is worked out."""


@dataclass(frozen=True)
class Count(Kind):
    """A whole number from `least` to `most`."""

    least: int
    most: int
    stored_as = (int,)

    def parse(self, text: str, name: str) -> int:
        return parse_count(text, option(name), self.least, self.most)

    def convert(self, value: object, name: str) -> int:
        return as_count(value, option(name), self.least, self.most)


@dataclass(frozen=True)
class Amount(Kind):
    """A real number from 0 to `most`."""

    most: float
    stored_as = (int, float)

    def parse(self, text: str, name: str) -> float:
        return parse_amount(text, option(name), self.most)

    def convert(self, value: object, name: str) -> float:
        return as_amount(value, option(name), self.most)


class OneSeed(Kind):
    """A seed of 64 bits, or the word `random`, which draws one."""

    stored_as = (int,)

    def parse(self, text: str, name: str) -> int | str:
        what = f"{option(name)} (or 'random')"
        return text if text == "random" else parse_count(text, what, 0, MAX_SEED)

    def convert(self, value: object, name: str) -> int:
        if isinstance(value, str) and value == "random":
            return secrets.randbits(48)  # Every reader of JSON holds 48 bits exactly.
        return as_count(value, option(name), 0, MAX_SEED)


class ManySeeds(Kind):
    """Seeds and ranges of seeds, as in `1,5,10-20`. A seed that is repeated counts once."""

    def parse(self, text: str, name: str) -> list[int]:
        seeds: dict[int, None] = {}
        for item in text.split(","):
            if not (match := re.fullmatch(r"([^-]+)(?:-([^-]+))?", item)):
                raise InputError(f"{option(name)} must look like 0-999 or 1,5,10-20, not '{text}'")
            first = parse_count(match[1], f"a seed of {option(name)}", 0, MAX_SEED)
            what = f"in {option(name, item)}, the last"
            last = parse_count(match[2] or match[1], what, first, MAX_SEED)
            self._refuse_too_many(len(seeds) + last - first + 1, name)
            seeds |= dict.fromkeys(range(first, last + 1))
        return list(seeds)

    def convert(self, value: object, name: str) -> tuple[int, ...]:
        listed = self.parse(value, name) if isinstance(value, str) else value
        if not isinstance(listed, Iterable) or not (seeds := list(islice(listed, MAX_SEEDS + 1))):
            raise InputError(f"{option(name)} must hold some seeds, as range(100) does")
        self._refuse_too_many(len(seeds), name)
        what = f"a seed of {option(name)}"
        return tuple(dict.fromkeys(as_count(seed, what, 0, MAX_SEED) for seed in seeds))

    def _refuse_too_many(self, count: int, name: str) -> None:
        if count > MAX_SEEDS:
            raise InputError(
                f"{option(name)} takes {MAX_SEEDS:,} seeds at most. Share them among runs"
            )


class Shards(NamedTuple):
    """Some consecutive shards, the separately drawn pieces of a graph, and how many there are."""

    indices: range
    total: int


class SomeShards(Kind):
    """A choice of shards, the separately drawn pieces of a graph, counted from 0.

    It is `3/64` or `2-5/64` as text, and `(3, 64)` or `(range(2, 6), 64)` in Python.
    """

    def parse(self, text: str, name: str) -> Shards:
        if not (match := re.fullmatch(r"([^/-]+)(?:-([^/-]+))?/([^/]+)", text)):
            raise InputError(f"{option(name)} must look like 3/64 or 2-5/64, not '{text}'")
        total = parse_count(match[3], f"the N of {option(name)}", 1, MAX_SHARDS)
        place = f"in {option(name, text)}"
        first = parse_count(match[1], f"{place}, the shard", 0, total - 1)
        last = parse_count(match[2] or match[1], f"{place}, the last", first, total - 1)
        return Shards(range(first, last + 1), total)

    def convert(self, value: object, name: str) -> Shards:
        if not isinstance(value, tuple | list) or len(value) != 2:
            raise InputError(
                f"`{name}` must be an index and a count, as (3, 64), not {value!r:.40}"
            )
        index, total = value[0], as_count(value[1], f"`{name}[1]`", 1, MAX_SHARDS)
        is_range = isinstance(index, range) and index.step == 1 and len(index)
        ends = (index[0], index[-1]) if is_range else (index, index)
        first, last = (as_count(end, f"`{name}[0]`", 0, total - 1) for end in ends)
        return Shards(range(first, last + 1), total)


@dataclass(frozen=True)
class Law(Kind):
    """A distribution as text, such as `integer:1,255`. The manifest keeps the text as typed."""

    read: Callable[[str, str], object]  # It takes the text and a mention of the option.

    def as_parameter(self, value: object, name: str) -> object:
        return self.read(str(value), option(name))


class Delimiter(Kind):
    """The character between a table's cells, or its name."""

    def convert(self, value: object, name: str) -> str:
        return _DELIMITER_NAMES.get(str(value), str(value))


class Columns(Kind):
    """A column's name or its number from 1. Two columns are a pair, or text with a comma."""

    def convert(self, value: object, name: str) -> str:
        return ",".join(map(str, value)) if isinstance(value, tuple | list) else str(value)


class FileName(Kind):
    """The name of a file."""

    def convert(self, value: object, name: str) -> str:
        return as_path(value, option(name))


class Input(Kind):
    """An input of a model: text such as `list:4,1,6`, a file, or data in memory.

    The value is accepted as it is, and `jobs.sources` tells these apart.
    """

    def convert(self, value: object, name: str) -> object:
        return value


class Inputs(Input):
    """One input or several. On the command line the option is repeated for each."""


@dataclass(frozen=True)
class Option:
    """The declaration of one option: the type of its value, and its help.

    It has no name of its own. It annotates a key of a typed dictionary in `options.py`, and that
    key is its name.
    """

    kind: Kind
    group: str  # The heading under which `--help` lists it.
    metavar: str  # What stands for its value in `--help`. A switch has none.
    help: str  # Other options are named in backticks.
    short: str = ""  # A flag of one letter, such as `-o`.
    in_shell: bool = True  # False if only Python takes it.
