"""A job's sources loaded into the inputs of its model. Both front ends come through here."""

from collections.abc import Mapping
from types import MappingProxyType

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.models.inputs import Inputs, shuffle_inputs
from edgerain.core.models.model import Model, model_class
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.arrays import Numbers
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import either, mark_options, option
from edgerain.formats.storage.output import absolute
from edgerain.formats.text.read_options import Loaded
from edgerain.inputs.columns import refuse_other_orders
from edgerain.inputs.provenance import InputRecord, Provenance, arrays_of, hash_of_values
from edgerain.inputs.sides import has_repeats, kind_of, load_sides, names_by_row, weights_by_side
from edgerain.inputs.sizes import load_sizes, sizes_and_counts
from edgerain.inputs.specs import WEIGHTS
from edgerain.jobs.job import Job
from edgerain.jobs.sources import ByValue

_NOTHING: Mapping[str, Loaded] = MappingProxyType({})
_BY_VERTEX = ("weights", "in_weights", "communities", "inner_degrees")


def load_model(job: Job, with_names: bool = False) -> tuple[Model[Parameters], Provenance]:
    """Load the job's inputs, and return its model for the job's own seed."""
    inputs, provenance = load_inputs(job, with_names)
    return model_class(job.parameters)(job.parameters, inputs), provenance


def load_inputs(job: Job, with_names: bool = False) -> tuple[Inputs, Provenance]:
    """Return the inputs as the model has them: scaled, fitted, and shuffled by the job's seed."""
    inputs, provenance = load_prepared(job, with_names)
    return shuffle_inputs(job.parameters, inputs), provenance


def load_prepared(
    job: Job, with_names: bool, already_read: Mapping[str, Loaded] = _NOTHING
) -> tuple[Inputs, Provenance]:
    """Read, scale and fit the inputs. None of this depends on the seed.

    Args:
        job: The job whose sources are loaded.
        with_names: Whether the names of the vertices are read from files too.
        already_read: The content of any file that need not be read again, by its option's name.
    """
    inputs, found = _load(job, with_names, already_read)
    inputs = model_class(job.parameters).prepare(job.parameters, inputs)
    warnings = list(map(mark_options, inputs.warnings()))
    return inputs, found._replace(notes=found.notes + inputs.notes(), fit_warnings=warnings)


def _load(
    job: Job, with_names: bool, already_read: Mapping[str, Loaded]
) -> tuple[Inputs, Provenance]:
    _refuse_idle_read_options(job)
    in_memory = {
        name: each.given for name, each in job.sources.items() if isinstance(each, ByValue)
    }
    refuse_other_orders({name: in_memory[name] for name in _BY_VERTEX if name in in_memory})
    with_names |= "communities" in (*job.files, *job.by_value)  # Labels may go by names.
    sides = load_sides(job, with_names, already_read)
    given, directed = list(sides.values()), job.parameters.shape.directed
    inputs = Inputs(weights_by_side(given, directed), threads=job.request.cpus)
    names, labels = names_by_row(given, directed), None
    loaded = {name: each.loaded for name, each in sides.items()}
    _require_memory_for_each_vertex(job.parameters, inputs)
    if "communities" in job.sources and len(inputs.sides) == 1:  # The model refuses two sides.
        from edgerain.inputs.communities import add_communities

        inputs, labels, more = add_communities(job, inputs, loaded["weights"], names)
        loaded |= more
    if "sizes" in job.sources:
        sizes, loaded["sizes"] = load_sizes(job)
        inputs = inputs._replace(sizes=sizes)
    elif given and (own_sizes := given[0].loaded.hyperedge_sizes):
        inputs = inputs._replace(sizes=sizes_and_counts(own_sizes))
    if job.read_options.sheet is not None and not any(each.sheet for each in loaded.values()):
        raise InputError(f"{option('sheet')} is for a workbook, and no input is one. Drop it")
    return inputs, Provenance(
        records=_records(job, loaded, inputs),
        notes=[_note(name, each) for name, each in loaded.items() if each.path is not None],
        reading_warnings=[text for each in loaded.values() for text in _warnings(job, each)],
        fit_warnings=[],
        names=names,
        first_ids=given[0].loaded.first_ids if given else (),
        community_labels=labels,
    )


