"""The types of the arguments. A keyword is an option's name with underscores."""

from collections.abc import Iterable, Mapping
from typing import Literal, Protocol, TypeAlias, TypedDict

import numpy as np


class SupportsArray(Protocol):
    """A NumPy array, a column of pandas, Arrow or Polars, or a `Distribution`."""

    def __array__(self) -> object: ...


Whole: TypeAlias = int | np.int32 | np.int64 | np.uint32 | np.uint64
Seed: TypeAlias = Whole | Literal["random"]
Numbers: TypeAlias = SupportsArray | Iterable[float]
Weights: TypeAlias = Numbers | str  # text is a spec, as in "powerlaw:n=1e6,exponent=2.5,mean=16"
Ids: TypeAlias = Whole | SupportsArray | Iterable[int]
IntArray: TypeAlias = np.ndarray[tuple[int, ...], np.dtype[np.int64]]
FloatArray: TypeAlias = np.ndarray[tuple[int, ...], np.dtype[np.float64]]


class _Common(TypedDict, total=False):
    seed: Seed | None
    multi: bool
    scramble: bool
    threads: int | None


class GnmOptions(_Common, total=False):
    directed: bool
    edge_weights: str | None


class GnpOptions(GnmOptions, total=False):
    exact: bool
    times: bool
    until: float | None


class _Scaling(TypedDict, total=False):
    mean_degree: float | None
    edges: float | None
    copies: int | None
    shuffle: bool


class _SecondSide(TypedDict, total=False):
    in_weights: Weights | None
    bipartite: Weights | None


class GraphOptions(GnpOptions, _Scaling, _SecondSide, total=False):
    model: str | None
    fit: bool
    communities: Whole | SupportsArray | Iterable[object] | None
    mixing: float | None
    inner_degrees: Numbers | None
    affinity: SupportsArray | Iterable[Numbers] | None
    dimension: int | None
    decay: float | None


class EventsOptions(_Common, _Scaling, _SecondSide, total=False):
    directed: bool
    edge_weights: str | None
    duration: float | None
    lifetime: str | None
    ticks: int | None


class HypergraphOptions(_Common, _Scaling, total=False):
    sizes: Whole | Mapping[int, float] | Weights
