"""The inputs that describe communities: their number, sizes or labels, and their affinities."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from edgerain.core.models.inputs import Inputs
from edgerain.core.values.arrays import Floats, symmetric
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import either, option
from edgerain.core.values.typed_numbers import parse_count
from edgerain.core.values.wording import quantity
from edgerain.core.weights.specs import community_sizes
from edgerain.formats.text.input_file import InputFile, open_input
from edgerain.formats.text.read_options import Loaded, ReadOptions, Remarks
from edgerain.inputs.columns import as_numbers, labels_along
from edgerain.inputs.partitions import aligned_with, labels_of
from edgerain.inputs.sides import load_source
from edgerain.inputs.specs import with_origin
from edgerain.inputs.vertex_names import VertexNames
from edgerain.jobs.job import Job
from edgerain.jobs.sources import ByValue, spec_of

Result = TypeVar("Result")


class WithCommunities(NamedTuple):
    """The inputs with their communities added, and what was read for that."""

    inputs: Inputs
    labels: Sequence[object] | None  # Each community's own label, if labels were given.
    loaded: dict[str, Loaded]  # What is known of each source, by its option's name.


def add_communities(
    job: Job, inputs: Inputs, graph: Loaded, names: VertexNames | None
) -> WithCommunities:
    """Add the job's communities, any affinity matrix and any inner degrees to the inputs.

    `graph` is what the weights' source gave, and `names` are the names of its vertices.
    """
    found = _add_membership(job, inputs, graph, names)
    inputs, loaded = found.inputs, found.loaded
    if "affinity" in job.sources:
        affinity, loaded["affinity"] = _load_affinity(job, inputs)
        inputs = inputs._replace(affinity=affinity)
    if "inner_degrees" in job.sources:
        shares, loaded["inner_degrees"] = _load_inner_shares(job, inputs)
        inputs = inputs._replace(inner_shares=shares)
    elif job.parameters.needs_inner_degrees:
        if graph.edges is None or graph.hyperedge_sizes is not None or inputs.labels is None:
            raise _needs_mixing()
        from edgerain.core.weights.inner_shares import inner_shares

        inputs = inputs._replace(inner_shares=inner_shares(graph.edges, inputs.labels))
    return found._replace(inputs=inputs)


def _add_membership(
    job: Job, inputs: Inputs, graph: Loaded, names: VertexNames | None
) -> WithCommunities:
    source, vertices = job.sources["communities"], inputs.sides[0].vertices
    if (spec := spec_of(source)) is None:
        assert isinstance(source, ByValue)
        known = _names_for_partition(job, graph, names, vertices)
        by_index = None if names is not None and names.is_index else known
        labels = labels_of(aligned_with(source.given, by_index), vertices, known)
        inputs = inputs._replace(
            labels=labels.numbers, community_names=labels.names, communities=len(labels.names)
        )
        return WithCommunities(inputs, labels.given, {"communities": Loaded([])})
    if "communities" in job.files:
        from edgerain.formats.tables.labels import read_labels

        text = None if names is None else names.text
        (numbers, own), loaded = _read_file(
            job,
            "communities",
            lambda file, remarks: read_labels(file, job.read_options, remarks, vertices, text),
        )
        listed = own.to_pylist()
        inputs = inputs._replace(labels=numbers, community_names=listed, communities=len(listed))
        return WithCommunities(inputs, listed, {"communities": loaded})
    if ":" in spec:
        sizes = community_sizes(spec, vertices, option("communities"))
        inputs = inputs._replace(community_sizes=sizes, communities=len(sizes))
    elif (count := parse_count(spec, option("communities"), 1)) > vertices:
        raise InputError(
            f"{option('communities')} {count:,} is more than the {quantity(vertices, 'vertex')}"
        )
    else:
        inputs = inputs._replace(communities=count)
    return WithCommunities(inputs, None, {"communities": Loaded([])})


def _names_for_partition(
    job: Job, graph: Loaded, names: VertexNames | None, vertices: int
) -> list[object] | None:
    """Return the names by which a partition may refer to the vertices, if they have any.

    A name is given as text wherever a number in the partition could also be an id. A member that
    fits both in different ways is then refused.
    """
    if names is None:
        first = graph.first_ids[0] if graph.first_ids else 0
        return list(map(str, range(first, first + vertices))) if first else None
    is_igraph = hasattr(getattr(job.sources["weights"], "given", None), "get_edgelist")
    return [str(name) if is_igraph and isinstance(name, int) else name for name in names.objects]


def _load_affinity(job: Job, inputs: Inputs) -> tuple[Floats, Loaded]:
    names = list(inputs.community_names or map(str, range(inputs.communities)))
    if "affinity" not in job.files:
        source = job.sources["affinity"]
        assert isinstance(source, ByValue)
        return _as_affinity(source.given, names, inputs.labels is not None), Loaded([])
    from edgerain.formats.tables.affinity import read_affinity

    return _read_file(
        job, "affinity", lambda file, remarks: read_affinity(file, remarks.notes, names)
    )


def _as_affinity(given: object, names: list[str], are_labels: bool) -> Floats:
    """Check a matrix in memory, and sort a data frame or a table by the communities' `names`.

    `are_labels` says that the user gave those names. Otherwise they are just numbers from 0.
    """
    matrix, count = as_numbers(given, "affinity", 2), len(names)
    if matrix.shape != (count, count):
        raise InputError(
            f"`affinity` has the shape {matrix.shape} for {quantity(count, 'community')}"
        )
    rows, columns = (
        _places_of(names, labels_along(given, axis), are_labels) for axis in ("index", "columns")
    )
    if order := rows or columns:
        matrix = matrix[np.ix_(order, columns or order)]
    try:
        return symmetric(matrix)
    except InputError as error:
        raise InputError(f"`affinity` is {error.message}") from error


def _places_of(names: list[str], labels: list[str] | None, are_labels: bool) -> list[int] | None:
    """Return where each community is among a matrix's labels, or None to go by position."""
    if not labels:
        return None
    if set(labels) == set(names):
        return [labels.index(name) for name in names]
    counts = any(labels == list(map(str, range(k, k + len(labels)))) for k in (0, 1))
    loosely = [{each.strip().casefold() for each in own} for own in (labels, names)]
    if are_labels and not counts and loosely[0] & loosely[1]:
        missing = next(name for name in names if name not in labels)
        raise InputError(
            f"`affinity` has the labels {', '.join(map(repr, labels)):.200}, and lacks the "
            f"community {missing!r:.40}. Spell them as in `communities`"
        )
    return None


