"""The job of a command that draws graphs, built from the keywords of either front end."""

from collections.abc import Mapping

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.jobs.job import KEYS, READING_KEYS, Job, is_set, settings_in
from edgerain.jobs.keywords import converted
from edgerain.jobs.request import Request
from edgerain.option_kinds import Option
from edgerain.options import COMMANDS, DRAWING_OPTIONS


def convert_for_model(
    command: str, given: Mapping[str, object], offered: Mapping[str, Option]
) -> dict[str, object]:
    """Convert the keywords of a command that draws graphs.

    An option of another command's model is let through, so that this command's model can refuse it
    with the reason.
    """
    foreign = [name for name in given if name in KEYS and name not in (*offered, "command")]
    for name in foreign:
        if name in READING_KEYS and is_set(name, given[name]):
            raise InputError(
                f"{command} does not take {option(name)}, because it reads no file that this "
                "could describe. Drop it"
            )
    return converted(given, {**offered, **{name: DRAWING_OPTIONS[name] for name in foreign}})


def build_job(command: str, keywords: Mapping[str, object], request: Request) -> Job:
    """Return the job that the converted keywords of a drawing command describe."""
    assert COMMANDS[command].model_keywords
    return Job.of({"command": command, **settings_in(keywords)}, request)
