"""Parsers for weights that are typed as text, such as "list:4,1,6" or "constant:n=1e6,mean=16".

The text is a kind, a colon and the kind's settings. Sizes of communities are typed the same way.
"""

import operator
import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from edgerain.core import MAX_VERTICES
from edgerain.core.values.arrays import Ints
from edgerain.core.values.errors import InputError
from edgerain.core.values.typed_numbers import parse_amount, parse_count
from edgerain.core.values.wording import quantity, suggestion
from edgerain.core.weights import distributions
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.sizes import power_sizes

Value = TypeVar("Value")


class Distribution(NamedTuple):
    """A distribution of weights that can be typed by name, with the keys that it takes."""

    build: Callable[..., Weights]  # makes the weights from n and the other settings
    example: str  # settings for error messages; the keys in them are the required ones
    takes_max: bool = False  # whether the optional key `max` may cut off the upper tail


DISTRIBUTIONS = {
    "powerlaw": Distribution(distributions.powerlaw, "n=1e6,exponent=2.5,mean=16", True),
    "constant": Distribution(distributions.constant, "n=1e6,mean=16"),
    "exponential": Distribution(distributions.exponential, "n=1e6,mean=16", True),
    "lognormal": Distribution(distributions.lognormal, "n=1e6,mean=16,sigma=1", True),
    "uniform": Distribution(distributions.uniform, "n=1e6,low=2,high=30"),
}
_ARGUMENTS = {"min": "low", "max": "cap"}  # the keys that `build` knows by another name
_SIZES_EXAMPLE = "exponent=1,min=20,max=100"
KINDS = ("list", *DISTRIBUTIONS)


def parse_weights(kind: str, rest: str) -> Weights:
    """Return the weights that a typed list or distribution describes.

    `kind` is one of `KINDS`, and `rest` is the text that follows the kind and its colon.
    """
    return _parse_list(rest) if kind == "list" else _parse_distribution(kind, rest)


def refuse_huge_sum(weights: Weights, what: str) -> None:
    """Raise an `InputError`, which names the source `what`, if the weights' sum exceeds 1e300."""
    if not weights.total < 1e300:
        raise InputError(f"the weights of {what} add up to more than 1e300. Scale them down")


def _parse_list(items: str) -> Weights:
    """Return the weights of a list such as "4,1000x2", in which 1000x2 is 1,000 weights of 2."""
    if not items.strip():
        raise InputError("list: is empty. Type weights, as in list:4,1,6 or list:1000x2,10x50")
    values, counts = _parse_repeated_items(items, "list:", "weight", parse_amount)
    if not 1 <= sum(counts) <= MAX_VERTICES:
        raise InputError(f"list: has {quantity(sum(counts), 'vertex')}. Give 1 to {MAX_VERTICES:,}")
    return Weights.of(values, counts)


def _parse_repeated_items(
    items: str, what: str, noun: str, parse: Callable[[str, str], Value]
) -> tuple[list[Value], list[int]]:
    """Parse a list such as "4,1000x2", and return its values and how often each is repeated.

    `parse` reads one value. Error messages begin with `what`, and call a value a `noun`.
    """
    values, counts = [], []
    for number, item in enumerate(items.split(","), 1):
        count, times, value = item.rpartition("x")
        counts.append(parse_count(count, f"{what} the count in item {number}") if times else 1)
        values.append(parse(value, f"{what} the {noun} in item {number}"))
    return values, counts


