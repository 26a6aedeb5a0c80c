"""A caller's numbers and labels, checked and copied. None is misread in silence."""

import math
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from itertools import combinations
from numbers import Integral, Real

import numpy as np

from edgerain.core.values.arrays import Floats, Ints, Numbers
from edgerain.core.values.errors import InputError


def is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def as_amount(value: object, name: str) -> float:
    """A finite number, 0 or more."""
    try:
        number = float(value) if is_number(value) else math.nan  # type: ignore[arg-type]
    except OverflowError:
        number = math.inf
    if not 0 <= number < math.inf:
        raise InputError(f"`{name}` must be a finite number, 0 or more, not {value!r:.40}")
    return abs(number)


def as_count(value: object, name: str, least: int, most: float) -> int:
    """A whole number, which may be given as 1e6."""
    is_float = isinstance(value, float | np.floating) and value % 1 == 0
    if is_number(value) and (isinstance(value, Integral) or is_float):
        count: int = int(value)  # type: ignore[call-overload]
        if least <= count <= most:
            return count
    raise InputError(
        f"`{name}` must be a whole number from {least:,} to {most:,}, not {value!r:.40}"
    )


def as_array(given: object, name: str, dimensions: int = 1) -> Numbers:
    if isinstance(given, Mapping | Set | str | bytes):
        raise InputError(
            f"`{name}` must be in the order of the vertices, as a list or an array is. "
            f"It is a {type(given).__name__}" + ": give its values" * isinstance(given, Mapping)
        )
    if callable(getattr(given, "degree", None)):
        raise InputError(
            f"`{name}` is a graph. Give a number for each vertex, such as "
            "[d for _, d in graph.degree()] in NetworkX, or graph.degree() in igraph"
        )
    if np.ma.is_masked(given):
        raise InputError(f"`{name}` has masked entries. Fill them in")
    try:
        array = _listed(given)
    except InputError:
        raise
    except (ValueError, TypeError) as error:
        raise InputError(f"`{name}` cannot be made an array ({error})") from error
    if array.ndim == 2 and dimensions == array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != dimensions:
        wanted = "one column" if dimensions == 1 else "a matrix"
        raise InputError(f"`{name}` must be {wanted}, and has the shape {array.shape}")
    if not array.size:
        raise InputError(f"`{name}` is empty")
    return array


def as_numbers(given: object, name: str, dimensions: int = 1) -> Floats:
    """Finite, and 0 or more."""
    array = as_array(given, name, dimensions)
    if array.dtype.kind == "O":
        for place in (k for k, each in enumerate(array.flat) if not is_number(each)):
            as_amount(array.flat[place], _place(name, array, place))
    elif array.dtype.kind not in "iuf":
        raise InputError(f"`{name}` holds {array.dtype}, not numbers. Convert it to float")
    try:
        with np.errstate(over="ignore"):
            numbers = np.array(array, np.float64, order="C")
    except OverflowError as error:
        raise InputError(f"`{name}` has a number above 1e308. Scale them down") from error
    if not 0 <= numbers.min() <= numbers.max() < np.inf:
        place = int(np.argmin(np.isfinite(numbers) & (numbers >= 0)))
        as_amount(float(numbers.flat[place]), _place(name, array, place))
    return numbers


def as_ids(given: object, vertices: int) -> Ints:
    ids = _listed(given)
    if ids.size and (ids.dtype.kind not in "iu" or not 0 <= ids.min() <= ids.max() < vertices):
        raise InputError(f"ids must be whole numbers from 0 to {vertices - 1:,}")
    return ids.astype(np.int64)


def as_labels(given: object, name: str) -> tuple[Ints, list[str]]:
    """Each vertex's community, and their names, in the order that a file's would have: ascending
    if all are whole numbers, and else that of their first vertices."""
    array = as_array(given, name)
    if array.dtype.kind in "iu":
        distinct, labels = np.unique(array, return_inverse=True)
        return labels.astype(np.int64), list(map(str, distinct.tolist()))
    places: dict[str, int] = {}
    labels = np.empty(len(array), np.int64)
    for vertex, label in enumerate(array.tolist()):
        if (text := str(label)) in ("None", "nan", "<NA>", "NaT") and not isinstance(label, str):
            raise InputError(f"`{name}[{vertex}]` is missing. Give every vertex a label")
        labels[vertex] = places.setdefault(text, len(places))
    names = list(places)
    if None in (values := list(map(_whole_value, names))):
        return labels, names
    _, firsts, ranks = np.unique(np.array(values), return_index=True, return_inverse=True)
    return ranks[labels].astype(np.int64), [str(values[first]) for first in firsts]


def labels_along(given: object, axis: str) -> list[str] | None:
    """The `index` or the `columns` of something from pandas."""
    labels = getattr(given, axis, None)
    return list(map(str, labels)) if isinstance(labels, Iterable) else None


def refuse_other_orders(columns: Mapping[str, object]) -> None:
    """Columns are matched by position, which is wrong where their indexes say otherwise."""
    indexes = {name: getattr(column, "index", None) for name, column in columns.items()}
    listed = [(name, index) for name, index in indexes.items() if isinstance(index, Iterable)]
    for (first, index), (name, other) in combinations(listed, 2):
        if not np.array_equal(np.asarray(index), np.asarray(other)) and set(index) & set(other):
            raise InputError(
                f"`{first}` and `{name}` share labels of their indexes, in different orders. "
                "Give both one index with reindex, or match them by position with to_numpy"
            )


def _listed(given: object) -> Numbers:
    """NumPy would take a generator for one object."""
    if isinstance(given, Iterable) and not hasattr(given, "__array__"):
        return np.asarray(list(given))
    return np.asarray(given)


def _whole_value(text: str) -> int | None:
    try:
        number = Decimal(text)
        return int(number) if abs(number) < 2**63 and not number % 1 and "_" not in text else None
    except ArithmeticError:
        return None


def _place(name: str, array: Numbers, place: int) -> str:
    return f"{name}[{', '.join(map(str, np.unravel_index(place, array.shape)))}]"
