"""The model of contacts in time, with the counts and the degrees that it expects."""

from functools import cached_property

import numpy as np

from edgerain.core.checking.classes import EdgeClasses, span
from edgerain.core.models.classes import PairLevels, by_time
from edgerain.core.models.events import sampler
from edgerain.core.models.events.parameters import EventsParameters, Lifetime
from edgerain.core.models.events.sampler import Clock, contact_rate, weight_of_others
from edgerain.core.models.forecast import loop_arrivals
from edgerain.core.models.independent import IndependentPairs
from edgerain.core.models.inputs import Inputs
from edgerain.core.numerics.times import DIGITS
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.batch import Batch, Hyperedges, Sampler
from edgerain.core.values.errors import ParameterError
from edgerain.core.weights.scaling import scaled

# No exponential draw is more than this many times its mean, since no uniform is below 2^-53.
_LONGEST_EXPONENTIAL = 37


class EventsModel(IndependentPairs[EventsParameters]):
    """Contacts in time order, where each pair meets at the times of a Poisson process.

    The weights x and y give x y / L contacts in a unit of time, where L is the sum of all weights.
    """

    def __init__(self, parameters: EventsParameters, inputs: Inputs) -> None:
        super().__init__(parameters, inputs)
        duration, edges, ticks = float(parameters.duration), parameters.edges, parameters.ticks
        fixed, mean = parameters.lifetime or Lifetime()
        self._clock = Clock(duration, float(ticks or 0), fixed, mean, self.shape.time_columns == 2)
        if (duration + fixed + _LONGEST_EXPONENTIAL * mean) * self._clock.ticks > 10**DIGITS:
            raise ParameterError(
                f"`ticks` {ticks:,} would give times of more than {DIGITS} digits. "
                "Use fewer ticks, or a shorter `duration` or `lifetime`"
            )
        if edges is not None:
            unscaled = contact_rate(self.rates, self.shape.multi) * duration
            if edges and not unscaled:
                raise ParameterError(f"`edges` {edges:,.15g} is out of reach: no pair can meet")
            self.rates = scaled(self.rates, edges / (unscaled or 1.0))
        self.expected_edges = contact_rate(self.rates, self.shape.multi) * duration
        if not self.expected_edges < 1e300:
            raise ParameterError("more than 1e300 contacts are expected. Shorten `duration`")

    def sampler(self, mirrored: bool, threads: int) -> Sampler:
        return sampler.EventsSampler(
            self.rates, self.parameters.seed, self._clock, self.shape.multi
        )

    def expected_degrees(self) -> list[Floats]:
        rates = self.rates
        return [
            side.values
            * (1.0 if self.shape.multi else weight_of_others(rates, k) / rates.total)
            * self._clock.duration
            for k, side in enumerate(rates.sides)
        ]

    def pair_rates(self, src: Ints, dst: Ints) -> Floats:
        return self.rates.between(src, dst) * self._clock.duration

    def edge_variance(self) -> float:
        return self.expected_edges

    def isolated_vertices(self) -> float:
        rates, contacts = self.rates, self.expected_degrees()
        if rates.directed:
            contacts = [contacts[0] + contacts[1]]
        if self.shape.multi and not rates.bipartite:
            # A loop counts twice in the degrees, but is a single contact.
            loops = rates.sides[0].values * (rates.sides[-1].values / rates.total)
            contacts[0] = contacts[0] - loops * self._clock.duration * len(rates.sides) / 2
        sets = zip(rates.vertex_sets, contacts, strict=True)
        return sum(side.sum_over_vertices(np.exp(-each)) for side, each in sets)

    def edge_classes(self) -> list[EdgeClasses]:
        clock, rate = self._clock, contact_rate(self.rates, self.shape.multi)
        pairs = PairLevels(self.rates, self.shape.multi).by_weight(
            lambda r: r * clock.duration, False
        )
        times = by_time(lambda time: rate * time, clock.duration, self.accuracy, clock.ticks)
        return [pairs, times, self._by_lifetime()] if clock.ends else [pairs, times]

    def _by_lifetime(self) -> EdgeClasses:
        """Return the ranges of lifetime in which `check` counts the contacts.

        Rounding the times makes a contact's lifetime uncertain, so each range allows for an error.
        """
        duration, ticks, fixed, mean, _ = self._clock
        latest = duration + fixed + _LONGEST_EXPONENTIAL * mean
        blur = 2 / ticks if ticks else max(3e-14 * latest, 3e-22)
        marks, shares = np.array([fixed - blur, fixed + blur]), np.array([0.0, 1.0, 0.0])
        if mean:
            marks, shares = fixed - mean * np.log1p(-np.arange(1, 8) / 8), np.full(8, 1 / 8)

        def classify(batch: Batch | Hyperedges) -> Ints:
            assert isinstance(batch, Batch)
            return np.searchsorted(marks * (ticks or 1.0), batch.end - batch.time)

        bounds = np.maximum([0.0, *marks, np.inf], 0.0)
        names = [f"lifetime {span(bounds[k : k + 2])}" for k in range(len(shares))]
        errors = np.full(len(shares), min(2 * blur / mean, 1.0) if mean else 0.0)
        contacts = self.expected_edges
        return EdgeClasses("lifetimes", names, contacts * shares, contacts * errors, classify)

    def losses(self) -> dict[str, float]:
        loops = 0.0 if self.shape.multi else loop_arrivals(self.rates) * self._clock.duration
        return {"arrivals": self.expected_edges + loops, "lost_to_loops": loops}

    @cached_property
    def hub(self) -> None:
        return None

    def batch_entries(self) -> float:
        return min(self.expected_edges, 2 * sampler.SPAN_ARRIVALS)


MODEL = EventsModel
