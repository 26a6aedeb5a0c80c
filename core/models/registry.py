"""Every model, as its class of parameters, and the choice of one for a command.

Each package in this folder is found by itself, so a new model needs no entry here.
"""

import os
from collections.abc import Collection, Iterator
from dataclasses import fields
from importlib import import_module

from edgerain.core.models.parameters import Parameters
from edgerain.core.values.errors import InputError, ParameterError


def _find_models() -> Iterator[type[Parameters]]:
    """Yield each class that names its `command` in the `parameters.py` of a package here."""
    folder = os.path.dirname(__file__)
    for package in sorted(os.listdir(folder)):
        if os.path.isfile(os.path.join(folder, package, "parameters.py")):
            module = import_module(f"{__package__}.{package}.parameters")
            for each in vars(module).values():
                if (
                    isinstance(each, type)
                    and issubclass(each, Parameters)
                    and "command" in vars(each)
                ):
                    yield each


MODELS = tuple(_find_models())
FIELDS = {each.name: each for model in MODELS for each in fields(model)}
INPUTS = tuple(dict.fromkeys(name for model in reversed(MODELS) for name in model.inputs))


def choose_model(command: str, given: Collection[str]) -> type[Parameters]:
    """Return the class of parameters of the command's model that takes all the `given` options.

    `given` may hold any names. `ParameterError` gives the reason why one of them is refused, or
    names an option that is missing.
    """
    offered = [model for model in MODELS if model.command == command]
    if not offered:
        raise InputError(f"'{command}' is not a command that makes a graph")
    picked = [each for each in offered if set(each.chosen_by) <= set(given)]
    model = max(picked, key=lambda each: len(each.chosen_by))  # the plain model needs no option
    if refused := [name for name in given if not model.takes(name)]:
        name = min(refused, key=lambda name: (name not in INPUTS, name))
        raise ParameterError(_refusal_message(model, name, offered))
    for group in model.needs:
        if (count := len(set(group) & set(given))) != 1:
            names = " or ".join(f"`{name}`" for name in group)
            clash = ", not both, because each replaces the other" if count else ""
            raise ParameterError(f"{model.title()} needs {names}{clash}")
    return model


def _refusal_message(model: type[Parameters], name: str, offered: list[type[Parameters]]) -> str:
    """Say why `model` refuses an option, and name any further option that would allow it."""
    for other in offered:
        if set(other.chosen_by) > set(model.chosen_by) and other.takes(name):
            return (
                f"`{name}` goes with `{other.chosen_by[-1]}`, because "
                f"{model.refusal(name).reason}. Give both or neither"
            )
    return model.refusal_message(name)
