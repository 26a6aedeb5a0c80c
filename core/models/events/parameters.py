"""The parameters of contacts in time."""

from dataclasses import dataclass
from typing import NamedTuple

from edgerain.core.models.parameters import TWO_SIDES, WeightedParameters, ranged
from edgerain.core.values.shape import EVENTS, Shape

LONGEST_TIME = 1e30


class Lifetime(NamedTuple):
    fixed: float = 0.0
    mean: float = 0.0  # of an exponential part


@dataclass(frozen=True, kw_only=True)
class EventsParameters(WeightedParameters):
    command = "events"
    inputs = TWO_SIDES

    multi: bool = False
    directed: bool = False
    duration: float = ranged(0, LONGEST_TIME, 1.0)
    lifetime: Lifetime | None = None
    ticks: int | None = ranged(1, 10**15, None)

    @property
    def bare_shape(self) -> Shape:
        columns = 1 if self.lifetime is None else 2
        return Shape(0, self.directed, None, self.multi, EVENTS, columns, self.ticks is not None)
