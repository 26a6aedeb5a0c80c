import dataclasses

import pytest

from edgerain.core.models.graph.parameters import LAW_NAMES
from edgerain.core.models.registry import MODELS, choose_model
from edgerain.core.values.errors import InputError, ParameterError
from edgerain.core.weights.laws import LAWS
from edgerain.jobs.job import Job


@pytest.mark.parametrize(
    ("given", "chosen"),
    [
        ("weights fit directed", "GraphParameters"),
        ("weights communities affinity multi", "CommunityParameters"),
        ("weights dimension decay edges", "GeometryParameters"),
    ],
)
def test_what_is_given_picks_the_model(given, chosen):
    assert choose_model("generate", given.split()).__name__ == chosen


@pytest.mark.parametrize(
    ("command", "given", "message"),
    [
        ("generate", "weights decay", "`decay` goes with `dimension`"),
        ("generate", "weights dimension fit", "`dimension` is not offered with `fit`"),
        ("generate", "weights communities mixing affinity", "`mixing` or `affinity`, not both"),
        ("events", "weights fit", "events is not offered with `fit`"),
        ("gnp", "n", "gnp needs `p`"),
    ],
)
def test_what_does_not_combine_is_named(command, given, message):
    with pytest.raises(ParameterError, match=message):
        choose_model(command, given.split())


@pytest.mark.parametrize("model", MODELS)
def test_parameters_are_checked_and_immutable(model):
    with pytest.raises(InputError, match="`seed` must be a whole number from 0"):
        Job.of({"command": model.command, "seed": -1})
    with pytest.raises(dataclasses.FrozenInstanceError):
        model().seed = 1


def test_every_law_can_be_asked_for():
    assert tuple(LAWS) == LAW_NAMES
