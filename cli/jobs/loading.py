"""A job's files read into arrays, and the model that they give."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.specs import load_weights, split_spec
from edgerain.cli.terminal.flags import flag, with_flags
from edgerain.core.machine import require_memory
from edgerain.core.models.inputs import Inputs, shuffle_inputs
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.models.specs import parse_sizes
from edgerain.core.values.arrays import Floats
from edgerain.core.values.errors import InputError
from edgerain.core.values.typed_numbers import parse_count
from edgerain.core.values.wording import quantity
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.specs import community_sizes
from edgerain.formats.storage.output import absolute
from edgerain.formats.text.arrow import ArrowArray
from edgerain.formats.text.input_file import InputFile, open_input
from edgerain.formats.text.read_options import Loaded, ReadOptions, Remarks

Result = TypeVar("Result")


class Provenance(NamedTuple):
    """What is known of the inputs beyond their numbers."""

    files: list[dict[str, str]]  # for the manifest
    notes: list[tuple[str, str]]  # for the summary
    warnings: list[str]
    names: ArrowArray | None  # by input row, if they were asked for and there are any
    community_names: ArrowArray | None
    reading_warnings: list[str]  # those of `warnings` that are about the files
    first_ids: tuple[int, ...] = ()  # of each side, where a graph's file numbers its vertices


def load_model(job: Job, with_names: bool = False) -> tuple[Model[Parameters], Provenance]:
    inputs, provenance = load_inputs(job, with_names)
    if True:
        return job.parameters.model_class()(job.parameters, inputs), provenance


def load_inputs(job: Job, with_names: bool = False) -> tuple[Inputs, Provenance]:
    """With the weights as the model will have them: paired, scaled, fitted and dealt."""
    inputs, provenance = load_prepared(job, with_names)
    return shuffle_inputs(job.parameters, inputs), provenance


def load_prepared(job: Job, with_names: bool) -> tuple[Inputs, Provenance]:
    """As far as no seed has a say."""
    inputs, found = _read(job, with_names)
    if True:
        inputs = job.parameters.model_class().prepare(job.parameters, inputs)
    warnings = [*found.warnings, *map(with_flags, inputs.warnings())]
    return inputs, found._replace(notes=found.notes + inputs.notes(), warnings=warnings)


def _read(job: Job, with_names: bool) -> tuple[Inputs, Provenance]:
    _refuse_idle_reading_options(job)
    loaded = _read_sides(job, with_names or "communities" in job.files)
    files, community_names = list(loaded.values()), None
    inputs, names = Inputs(_sides(job, files), threads=job.request.cpus), _names(job, files)
    if held := job.parameters.memory_for_each_vertex():
        option, vertices = flag(held[0]), sum(side.vertices for side in inputs.sides)
        advice = f"Drop {option}, which needs memory for each vertex, or use a larger machine"
        require_memory(held[1] * vertices, f"{option} with {vertices:,} weights", advice)
    if "communities" in job.sources and len(inputs.sides) == 1:  # the model refuses two
        inputs, community_names, more = _read_communities(job, inputs, names)
        loaded |= more
        if files[0].edges is not None and inputs.labels is not None:
            from edgerain.core.weights.inner_shares import inner_shares

            inputs = inputs._replace(inner_shares=inner_shares(files[0].edges, inputs.labels))
    if "sizes" in job.sources:
        sizes, loaded["sizes"] = _read_sizes(job, job.sources["sizes"])
        inputs = inputs._replace(sizes=sizes)
    elif files and (own_sizes := files[0].hyperedge_sizes):
        inputs = inputs._replace(sizes=_counted(own_sizes))
    records, notes = [], []
    for option, each in loaded.items():
        if each.path is not None and each.sha256 is not None:
            path = "-" if each.path == "-" else absolute(each.path)
            records.append({"option": option, "path": path, "sha256": each.sha256})
            read = "standard input" if path == "-" else each.path
            sheet = [f"sheet {each.sheet!r}"] if each.sheet else []
            notes.append((option.replace("_", "-"), "; ".join([read, *sheet, *each.notes])))
    if job.read_options.sheet is not None and not any(each.sheet for each in loaded.values()):
        raise InputError("--sheet is for a workbook, and no input is one. Drop it")
    warnings = [warning for each in loaded.values() for warning in each.warnings]
    first_ids = files[0].first_ids if files else ()
    found = Provenance(records, notes, warnings, names, community_names, warnings, first_ids)
    return inputs, found


def _refuse_idle_reading_options(job: Job) -> None:
    read_options, in_file = job.read_options, [option in job.files for option in job.sides]
    if list(job.files.values()).count("-") > 1:
        raise InputError("standard input can be read only once. Put one of the inputs in a file")
    for name in ("delimiter", "decimal", "header", "encoding"):
        applies = job.files if name == "encoding" else any(in_file)
        if getattr(read_options, name) is not None and not applies:
            raise InputError(f"--{name} is for reading a file, and WEIGHTS is not one. Drop it")
    if (read_options.column is not None and not any(in_file)) or (
        read_options.second_column and not in_file[-1]
    ):
        raise InputError("--column and --second-column are for files only. Drop the option")
    has_graph = any(split_spec(spec)[0] == "degrees" for spec in job.sides.values())
    for name in ("input_format", "two_mode"):
        if getattr(read_options, name) and not has_graph:
            raise InputError(f"{flag(name)} is for a graph. Give degrees:FILE, or drop it")
    has_table = any(not split_spec(spec)[0] for spec in job.sides.values())
    if read_options.name_column is not None and not has_table:
        raise InputError("--name-column is for a file of weights. Give one, or drop it")
    if read_options.label_column is not None and "communities" not in job.files:
        raise InputError("--label-column is for the file of --communities. Give one, or drop it")


def _read_sides(job: Job, with_names: bool) -> dict[str, Loaded]:
    with_names |= {"weights", "in_weights"} <= job.files.keys()  # to see that the rows agree
    first = replace(
        job.read_options,
        directed=job.parameters.shape.directed,
        with_names=with_names,
        with_edges=job.parameters.needs_inner_degrees,
        threads=job.request.threads,
    )
    kinds = {split_spec(job.sides[option])[0] for option in job.files.keys() & job.sides}
    column = first.second_column or (first.column if len(kinds) == 1 else None)
    second = replace(
        first, column=column, column_is_a_hint=not first.second_column, sheet_is_a_hint=True
    )
    return {
        option: load_weights(spec, first if option == "weights" else second)
        for option, spec in job.sides.items()
    }


def _sides(job: Job, files: list[Loaded]) -> tuple[Weights, ...]:
    if len(files) == 2 and any(each.bipartite for each in files):
        raise InputError(
            "degrees: of a bipartite graph supplies both sides. Give no second WEIGHTS"
        )
    if files and (job.parameters.shape.directed or len(files) == 2 or files[0].bipartite):
        return files[0].sides[0], files[-1].sides[-1]
    return tuple(each.sides[0] for each in files)


def _names(job: Job, files: list[Loaded]) -> ArrowArray | None:
    named = [each.names for each in files if each.names is not None]
    if not named or len(files) == 1:
        return named[0] if named else None
    import pyarrow

    if job.parameters.shape.directed:
        if not named[0].equals(named[-1]) and named[0].sort().equals(named[-1].sort()):
            raise InputError(
                "out- and in-weights name the same vertices in different orders. Sort both alike"
            )
        return named[0]
    blanks = [pyarrow.nulls(each.sides[0].vertices, pyarrow.large_string()) for each in files]
    both = [blank if e.names is None else e.names for e, blank in zip(files, blanks, strict=True)]
    return pyarrow.concat_arrays(both)


def _read_communities(
    job: Job, inputs: Inputs, names: ArrowArray | None
) -> tuple[Inputs, ArrowArray | None, dict[str, Loaded]]:
    """The inputs with their labels and affinity, the communities' names, and the files read."""
    vertices, own_names, loaded = inputs.sides[0].vertices, None, {}
    if path := job.files.get("communities"):
        from edgerain.formats.tables.labels import read_labels

        found, loaded["communities"] = _read_file(
            job,
            path,
            lambda file, remarks: read_labels(file, job.read_options, remarks, vertices, names),
        )
        own_names, count = found[1], len(found[1])
        inputs = inputs._replace(labels=found[0], community_names=own_names.to_pylist())
    elif ":" in (spec := job.sources["communities"]):
        sizes = community_sizes(spec, vertices, "--communities")
        inputs, count = inputs._replace(community_sizes=sizes), len(sizes)
    elif (count := parse_count(spec, "--communities", 1)) > vertices:
        raise InputError(f"--communities {count:,} is more than the {quantity(vertices, 'vertex')}")
    affinity = None
    if "affinity" in job.sources:
        from edgerain.formats.tables.affinity import read_affinity

        known = list(inputs.community_names or map(str, range(count)))
        affinity, loaded["affinity"] = _read_file(
            job,
            job.files["affinity"],
            lambda file, remarks: read_affinity(file, remarks.notes, known),
        )
    return inputs._replace(communities=count, affinity=affinity), own_names, loaded


