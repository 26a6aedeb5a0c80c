"""A job's vertices: their weights read, paired, scaled, fitted and shuffled."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.specs import load_weights, split_spec
from edgerain.core import MAX_VERTICES
from edgerain.core.values.arrays import Ints
from edgerain.core.values.errors import InputError
from edgerain.core.weights.fitting import fit_degrees
from edgerain.core.weights.laws import LAWS, rate_for_probability
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.scaling import to_edges, to_mean_degree
from edgerain.core.weights.shuffle import shuffled
from edgerain.formats.storage.resources import require_memory
from edgerain.formats.text.reading import Loaded, Reading

BYTES_A_VERTEX = 24  # of each side, where the weights are not in runs
_ROWS_AT_ONCE = 2**20


Result = TypeVar("Result")


@dataclass
class Population:
    rates: Rates
    names: Any = None  # an Arrow array, if names were asked for and there are any
    order: Ints | None = None  # each vertex's input row, once that is not its id
    hyperedge_sizes: Weights | None = None
    # More columns of the table of vertices. Each gives its cells for a slice of ids.
    columns: dict[str, Callable[[slice], Any]] = field(default_factory=dict)
    inputs: list[dict[str, str]] = field(default_factory=list)  # for the manifest
    notes: list[tuple[str, str]] = field(default_factory=list)  # for the summary
    warnings: list[str] = field(default_factory=list)

    def scale(self, factor: float) -> None:
        self.rates = self.rates.scaled(factor)
        if not self.rates.total < 1e300:
            raise InputError("the scaled weights add up to more than 1e300. Ask for less")

    def renumber(self, rows: Ints) -> None:
        """Let all but the weights follow the vertices, of which k was `rows[k]`."""
        self.order = rows if self.order is None else self.order[rows]
        if self.names is not None:
            self.names = self.names.take(rows)

    def hold_each_vertex(self, bytes_each: int, option: str) -> None:
        """Give up the runs, for an option that treats equal weights apart."""
        vertices = self.rates.vertices
        require_memory(bytes_each * vertices, f"{option} with {vertices:,} vertices")
        self.rates = Rates.of(Weights(self.rates.sides[0].expanded()))

    def read(
        self, option: str, path: str, job: Job, reader: Callable[..., Result], *more: Any
    ) -> Result:
        """Read a file other than weights, and record it."""
        from edgerain.formats.text.input_file import open_input

        loaded = Loaded([], path=path)
        with open_input(path, job.encoding) as file:
            result = reader(file, loaded.notes, *more)
            loaded.sha256 = file.sha256()
        self.record(option, loaded)
        return result

    def record(self, option: str, loaded: Loaded) -> None:
        if loaded.path is not None and loaded.sha256 is not None:
            path = "-" if loaded.path == "-" else os.path.abspath(loaded.path)
            self.inputs.append({"option": option, "path": path, "sha256": loaded.sha256})
            read = "standard input" if path == "-" else loaded.path
            self.notes.append((option.replace("_", "-"), "; ".join([read, *loaded.notes])))

    def weight_rows(self) -> Iterator[dict[str, Any]]:
        """The columns `weight` and, for arcs, `in_weight`, some vertices at a time."""
        groups = [self.rates.sides] if self.rates.directed else [[s] for s in self.rates.sides]
        for sides in groups:
            for pieces in zip(*(side.pieces(_ROWS_AT_ONCE) for side in sides), strict=True):
                yield dict(zip(("weight", "in_weight"), pieces, strict=False))

    def vertex_rows(self, first_id: int) -> Iterator[dict[str, Any]]:
        first = 0
        for weights in self.weight_rows():
            ids = np.arange(first, first + len(weights["weight"]))
            rows = {"id": ids + first_id, **weights}
            if self.rates.bipartite:
                rows["side"] = (ids >= self.rates.sides[0].vertices).astype(np.int32)
            if self.names is not None:
                rows["name"] = self.names[first : first + len(ids)]
            rows |= {
                name: cells(slice(first, first + len(ids))) for name, cells in self.columns.items()
            }
            first += len(ids)
            yield rows


def populate(job: Job, with_names: bool = False) -> Population:
    if job.n is not None and job.p is not None:
        equal = Weights.of([job.n * rate_for_probability(job.p)], [job.n])
        return Population(Rates.of(*[equal] * (1 + job.directed), directed=job.directed))
    people = _read(job, with_names or "communities" in job.files)
    law = LAWS[job.model]
    if job.mean_degree is not None:
        people.scale(to_mean_degree(people.rates, job.mean_degree))
    if job.edges is not None and job.command == "generate" and not job.kernel:  # others scale later
        # Fitted degrees lose nothing, so their scale is that of the multigraph.
        simple_edges = None if job.multi or job.fit else partial(people.rates.edges, law)
        people.scale(to_edges(people.rates, job.edges, simple_edges) / (job.until or 1.0))
    if job.fit:
        _fit(people, law)
    if job.shuffle:
        _shuffle(people, job.seed, keep_order=bool(job.kernel))
    return people


def _read(job: Job, with_names: bool) -> Population:
    _refuse_idle_reading_options(job)
    with_names |= {"weights", "in_weights"} <= job.files.keys()  # to see that the rows agree
    reading = Reading(
        job.column, job.delimiter, job.decimal, job.header, job.encoding, job.directed, with_names
    )
    kinds = {split_spec(job.specs[option])[0] for option in job.files.keys() & job.specs}
    shared = job.column if len(kinds) == 1 else None
    second = replace(
        reading, column=job.second_column or shared, column_is_a_hint=not job.second_column
    )
    loaded = {
        option: load_weights(spec, reading if option == "weights" else second)
        for option, spec in job.specs.items()
    }
    files = list(loaded.values())
    if len(files) == 2 and any(each.bipartite for each in files):
        raise InputError(
            "degrees: of a bipartite graph supplies both sides. Give no second WEIGHTS"
        )
    sides = [files[0].sides[0], files[-1].sides[-1]]
    if not (job.directed or len(files) == 2 or files[0].bipartite):
        sides.pop()
    people = Population(_paired(job, sides), _names(job, files))
    people.hyperedge_sizes = files[0].hyperedge_sizes
    for option, each in loaded.items():
        people.record(option, each)
    return people


def _refuse_idle_reading_options(job: Job) -> None:
    if list(job.files.values()).count("-") > 1:
        raise InputError("standard input can be read only once. Put one of the inputs in a file")
    for name in ("delimiter", "decimal", "header", "encoding"):
        applies_to = job.files.keys() if name == "encoding" else job.files.keys() & job.specs
        if getattr(job, name) is not None and not applies_to:
            raise InputError(f"--{name} is for reading a file, and WEIGHTS is not one. Drop it")
    in_file = [option in job.files for option in job.specs]
    if (job.column is not None and not any(in_file)) or (job.second_column and not in_file[-1]):
        raise InputError("--column and --second-column are for files only. Drop the option")


def _paired(job: Job, sides: list[Weights]) -> Rates:
    if job.edges is not None or job.mean_degree is not None:
        sides = [side.of_ordinary_size() for side in sides]
    first, second = sides[0], sides[-1]
    if job.directed and first.vertices != second.vertices:
        raise InputError(
            f"there are {first.vertices:,} out-weights and {second.vertices:,} in-weights. "
            "Give one of each for every vertex"
        )
    if len(sides) == 2 and first.vertices + second.vertices > MAX_VERTICES:
        raise InputError(f"the two sides together may have {MAX_VERTICES:,} vertices at most")
    if abs(first.total - second.total) > 1e-9 * max(first.total, second.total):
        if (job.edges is None and job.mean_degree is None) or not (first.total and second.total):
            what = "the out- and in-weights" if job.directed else "the two sides' weights"
            raise InputError(
                f"{what} must have the same sum, but have {first.total:,.12g} and "
                f"{second.total:,.12g}. Correct them, or rescale both with --edges or --mean-degree"
            )
        sides[1] = second.scaled(first.total / second.total)
    return Rates.of(*sides, directed=job.directed)


def _names(job: Job, files: list[Loaded]) -> Any:
    named = [each.names for each in files if each.names is not None]
    if not named or len(files) == 1:
        return named[0] if named else None
    import pyarrow

    if job.directed:
        if not named[0].equals(named[-1]) and named[0].sort().equals(named[-1].sort()):
            raise InputError(
                "out- and in-weights name the same vertices in different orders. Sort both alike"
            )
        return named[0]
    blanks = [pyarrow.nulls(each.sides[0].vertices, pyarrow.large_string()) for each in files]
    both = [blank if e.names is None else e.names for e, blank in zip(files, blanks, strict=True)]
    return pyarrow.concat_arrays(both)


def _fit(people: Population, law: int) -> None:
    people.rates, error = fit_degrees(people.rates, law)
    people.notes.append(
        ("fit", f"every expected degree within {max(error, 1e-8):.0e} of its target")
    )
    if error > 1e-6:
        people.warnings.append(
            f"--fit stopped with expected degrees up to {error:.2g} (relative) from their targets, "
            "which lie at or near the limit of what a simple graph can have"
        )


def _shuffle(people: Population, seed: int, keep_order: bool) -> None:
    rates = people.rates
    size = BYTES_A_VERTEX * sum(side.vertices for side in rates.sides)
    advice = "Drop --shuffle, which needs a weight in memory for each vertex"
    require_memory(size, f"shuffling {rates.vertices:,} vertices", advice)
    people.rates, orders = shuffled(rates, seed)
    if people.names is not None or keep_order:
        people.renumber(np.concatenate([orders[0], *(o + len(orders[0]) for o in orders[1:])]))
