"""The tests of the law. Each is a sum over independent edges, held to Bernstein's inequality."""

import math
from collections.abc import Iterator

import numpy as np

from edgerain.core.checking.edge_weights import by_edge_weight
from edgerain.core.checking.findings import Finding
from edgerain.core.checking.form import ObservedGraph
from edgerain.core.checking.outer_degrees import OuterDegrees
from edgerain.core.checking.statistic import FALSE_ALARMS, Statistic
from edgerain.core.models.classes import span, weight_classes
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.numerics.jit import kernel
from edgerain.core.values.arrays import Ints, word
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.shape import HYPERGRAPH
from edgerain.core.values.wording import figure, quantity


class ClassCounts:
    """The entries in each of a model's classes, counted a batch at a time."""

    def __init__(self, model: Model[Parameters]) -> None:
        self._shape, self._classes = model.shape, model.edge_classes()
        if law := model.parameters.edge_weights:
            self._classes.append(by_edge_weight(model, law))
        # Of all entries, and of those with src <= dst, which count where each edge is listed twice.
        self._counts = [np.zeros((2, len(each.names)), np.int64) for each in self._classes]
        self._outer = OuterDegrees(parts) if (parts := model.degree_parts()) else None

    def add(self, batch: Batch | Hyperedges) -> None:
        """A batch that is of another shape than the model's fails elsewhere, and is left out."""
        is_hyper = isinstance(batch, Hyperedges)
        ids = [batch.members] if isinstance(batch, Hyperedges) else [batch.src, batch.dst]
        if is_hyper != (self._shape.kind == HYPERGRAPH) or not len(ids[0]):
            return
        if all(each.min() >= 0 and each.max() < self._shape.vertices for each in ids):
            for classes, counts in zip(self._classes, self._counts, strict=True):
                found = classes.classify(batch)
                src, dst = (found, found) if is_hyper else ids
                _count_classes(found, src, dst, counts)
            if self._outer:
                self._outer.add(*ids)

    def statistics(self, read: ObservedGraph) -> Iterator[Statistic]:
        if self._outer:
            yield from self._outer.statistics(read)
        for classes, counts in zip(self._classes, self._counts, strict=True):
            for k, seen in enumerate(counts[int(read.mirrored)].tolist()):
                mean, error = float(classes.means[k]), float(classes.errors[k])
                # Of all ways to share a mean among pairs, equal chances vary most.
                share = mean / classes.most[k] if classes.most is not None and mean else 0.0
                variance = mean * max(1 - float(share), 0.0) + error
                if seen or mean:
                    yield Statistic(classes.test, classes.names[k], seen, mean, variance, 1, error)


@kernel
def _count_classes(classes: Ints, src: Ints, dst: Ints, counts: Ints) -> None:
    """Add each entry to its class in row 0, and in row 1 too if src <= dst."""
    for k in range(len(classes)):
        counts[0, word(classes[k])] += 1
        counts[1, word(classes[k])] += src[k] <= dst[k]


def law_findings(
    read: ObservedGraph, model: Model[Parameters], classes: ClassCounts
) -> tuple[list[Finding], list[dict[str, object]]]:
    """The findings, and every statistic with its limit."""
    mean, variance = model.expected_edges, model.edge_variance()
    edges = Statistic("edge count", "edges", read.tally.edges, mean, variance, 1)
    statistics = [edges, *_by_size(read, model), *_by_weight(read, model)]
    statistics += classes.statistics(read)
    surprise = math.log(2 * len(statistics) / FALSE_ALARMS)
    limits = {
        each: each.limit(surprise) + max(each.error, model.accuracy * each.mean)
        for each in statistics
    }
    if model.exact_edges is not None:
        limits[edges] = 0.5
    findings = []
    for test in dict.fromkeys(each.test for each in statistics):
        own = [each for each in statistics if each.test == test]
        worst = max(own, key=lambda each: abs(each.observed - each.mean) / limits[each])
        allowed = f"{figure(worst.mean)} ± {figure(limits[worst])} allowed"
        detail = f"{worst.observed:,} against {allowed}"
        if len(own) > 1 or test not in ("edge count", "sizes"):
            sums = quantity(sum(each.furthest_of is None for each in own), "class")
            singly = " and each vertex" * any(each.furthest_of for each in own)
            detail = f"{sums}{singly}; furthest is {worst.name}, {detail}"
        findings.append(Finding(test, abs(worst.observed - worst.mean) <= limits[worst], detail))
    return findings, [{**each.figures(), "limit": limit} for each, limit in limits.items()]


def by_side(read: ObservedGraph) -> list[Ints]:
    """The observed degrees, laid out as the model's sides are."""
    degrees, first_side = read.degrees(), read.shape.first_side
    return np.split(degrees[0], [first_side]) if first_side else degrees


def _by_size(read: ObservedGraph, model: Model[Parameters]) -> Iterator[Statistic]:
    if read.shape.kind == HYPERGRAPH:
        seen, expected = dict(enumerate(read.census.sizes.tolist())), model.edges_by_size()
        for size in sorted(expected.keys() | {size for size, count in seen.items() if count}):
            mean = expected.get(size, 0.0)
            yield Statistic("sizes", f"size {size}", seen.get(size, 0), mean, mean, 1)


def _by_weight(read: ObservedGraph, model: Model[Parameters]) -> Iterator[Statistic]:
    rates = model.rates
    kinds = ["out-", "in-"] if rates.directed else ["first side's ", "second side's "]
    sides = zip(by_side(read), model.expected_degrees(), strict=True)
    for number, (observed, means) in enumerate(sides):
        side, kind = rates.sides[number], kinds[number] if len(rates.sides) == 2 else ""
        sums = observed if side.counts is None else np.add.reduceat(observed, side.starts()[:-1])
        classes = weight_classes(side.values, 12 if read.shape.kind == HYPERGRAPH else 48)
        in_classes = np.split(np.argsort(classes, kind="stable"), np.cumsum(np.bincount(classes)))
        for own, runs in enumerate(in_classes):
            if not len(runs):
                continue
            chosen = side.select(runs)
            weights, mean = chosen.values, chosen.sum_over_vertices(means[runs])
            mean, variance = model.degree_sum(number, runs, mean) if own else (0.0, 0.0)
            name, seen = f"{kind}weight {span(weights)}", int(sums[runs].sum())
            yield Statistic("degrees", name, seen, mean, variance, model.largest_step)
