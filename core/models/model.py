"""What every model tells the rest of the program: what to expect, what it costs, its sampler."""

from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Generic, Self, TypeVar

from edgerain.core.engine.blocks import stripe_edges_for
from edgerain.core.models import forecast
from edgerain.core.models.classes import DegreeParts, EdgeClasses
from edgerain.core.models.inputs import Inputs, paired
from edgerain.core.models.parameters import BYTES_A_WEIGHT, Parameters, WeightedParameters
from edgerain.core.numerics.streams import MAX_DRAWS
from edgerain.core.values.arrays import Floats, Ints, Numbers
from edgerain.core.values.batch import Sampler
from edgerain.core.values.errors import ParameterError
from edgerain.core.values.wording import figure
from edgerain.core.weights.laws import LAWS, NORROS_REITTU, probabilities
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.shuffle import shuffled_rows

_WELL_SHORT = 0.9
_BYTES_A_RUN = 80


Own = TypeVar("Own", bound=Parameters, covariant=True)


class Model(Generic[Own]):
    """Parameters with their weights in hand. Nothing is drawn until a sampler is asked for."""

    name = "nr"
    accuracy = 1e-5  # of what is expected, relative to it
    fitted = False
    draws_in_pieces = False  # if so, the sampler is `Divisible`
    until = 1.0  # the share of the arrivals that has come
    exact_edges: int | None = None  # if so, the sampler is `Stoppable`
    expected_edges: float

    @staticmethod
    def prepare(parameters: Parameters, inputs: Inputs) -> Inputs:
        """Pair, scale and fit the weights: the work that does not depend on the seed."""
        assert isinstance(parameters, WeightedParameters)
        return inputs._replace(sides=paired(parameters, inputs.sides).sides)

    def __init__(self, parameters: Own, inputs: Inputs) -> None:
        """`inputs` have been prepared, and then dealt."""
        self.parameters = parameters
        self.rates = rates = Rates(inputs.sides, parameters.shape.directed)  # in order of id
        self.copies = (isinstance(parameters, WeightedParameters) and parameters.copies) or 1
        first_side = rates.sides[0].vertices if rates.bipartite else None
        self.shape = replace(parameters.shape, vertices=rates.vertices, first_side=first_side)

    @staticmethod
    def seed_decides_law(parameters: Parameters, inputs: Inputs) -> bool:
        """Does it deal the weights, seat the vertices or place them, besides drawing the edges?"""
        is_shuffled = isinstance(parameters, WeightedParameters) and parameters.shuffle
        return is_shuffled or (inputs.communities > 0 and inputs.labels is None)

    def with_seed(self, seed: int) -> Self:
        """Where the seed does not decide the law."""
        other = copy(self)
        other.parameters = replace(self.parameters, seed=seed)
        return other

    def sampler(self, mirrored: bool, threads: int) -> Sampler:
        raise NotImplementedError

    def expected_degrees(self) -> list[Floats]:
        """In the output, for each run of each side of `self.rates`. A loop counts twice."""
        raise NotImplementedError

    def vertex_degrees(self) -> list[Floats]:
        """For each vertex of each side, given all that the seed has decided before the edges."""
        sides = zip(self.expected_degrees(), self.rates.sides, strict=True)
        return [Weights(degrees, side.counts).expanded() for degrees, side in sides]

    def pair_rates(self, src: Ints, dst: Ints) -> Floats:
        """The expected arrivals of each pair. An undirected loop has half."""
        return self.rates.between(src, dst) * self.until

    def chances(self, members: Ints) -> Floats:
        """That the vertices in each column, by their ids as drawn, have at least one edge."""
        src, dst = members
        found = probabilities(LAWS.get(self.name, NORROS_REITTU), self.pair_rates(src, dst))
        return found if self.shape.multi else found * (src != dst)

    def edges_at(self, factor: float) -> float:
        """Those of the simple graph at this factor on all rates, where it has arrivals."""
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

    def edge_classes(self) -> list[EdgeClasses]:
        """Ways to sort the edges, with what is expected of each class, for `check`."""
        return []

    def degree_parts(self) -> DegreeParts | None:
        """Where `check` is to judge inner and outer degrees apart."""
        return None

    def edges_by_size(self) -> dict[int, float]:
        return {2: self.expected_edges}

    def losses(self) -> dict[str, float]:
        """The expected arrivals, and how many of them are dropped."""
        return {}

    def facts(self) -> dict[str, object]:
        """The model's own keys in the manifest."""
        return {}

    def notes(self) -> list[tuple[str, str]]:
        """The model's own rows in the summary."""
        return []

    def input_rows(self) -> Ints | None:
        """For each vertex of one copy, its place in the inputs, unless they are in order."""
        own = self.parameters
        is_shuffled = isinstance(own, WeightedParameters) and own.shuffle
        return shuffled_rows(self.rates.one_copy(self.copies), own.seed) if is_shuffled else None

    def vertex_columns(self) -> dict[str, Numbers]:
        """The model's own columns in the table of vertices, for one copy."""
        return {}

    @property
    def largest_step(self) -> int:
        """The most that one edge adds to a sum of degrees."""
        return 2 if len(self.rates.sides) == 1 else 1

    @property
    def expected_ids(self) -> float:
        return 2 * self.expected_edges

    @cached_property
    def hub(self) -> forecast.Hub | None:
        """The vertex that falls furthest short of its weight, where one can."""
        return forecast.worst_hub(self.rates, self.expected_degrees())

    def warnings(self) -> list[str]:
        if self.shape.multi or self.fitted or not (hub := self.hub):
            return []
        wanted = self.rates.arrivals * self.until
        if hub.degree >= _WELL_SHORT * hub.weight and self.expected_edges >= _WELL_SHORT * wanted:
            return []
        kind = ("out-", "in-")[hub.side] if self.shape.directed else ""
        return [
            f"hubs will fall short of their weights: the largest {kind}weight, "
            f"{figure(hub.weight)}, gives an expected {kind}degree of {figure(hub.degree)}, and "
            f"the expected edges are {figure(self.expected_edges)} of {figure(wanted)}. "
            + self.advice()
        ]

    def advice(self) -> str:
        """For a shortfall. It names only parameters that were not given, and that would combine."""
        return "Use smaller weights"

    def mean_digits(self, first_id: int) -> float:
        if not self.shape.scrambled:
            return forecast.mean_digits(self.rates, self.expected_degrees(), first_id)
        # Any id is as likely as any other of its side.
        even = tuple(Weights.of([1 / side.vertices], [side.vertices]) for side in self.rates.sides)
        degrees = [side.values for side in even]
        return forecast.mean_digits(Rates(even, self.rates.directed), degrees, first_id)

    def table_bytes(self) -> float:
        sides = self.rates.sides
        each = BYTES_A_WEIGHT if all(side.counts is None for side in sides) else _BYTES_A_RUN
        runs = sum(len(side.values) for side in sides)
        return runs * (each + 8 * (len(sides) - 1))

    def batch_entries(self) -> float:
        """About the most that one batch holds."""
        return min(stripe_edges_for(self.expected_edges), 2 * self.expected_edges)


def refuse_two_sides(rates: Rates, what: str) -> None:
    if len(rates.sides) == 2:
        raise ParameterError(f"{what} is not offered for a bipartite graph, which the weights give")


def refuse_endless_repeats(busiest_rate: float) -> None:
    if busiest_rate > MAX_DRAWS / 2:
        raise ParameterError(
            f"one pair would have about {busiest_rate:.3g} arrivals, and `multi` or `edge_weights` "
            f"count takes {MAX_DRAWS // 2:,} at most. Use smaller weights, ask for fewer edges, or "
            "write a simple graph, with drawn weights if any"
        )