def _load_inner_shares(job: Job, inputs: Inputs) -> tuple[Floats, Loaded]:
    if not job.parameters.needs_inner_degrees or inputs.labels is None:
        raise _needs_mixing()
    read_options = ReadOptions(recorded=job.readings.get("inner_degrees"))
    loaded = load_source(job.sources["inner_degrees"], "inner_degrees", read_options).loaded
    inner, degrees = loaded.sides[0].expanded(), inputs.sides[0].expanded()
    if len(inner) != len(degrees) or (inner > degrees).any():
        raise InputError("`inner_degrees` needs a number for each vertex, at most its weight")
    return inner / np.where(degrees > 0, degrees, 1.0), loaded


def _needs_mixing() -> InputError:
    return InputError(
        either(
            "--communities with --fit needs --mixing, unless the weights are a graph's degrees and "
            "the communities its labels",
            "`communities` with `fit` takes either `mixing`, or labels together with a graph or "
            "`inner_degrees`, which tell how much of each degree lies inside a community",
        )
    )


def _read_file(
    job: Job, name: str, reader: Callable[[InputFile, Remarks], Result]
) -> tuple[Result, Loaded]:
    """Return what the reader finds in the file of the option `name`, and how that was read."""
    path = job.files[name]
    with open_input(path, replace(job.read_options_for(name), sheet_is_a_hint=True)) as file:
        found = reader(file, remarks := Remarks([], []))
        warnings = [f"{file.name}: {warning}" for warning in remarks.warnings]
        return found, with_origin(Loaded([], notes=remarks.notes, warnings=warnings), file, path)