def _warnings(job: Job, loaded: Loaded) -> list[str]:
    """Return a reader's warnings, and any about what the job loses of a network."""
    warnings, name = list(loaded.warnings), loaded.path or "the network"
    name = "standard input" if name == "-" else name
    if loaded.merges_arcs and job.parameters.takes("directed") and "bipartite" not in job.sources:
        warnings.append(
            f"{name} says that it is directed, and its arcs are read as undirected edges. Give "
            f"{option('directed', True)} to keep their directions"
        )
    if loaded.ignored and has_repeats(job):
        warnings.append(
            f"the degrees of {name} leave out {loaded.ignored}, so the repeats that are drawn will "
            f"not be like its own. Give {option('strengths', True)} to count them"
        )
    return warnings


def _require_memory_for_each_vertex(parameters: Parameters, inputs: Inputs) -> None:
    if held := parameters.memory_for_each_vertex():
        cause, vertices = option(held[0]), sum(side.vertices for side in inputs.sides)
        advice = f"Drop {cause}, which needs memory for each vertex, or use a larger machine"
        require_memory(held[1] * vertices, f"{cause} with {vertices:,} weights", advice)


def _records(job: Job, loaded: Mapping[str, Loaded], inputs: Inputs) -> list[InputRecord]:
    """Return the manifest's `inputs`: a hash of each file's bytes, or of each array's values."""
    records: list[InputRecord] = []
    for name, each in loaded.items():
        if name in job.by_value:
            digest = hash_of_values(_values_of(name, each, inputs, job))
            records.append({"option": name, "path": None, "sha256": digest})
        elif each.path is not None and each.sha256 is not None:
            path = "-" if each.path == "-" else absolute(each.path)
            records.append(
                {"option": name, "path": path, "sha256": each.sha256, "reading": each.reading}
            )
    return records


def _values_of(name: str, loaded: Loaded, inputs: Inputs, job: Job) -> list[Numbers]:
    """Return all that the model takes from one source, in whatever form it was given."""
    if name == "sizes":
        return list(inputs.sizes or ())
    if name in ("communities", "affinity"):
        array = inputs.labels if name == "communities" else inputs.affinity
        return [] if array is None else [array]
    arrays = arrays_of(loaded.sides)
    if name == "weights" and "inner_degrees" not in job.sources and inputs.inner_shares is not None:
        arrays.append(inputs.inner_shares)
    return [*arrays, np.array([loaded.bipartite])]


def _note(name: str, loaded: Loaded) -> tuple[str, str]:
    """Return the summary's row for a file: its name, and how it was read."""
    place = "standard input" if loaded.path == "-" else str(loaded.path)
    sheet = [f"sheet {loaded.sheet!r}"] if loaded.sheet else []
    return name.replace("_", "-"), "; ".join([place, *sheet, *loaded.notes])


def _refuse_idle_read_options(job: Job) -> None:
    """Refuse an option for reading that no source of the job could use."""
    said, in_file = job.read_options, [name in job.files for name in job.sides]
    if list(job.files.values()).count("-") > 1:
        raise InputError("standard input can be read only once. Put one of the inputs in a file")
    for name in ("delimiter", "decimal", "header", "comments", "encoding"):
        applies = job.files if name in ("comments", "encoding") else any(in_file)
        if (value := getattr(said, name)) is not None and not applies:
            given = option(name, value if isinstance(value, bool) else None)
            raise InputError(f"{given} is for reading a file, and {WEIGHTS} is not one. Drop it")
    if (said.column is not None and not any(in_file)) or (said.second_column and not in_file[-1]):
        raise InputError(
            f"{option('column')} and {option('second_column')} are for files only. Drop the option"
        )
    kinds = list(map(kind_of, job.sides.values()))
    for_graphs = ("input_format", "two_mode", "strengths", "weight_column")
    if "degrees" not in kinds and (idle := [option(k) for k in for_graphs if getattr(said, k)]):
        graph = either("degrees:FILE", '"degrees:FILE"')
        dropped = " and ".join(idle) if len(idle) > 1 else "it"
        raise InputError(f"{idle[0]} is for a graph. Give {graph}, or drop {dropped}")
    if said.weight_column is not None and not said.strengths:
        raise InputError(
            f"{option('weight_column')} goes with {option('strengths')}, because degrees ignore "
            "the weights of edges. Give both or neither"
        )
    if said.name_column is not None and "" not in kinds:
        raise InputError(f"{option('name_column')} is for a file of weights. Give one, or drop it")
    if said.label_column is not None and "communities" not in job.files:
        raise InputError(
            f"{option('label_column')} is for the file of {option('communities')}. "
            "Give one, or drop it"
        )
