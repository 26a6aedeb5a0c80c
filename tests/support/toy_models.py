"""Two small models that stand on `Model` alone. Neither has independent pairs."""

from dataclasses import dataclass, replace

import numpy as np

from edgerain.core.checking.findings import Finding
from edgerain.core.checking.law import LawResults, LawTests
from edgerain.core.models.forecast import Forecast
from edgerain.core.models.model import Model
from edgerain.core.values.batch import Batch
from edgerain.core.weights.runs import Weights


@dataclass
class ListedEdges:
    """A sampler with one stripe, which cannot be given another seed."""

    pairs: np.ndarray
    stripes: int = 1

    def fingerprint(self):
        return "toy"

    def stripe_sizes(self):
        return None

    def batches(self, stripe, scratch):
        src, dst = np.array(sorted(np.sort(self.pairs, axis=1).tolist())).T.copy()
        yield Batch(src, dst)


class ExactDegreeTests(LawTests):
    def __init__(self, shape, degrees):
        super().__init__(shape)
        self.degrees, self.entries = degrees, 0

    def count(self, batch):
        self.entries += len(batch)

    def results(self, graph):
        wrong = int(np.count_nonzero(graph.degrees()[0] != self.degrees))
        finding = Finding("exact degrees", not wrong, f"{wrong} are wrong")
        return LawResults([finding], [{"wrong": wrong, "entries": self.entries}])


class StubMatching(Model):
    """The weights are exact degrees, and every matching of the stubs is equally likely."""

    name = "stubs"

    def __init__(self, parameters, inputs):
        super().__init__(parameters, inputs)
        self.degrees = inputs.sides[0].expanded().astype(int)
        self.expected_edges = self.degrees.sum() / 2

    def sampler(self, mirrored, threads):
        stubs = np.repeat(np.arange(len(self.degrees)), self.degrees)
        rng = np.random.default_rng(self.parameters.seed)
        return ListedEdges(rng.permutation(stubs).reshape(-1, 2))

    def table_bytes(self):
        return 32 * self.expected_edges

    def batch_entries(self):
        return self.expected_edges

    def forecast(self):
        isolated, edges = int((self.degrees == 0).sum()), int(self.expected_edges)
        return Forecast(edge_deviation=0, isolated_vertices=isolated, exact_edges=edges)

    def law_tests(self):
        return ExactDegreeTests(self.shape, self.degrees)

    def degree_runs(self):
        return [Weights.of(self.degrees)]


class Triangles(StubMatching):
    """Four copies of a triangle, one after another. It is given no weights."""

    def __init__(self, parameters, inputs):
        Model.__init__(self, parameters, inputs)
        self.shape, self.copies = replace(self.shape, vertices=12), 4
        self.degrees, self.expected_edges = np.full(12, 2), 12

    def sampler(self, mirrored, threads):
        return ListedEdges(np.array([[v, v // 3 * 3 + (v + 1) % 3] for v in range(12)]))

    def vertex_columns(self):
        return {"corner": np.array([10, 20, 30])}

    def split_ids(self, ids):
        return ids % 3, ids // 3

    def join_ids(self, places, copies):
        return copies * 3 + places
