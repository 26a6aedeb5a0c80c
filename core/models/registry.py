"""Every model, by its parameters, and the choice among them."""

from collections.abc import Collection
from dataclasses import fields

from edgerain.core.models.communities.parameters import CommunityParameters, FittedParameters
from edgerain.core.models.events.parameters import EventsParameters
from edgerain.core.models.geometry.parameters import GeometryParameters
from edgerain.core.models.graph.parameters import GnmParameters, GnpParameters, GraphParameters
from edgerain.core.models.hypergraph.parameters import HypergraphParameters
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.errors import InputError, ParameterError

MODELS: tuple[type[Parameters], ...] = (
    CommunityParameters,
    FittedParameters,
    GeometryParameters,
    GraphParameters,
    GnpParameters,
    GnmParameters,
    EventsParameters,
    HypergraphParameters,
)
FIELDS = {each.name: each for model in MODELS for each in fields(model)}
INPUTS = tuple(dict.fromkeys(name for model in reversed(MODELS) for name in model.inputs))


def choose_model(command: str, given: Collection[str]) -> type[Parameters]:
    """The model that takes all of these parameters and inputs."""
    offered = [model for model in MODELS if model.command == command]
    if not offered:
        raise InputError(f"'{command}' is not a command that makes a graph")
    fitting = [each for each in offered if set(each.chosen_by) <= set(given)]
    model = max(fitting, key=lambda each: len(each.chosen_by))  # else the plain one
    further = [each for each in offered if set(each.chosen_by) > set(model.chosen_by)]
    for name in sorted(set(given) - _names(model), key=lambda name: (name not in INPUTS, name)):
        if owner := next((each.chosen_by[-1] for each in further if name in _names(each)), None):
            raise ParameterError(f"`{name}` goes with `{owner}`. Give both or neither")
        raise ParameterError(f"{_title(model)} is not offered with `{name}`. Drop one")
    for group in model.needs:
        if (count := len(set(group) & set(given))) != 1:
            names = " or ".join(f"`{name}`" for name in group)
            raise ParameterError(f"{_title(model)} needs {names}{', not both' if count else ''}")
    return model


def _names(model: type[Parameters]) -> set[str]:
    return {*model.inputs, *(each.name for each in fields(model))}


def _title(model: type[Parameters]) -> str:
    return " with ".join(f"`{name}`" for name in model.chosen_by) or model.command
