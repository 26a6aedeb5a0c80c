"""The types of the arrays and ids in the public signatures."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

from edgerain.options import SupportsArray

Whole: TypeAlias = int | np.int32 | np.int64 | np.uint32 | np.uint64
Ids: TypeAlias = Whole | SupportsArray | Iterable[int]
IntArray: TypeAlias = np.ndarray[tuple[int, ...], np.dtype[np.int64]]
FloatArray: TypeAlias = np.ndarray[tuple[int, ...], np.dtype[np.float64]]
# A column of integers, of floats, or of Python objects such as names.
ColumnArray: TypeAlias = np.ndarray[tuple[int, ...], np.dtype[Any]]
