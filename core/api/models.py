"""A model that is fitted and planned once, and then drawn under any number of seeds."""

from __future__ import annotations

from collections.abc import Generator, Mapping
from typing import Unpack, overload

from edgerain.graphs import Edges, Graph
from edgerain.hypergraphs import Hyperedges, Hypergraph
from edgerain.options import (
    EventsOptions,
    FloatArray,
    GnmOptions,
    GnpOptions,
    GraphOptions,
    HypergraphOptions,
    Ids,
    Seed,
    Weights,
    Whole,
)
from edgerain.sampling import Sampling


class Model(Sampling):
    """The graphs of `edgerain generate`; `gnp`, `gnm`, `events` and `hypergraph` give the others.

    `weights` is a list, an array, a column or a distribution. The keywords are the command's
    options: model, fit, multi, directed, in_weights, bipartite, mean_degree, edges, exact, copies,
    shuffle, scramble, edge_weights, times, until, communities, mixing, affinity, dimension, decay
    and threads. `inner_degrees` stands in for a graph's own mixing, and `seed` is the one for calls
    that give none.

    A model can be pickled, and shared by threads and by forked workers.
    """

    def __init__(self, weights: Weights, **options: Unpack[GraphOptions]) -> None:
        self._set_up("generate", {"weights": weights}, GraphOptions.__annotations__, options)

    @staticmethod
    def gnp(n: float, p: float, **options: Unpack[GnpOptions]) -> Model:
        """Each pair of `n` vertices is an edge with probability `p`."""
        return _model("gnp", {"n": n, "p": p}, GnpOptions.__annotations__, options)

    @staticmethod
    def gnm(n: float, m: float, **options: Unpack[GnmOptions]) -> Model:
        """Every graph of `n` vertices and `m` edges is equally likely."""
        return _model("gnm", {"n": n, "m": m}, GnmOptions.__annotations__, options)

    @staticmethod
    def events(weights: Weights, **options: Unpack[EventsOptions]) -> Model:
        """Contacts in time order. A weight is a number of contacts in a unit of time."""
        return _model("events", {"weights": weights}, EventsOptions.__annotations__, options)

    @staticmethod
    def hypergraph(weights: Weights, **options: Unpack[HypergraphOptions]) -> HypergraphModel:
        """Hypergraphs with these expected degrees."""
        return HypergraphModel(weights, **options)

    def sample(self, seed: Seed | None = None) -> Graph:
        """The graph that the command writes for this seed."""
        fields = self._whole(seed)
        shape = self._shape
        return Graph(directed=shape.directed, first_side=shape.first_side, **fields)  # type: ignore[arg-type]

    def batches(
        self, seed: Seed | None = None, *, shard: tuple[int, int] | None = None
    ) -> Generator[Edges, None, None]:
        """The same edges in pieces, each the caller's to keep. `shard` is (index, count)."""
        return (Edges(**columns) for columns in self._batches(seed, shard))

    @overload
    def probability(self, u: Whole, v: Whole, *, seed: Seed | None = None) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def probability(self, u: Ids, v: Ids, *, seed: Seed | None = None) -> FloatArray: ...
    def probability(self, u: Ids, v: Ids, *, seed: Seed | None = None) -> float | FloatArray:
        """That at least one edge leads from `u` to `v`. Arrays of ids are broadcast.

        For a simple graph with `exact`, it is that of the same model without it.
        """
        return self._probability((u, v), seed)


class HypergraphModel(Sampling):
    """The hypergraphs of `edgerain hypergraph`.

    `sizes` is one size, a mapping from sizes to their shares, or the sizes of some hyperedges.
    """

    def __init__(self, weights: Weights, **options: Unpack[HypergraphOptions]) -> None:
        self._set_up("hypergraph", {"weights": weights}, HypergraphOptions.__annotations__, options)

    def sample(self, seed: Seed | None = None) -> Hypergraph:
        """The hypergraph that the command writes for this seed."""
        return Hypergraph(**self._whole(seed))  # type: ignore[arg-type]

    def batches(
        self, seed: Seed | None = None, *, shard: tuple[int, int] | None = None
    ) -> Generator[Hyperedges, None, None]:
        """The same hyperedges a piece at a time. `shard` is (index, count)."""
        return (Hyperedges(**columns) for columns in self._batches(seed, shard))

    def probability(self, first: Whole, *others: Whole, seed: Seed | None = None) -> float:
        """That there is a hyperedge of just these members."""
        return float(self._probability((first, *others), seed))


def _model(
    command: str,
    arguments: Mapping[str, object],
    known: Mapping[str, object],
    options: Mapping[str, object],
) -> Model:
    model = Model.__new__(Model)
    model._set_up(command, arguments, known, options)
    return model
