"""The choice of the law that a graph is judged by: its manifest's, or that of given weights."""

from dataclasses import replace
from typing import NamedTuple

from edgerain.checking.inquiry import FILE_KEYS, GRAPH_READING_KEYS, SECOND_SIDES, Inquiry
from edgerain.checking.read_back import require_memory_for_degrees
from edgerain.core import STREAM_VERSION
from edgerain.core.checking.law import LawTests
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.formats.storage.inputs import stored_hash
from edgerain.formats.storage.manifest import Manifest, confirm_inputs
from edgerain.inputs.graphs import is_directed
from edgerain.inputs.loading import load_model
from edgerain.inputs.provenance import Provenance
from edgerain.jobs.job import READING_KEYS, Job
from edgerain.jobs.recorded import GivenInputs, job_as_recorded, job_of, source_for
from edgerain.jobs.sources import ByValue, file_of, reader_prefix
from edgerain.progress import Progress


class Law(NamedTuple):
    """The law that a graph is judged by, with its tests ready to be given the edges."""

    job: Job
    model: Model[Parameters]
    tests: LawTests
    provenance: Provenance
    is_recorded: bool  # It is exactly the manifest's law.
    is_other_file: bool  # Its weights come from a file that the manifest does not record.


def choose_law(asked: Inquiry, manifest: Manifest | None, progress: Progress) -> Law | str:
    """Return the law to judge the graph by, or else a message that says why there is none."""
    if manifest is not None and "shard" in manifest:
        return "this is one shard; merge them to test the law"
    if asked.has_inputs:
        job = _with_fitting_readings(_job_with_inputs(asked, manifest), manifest)
        law = _load_law(job, asked, manifest)
        for warning in law.provenance.reading_warnings:
            progress.warn(warning)
        _refuse_other_values(law, manifest)
        return law
    if manifest is None:
        return f"there is no manifest beside it; give {option('weights')} to judge by"
    if manifest["stream_version"] != STREAM_VERSION:
        return (
            "another stream_version may shuffle the weights otherwise; "
            f"give {option('weights')} and {option('model')}"
        )
    try:
        job = job_of(manifest, asked.path, GivenInputs())
        model, provenance = load_model(job, with_names=bool(manifest.get("names")))
    except InputError as error:
        return error.message
    for was, now in zip(manifest["inputs"], provenance.records, strict=True):
        if was["sha256"] != now["sha256"]:
            return f"{now['path']} has changed. Give the original with {option('weights')}"
    require_memory_for_degrees(asked.path, model.shape.vertices)
    return Law(job, model, model.law_tests(), provenance, is_recorded=True, is_other_file=False)


def _with_fitting_readings(job: Job, manifest: Manifest | None) -> Job:
    """Keep the record of how a file was read only if the same file is to be read as before."""
    if manifest is None or not job.readings:
        return job
    was = job_as_recorded(manifest)
    hashes = {each["option"]: each["sha256"] for each in manifest["inputs"]}
    readings = {
        name: job.readings[name]
        for name, path in job.files.items()
        if name in job.readings
        and job.read_options == was.read_options
        and reader_prefix(str(job.sources[name])) == reader_prefix(str(was.sources[name]))
        and stored_hash(path) == hashes[name]
    }
    return replace(job, readings=readings)


def _load_law(job: Job, asked: Inquiry, manifest: Manifest | None) -> Law:
    model, provenance = load_model(job, with_names=manifest is None or bool(manifest.get("names")))
    require_memory_for_degrees(asked.path, model.shape.vertices)
    known = [each["sha256"] for each in manifest["inputs"]] if manifest else []
    hashes = [each["sha256"] for each in provenance.records]
    is_other_file = any(
        each["option"] == "weights" and each["path"] is not None and each["sha256"] not in known
        for each in provenance.records
    )
    is_recorded = bool(known) and hashes == known and not asked.settings.keys() - set(SECOND_SIDES)
    return Law(job, model, model.law_tests(), provenance, is_recorded, is_other_file)


def _refuse_other_values(law: Law, manifest: Manifest | None) -> None:
    """Refuse values that differ from those which the manifest records by their hash alone."""
    now = {each["option"]: each for each in law.provenance.records}
    for was in manifest["inputs"] if manifest else []:
        if was["path"] is None:
            confirm_inputs({"inputs": [was]}, [now[was["option"]]])


def _job_with_inputs(asked: Inquiry, manifest: Manifest | None) -> Job:
    """Return the manifest's job with the user's changes, or a plain job of the user's weights."""
    (listed, named), settings = asked.given, asked.settings
    if not asked.reads_weights_from_a_file:
        settings = {key: value for key, value in settings.items() if key not in GRAPH_READING_KEYS}
    inputs = manifest["inputs"] if manifest else []
    if len(listed) > max(len(inputs), 1):
        raise InputError(
            f"give {option('weights')} once, and a second side with {option('in_weights')} or "
            f"{option('bipartite')}"
        )
    changes = {key: value for key, value in settings.items() if key not in FILE_KEYS}
    by_value = [each["option"] for each in inputs if each["path"] is None]
    named = {key: each for key, each in named.items() if key in by_value or key not in SECOND_SIDES}
    if manifest is None and named:
        raise InputError(
            f"{option(next(iter(named)))} stands for an input of a manifest, and {asked.path} has "
            "none. Drop it"
        )
    if manifest and (by_value or named):
        changes = {key: value for key, value in changes.items() if key not in named}
        return job_of(manifest, asked.path, GivenInputs(listed, named)).changed(changes)
    if not listed:
        raise InputError(f"a second side needs {option('weights')} to judge by. Give both")
    weights = source_for(listed[0], "weights", manifest)
    if manifest is None or "weights" not in manifest["job"]:
        known = {key: True for key in ("multi", "directed") if (manifest or {}).get(key) is True}
        if manifest is None and is_directed(listed[0]):
            known["directed"] = True
        return Job.of({**settings, **known, "weights": weights})
    if inputs and not isinstance(weights, ByValue) and file_of("weights", weights):
        if reader_prefix(weights):  # Without a prefix, the file is read as the job's own was.
            changes["weights"] = weights
        return job_of(manifest, asked.path, GivenInputs(listed)).changed(changes)
    job = job_as_recorded(manifest)
    # The options that described the weights' file have no use once no file is left.
    idle = dict.fromkeys(READING_KEYS if job.files.keys() == {"weights"} else ())
    return job.changed({**idle, "weights": weights, **changes})
