"""From the keywords of a `Model` to its job and its loaded inputs."""

from collections.abc import Mapping

from edgerain.core.numerics.slices import using_threads
from edgerain.core.values.errors import InputError, ParameterError
from edgerain.formats.storage import places
from edgerain.formats.text.read_options import Loaded
from edgerain.hosting import warn
from edgerain.inputs.graphs import is_directed
from edgerain.inputs.loading import load_prepared
from edgerain.jobs.building import build_job, convert_for_model
from edgerain.jobs.job import READING_KEYS, Job, is_set
from edgerain.jobs.keywords import count_of
from edgerain.jobs.request import Request
from edgerain.networks import Network, file_of_network
from edgerain.options import ARGUMENTS, COMMANDS, declared_in
from edgerain.writing import LoadedJob

_BOTH_WAYS = (
    "the network was read as undirected, so each of its edges counts as two opposite arcs. To keep "
    "the directions of its file, give `directed=True` to `read`"
)


def load_for_python(command: str, given: Mapping[str, object]) -> LoadedJob:
    """Check the keywords of a drawing command's model, and read, scale and fit its inputs.

    The job that is returned holds no object of the caller's, and no path that depends on the
    current folder.
    """
    own = COMMANDS[command]
    assert own.model_keywords
    offered = {name: ARGUMENTS[name] for name in own.arguments} | declared_in(own.model_keywords)
    keywords = convert_for_model(command, given, offered)
    is_inferred = (
        "directed" in offered and "directed" not in keywords and not keywords.get("two_mode")
    )
    is_inferred = is_inferred and is_directed(keywords.get("weights"))
    if is_inferred:
        keywords["directed"] = True
    if isinstance(network := keywords.get("weights"), Network) and keywords.get("directed"):
        warn([] if network.directed else [_BOTH_WAYS], UserWarning)
    keywords, already_read = _with_file_of_network(keywords)
    try:
        job = build_job(command, keywords, Request(threads=count_of(keywords, "threads")))
    except InputError as error:
        if is_inferred and "`directed`" in str(error):
            advice = "`weights` is a directed graph; `directed=False` takes its arcs as edges"
            raise InputError(f"{error.message}. Here {advice}") from error
        raise
    with using_threads(job.request.cpus):
        return _load(job, already_read)


def _with_file_of_network(
    keywords: dict[str, object],
) -> tuple[dict[str, object], dict[str, Loaded]]:
    """Put a network's file in its place, if reading that file in this job would give the network.

    The manifest can then be replayed and checked like the command's. Also return the network's
    content under its keyword, so that the file is not read again.
    """
    network = keywords.get("weights")
    if not isinstance(network, Network) or (file := file_of_network(network)) is None:
        return keywords, {}
    # The options for reading apply to a second side's file too, so they could change its weights.
    has_second_side = "in_weights" in keywords or "bipartite" in keywords
    reads_otherwise = any(
        is_set(key, keywords.get(key)) and keywords[key] != file.keywords.get(key)
        for key in READING_KEYS
        if key not in ("label_column", "strengths", "weight_column")
    )
    if has_second_side or reads_otherwise or bool(keywords.get("directed")) != network.directed:
        return keywords, {}
    merged = {**file.keywords, **keywords, "weights": file.spec}
    if keywords.get("strengths"):  # The network has lost its repeats, so its file is read again.
        return merged, {}
    merged["weight_column"] = keywords.get("weight_column")
    return merged, {"weights": file.loaded}


def _load(job: Job, already_read: Mapping[str, Loaded]) -> LoadedJob:
    try:
        inputs, provenance = load_prepared(job, True, already_read)
    except InputError as error:
        # The command reads names only if it needs them, so faulty ones must not stop a model.
        files = job.files
        may_be_names = files.keys() & job.sides.keys() - already_read.keys()
        if isinstance(error, ParameterError) or not may_be_names:
            raise
        if not all(map(places.is_stored, files.values())):  # A pipe cannot be read again.
            raise
        inputs, provenance = load_prepared(job, False, already_read)
        provenance = provenance._replace(names_failure=error.message)
    recorded = {str(each["option"]): each["path"] for each in provenance.records}
    paths = {name: path for name, path in recorded.items() if path is not None}
    return LoadedJob(job.with_files(paths).without_values(), inputs, provenance)