def _read_file(
    job: Job, path: str, reader: Callable[[InputFile, Remarks], Result]
) -> tuple[Result, Loaded]:
    with open_input(path, replace(job.read_options, sheet_is_a_hint=True)) as file:
        found = reader(file, remarks := Remarks([], []))
        warnings = [f"{file.name}: {warning}" for warning in remarks.warnings]
        return found, Loaded(
            [],
            notes=remarks.notes,
            warnings=warnings,
            path=path,
            sha256=file.sha256(),
            sheet=file.sheet,
        )


def _read_sizes(job: Job, spec: str) -> tuple[tuple[Floats, Floats], Loaded]:
    if "sizes" not in job.files and not spec[:1].isalpha():
        sizes, shares = parse_sizes(spec, "--sizes")
        return (np.array(sizes, float), np.array(shares)), Loaded([])
    if os.path.splitext(spec)[1] == ".hgr":
        spec = "degrees:" + spec.removeprefix("degrees:")
    try:
        kept = {key: getattr(job.read_options, key) for key in ("encoding", "sheet", "literal")}
        loaded = load_weights(spec, ReadOptions(**kept, sheet_is_a_hint=True))
    except InputError as error:
        advice = "Keep only the sizes, or give sizes and counts as --sizes histogram:FILE"
        raise InputError(re.sub("Choose one with .*", advice, error.message)) from error
    return _counted(loaded.hyperedge_sizes or loaded.sides[0]), loaded


def _counted(sizes: Weights) -> tuple[Floats, Floats]:
    return sizes.values, sizes.lengths().astype(np.float64)
