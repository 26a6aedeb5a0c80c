"""Writing from Python, where a model's inputs have been loaded already."""

import json
from collections.abc import Callable, Mapping
from typing import NamedTuple

from edgerain import commands
from edgerain.core.models.inputs import Inputs
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.errors import InputError
from edgerain.formats.storage.manifest import Manifest
from edgerain.hosting import HostProgress, engine
from edgerain.inputs.provenance import Provenance
from edgerain.jobs.job import Job
from edgerain.jobs.keywords import converted, count_of
from edgerain.jobs.request import make_request
from edgerain.options import DRAWING_OPTIONS


class LoadedJob(NamedTuple):
    """A model's checked options, or job, with its inputs after reading, scaling and fitting."""

    job: Job
    inputs: Inputs
    provenance: Provenance


def write_loaded(
    loaded: LoadedJob,
    model_for: Callable[[int], Model[Parameters]],
    given: Mapping[str, object],
    progress: HostProgress,
) -> Manifest | list[Manifest]:
    """Write a loaded model's graph, and return its manifest, or a list with one for each seed.

    Args:
        loaded: The model's checked options, called its job, and its inputs.
        model_for: A function that returns the model for a seed.
        given: The keywords for the output, and `seed` or `seeds`. The default is the job's seed.
        progress: The receiver of the warnings and the progress.
    """
    from edgerain.running.task import LoadedModel

    keywords = {"threads": loaded.inputs.threads, **converted(given, DRAWING_OPTIONS)}
    if "output" not in keywords and not (
        keywords.get("dry_run") or keywords.get("format") == "null"
    ):
        raise InputError('`write` needs the name of a file, or "-" for standard output')
    request, seed = make_request(keywords, progress), count_of(keywords, "seed")
    if seed is None:
        seed = request.seeds[0] if request.seeds else loaded.job.parameters.seed
    with engine():
        ready = LoadedModel(loaded.inputs, loaded.provenance, model_for(seed))
    outcome = commands.write(loaded.job.with_seed(seed, request), progress, ready)
    if request.seeds:
        return list(map(as_plain_data, progress.manifests or [outcome.manifest]))
    return as_plain_data(outcome.manifest)


def as_plain_data(manifest: Mapping[str, object]) -> Manifest:
    """Return a copy of a manifest that equals what reading its file would give."""
    copy: Manifest = json.loads(json.dumps(manifest))
    return copy
