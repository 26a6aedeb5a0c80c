"""The weights of a job's one or two sides, from files, specs, arrays or graphs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol, runtime_checkable

from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.core.values.shape import EVENTS, HYPERGRAPH
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.specs import refuse_huge_sum
from edgerain.formats.text.read_options import Loaded, ReadOptions
from edgerain.inputs.columns import as_numbers, index_of
from edgerain.inputs.graphs import is_graph, load_graph
from edgerain.inputs.specs import load_weights, split_spec
from edgerain.inputs.vertex_names import NameList, VertexNames
from edgerain.jobs.job import Job
from edgerain.jobs.sources import ByValue, Source, spec_of


@runtime_checkable
class _HasRuns(Protocol):
    """A `Distribution`."""

    def _as_weights(self) -> Weights: ...


class LoadedWeights(NamedTuple):
    """What one source of weights gave."""

    loaded: Loaded
    names: "NameList | None" = None
    is_index: bool = False  # The names are the index of a pandas column.


def load_source(source: Source, name: str, read_options: ReadOptions) -> LoadedWeights:
    """Load the weights of the option `name`, from text or from data in memory."""
    if (spec := spec_of(source)) is not None:
        loaded = load_weights(spec, read_options)
        return LoadedWeights(loaded, loaded.names)
    assert isinstance(source, ByValue)
    if is_graph(given := source.given):
        return LoadedWeights(*load_graph(given, name, read_options))
    weights = (
        given._as_weights() if isinstance(given, _HasRuns) else Weights.of(as_numbers(given, name))
    )
    refuse_huge_sum(weights, f"`{name}`")
    return LoadedWeights(Loaded([weights]), index_of(given), is_index=True)


def load_sides(
    job: Job, with_names: bool, already_read: Mapping[str, Loaded]
) -> dict[str, LoadedWeights]:
    """Load each of the job's sources of weights, by its option's name."""
    # Out- and in-weights are read with their names, to see that they list the vertices alike.
    with_names |= {"weights", "in_weights"} <= job.files.keys()
    first = replace(
        job.read_options,
        directed=job.parameters.shape.directed,
        with_names=with_names,
        with_edges=job.parameters.needs_inner_degrees,
        notices_weights=has_repeats(job),
        threads=job.request.threads,
    )
    kinds = {kind_of(job.sides[name]) for name in job.files.keys() & job.sides}
    column = first.second_column or (first.column if len(kinds) == 1 else None)
    second = replace(
        first, column=column, column_is_a_hint=not first.second_column, sheet_is_a_hint=True
    )
    return {
        name: LoadedWeights(already_read[name], already_read[name].names)
        if name in already_read
        else load_source(
            source,
            name,
            replace(first if name == "weights" else second, recorded=job.readings.get(name)),
        )
        for name, source in job.sides.items()
    }


def has_repeats(job: Job) -> bool:
    """Return whether the job's graph lists or counts repeated edges, as contacts in time are."""
    shape = job.parameters.shape
    is_multigraph = shape.multi and shape.kind != HYPERGRAPH
    return is_multigraph or shape.kind == EVENTS or job.parameters.counts_arrivals


def kind_of(source: Source) -> str:
    """Return the word before a spec's colon. A plain file has "", and a graph has "degrees"."""
    if (spec := spec_of(source)) is not None:
        return split_spec(spec)[0]
    return "degrees" if isinstance(source, ByValue) and is_graph(source.given) else "array"


def weights_by_side(given: Sequence[LoadedWeights], directed: bool) -> tuple[Weights, ...]:
    """Return one list of weights for an undirected graph, or two if directed or bipartite."""
    loaded = [each.loaded for each in given]
    if len(loaded) == 2 and any(each.bipartite for each in loaded):
        raise InputError(
            f"a bipartite graph's degrees supply both sides. Drop {option('bipartite')}"
        )
    if loaded and (directed or len(loaded) == 2 or loaded[0].bipartite):
        return loaded[0].sides[0], loaded[-1].sides[-1]
    return tuple(each.sides[0] for each in loaded)


def names_by_row(given: Sequence[LoadedWeights], directed: bool) -> VertexNames | None:
    """Return the names of all the vertices, if any of the sources has names."""
    if not (named := [each for each in given if each.names is not None]):
        return None
    is_index = all(each.is_index for each in named)
    if len(given) == 2 and not directed:
        lists = (e.loaded.sides[0].vertices if e.names is None else e.names for e in given)
        return VertexNames(tuple(lists), is_index)
    names = [VertexNames((each.names,), is_index) for each in named]
    if len(names) == 2 and not is_index:  # Two indexes have been compared already.
        out, into = (each.text for each in names)
        if not out.equals(into) and out.sort().equals(into.sort()):
            raise InputError(
                "out- and in-weights name the same vertices in different orders. Sort both alike"
            )
    return names[0]
