"""What every model tells the rest of the program."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.population import BYTES_A_VERTEX, Population
from edgerain.core.engine.blocks import stripe_edges_for
from edgerain.core.models import forecast
from edgerain.core.numerics.streams import MAX_DRAWS
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.batch import Sampler
from edgerain.core.values.errors import InputError
from edgerain.core.values.shape import EVENTS, GRAPH, HYPERGRAPH, Shape
from edgerain.core.values.wording import figure
from edgerain.core.weights.scaling import to_edges

_WELL_SHORT = 0.9
_BYTES_A_RUN = 80
_BYTES_A_BLOCK = 200


def early_shape(job: Job) -> Shape:
    """The shape as far as the options alone tell it, so that a format can refuse at once."""
    kind = job.command if job.command in (EVENTS, HYPERGRAPH) else GRAPH
    time_columns = int(job.times or kind == EVENTS) + (job.lifetime is not None)
    return Shape(0, job.directed, None, job.multi, kind, time_columns, job.ticks is not None)


class Model:
    name = "nr"
    expected_edges: float
    advice = ""  # of a shortfall
    accuracy = 1e-5  # of what is expected, relative to it

    def __init__(self, job: Job, people: Population) -> None:
        self.job, self.people = job, people
        rates = people.rates
        first_side = rates.sides[0].vertices if rates.bipartite else None
        self.shape = replace(early_shape(job), vertices=rates.vertices, first_side=first_side)

    def source(self, mirrored: bool, threads: int) -> Sampler:
        raise NotImplementedError

    def expected_degrees(self) -> list[Floats]:
        """In the output, for each run of each side of `people.rates`. A loop counts twice."""
        raise NotImplementedError

    def edge_variance(self) -> float:
        raise NotImplementedError

    def isolated_vertices(self) -> float:
        raise NotImplementedError

    def degree_sum(self, side: int, runs: Ints, mean: float) -> tuple[float, float]:
        """The mean, and at least the variance, of the sum of the degrees in these runs.

        `mean` is the sum of their `expected_degrees`.
        """
        return mean, self.largest_step * mean

    def edges_by_size(self) -> dict[int, float]:
        return {2: self.expected_edges}

    def losses(self) -> dict[str, float]:
        """The expected arrivals, and how many of them are dropped."""
        return {}

    def facts(self) -> dict[str, Any]:
        """The model's own keys in the manifest."""
        return {}

    @property
    def largest_step(self) -> int:
        """The most that one edge adds to a sum of degrees."""
        return 2 if len(self.people.rates.sides) == 1 else 1

    @property
    def expected_ids(self) -> float:
        return 2 * self.expected_edges

    @cached_property
    def hub(self) -> forecast.Hub | None:
        """The vertex that falls furthest short of its weight, where one can."""
        return forecast.worst_hub(self.people.rates, self.expected_degrees())

    def warnings(self) -> list[str]:
        if self.job.multi or self.job.fit or not (hub := self.hub):
            return []
        wanted = self.people.rates.arrivals * (1.0 if self.job.until is None else self.job.until)
        if hub.degree >= _WELL_SHORT * hub.weight and self.expected_edges >= _WELL_SHORT * wanted:
            return []
        kind = ("out-", "in-")[hub.side] if self.job.directed else ""
        return [
            f"hubs will fall short of their weights: the largest {kind}weight, "
            f"{figure(hub.weight)}, gives an expected {kind}degree of {figure(hub.degree)}, and "
            f"{figure(self.expected_edges)} edges are expected of {figure(wanted)}. {self.advice}"
        ]

    def mean_digits(self, first_id: int) -> float:
        return forecast.mean_digits(self.people.rates, self.expected_degrees(), first_id)

    def table_bytes(self) -> float:
        sides = self.people.rates.sides
        each = BYTES_A_VERTEX if all(side.counts is None for side in sides) else _BYTES_A_RUN
        runs = sum(len(side.values) for side in sides)
        return runs * (each + 8 * (len(sides) - 1))

    def batch_entries(self) -> float:
        """About the most that one batch holds."""
        return min(stripe_edges_for(self.expected_edges), 2 * self.expected_edges)

    def _block_bytes(self, edges: float) -> float:
        return 2 * edges / stripe_edges_for(edges) * _BYTES_A_BLOCK

    def _scale_to_edges(self, simple_edges: Callable[[float], float]) -> float:
        """Meet `--edges`, given the expected edges at any factor on the weights. Returns it."""
        if self.job.edges is None:
            return 1.0
        factor = to_edges(
            self.people.rates, self.job.edges, None if self.job.multi else simple_edges
        )
        self.people.scale(factor)
        return factor

    def _refuse_two_sides(self, what: str) -> None:
        if len(self.people.rates.sides) == 2:
            raise InputError(f"{what} is not offered for a bipartite graph, which WEIGHTS gives")

    def _refuse_endless_repeats(self, busiest_rate: float) -> None:
        if self.job.multi and busiest_rate > MAX_DRAWS / 2:
            raise InputError(
                f"with --multi one pair would have about {busiest_rate:.3g} edges, and the limit "
                f"is {MAX_DRAWS // 2:,}. Scale the weights with --edges or --mean-degree"
            )
