"""The parameters of contacts in time."""

from dataclasses import dataclass
from typing import NamedTuple

from edgerain.core.models.parameters import TWO_SIDES, WeightedParameters
from edgerain.core.models.refusals import COMMUNITY_OPTIONS, GEOMETRY_OPTIONS, refuse
from edgerain.core.values.shape import EVENTS, Shape

LONGEST_TIME = 1e30


class Lifetime(NamedTuple):
    """The distribution of a contact's length: a fixed time plus an exponential one."""

    fixed: float = 0.0
    mean: float = 0.0  # the mean of the exponential part


@dataclass(frozen=True, kw_only=True)
class EventsParameters(WeightedParameters):
    """The options of contacts in time, where each pair meets as a Poisson process."""

    command = "events"
    inputs = TWO_SIDES
    refusals = (
        refuse("model", because="every arrival is a contact, so no law turns a rate into an edge")
        | refuse(
            "fit",
            because="a fit makes up for the repeats that a simple graph loses, and repeated "
            "contacts are all kept",
        )
        | refuse("times", because="every contact has its time already")
        | refuse("until", because="`duration` sets when the contacts end")
        | refuse(
            "exact",
            because="stopping at a given number of contacts is not implemented: they end at "
            "`duration`",
            alternative="keep the first contacts of a longer run",
        )
        | refuse(
            *COMMUNITY_OPTIONS,
            because="drawing the contacts of communities in time order is not implemented: the two "
            "ends of a contact are drawn independently",
            alternative="use generate with `multi=True` and `times=True`, and sort by time",
            command="generate",
            switches=("multi", "times"),
        )
        | refuse(
            *GEOMETRY_OPTIONS,
            because="under geometry the rate of a close pair has no bound, so infinitely many "
            "contacts would be expected",
        )
    )

    multi: bool = False
    directed: bool = False
    duration: float = 1.0
    lifetime: Lifetime | None = None
    ticks: int | None = None

    @property
    def bare_shape(self) -> Shape:
        columns = 1 if self.lifetime is None else 2
        return Shape(0, self.directed, None, self.multi, EVENTS, columns, self.ticks is not None)

    def conflict(self) -> str | None:
        if self.counts_arrivals:
            counting = "" if self.multi else ", or use generate to count each pair's contacts"
            return (
                "`edge_weights` count is not offered with events, because each contact is a single "
                "arrival, so every count would be 1. Draw the weights, as with integer:1,255"
                + counting
            )
        return super().conflict()
