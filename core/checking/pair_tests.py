"""The tests of a model whose pairs are all independent, so that Bernstein's inequality holds."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from edgerain.core.checking.class_counts import ClassCounts
from edgerain.core.checking.classes import DegreeParts, EdgeClasses, span, weight_classes
from edgerain.core.checking.edge_weights import by_arrival_count, by_drawn_weight
from edgerain.core.checking.form import ObservedGraph
from edgerain.core.checking.law import LawResults, LawTests, by_side
from edgerain.core.checking.outer_degrees import OuterDegrees
from edgerain.core.checking.statistic import EDGE_COUNT, SIZES, Statistic, judge_statistics
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.edge_weights import COUNT, EdgeWeights
from edgerain.core.values.shape import HYPERGRAPH, Shape
from edgerain.core.weights.rates import Rates


class PairLaw(Protocol):
    """The means and variances that a model with independent pairs supplies for testing a graph.

    `IndependentPairs` documents each member.
    """

    shape: Shape
    rates: Rates
    accuracy: float
    expected_edges: float
    exact_edges: int | None

    @property
    def largest_step(self) -> int: ...
    def edge_variance(self) -> float: ...
    def edges_at(self, factor: float) -> float: ...
    def edges_by_size(self) -> dict[int, float]: ...
    def edge_classes(self) -> list[EdgeClasses]: ...
    def expected_degrees(self) -> list[Floats]: ...
    def degree_sum(self, side: int, runs: Ints, mean: float) -> tuple[float, float]: ...
    def degree_parts(self) -> DegreeParts | None: ...


class PairTests(LawTests):
    """Tests of the number of edges, the degrees in each class of weight, and each class of edges.

    `law` supplies the model's means and variances. `edge_weights` is the distribution of the edges'
    weights, if they have any.
    """

    def __init__(self, law: PairLaw, edge_weights: EdgeWeights | None) -> None:
        super().__init__(law.shape)
        self._law, classes = law, law.edge_classes()
        if edge_weights and edge_weights.kind == COUNT:
            is_exact = bool(law.exact_edges)
            classes.append(by_arrival_count(law.expected_edges, law.edges_at, is_exact))
        elif edge_weights:
            classes.append(by_drawn_weight(law.expected_edges, edge_weights))
        self._counts = [ClassCounts(each) for each in classes]
        self._outer = OuterDegrees(parts) if (parts := law.degree_parts()) else None

    def count(self, batch: Batch | Hyperedges) -> None:
        for counts in self._counts:
            counts.add(batch)
        if self._outer and isinstance(batch, Batch):
            self._outer.add(batch.src, batch.dst)

    def results(self, graph: ObservedGraph) -> LawResults:
        law = self._law
        mean, variance = law.expected_edges, law.edge_variance()
        edges = Statistic(EDGE_COUNT, "edges", graph.tally.edges, mean, variance, 1)
        statistics = [edges, *_size_counts(graph, law), *_degree_sums(graph, law)]
        if self._outer:
            statistics += self._outer.statistics(graph)
        for counts in self._counts:
            statistics += counts.statistics(graph.mirrored)
        exact = [] if law.exact_edges is None else [edges]
        return judge_statistics(statistics, law.accuracy, exact)


def _size_counts(graph: ObservedGraph, law: PairLaw) -> Iterator[Statistic]:
    """Yield the number of hyperedges of each size that was seen or expected."""
    if graph.shape.kind == HYPERGRAPH:
        seen, expected = dict(enumerate(graph.census.sizes.tolist())), law.edges_by_size()
        for size in sorted(expected.keys() | {size for size, count in seen.items() if count}):
            mean = expected.get(size, 0.0)
            yield Statistic(SIZES, f"size {size}", seen.get(size, 0), mean, mean, 1)


def _degree_sums(graph: ObservedGraph, law: PairLaw) -> Iterator[Statistic]:
    """Yield the sum of the degrees in each class of vertices of similar weight.

    Out- and in-degrees, and the two sides of a bipartite graph, have separate classes.
    """
    rates = law.rates
    kinds = ["out-", "in-"] if rates.directed else ["first side's ", "second side's "]
    sides = zip(by_side(graph), law.expected_degrees(), strict=True)
    for number, (observed, means) in enumerate(sides):
        side, kind = rates.sides[number], kinds[number] if len(rates.sides) == 2 else ""
        sums = observed if side.counts is None else np.add.reduceat(observed, side.starts()[:-1])
        classes = weight_classes(side.values, 12 if graph.shape.kind == HYPERGRAPH else 48)
        in_classes = np.split(np.argsort(classes, kind="stable"), np.cumsum(np.bincount(classes)))
        for own, runs in enumerate(in_classes):
            if not len(runs):
                continue
            chosen = side.select(runs)
            weights, mean = chosen.values, chosen.sum_over_vertices(means[runs])
            mean, variance = law.degree_sum(number, runs, mean) if own else (0.0, 0.0)
            name, seen = f"{kind}weight {span(weights)}", int(sums[runs].sum())
            yield Statistic("degrees", name, seen, mean, variance, law.largest_step)
