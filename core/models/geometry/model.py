"""The geometric model, and what to expect of its graph."""

from functools import cached_property, partial

import numpy as np

from edgerain.core.checking.classes import EdgeClasses
from edgerain.core.models.classes import PairLevels
from edgerain.core.models.geometry.parameters import BYTES_A_VERTEX, GeometryParameters
from edgerain.core.models.geometry.placed import Placed, placed_degrees, placed_rates
from edgerain.core.models.geometry.sampler import GeometrySampler
from edgerain.core.models.geometry.torus import (
    averaged_chances,
    averaged_degrees,
    is_sharp,
    log_masses,
    place,
    rough_degrees,
)
from edgerain.core.models.independent import IndependentPairs, refuse_two_sides
from edgerain.core.models.inputs import Inputs
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.arrays import Floats, Ints, Numbers
from edgerain.core.values.batch import Batch, Hyperedges, Sampler
from edgerain.core.values.wording import figure
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.scaling import scaled, to_edges


class GeometryModel(IndependentPairs[GeometryParameters]):
    """The graph whose vertices lie on a torus, where an edge's probability falls with its length.

    `torus.py` has the formula. `vertex_degrees` and `pair_rates` are conditional on the seed's
    positions. The other expectations are averages over random positions.
    """

    accuracy = 1e-4

    @staticmethod
    def seed_decides_law(parameters: Parameters, inputs: Inputs) -> bool:
        return True

    def __init__(self, parameters: GeometryParameters, inputs: Inputs) -> None:
        super().__init__(parameters, inputs)
        refuse_two_sides(rates := self.rates, "`dimension`")
        self._decay = decay = float(parameters.decay)

        self._is_rescaled = False
        if parameters.edges is not None:
            rates = self._scaled_to(parameters.edges)
        self._given = rates  # in the input's order, whereas `self.rates` is in order of id
        weights, degrees = rates.sides[0], averaged_degrees(rates, decay)
        self.expected_edges = rates.over_pairs(degrees)
        self._placement = place(weights.vertices, parameters.dimension, parameters.seed)
        self._degrees = Weights(degrees, weights.counts).expanded()[self._placement.rows]
        self.rates = Rates.of(Weights(weights.expanded()[self._placement.rows]))

    def sampler(self, mirrored: bool, threads: int) -> Sampler:
        weights, seed, degrees = self.rates.sides[0], self.parameters.seed, self._degrees
        if is_sharp(given := self._given, self._decay):
            rough = Weights(rough_degrees(given, self._decay), given.sides[0].counts)
            degrees = rough.expanded()[self._placement.rows]
        return GeometrySampler(weights, degrees, self._placement, self._decay, seed, mirrored)

    def expected_degrees(self) -> list[Floats]:
        return [self._degrees]

    def vertex_degrees(self) -> list[Floats]:
        return [placed_degrees(self._placed)]

    def pair_rates(self, src: Ints, dst: Ints) -> Floats:
        return placed_rates(self._placed, src, dst)

    def edge_variance(self) -> float:
        """Return the variance of the number of edges, over random positions too.

        On a torus any two pairs are independent, even if they share a vertex, so variances add.
        """
        return self._given.over_pairs(averaged_degrees(self._given, self._decay, variance=True))

    def edge_classes(self) -> list[EdgeClasses]:
        levels, chances = PairLevels(self.rates, False), partial(averaged_chances, self._decay)
        coordinates, vertices = self._placement.coordinates, self.shape.vertices

        def edges_within(volume: float) -> float:
            """Return the expected edges whose ends lie within a ball of this volume.

            The ball holds that share of all pairs, and links them as the whole torus would if x y /
            L were divided by the volume.
            """
            return volume * levels.edges(lambda rates: chances(rates / volume))

        volumes = 2.0 ** np.arange(-vertices.bit_length() - 2, 1)
        within = np.array([edges_within(volume) for volume in volumes])
        radii = volumes ** (1 / len(coordinates)) / 2

        def classify(batch: Batch | Hyperedges) -> Ints:
            assert isinstance(batch, Batch)
            along = np.abs(coordinates[:, batch.src] - coordinates[:, batch.dst])
            distances: Floats = np.minimum(along, 1 - along).max(axis=0)
            return np.searchsorted(radii[:-1], distances)

        names = [f"distance up to {figure(radius)}" for radius in radii]
        means = np.maximum(np.diff(within, prepend=0.0), 0.0)
        distances = EdgeClasses("distances", names, means, levels.error * within, classify)
        return [levels.by_weight(chances, True), distances]

    def isolated_vertices(self) -> float:
        return float(np.exp(-self._degrees).sum())

    def facts(self) -> dict[str, object]:
        facts: dict[str, object] = {"dimension": self.parameters.dimension, "decay": self._decay}
        return {**facts, "fine_scale": True} if self._is_rescaled else facts

    def notes(self) -> list[tuple[str, str]]:
        return [("ids", "renumbered along the torus; `vertices` gives each one's input row")]

    def input_rows(self) -> Ints:
        shuffled, placed = super().input_rows(), self._placement.rows
        return placed if shuffled is None else shuffled[placed]

    def vertex_columns(self) -> dict[str, Numbers]:
        axes = {f"x{axis}": along for axis, along in enumerate(self._placement.coordinates)}
        return {"row": self.input_rows(), **axes}

    def advice(self, offer_multi: bool) -> str:
        own, advice = self.parameters, "A steeper decay, or smaller hubs, would lose less"
        is_scaled = own.edges is not None or own.mean_degree is not None
        return advice if is_scaled else f"{advice}, and `edges` scales the weights up"

    def table_bytes(self) -> float:
        return self.shape.vertices * BYTES_A_VERTEX

    @cached_property
    def _placed(self) -> Placed:
        masses = log_masses(self.rates.sides[0], self.parameters.dimension, self._decay)
        return Placed(self._decay * self.parameters.dimension, masses, self._placement.coordinates)

    def _scaled_to(self, edges: float) -> Rates:
        """Return the weights rescaled so that this many edges are expected.

        The factor from `rough_degrees` is kept wherever it is accurate enough, because any other
        factor would change the graph that a seed gives.
        """
        rates, decay = self.rates, self._decay

        def rough_edges(factor: float) -> float:
            return rates.over_pairs(rough_degrees(rates, decay, factor))

        def fine_edges(factor: float) -> float:
            return rates.over_pairs(averaged_degrees(rates, decay, factor))

        factor = to_edges(rates, edges, rough_edges)
        if self.parameters.fine_scale and is_sharp(rates, decay):
            self._is_rescaled = abs(fine_edges(factor) - edges) > self.accuracy * edges
        return scaled(rates, to_edges(rates, edges, fine_edges) if self._is_rescaled else factor)


MODEL = GeometryModel
