"""Sums over independent edges, and tests of them by Bernstein's inequality."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from edgerain.core.checking.findings import Finding
from edgerain.core.checking.law import LawResults
from edgerain.core.values.wording import figure, quantity

FALSE_ALARMS = 1e-6  # the chance that a correct graph fails, over all of its tests together
EDGE_COUNT, SIZES = "edge count", "sizes"  # the tests whose lone statistic needs no name


@dataclass(frozen=True)
class Statistic:
    """An observed sum over independent edges, with its mean and variance under the model."""

    test: str  # the name of the finding that it belongs to
    name: str  # what was summed, in words for the user
    observed: int
    mean: float
    variance: float
    step: int  # the most that one edge adds to the sum
    error: float = 0.0  # the largest numerical error in the mean
    furthest_of: int | None = None  # the number of sums among which it was the most extreme

    def limit(self, exponent: float) -> float:
        """Return a distance from the mean that is exceeded with probability below 2 exp(-exponent).

        The bound is Bernstein's. If this is the most extreme of several sums, it covers them all.
        """
        exponent += math.log(self.furthest_of or 1)
        if self.variance < math.exp(-exponent) / 2:  # Even one stray edge is rarer than that.
            return 0.5
        skew = self.step * exponent / 3
        return skew + math.sqrt(skew**2 + 2 * self.variance * exponent)

    def figures(self) -> dict[str, object]:
        """Return the fields that are set, by name."""
        return {key: value for key, value in vars(self).items() if value is not None}


def judge_statistics(
    statistics: Sequence[Statistic], accuracy: float, exact: Sequence[Statistic] = ()
) -> LawResults:
    """Test each statistic's distance from its mean, and report the worst one of each test.

    The limits give a correct graph the probability `FALSE_ALARMS` of failing at most, shared
    equally among the statistics. `accuracy` is the relative error that any mean may have. Those
    statistics that are also listed in `exact` must equal their means.
    """
    exponent = math.log(2 * len(statistics) / FALSE_ALARMS)
    limits = {
        each: each.limit(exponent) + max(each.error, accuracy * each.mean) for each in statistics
    }
    limits |= dict.fromkeys(exact, 0.5)
    findings = []
    for test in dict.fromkeys(each.test for each in statistics):
        own = [each for each in statistics if each.test == test]
        worst = max(own, key=lambda each: abs(each.observed - each.mean) / limits[each])
        allowed = f"{figure(worst.mean)} ± {figure(limits[worst])} allowed"
        detail = f"{worst.observed:,} against {allowed}"
        if len(own) > 1 or test not in (EDGE_COUNT, SIZES):
            sums = quantity(sum(each.furthest_of is None for each in own), "class")
            singly = " and each vertex" * any(each.furthest_of for each in own)
            detail = f"{sums}{singly}; furthest is {worst.name}, {detail}"
        findings.append(Finding(test, abs(worst.observed - worst.mean) <= limits[worst], detail))
    figures = [{**each.figures(), "limit": limit} for each, limit in limits.items()]
    return LawResults(findings, figures)
