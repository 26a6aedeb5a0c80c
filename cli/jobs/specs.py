"""WEIGHTS as it is typed: a file, a list, a distribution, a histogram or a graph's degrees."""

import difflib
import os
import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from edgerain.core import MAX_VERTICES
from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import counted
from edgerain.core.weights import distributions
from edgerain.core.weights.runs import Weights
from edgerain.formats.text.input_file import open_input
from edgerain.formats.text.reading import Loaded, Reading
from edgerain.formats.text.typed_numbers import parse_amount, parse_count


class Distribution(NamedTuple):
    build: Callable[..., Weights]
    example: str  # names every key that it needs
    takes_max: bool = False


DISTRIBUTIONS = {
    "powerlaw": Distribution(distributions.powerlaw, "n=1e6,exponent=2.5,mean=16", True),
    "constant": Distribution(distributions.constant, "n=1e6,mean=16"),
    "exponential": Distribution(distributions.exponential, "n=1e6,mean=16", True),
    "lognormal": Distribution(distributions.lognormal, "n=1e6,mean=16,sigma=1", True),
    "uniform": Distribution(distributions.uniform, "n=1e6,low=2,high=30"),
}
_READERS = ("histogram", "degrees")
_KINDS = ["list", *DISTRIBUTIONS, *_READERS]


def split_spec(spec: str) -> tuple[str, str]:
    """The kind of WEIGHTS (empty for a weight file) and what follows it."""
    kind, colon, rest = spec.partition(":")
    if colon and kind in _KINDS:
        return kind, rest
    if not os.path.lexists(spec) and (spec in _KINDS or re.fullmatch(r"[\w-]+:.*", spec)):
        raise InputError(
            f"'{spec}' is neither a file nor a form of WEIGHTS.{_suggestion(kind, _KINDS, ':')} "
            f"The forms are {' '.join(f'{each}:' for each in _KINDS)}"
        )
    return "", spec


def load_weights(spec: str, reading: Reading) -> Loaded:
    kind, rest = split_spec(spec)
    if kind in ("", *_READERS):
        loaded = _read_file(kind, os.path.expanduser(rest), reading)
    else:
        loaded = Loaded([_parse_list(rest) if kind == "list" else _parse_distribution(kind, rest)])
    for side in loaded.sides:
        if not side.total < 1e300:
            raise InputError(f"the weights of {spec} add up to more than 1e300. Scale them down")
    return loaded


def _read_file(kind: str, path: str, reading: Reading) -> Loaded:
    """Readers are imported only now: a run from a distribution needs none, nor Arrow."""
    if not path:
        raise InputError(f"{kind}: needs a file, as in {kind}:FILE" if kind else "WEIGHTS is empty")
    if kind == "degrees":
        from edgerain.formats.degrees.files import read_dataset_degrees, read_degrees

        if os.path.isdir(path):
            return read_dataset_degrees(path, reading)
        read = read_degrees
    else:
        from edgerain.formats.tables.weights import read_histogram, read_weights

        read = read_histogram if kind else read_weights
    with open_input(path, reading) as file:
        return replace(read(file, reading), path=path, sha256=file.sha256(), sheet=file.sheet)


def _parse_list(items: str) -> Weights:
    if not items.strip():
        raise InputError("list: is empty. Type weights, as in list:4,1,6 or list:1000x2,10x50")
    values, counts = [], []
    for number, item in enumerate(items.split(","), 1):
        count, times, value = item.rpartition("x")
        counts.append(parse_count(count, f"list: the count in item {number}") if times else 1)
        values.append(parse_amount(value, f"list: the weight in item {number}"))
    if not 1 <= sum(counts) <= MAX_VERTICES:
        raise InputError(f"list: has {counted(sum(counts), 'vertex')}. Give 1 to {MAX_VERTICES:,}")
    return Weights.of(values, counts)


def _parse_distribution(kind: str, settings: str) -> Weights:
    build, example, takes_max = DISTRIBUTIONS[kind]
    needed = re.findall(r"(\w+)=", example)
    allowed = [*needed, "max"] if takes_max else needed
    typed: dict[str, str] = {}
    for setting in filter(str.strip, settings.split(",")):
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise InputError(f"{kind}: '{setting}' is not key=value. For example {kind}:{example}")
        if key not in allowed:
            hint = _suggestion(key, allowed, "=")
            raise InputError(f"{kind}: has no key '{key}'.{hint} Its keys are {', '.join(allowed)}")
        if key in typed:
            raise InputError(f"{kind}: has {key}= twice. Give it once")
        typed[key] = value
    if missing := [f"{key}=" for key in needed if key not in typed]:
        raise InputError(f"{kind}: needs {' and '.join(missing)}. For example {kind}:{example}")
    n = parse_count(typed.pop("n"), f"{kind}: n", 1, MAX_VERTICES)
    numbers = {key: parse_amount(value, f"{kind}: {key}", 1e280) for key, value in typed.items()}
    _check_parameters(kind, numbers)
    if "max" in numbers:
        numbers["cap"] = numbers.pop("max")
    return build(n, **numbers)


def _check_parameters(kind: str, numbers: dict[str, float]) -> None:
    exponent = numbers.get("exponent", 3.0)
    if exponent <= 1:
        raise InputError(f"{kind}: exponent must be above 1, not {exponent:g}")
    if exponent <= 2 and "max" not in numbers:
        raise InputError(
            f"{kind}: exponent={exponent:g} has no finite mean. Add max= to cut it off"
        )
    if "max" in numbers and numbers["max"] <= numbers["mean"]:
        raise InputError(f"{kind}: max={numbers['max']:g} must be above mean={numbers['mean']:g}")
    if numbers.get("low", 0) > numbers.get("high", 0):
        raise InputError(f"{kind}: low={numbers['low']:g} is above high={numbers['high']:g}")


def _suggestion(typed: str, known: list[str], sign: str) -> str:
    close = difflib.get_close_matches(typed.lower(), known, 1)
    return f" Did you mean {close[0]}{sign}?" if close else ""
