"""Every model, as its class of parameters, and the choice of one for a command.

Each package in this folder is found by itself, so a new model needs no entry here.
"""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping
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


def choose_model(
    command: str, given: Collection[str], values: Mapping[str, object] | None = None
) -> type[Parameters]:
    """Return the class of parameters of the command's model that takes all the `given` options.

    Args:
        command: A command that draws graphs, such as "generate".
        given: The names of the options and the inputs that the user gave, known or not.
        values: The values of those that are fields of parameters. They serve only to keep an error
            from advising a change that these values rule out.

    Raises:
        ParameterError: An option is refused, or one that is needed is missing.
    """
    if not any(model.command == command for model in MODELS):
        raise InputError(f"'{command}' is not a command that makes a graph")
    model, values = _picked(command, given), values or {}
    if refused := [name for name in given if not model.takes(name)]:
        name = min(refused, key=lambda name: (name not in INPUTS, name))
        raise ParameterError(_refusal_message(model, name, set(given), values))
    for group in model.needs:
        if not (found := [name for name in group if name in given]):
            raise ParameterError(model.missing_message(group, given))
        if len(found) > 1:
            spare = [name for name in found if _accepts(command, set(given) - {name}, values)]
            raise ParameterError(
                f"{model.title()} needs {_listed(found, ' or ')}, not both, because each replaces "
                f"the other. Drop {_listed(spare or found[-1:], ', or drop ')}"
            )
    return model


def _picked(command: str, given: Collection[str]) -> type[Parameters]:
    """Return the command's model that has the most options in `chosen_by`, all of them given."""
    offered = [model for model in MODELS if model.command == command]
    picked = [each for each in offered if set(each.chosen_by) <= set(given)]
    return max(picked, key=lambda each: len(each.chosen_by))  # the plain model needs no option


def _accepts(command: str, given: set[str], values: Mapping[str, object]) -> bool:
    """Return whether these options combine under the command, although it may need more."""
    model = _picked(command, given)
    if not all(map(model.takes, given)) or any(len(given & set(each)) > 1 for each in model.needs):
        return False
    try:
        model(**{name: values[name] for name in given & values.keys()})  # type: ignore[arg-type]
    except ParameterError:
        return False
    return True


def _refusal_message(
    model: type[Parameters], name: str, given: set[str], values: Mapping[str, object]
) -> str:
    """Say why `model` refuses the option `name`, and give the ways out that would be accepted."""
    for other in MODELS:
        is_special_case = set(other.chosen_by) > set(model.chosen_by)
        if other.command == model.command and is_special_case and other.takes(name):
            wanted = other.chosen_by[-1]
            cause = f"`{name}` goes with `{wanted}`, because {model.refusal(name).reason}"
            if not _accepts(model.command, given | {wanted}, values):
                return f"{cause}. Drop `{name}`, as the options given rule the other out"
            is_switch = wanted in FIELDS and FIELDS[wanted].type is bool
            return f"{cause}. Give `{wanted}{'=True' * is_switch}`, or drop `{name}`"
    ways = [
        f"Drop {_listed(_refused_with(model, name, given))}",
        *_ways_to_another_model(model, name, given),
        *_alternatives(model, name, given, values),
    ]
    return model.refusal_message(name, ", or ".join(ways))


def _refused_with(model: type[Parameters], name: str, given: set[str]) -> list[str]:
    """Return `name`, and then the other given options that are refused for the same reason."""
    implied = {"directed"} if "in_weights" in given else set()
    others = sorted(each for each in given - implied - {name} if not model.takes(each))
    return [name, *(each for each in others if model.refusal(each) == model.refusal(name))]


def _ways_to_another_model(model: type[Parameters], name: str, given: set[str]) -> list[str]:
    """Return the advice on what to drop so that a model which takes `name` is picked, if any is.

    That is some of the options that picked `model`, and the options that depend on them.
    """
    for dropped in [*([each] for each in reversed(model.chosen_by)), list(model.chosen_by)]:
        rest = given - set(dropped)
        if (other := _picked(model.command, rest)).takes(name):
            dependent = sorted(each for each in rest if model.takes(each) and not other.takes(each))
            return [f"drop {_listed([*dropped, *dependent])}"]
    return []


def _alternatives(
    model: type[Parameters], name: str, given: set[str], values: Mapping[str, object]
) -> list[str]:
    """Return the alternative in the model's refusal of `name`, unless it too would be refused."""
    _, alternative, command, switches = model.refusal(name)
    if command:
        arguments = {group[0] for group in model.needs if len(group) == 1}
        kept = (given - arguments) | set(switches)
        if not _picked(command, kept).takes(name):  # An argument of the command takes its place.
            kept.remove(name)
        # The arguments of the other command are not known yet, so they keep their defaults.
        if not _accepts(command, kept, {**values, **dict.fromkeys(switches, True)}):
            return []
    return [alternative] if alternative else []


def _listed(names: Iterable[str], between: str = " and ") -> str:
    """Return the names in backticks, joined by the words `between`."""
    return between.join(f"`{name}`" for name in names)
