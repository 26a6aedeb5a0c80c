"""What `check` reports: the result of each test, and a summary of the graph's degrees."""

from dataclasses import dataclass
from typing import TypedDict

import numpy as np

from edgerain.core.values.arrays import Ints


@dataclass(frozen=True)
class Finding:
    """The result of one test, with its name and a line of detail for the user."""

    test: str
    passed: bool | None  # None if the test could not be made
    detail: str


class DegreeStatistics(TypedDict):
    """A summary of a graph's degrees. Each bin of the histogram has `from`, `to`, `vertices`."""

    vertices: int
    edges: int
    mean_degree: float
    max_degree: int
    isolated_vertices: int
    degree_histogram: list[dict[str, int]]


def degree_statistics(degrees: Ints, edges: int) -> DegreeStatistics:
    """Summarise the degrees of all vertices. The histogram's bins are 0, 1, 2-3, 4-7 and so on."""
    counts = np.bincount(np.frexp(degrees.astype(np.float32 if edges < 2**22 else float))[1])
    first = int(np.argmax(counts > 0)) if len(counts) else 0
    return {
        "vertices": len(degrees),
        "edges": edges,
        "mean_degree": float(degrees.mean()) if len(degrees) else 0.0,
        "max_degree": int(degrees.max(initial=0)),
        "isolated_vertices": int(counts[:1].sum()),
        "degree_histogram": [
            {"from": 2**bits // 2, "to": 2**bits - 1, "vertices": int(counts[bits])}
            for bits in range(first, len(counts))
        ],
    }
