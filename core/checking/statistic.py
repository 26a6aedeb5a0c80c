"""A sum over independent edges, and how far Bernstein's inequality lets it stray."""

import math
from dataclasses import dataclass

FALSE_ALARMS = 1e-6  # for all the tests of one graph together


@dataclass(frozen=True)
class Statistic:
    test: str
    name: str
    observed: int
    mean: float
    variance: float
    step: int  # the most that one edge adds
    error: float = 0.0  # the most that the mean may be off
    furthest_of: int | None = None  # how many such sums it was picked from

    def limit(self, surprise: float) -> float:
        """The deviation whose chance is below 2 exp(-surprise)."""
        surprise += math.log(self.furthest_of or 1)
        if self.variance < math.exp(-surprise) / 2:  # even one stray edge is rarer than that
            return 0.5
        skew = self.step * surprise / 3
        return skew + math.sqrt(skew**2 + 2 * self.variance * surprise)

    def figures(self) -> dict[str, object]:
        return {key: value for key, value in vars(self).items() if value is not None}
