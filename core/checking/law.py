"""The tests of the law. Each is a sum over independent edges, held to Bernstein's inequality."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from edgerain.core.checking.findings import Finding
from edgerain.core.checking.form import Counted
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.shape import HYPERGRAPH
from edgerain.core.values.wording import counted, figure
from edgerain.core.weights.runs import LEVEL_SHIFT

FALSE_ALARMS = 1e-6  # for all the tests of one graph together


@dataclass(frozen=True)
class Statistic:
    test: str
    name: str
    observed: int
    mean: float
    variance: float
    step: int  # the most that one edge adds


def law_findings(
    read: Counted, model: Model[Parameters]
) -> tuple[list[Finding], list[dict[str, object]]]:
    """The findings, and every statistic with its limit."""
    mean, variance = model.expected_edges, model.edge_variance()
    edges = Statistic("edge count", "edges", read.tally.edges, mean, variance, 1)
    statistics = [edges, *_by_size(read, model), *_by_weight(read, model)]
    surprise = math.log(2 * len(statistics) / FALSE_ALARMS)
    limits = {each: _limit(each, surprise) + model.accuracy * each.mean for each in statistics}
    findings = []
    for test in dict.fromkeys(each.test for each in statistics):
        own = [each for each in statistics if each.test == test]
        worst = max(own, key=lambda each: abs(each.observed - each.mean) / limits[each])
        allowed = f"{figure(worst.mean)} ± {figure(limits[worst])} allowed"
        detail = f"{worst.observed:,} against {allowed}"
        if len(own) > 1 or test == "degrees":
            detail = f"{counted(len(own), 'class', 'classes')}; furthest is {worst.name}, {detail}"
        findings.append(Finding(test, abs(worst.observed - worst.mean) <= limits[worst], detail))
    return findings, [{**vars(each), "limit": limit} for each, limit in limits.items()]


def by_side(read: Counted) -> list[Ints]:
    """The observed degrees, laid out as the model's sides are."""
    degrees, first_side = read.degrees(), read.shape.first_side
    return np.split(degrees[0], [first_side]) if first_side else degrees


def _limit(statistic: Statistic, surprise: float) -> float:
    """The deviation whose chance is below 2 exp(-surprise)."""
    if statistic.variance < math.exp(-surprise) / 2:  # even one stray edge is rarer than that
        return 0.5
    skew = statistic.step * surprise / 3
    return skew + math.sqrt(skew**2 + 2 * statistic.variance * surprise)


def _by_size(read: Counted, model: Model[Parameters]) -> Iterator[Statistic]:
    if read.shape.kind == HYPERGRAPH:
        seen, expected = dict(enumerate(read.census.sizes.tolist())), model.edges_by_size()
        for size in sorted(expected.keys() | {size for size, count in seen.items() if count}):
            mean = expected.get(size, 0.0)
            yield Statistic("sizes", f"size {size}", seen.get(size, 0), mean, mean, 1)


def _by_weight(read: Counted, model: Model[Parameters]) -> Iterator[Statistic]:
    rates = model.rates
    kinds = ["out-", "in-"] if rates.directed else ["first side's ", "second side's "]
    sides = zip(by_side(read), model.expected_degrees(), strict=True)
    for number, (observed, means) in enumerate(sides):
        side, kind = rates.sides[number], kinds[number] if len(rates.sides) == 2 else ""
        sums = observed if side.counts is None else np.add.reduceat(observed, side.starts()[:-1])
        classes = _classes(side.values, 12 if read.shape.kind == HYPERGRAPH else 48)
        in_classes = np.split(np.argsort(classes, kind="stable"), np.cumsum(np.bincount(classes)))
        for own, runs in enumerate(in_classes):
            if not len(runs):
                continue
            chosen = side.select(runs)
            weights, mean = chosen.values, chosen.sum_over_vertices(means[runs])
            mean, variance = model.degree_sum(number, runs, mean) if own else (0.0, 0.0)
            span = " to ".join(dict.fromkeys(map(figure, (weights.min(), weights.max()))))
            name, seen = f"{kind}weight {span}", int(sums[runs].sum())
            yield Statistic("degrees", name, seen, mean, variance, model.largest_step)


def _classes(values: Floats, most: int) -> np.typing.NDArray[np.uint8]:
    """Class 0 is the weight 0. The others are equal ranges of the logarithm, as fine as may be."""
    bits = values.view(np.int64)
    high, shift = int(bits.max()), LEVEL_SHIFT
    low = int(bits.min(where=bits > 0, initial=high))
    while (high >> shift) - (low >> shift) >= most:
        shift += 1
    classes = (bits >> shift) - ((low >> shift) - 1)
    return (classes * (bits > 0)).astype(np.uint8)
