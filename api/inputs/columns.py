"""A caller's numbers and labels, checked and copied so that none is misread in silence."""

from collections.abc import Iterable, Mapping, Set, Sized
from decimal import Decimal
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from edgerain.core.values.arrays import Floats, Ints, Numbers
from edgerain.core.values.errors import InputError
from edgerain.option_kinds import as_amount, is_number


def as_array(given: object, name: str, dimensions: int = 1) -> Numbers:
    """Return the keyword `name` as a non-empty array, without looking at the type of its items."""
    if isinstance(given, Mapping | Set | str | bytes):
        raise InputError(
            f"`{name}` must be in the order of the vertices, as a list or an array is. "
            f"It is a {type(given).__name__}" + ": give its values" * isinstance(given, Mapping)
        )
    if callable(getattr(given, "degree", None)):
        raise InputError(
            f"`{name}` is a graph that cannot be used here. Give a value for each vertex, such as "
            "its degree"
        )
    if np.ma.is_masked(given):
        raise InputError(f"`{name}` has masked entries. Fill them in")
    array = _listed(given, name)
    if array.ndim == 2 and dimensions == array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != dimensions:
        wanted = "one column" if dimensions == 1 else "a matrix"
        advice = _advice_for_table(array) if dimensions == 1 and array.ndim == 2 else ""
        raise InputError(f"`{name}` must be {wanted}, and has the shape {array.shape}{advice}")
    if not array.size:
        raise InputError(f"`{name}` is empty")
    return array


def as_numbers(given: object, name: str, dimensions: int = 1) -> Floats:
    """Return the keyword `name` as a new array of floats that are finite and not negative."""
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
    """Return one vertex id or many as an array, after checking that each is below `vertices`."""
    ids = _listed(given, "ids")
    if ids.size and (ids.dtype.kind not in "iu" or not 0 <= ids.min() <= ids.max() < vertices):
        raise InputError(f"ids must be whole numbers from 0 to {vertices - 1:,}")
    return ids.astype(np.int64)


class Labels(NamedTuple):
    """The communities of the vertices."""

    numbers: Ints  # For each vertex, the number of its community.
    names: list[str]  # For each community, its label as text.
    given: list[object]  # For each community, its label as the user gave it.


def as_labels(given: object, name: str) -> Labels:
    """Number the communities in a column that has a label for each vertex.

    They are numbered as those of a file are: in ascending order if all labels are whole numbers,
    and otherwise in the order of their first vertices.
    """
    array = as_array(given, name)
    if array.dtype.kind in "iu":
        distinct, numbers = np.unique(array, return_inverse=True)
        own = distinct.tolist()
        return Labels(numbers.astype(np.int64), list(map(str, own)), own)
    if array.dtype.kind == "U" and isinstance(given, list | tuple):
        array = np.array(given, object).reshape(-1)  # NumPy has turned any NaN into a word.
    places: dict[str, int] = {}
    numbers, own = np.empty(len(array), np.int64), []
    for vertex, label in enumerate(array.tolist()):
        if (text := str(label)) in ("None", "nan", "<NA>", "NaT") and not isinstance(label, str):
            raise InputError(f"`{name}[{vertex}]` is missing. Give every vertex a label")
        numbers[vertex] = places.setdefault(text, len(places))
        if len(own) < len(places):
            own.append(label)
    names = list(places)
    if None in (values := list(map(_whole_value, names))):
        return Labels(numbers, names, own)
    _, firsts, ranks = np.unique(np.array(values), return_index=True, return_inverse=True)
    names = [str(values[first]) for first in firsts]
    return Labels(ranks[numbers].astype(np.int64), names, [own[first] for first in firsts])


def index_of(given: object) -> Sized | None:
    """Return the index of a column from pandas, unless it merely counts the rows from 0."""
    index = getattr(given, "index", None)
    is_plain = (getattr(index, "start", None), getattr(index, "step", None)) == (0, 1)
    return index if isinstance(index, Sized) and not is_plain else None


def labels_along(given: object, axis: str) -> list[str] | None:
    """Return the `index` or the `columns` of a data frame or a table as text, if it has them."""
    is_arrow = axis == "columns" and hasattr(type(given), "column_names")
    labels = getattr(given, "column_names" if is_arrow else axis, None)
    return list(map(str, labels)) if isinstance(labels, Iterable) else None


def refuse_other_orders(columns: Mapping[str, object]) -> None:
    """Refuse pandas columns whose indexes disagree, since columns are matched by position."""
    indexes = {name: getattr(column, "index", None) for name, column in columns.items()}
    listed = [(name, index) for name, index in indexes.items() if isinstance(index, Iterable)]
    for (first, index), (name, other) in combinations(listed, 2):
        if not np.array_equal(np.asarray(index), np.asarray(other)) and set(index) & set(other):
            raise InputError(
                f"`{first}` and `{name}` share labels of their indexes, in different orders. "
                "Give both one index with reindex, or match them by position with to_numpy"
            )


def _advice_for_table(array: Numbers) -> str:
    """Return what to do with a table that was given where one column is needed."""
    if len(array) == array.shape[1]:
        return ". If it is an adjacency matrix, give scipy.sparse.csr_array of it"
    return (
        ". If it pairs each vertex with a value, give only the values. If it lists edges, give a "
        "graph of NetworkX or igraph, or the network that `read` returns"
    )


def _listed(given: Any, name: str) -> Numbers:
    """Return the items of the keyword `name` as an array, or raise an InputError."""
    _refuse_nulls(given, name)
    is_polars = type(given).__module__.startswith("polars") and hasattr(given, "__array__")
    if is_polars and "Int128" in _polars_types(given):  # NumPy has no such type.
        given = given.rows() if hasattr(given, "rows") else given.to_list()
    try:
        # NumPy alone would take a generator for a single object.
        is_iterator = isinstance(given, Iterable) and not hasattr(given, "__array__")
        return np.asarray(list(given) if is_iterator else given)
    except InputError:
        raise
    except (ValueError, TypeError) as error:
        raise InputError(f"`{name}` cannot be made an array ({error})") from error


def _polars_types(given: Any) -> str:
    return str(given.dtypes if hasattr(given, "dtypes") else given.dtype)


def _refuse_nulls(given: Any, name: str) -> None:
    """Refuse an empty cell in a column or a table of Arrow, which NumPy may take for a value."""
    for column in given.columns if hasattr(type(given), "column_names") else [given]:
        if type(column).__module__.startswith("pyarrow") and getattr(column, "null_count", None):
            place = column.is_null().index(True).as_py()
            raise InputError(f"`{name}[{place}]` is missing. Give it a value")


def _whole_value(text: str) -> int | None:
    try:
        number = Decimal(text)
        return int(number) if abs(number) < 2**63 and not number % 1 and "_" not in text else None
    except ArithmeticError:
        return None


def _place(name: str, array: Numbers, place: int) -> str:
    return f"`{name}[{', '.join(map(str, np.unravel_index(place, array.shape)))}]`"
