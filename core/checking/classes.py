"""The classes of edges and of vertices in which `check` compares counts with expectations."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from edgerain.core.values.arrays import Floats, Ints, Numbers
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.wording import figure
from edgerain.core.weights.runs import LEVEL_SHIFT


class EdgeClasses(NamedTuple):
    """One way to put every edge into a class, with the expected number of edges in each class.

    The count in each class must be a sum over independent edges.
    """

    test: str  # the name of the finding
    names: list[str]  # a description of each class, for the user
    means: Floats
    errors: Floats  # the largest numerical error in each mean
    classify: Callable[[Batch | Hyperedges], Ints]  # gives the class of each entry of a batch
    most: Floats | None = None  # the number of pairs in each class, if no pair can repeat


class DegreeParts(NamedTuple):
    """The mean and variance of each vertex's degree inside its community, and then outside it.

    The graph repeats each vertex of its input `copies` times, and the arrays have one value for
    each vertex of the input.
    """

    crosses: Callable[[Ints, Ints], NDArray[np.bool_]]  # tells which edges join two communities
    means: tuple[Floats, Floats]
    variances: tuple[Floats, Floats]
    copies: int


def weight_classes(values: Floats, most: int, shift: int = LEVEL_SHIFT) -> NDArray[np.uint8]:
    """Return a class for each value: 0 for the value 0, and from 1 to `most` for the others.

    The classes are about equally wide on a logarithmic scale, and as narrow as `most` allows. Two
    values that differ only in their lowest `shift` bits always share a class.
    """
    bits = values.view(np.int64)
    high = int(bits.max())
    low = int(bits.min(where=bits > 0, initial=high))
    while (high >> shift) - (low >> shift) >= most:
        shift += 1
    return (((bits >> shift) - ((low >> shift) - 1)) * (bits > 0)).astype(np.uint8)


def span(values: Numbers) -> str:
    """Return the range of the values as text, such as "2 to 7.5", or "2" if both ends agree."""
    return (
        " to ".join(dict.fromkeys(map(figure, (values.min(), values.max())))) if len(values) else ""
    )
