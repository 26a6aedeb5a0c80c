"""What to expect of the geometric graph, over random positions too."""

import numpy as np

from edgerain.core.models.geometry.parameters import BYTES_A_VERTEX, GeometryParameters
from edgerain.core.models.geometry.sampler import GeometrySampler
from edgerain.core.models.geometry.torus import averaged_degrees, place
from edgerain.core.models.inputs import Inputs
from edgerain.core.models.model import Model, refuse_two_sides
from edgerain.core.values.arrays import Floats, Ints, Numbers
from edgerain.core.values.batch import Sampler
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.scaling import scaled, to_edges


class GeometryModel(Model[GeometryParameters]):
    advice = "Raise `decay`, or give `edges` to scale the weights up"
    accuracy = 1e-4

    def __init__(self, parameters: GeometryParameters, inputs: Inputs) -> None:
        super().__init__(parameters, inputs)
        refuse_two_sides(rates := self.rates, "`dimension`")
        self._decay = decay = float(parameters.decay)

        def edges_at(factor: float) -> float:
            return rates.over_pairs(averaged_degrees(rates, decay, factor))

        if parameters.edges is not None:
            rates = scaled(rates, to_edges(rates, parameters.edges, edges_at))
        self._given = rates
        weights, degrees = rates.sides[0], averaged_degrees(rates, decay)
        self.expected_edges = rates.over_pairs(degrees)
        self._placement = place(weights.vertices, parameters.dimension, parameters.seed)
        self._degrees = Weights(degrees, weights.counts).expanded()[self._placement.rows]
        self.rates = Rates.of(Weights(weights.expanded()[self._placement.rows]))

    def sampler(self, mirrored: bool, threads: int) -> Sampler:
        weights, seed = self.rates.sides[0], self.parameters.seed
        return GeometrySampler(weights, self._degrees, self._placement, self._decay, seed, mirrored)

    def expected_degrees(self) -> list[Floats]:
        return [self._degrees]

    def edge_variance(self) -> float:
        """Over positions too. On a torus any two pairs are independent, even at one vertex."""
        return self._given.over_pairs(averaged_degrees(self._given, self._decay, variance=True))

    def isolated_vertices(self) -> float:
        return float(np.exp(-self._degrees).sum())

    def facts(self) -> dict[str, object]:
        return {"dimension": self.parameters.dimension, "decay": self._decay}

    def notes(self) -> list[tuple[str, str]]:
        return [("ids", "renumbered along the torus; `vertices` gives each one's input row")]

    def input_rows(self) -> Ints:
        dealt, placed = super().input_rows(), self._placement.rows
        return placed if dealt is None else dealt[placed]

    def vertex_columns(self) -> dict[str, Numbers]:
        axes = {f"x{axis}": along for axis, along in enumerate(self._placement.coordinates)}
        return {"row": self.input_rows(), **axes}

    def table_bytes(self) -> float:
        return self.shape.vertices * BYTES_A_VERTEX


MODEL = GeometryModel
