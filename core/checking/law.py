"""The interface through which a model tests a graph against its law, or distribution."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from edgerain.core.checking.findings import Finding
from edgerain.core.checking.form import ObservedGraph
from edgerain.core.values.arrays import Ints
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.shape import HYPERGRAPH, Shape


class LawResults(NamedTuple):
    """The outcome of testing whether one graph is a plausible draw from a model."""

    findings: list[Finding]  # one for each test
    figures: list[dict[str, object]]  # the numbers behind the findings, in a form fit for JSON


class LawTests(ABC):
    """The statistical tests of whether one graph is a plausible draw from a model of this `shape`.

    The caller passes every batch of the graph to `add`, and then calls `results` once.
    """

    def __init__(self, shape: Shape) -> None:
        self.shape = shape

    def add(self, batch: Batch | Hyperedges) -> None:
        """Count the next batch of the graph, whose ids must be those from before any scrambling.

        A batch of the wrong kind, or with an id out of range, is skipped, because other tests fail
        such a graph.
        """
        ids = [batch.members] if isinstance(batch, Hyperedges) else [batch.src, batch.dst]
        if isinstance(batch, Hyperedges) != (self.shape.kind == HYPERGRAPH) or not len(ids[0]):
            return
        if all(each.min() >= 0 and each.max() < self.shape.vertices for each in ids):
            self.count(batch)

    @abstractmethod
    def count(self, batch: Batch | Hyperedges) -> None:
        """Count what the tests need beyond the degrees and the number of edges, if anything.

        The batch is not empty, and its ids are in range. The file may list each edge at both of
        its ends, which only `results` is told.
        """

    @abstractmethod
    def results(self, graph: ObservedGraph) -> LawResults:
        """Judge the whole graph, which has the model's kind, direction and numbers of vertices."""


def by_side(graph: ObservedGraph) -> list[Ints]:
    """Return the observed degrees, as one array for each of the model's lists of weights.

    That is out- and in-degrees if directed, an array for each set of vertices if bipartite, and
    otherwise a single array.
    """
    degrees, first_side = graph.degrees(), graph.shape.first_side
    return np.split(degrees[0], [first_side]) if first_side else degrees
