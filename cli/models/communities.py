"""`generate --communities`."""

import os
from dataclasses import replace
from typing import Any

import numpy as np

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.population import Population
from edgerain.cli.models.base import Model
from edgerain.core.models.communities.links import Communities, deal_labels
from edgerain.core.models.communities.sampler import CommunitySampler, stripe_edges_among
from edgerain.core.numerics.portable import ordered_sum
from edgerain.core.values.arrays import Floats
from edgerain.core.values.batch import Sampler
from edgerain.core.values.errors import InputError
from edgerain.formats.text.typed_numbers import parse_count

_BYTES_A_VERTEX = 130
_BYTES_A_CELL = 100


class CommunityModel(Model):
    advice = "Give --multi to keep repeats, or use larger communities"

    def __init__(self, job: Job, people: Population) -> None:
        super().__init__(job, people)
        self._refuse_two_sides("--communities")
        people.hold_each_vertex(_BYTES_A_VERTEX, "--communities")
        planted = _plant(job, people)
        if self._scale_to_edges(lambda factor: planted.edges(factor)[0]) != 1.0:
            people.hold_each_vertex(_BYTES_A_VERTEX, "--communities")
            planted = replace(planted, weights=people.rates.sides[0])
        self._planted = planted
        self._refuse_endless_repeats(
            people.rates.sides[0].largest
        )  # no pair has more than a degree
        self.expected_edges, within = planted.edges()
        if job.multi:
            self.expected_edges = people.rates.arrivals
            totals = np.bincount(planted.labels, planted.values, planted.count)
            within = ordered_sum(totals * planted.own_rates * totals) / 2
        self._crossing = max(self.expected_edges - within, 0.0)

    def source(self, mirrored: bool, threads: int) -> Sampler:
        return CommunitySampler(self._planted, self.job.seed, self.job.multi, mirrored, threads)

    def expected_degrees(self) -> list[Floats]:
        return [self._planted.values if self.job.multi else self._planted.degrees]

    def edge_variance(self) -> float:
        if self.job.multi:
            return self.expected_edges
        return max(self._planted.edges(2.0)[0] - self.expected_edges, 0.0)

    def isolated_vertices(self) -> float:
        kept = 0.5 if self.job.multi else 0.0
        return float(
            np.exp(np.minimum((2 - 2 * kept) * self._loops() - self._planted.values, 0)).sum()
        )

    def losses(self) -> dict[str, float]:
        arrivals, loops = self.people.rates.arrivals, 0.0 if self.job.multi else self._loops().sum()
        repeats = max(arrivals - loops - self.expected_edges, 0.0)
        return {
            "arrivals": arrivals,
            "lost_to_loops": float(loops),
            "lost_to_repeats": float(repeats),
        }

    def facts(self) -> dict[str, Any]:
        return {
            "communities": self._planted.count,
            "crossing_edges": None,
            "expected_crossing_edges": float(f"{self._crossing:.10g}"),
        }

    def table_bytes(self) -> float:
        vertices, planted = self.shape.vertices, self._planted
        blocks = 2 * planted.edges()[0] / self._stripe_edges() + vertices / 2**18 + 1
        return vertices * _BYTES_A_VERTEX + blocks * planted.count * _BYTES_A_CELL

    def batch_entries(self) -> float:
        return min(self._stripe_edges(), 2 * self.expected_edges)

    def _stripe_edges(self) -> float:
        return stripe_edges_among(self._planted)

    def _loops(self) -> Floats:
        planted = self._planted
        loops: Floats = planted.values * planted.own_rates[planted.labels] * planted.values / 2
        return loops


def _plant(job: Job, people: Population) -> Communities:
    assert job.communities is not None
    vertices, names = people.rates.vertices, None
    if path := job.files.get("communities"):
        from edgerain.formats.tables.labels import read_labels

        unshuffled = people.names
        if people.order is not None and unshuffled is not None:
            unshuffled = unshuffled.take(np.argsort(people.order))
        labels, names = people.read("communities", path, job, read_labels, vertices, unshuffled)
        labels, count = labels if people.order is None else labels[people.order], len(names)
    else:
        count = parse_count(job.communities, "--communities", 1)
        if count > vertices:
            raise InputError(f"--communities {count:,} is more than the {vertices:,} vertices")
        labels = deal_labels(vertices, count, job.seed)
    people.columns["community"] = lambda rows: (
        labels[rows] if names is None else names.take(labels[rows])
    )
    affinity = None
    if job.affinity is not None:
        from edgerain.formats.tables.affinity import read_affinity

        known = names.to_pylist() if names is not None else [str(k) for k in range(count)]
        affinity = people.read(
            "affinity", os.path.expanduser(job.affinity), job, read_affinity, known
        )
    return Communities(people.rates.sides[0], labels, count, float(job.mixing or 0.0), affinity)
