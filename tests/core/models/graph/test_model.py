import pytest

from edgerain.core.models.graph.model import GraphModel
from edgerain.core.models.graph.parameters import GraphParameters
from edgerain.core.models.inputs import Inputs
from edgerain.core.weights.runs import Weights


def test_expectations_outlast_the_sampler():
    model = GraphModel(GraphParameters(), Inputs((Weights.of([4, 1, 6, 7, 2]),)))
    model.sampler(False, 1)
    assert model.expected_degrees()[0][3] == pytest.approx(2.429673, abs=1e-6)
