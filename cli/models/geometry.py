"""`generate --dimension`."""

from typing import Any

import numpy as np

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.population import Population
from edgerain.cli.models.base import Model
from edgerain.core.models.geometry.sampler import GeometrySampler
from edgerain.core.models.geometry.torus import averaged_degrees, place
from edgerain.core.values.arrays import Floats
from edgerain.core.values.batch import Sampler
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from edgerain.formats.storage.resources import require_memory

_BYTES_A_VERTEX = 130


class GeometryModel(Model):
    advice = "Raise --decay, or give --edges to scale the weights up"
    accuracy = 1e-4

    def __init__(self, job: Job, people: Population) -> None:
        super().__init__(job, people)
        assert job.dimension is not None
        self._refuse_two_sides("--dimension")
        self._decay = float(job.decay or 2.0)
        require_memory(self.table_bytes(), f"--dimension with {self.shape.vertices:,} vertices")
        self._scale_to_edges(self._edges_at)
        self._given = people.rates
        weights, degrees = people.rates.sides[0], averaged_degrees(people.rates, self._decay)
        self.expected_edges = people.rates.over_pairs(degrees)

        self._placement = place(weights.vertices, job.dimension, job.seed)
        rows = self._placement.rows
        self._degrees = Weights(degrees, weights.counts).expanded()[rows]
        people.rates = Rates.of(Weights(weights.expanded()[rows]))
        people.renumber(rows)
        assert people.order is not None
        people.columns["row"] = people.order.__getitem__
        for axis, coordinates in enumerate(self._placement.coordinates):
            people.columns[f"x{axis}"] = coordinates.__getitem__
        note = "renumbered along the torus; --vertices gives each one's input row"
        people.notes.append(("ids", note))

    def source(self, mirrored: bool, threads: int) -> Sampler:
        weights, seed = self.people.rates.sides[0], self.job.seed
        return GeometrySampler(weights, self._degrees, self._placement, self._decay, seed, mirrored)

    def expected_degrees(self) -> list[Floats]:
        return [self._degrees]

    def edge_variance(self) -> float:
        """Over positions too. On a torus any two pairs are independent, even at one vertex."""
        return self._given.over_pairs(averaged_degrees(self._given, self._decay, variance=True))

    def isolated_vertices(self) -> float:
        return float(np.exp(-self._degrees).sum())

    def facts(self) -> dict[str, Any]:
        return {"dimension": self.job.dimension, "decay": self._decay}

    def table_bytes(self) -> float:
        return self.shape.vertices * _BYTES_A_VERTEX

    def _edges_at(self, factor: float) -> float:
        rates = self.people.rates
        return rates.over_pairs(averaged_degrees(rates, self._decay, factor))
