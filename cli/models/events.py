"""`events`."""

from functools import cached_property

import numpy as np

from edgerain.cli.jobs.job import Job, parse_lifetime
from edgerain.cli.jobs.population import Population
from edgerain.cli.models.base import Model
from edgerain.core.models.events.sampler import (
    SPAN_ARRIVALS,
    Clock,
    EventsSampler,
    contact_rate,
    weight_of_others,
)
from edgerain.core.models.forecast import loop_arrivals
from edgerain.core.numerics.times import DIGITS
from edgerain.core.values.arrays import Floats
from edgerain.core.values.batch import Sampler
from edgerain.core.values.errors import InputError

_LONGEST_EXPONENTIAL = 37  # in means: no uniform is below 2^-53


class EventsModel(Model):
    def __init__(self, job: Job, people: Population) -> None:
        super().__init__(job, people)
        fixed, mean = parse_lifetime(job.lifetime)
        duration = 1.0 if job.duration is None else float(job.duration)
        self._clock = Clock(duration, float(job.ticks or 0), fixed, mean, job.lifetime is not None)
        if (duration + fixed + _LONGEST_EXPONENTIAL * mean) * self._clock.ticks > 10**DIGITS:
            raise InputError(
                f"--ticks {job.ticks:,} would give times of more than {DIGITS} digits. "
                "Use fewer ticks, or a shorter --duration or --lifetime"
            )
        if job.edges is not None:
            unscaled = contact_rate(people.rates, job.multi) * duration
            if job.edges and not unscaled:
                raise InputError(f"--edges {job.edges:,.15g} is out of reach: no pair can meet")
            people.scale(job.edges / (unscaled or 1.0))
        self.expected_edges = contact_rate(people.rates, job.multi) * duration
        if not self.expected_edges < 1e300:
            raise InputError("more than 1e300 contacts are expected. Shorten --duration")

    def source(self, mirrored: bool, threads: int) -> Sampler:
        return EventsSampler(self.people.rates, self.job.seed, self._clock, self.job.multi)

    def expected_degrees(self) -> list[Floats]:
        rates = self.people.rates
        return [
            side.values
            * (1.0 if self.job.multi else weight_of_others(rates, k) / rates.total)
            * self._clock.duration
            for k, side in enumerate(rates.sides)
        ]

    def edge_variance(self) -> float:
        return self.expected_edges

    def isolated_vertices(self) -> float:
        rates, contacts = self.people.rates, self.expected_degrees()
        if rates.directed:
            contacts = [contacts[0] + contacts[1]]
        if self.job.multi and not rates.bipartite:  # a loop counted twice is one contact
            loops = rates.sides[0].values * (rates.sides[-1].values / rates.total)
            contacts[0] = contacts[0] - loops * self._clock.duration * len(rates.sides) / 2
        sets = zip(rates.vertex_sets, contacts, strict=True)
        return sum(side.sum_over_vertices(np.exp(-each)) for side, each in sets)

    def losses(self) -> dict[str, float]:
        loops = 0.0 if self.job.multi else loop_arrivals(self.people.rates) * self._clock.duration
        return {"arrivals": self.expected_edges + loops, "lost_to_loops": loops}

    @cached_property
    def hub(self) -> None:
        return None

    def batch_entries(self) -> float:
        return min(self.expected_edges, 2 * SPAN_ARRIVALS)
