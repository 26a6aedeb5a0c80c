"""A job with its weights in hand: what it will make, and the source that makes it."""

import math
from typing import Any

from edgerain.cli.job import Job
from edgerain.cli.population import BYTES_A_VERTEX, Population
from edgerain.cli.report import figure
from edgerain.core import forecast
from edgerain.core.batch import Shape, Source
from edgerain.core.errors import InputError
from edgerain.core.laws import LAWS
from edgerain.core.plan import make_plan, stripe_edges_for
from edgerain.core.rank_one import RankOneGraph
from edgerain.core.streams import MAX_DRAWS

_WELL_SHORT = 0.9
_BYTES_A_RUN = 80
_BYTES_A_BLOCK = 200


def early_shape(job: Job) -> Shape:
    """The shape as far as the options alone tell it, so that a format can refuse at once."""
    return Shape(0, job.directed, multi=job.multi)


class GraphModel:
    """`generate` and `gnp`."""

    def __init__(self, job: Job, people: Population) -> None:
        self.job, self.people = job, people
        self.name = "gnp" if job.command == "gnp" else job.model
        rates, self._law = people.rates, LAWS[job.model]
        first_side = rates.sides[0].vertices if rates.bipartite else None
        self.shape = Shape(rates.vertices, rates.directed, first_side, job.multi)
        self._degrees = rates.all_degrees(self._law)
        self._simple_edges = rates.over_pairs(self._degrees[0])
        self.expected_edges = rates.arrivals if job.multi else self._simple_edges
        self._hub = forecast.worst_hub(rates, self._degrees)
        busiest = rates.sides[0].largest * (rates.sides[-1].largest / rates.total)
        if job.multi and busiest > MAX_DRAWS / 2:
            raise InputError(
                f"with --multi one pair would have about {busiest:.3g} edges, and the limit is "
                f"{MAX_DRAWS // 2:,}. Scale the weights with --edges or --mean-degree"
            )

    def warnings(self) -> list[str]:
        job, hub = self.job, self._hub
        if job.multi or job.fit or self.name == "gnp" or hub.degree >= _WELL_SHORT * hub.weight:
            return []
        kind = ("out-", "in-")[hub.side] if job.directed else ""
        return [
            f"hubs will fall short of their weights: the largest {kind}weight, {figure(hub.weight)}, "
            f"gives an expected {kind}degree of {figure(hub.degree)}, and "
            f"{figure(self._simple_edges)} edges are expected of {figure(self.people.rates.arrivals)}"
            ". Give --fit to treat the weights as degrees, or --multi to keep repeats"
        ]

    def mean_digits(self, first_id: int) -> float:
        rates = self.people.rates
        degrees = [side.values for side in rates.sides] if self.job.multi else self._degrees
        return forecast.mean_digits(rates, degrees, first_id)

    def table_bytes(self) -> float:
        sides = self.people.rates.sides
        each = BYTES_A_VERTEX if all(side.counts is None for side in sides) else _BYTES_A_RUN
        runs = sum(len(side.values) for side in sides)
        blocks = 2 * self._simple_edges / stripe_edges_for(self._simple_edges)
        return runs * (each + 8 * (len(sides) - 1)) + blocks * _BYTES_A_BLOCK

    def batch_entries(self) -> float:
        """About the most that one batch holds."""
        return min(stripe_edges_for(self._simple_edges), 2 * self.expected_edges)

    def forecast(self) -> dict[str, Any]:
        rates, law, multi = self.people.rates, self._law, self.job.multi
        loops = 0.0 if multi else forecast.loop_arrivals(rates)
        hub = self._hub
        return {
            "edge_deviation": math.sqrt(rates.arrivals)
            if multi
            else forecast.edge_deviation(rates, law),
            "isolated_vertices": forecast.isolated_vertices(rates, law, multi),
            "arrivals": rates.arrivals,
            "lost_to_loops": loops,
            "lost_to_repeats": max(rates.arrivals - loops - self.expected_edges, 0.0),
            "hub": {
                "vertex": hub.vertex,
                "weight": hub.weight,
                "expected_degree": hub.weight if multi else float(hub.degree),
            },
        }

    def source(self, mirrored: bool, threads: int) -> Source:
        plan = make_plan(self.people.rates, self._law, self.job.seed, threads, self._degrees)
        return RankOneGraph(plan, self.job.multi, mirrored)
