import re

import pytest

from edgerain.core.models.events.parameters import Lifetime
from edgerain.core.models.refusals import GENERAL_REFUSALS, UNKNOWN_OPTION
from edgerain.core.models.registry import FIELDS, INPUTS, MODELS, choose_model
from edgerain.core.values.edge_weights import EdgeWeights
from edgerain.core.values.errors import ParameterError

OPTIONS = [*FIELDS, *INPUTS, "inner_degrees"]
VALUES = {
    **dict.fromkeys(("seed", "copies", "dimension", "m", "ticks", "edges", "mean_degree"), 2),
    **dict.fromkeys(("mixing", "until", "p", "duration"), 0.5),
    "n": 9,
    "decay": 3.0,
    "model": "grg",
    "lifetime": Lifetime(1.0),
    "edge_weights": EdgeWeights("uniform", 0, 1),
}


def given_with(model, option):
    """The fewest options that pick the model and include this one."""
    given = {*model.chosen_by, option}
    return given | {group[0] for group in model.needs if not given & set(group)}


@pytest.mark.parametrize("model", MODELS)
def test_every_option_is_taken_or_refused_with_a_reason(model):
    for option in OPTIONS:
        given = given_with(model, option)
        if model.takes(option) or option in model.chosen_by:
            assert choose_model(model.command, given) is model
            model(**{name: VALUES.get(name, True) for name in given if name in FIELDS})
            continue
        rivals = [each for each in MODELS if each.command == model.command and each is not model]
        if any(option in each.chosen_by and set(each.chosen_by) <= given for each in rivals):
            continue  # the option picks another model, whose own turn covers the pair
        if (model.chosen_by, option) == (("communities", "fit"), "inner_degrees"):
            continue  # it is an array that stands in for a network, and no option of the command
        reason = model.refusal(option).reason
        assert model.refusal(option) != UNKNOWN_OPTION, option
        with pytest.raises(ParameterError) as refused:
            choose_model(model.command, given)
        assert f"`{option}`" in str(refused.value)
        assert f", because {reason}. " in str(refused.value)


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ("dimension communities mixing", "no rate that combines them is implemented"),
        ("dimension communities fit", "no rate that combines them is implemented"),
        ("dimension fit", "a fit is not implemented for geometry"),
        ("communities affinity fit", "one weight for all other communities"),
    ],
)
def test_options_that_pick_different_models_are_refused_with_a_reason(given, reason):
    with pytest.raises(ParameterError, match=f"because .*{reason}"):
        choose_model("generate", ["weights", *given.split()])


@pytest.mark.parametrize("model", MODELS)
def test_reasons_name_only_real_options(model):
    for option, refusal in {**GENERAL_REFUSALS, **model.refusals}.items():
        assert {option, *re.findall(r"`(\w+)[`=]", " ".join(refusal[:2]))} <= set(OPTIONS)


@pytest.mark.parametrize("model", MODELS)
def test_an_inherited_field_that_is_refused_cannot_be_set(model):
    for option in model.refusals.keys() & model.__dataclass_fields__.keys() & FIELDS.keys():
        with pytest.raises(ParameterError, match=f"not offered with `{option}`, because"):
            model(**{option: VALUES.get(option, True)})


def test_a_name_that_no_model_knows_is_refused():
    with pytest.raises(ParameterError, match="`colour`, because no model has an option"):
        choose_model("gnp", ["n", "p", "colour"])