def community_sizes(spec: str, vertices: int, option: str) -> Ints:
    """Return the size of each community, from a typed list or power law.

    `spec` is text such as "list:50x20,10x100" or "powerlaw:exponent=1,min=20,max=100". The sizes
    add up to `vertices`, or else an `InputError` is raised. Messages call the option `option`.
    """
    kind, _, rest = spec.partition(":")
    what = f"{option} {kind}:"
    if kind == "powerlaw":
        typed = _parse_settings(what, rest, _SIZES_EXAMPLE, ["exponent", "min", "max"])
        low = parse_count(typed["min"], f"{what} min", 1, MAX_VERTICES)
        high = parse_count(typed["max"], f"{what} max", low, MAX_VERTICES)
        exponent = parse_amount(typed["exponent"], f"{what} exponent", 1e3)
        try:
            return power_sizes(vertices, exponent, low, high)
        except InputError as error:
            raise InputError(f"{what} {error.message}") from error
    if kind != "list" or not rest.strip():
        raise InputError(
            f"{option} takes a number, each vertex's label, list:50x20,10x100 or "
            f"powerlaw:{_SIZES_EXAMPLE}, not '{spec}'"
        )
    parse_size = partial(parse_count, least=1, most=MAX_VERTICES)
    sizes, counts = _parse_repeated_items(rest, what, "size", parse_size)
    if (total := sum(map(operator.mul, sizes, counts))) != vertices:
        raise InputError(
            f"{what} the sizes add up to {total:,}, and the weights are of "
            f"{quantity(vertices, 'vertex')}. Make them agree"
        )
    return np.repeat(sizes, counts)


def _parse_distribution(kind: str, settings: str) -> Weights:
    """Return the weights of the named distribution, given settings such as "n=1e6,mean=16"."""
    build, example, takes_max = DISTRIBUTIONS[kind]
    allowed = re.findall(r"(\w+)=", example) + ["max"] * takes_max + ["min"] * (kind == "powerlaw")
    if kind == "powerlaw" and re.search(r"\bmin\s*=", settings):
        build, example = distributions.powerlaw_between, "n=1e6,exponent=2.5,min=5"
    typed = _parse_settings(f"{kind}:", settings, example, allowed)
    n = parse_count(typed.pop("n"), f"{kind}: n", 1, MAX_VERTICES)
    numbers = {key: parse_amount(value, f"{kind}: {key}", 1e280) for key, value in typed.items()}
    (_check_range if "min" in numbers else _check_parameters)(kind, numbers)
    return build(n, **{_ARGUMENTS.get(key, key): value for key, value in numbers.items()})


def _parse_settings(what: str, settings: str, example: str, allowed: list[str]) -> dict[str, str]:
    """Split text such as "n=1e6,mean=16" into a dictionary from each key to its value's text.

    Only the `allowed` keys may be given, and every key of `example` must be. Error messages begin
    with `what`.
    """
    typed: dict[str, str] = {}
    for setting in filter(str.strip, settings.split(",")):
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise InputError(f"{what} '{setting}' is not key=value. For example {what}{example}")
        if key not in allowed:
            hint = suggestion(key, allowed, "=")
            raise InputError(f"{what} has no key '{key}'.{hint} Its keys are {', '.join(allowed)}")
        if key in typed:
            raise InputError(f"{what} has {key}= twice. Give it once")
        typed[key] = value
    if missing := [f"{key}=" for key in re.findall(r"(\w+)=", example) if key not in typed]:
        raise InputError(f"{what} needs {' and '.join(missing)}. For example {what}{example}")
    return typed


def _check_range(kind: str, numbers: dict[str, float]) -> None:
    """Raise an `InputError` if the settings of a power law that has a `min` are inconsistent."""
    if "mean" in numbers:
        raise InputError(f"{kind}: min= stands in place of mean=. Give one of them")
    if not numbers["min"]:
        raise InputError(f"{kind}: min must be above 0")
    if "max" not in numbers:
        _check_parameters(kind, numbers)
    elif numbers["max"] < numbers["min"]:
        raise InputError(f"{kind}: min={numbers['min']:g} is above max={numbers['max']:g}")


def _check_parameters(kind: str, numbers: dict[str, float]) -> None:
    """Raise an `InputError` if a distribution's exponent, mean and bounds are inconsistent."""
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
