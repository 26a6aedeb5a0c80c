"""The models, which are fitted once and drawn with any seed, and functions for single graphs."""

from __future__ import annotations

from collections.abc import Generator, Mapping
from typing import Unpack, overload

from edgerain.array_types import FloatArray, Ids, Whole
from edgerain.core.values.errors import InputError
from edgerain.documenting import lists_keywords
from edgerain.graphs import Edges, Graph
from edgerain.hypergraphs import Hyperedges, Hypergraph
from edgerain.options import (
    EventsOptions,
    GnmOptions,
    GnpOptions,
    GraphOptions,
    HypergraphOptions,
    Seed,
    Weights,
)
from edgerain.sampling import Sampling

__all__ = ["HypergraphModel", "Model", "events", "generate", "gnm", "gnp", "hypergraph"]


class Model(Sampling):
    """A law of random graphs, from which any number of graphs can be sampled or written.

    Reading, fitting and planning happen once, when the model is made. `Model(weights)` is the model
    of `edgerain generate`, and the static methods make those of the other commands. A model can be
    pickled, and can be shared by threads and by forked workers.
    """

    @lists_keywords(GraphOptions)
    def __init__(self, weights: Weights, **options: Unpack[GraphOptions]) -> None:
        """Make the model of graphs with given expected degrees.

        By default, vertices with the weights x and y are joined with probability
        1 - exp(-x y / L), independently of all other pairs, where L is the sum of all weights. A
        hub then gets fewer edges than its weight, unless `fit` is true.

        Args:
            weights: A number for each vertex: a list, an array, a column or a distribution. A
                `Network`, a graph of NetworkX or igraph, or a sparse matrix stands for its degrees,
                and a directed one implies `directed`. A path, or text such as "degrees:FILE", is
                read as the command reads it.
            **options: The options of `edgerain generate` that decide the edges or say how a file is
                read. `seed` is used by every later call that gives none. `communities` also takes a
                list of sets, a dictionary from vertices to labels, or igraph's clustering.

        Raises:
            InputError: An input or an option is unusable, or `fit` cannot succeed.

        Examples:
            >>> model = edgerain.Model([3, 2, 2, 1, 1, 1], model="grg", fit=True)
            >>> model.vertices, round(model.expected_edges, 3)
            (6, 5.0)
        """
        self._set_up("generate", {**options, "weights": weights})

    @staticmethod
    @lists_keywords(GnpOptions)
    def gnp(n: float, p: float, **options: Unpack[GnpOptions]) -> Model:
        """Make the Erdős-Rényi model G(n, p), in which each pair is an edge independently.

        Args:
            n: The number of vertices. A whole float, such as 1e6, is allowed.
            p: The probability of each edge.
            **options: The options of `edgerain gnp` that decide the edges.

        Returns:
            The model.

        Raises:
            InputError: An argument is out of range, or some options do not go together.

        Examples:
            >>> round(edgerain.Model.gnp(100, 0.1).expected_edges)
            495
        """
        return _model("gnp", {**options, "n": n, "p": p})

    @staticmethod
    @lists_keywords(GnmOptions)
    def gnm(n: float, m: float, **options: Unpack[GnmOptions]) -> Model:
        """Make the Erdős-Rényi model G(n, m), in which all graphs of m edges are equally likely.

        Args:
            n: The number of vertices. A whole float, such as 1e6, is allowed.
            m: The number of edges.
            **options: The options of `edgerain gnm` that decide the edges.

        Returns:
            The model.

        Raises:
            InputError: An argument is out of range, or n vertices have no room for m edges.

        Examples:
            >>> edgerain.Model.gnm(100, 250).sample(seed=7).edges
            250
        """
        return _model("gnm", {**options, "n": n, "m": m})

    @staticmethod
    @lists_keywords(EventsOptions)
    def events(weights: Weights, **options: Unpack[EventsOptions]) -> Model:
        """Make the model of contacts in time. Each pair meets as a Poisson process.

        Args:
            weights: Each vertex's expected number of contacts in a unit of time, in any form that
                `Model` takes.
            **options: The options of `edgerain events` that decide the contacts or say how a file
                is read, such as `duration`, `lifetime` and `ticks`.

        Returns:
            The model. Its graphs list their contacts in order of time.

        Raises:
            InputError: An input or an option is unusable.

        Examples:
            >>> round(edgerain.Model.events([2] * 100, duration=10).expected_edges)
            990
        """
        return _model("events", {**options, "weights": weights})

    @staticmethod
    @lists_keywords(HypergraphOptions)
    def hypergraph(weights: Weights, **options: Unpack[HypergraphOptions]) -> HypergraphModel:
        """Make the model of hypergraphs with given expected degrees.

        Args:
            weights: Each vertex's expected number of hyperedges, in any form that `Model` takes.
            **options: The keywords of `HypergraphModel`, among which `sizes` is needed.

        Returns:
            The same as `HypergraphModel(weights, **options)`.

        Raises:
            InputError: An input or an option is unusable, or `sizes` is missing.

        Examples:
            >>> edgerain.Model.hypergraph([2] * 100, sizes=3).vertices
            100
        """
        return HypergraphModel(weights, **options)

    def sample(self, seed: Seed | None = None) -> Graph:
        """Draw one graph into memory. It is the graph that the command writes for this seed.

        Args:
            seed: A whole number below 2**64, or "random". By default it is the model's own.

        Returns:
            The graph, which takes 8 bytes for each cell of its edge list.

        Raises:
            InputError: The seed is unusable, or the graph would not fit in memory. `write` and
                `batches` need no memory for the edges.

        Examples:
            >>> model = edgerain.Model.gnp(100, 0.1)
            >>> model.sample(1).checksum == model.sample(1).checksum != model.sample(2).checksum
            True
        """
        fields = self._whole(seed)
        shape = self._shape
        return Graph(directed=shape.directed, first_side=shape.first_side, **fields)  # type: ignore[arg-type]

    def batches(
        self, seed: Seed | None = None, *, shard: tuple[int | range, int] | None = None
    ) -> Generator[Edges, None, None]:
        """Draw one graph piece by piece, without holding all of it.

        Args:
            seed: A whole number below 2**64, or "random". By default it is the model's own.
            shard: An index and a count, such as (3, 64), to draw only that shard of the graph.

        Returns:
            An iterator over the edges of `sample`, in the same order. The caller may keep a piece.

        Raises:
            InputError: The seed or the shard is unusable.

        Examples:
            >>> model = edgerain.Model.gnm(1000, 5000)
            >>> sum(len(batch) for k in range(4) for batch in model.batches(shard=(k, 4)))
            5000
        """
        return (Edges(**columns) for columns in self._batches(seed, shard))

    @overload
    def probability(self, u: Whole, v: Whole, *, seed: Seed | None = None) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def probability(self, u: Ids, v: Ids, *, seed: Seed | None = None) -> FloatArray: ...
    def probability(self, u: Ids, v: Ids, *, seed: Seed | None = None) -> float | FloatArray:
        """Return the probability that at least one edge leads from `u` to `v`.

        For a simple graph with `exact`, this is the probability in the same model without `exact`.

        Args:
            u: A vertex's id, or an array of ids.
            v: Another id, or an array that is broadcast against `u`.
            seed: It matters only if it decides the law, as for `expected_degrees`.

        Returns:
            A float for two ids, and otherwise an array.

        Raises:
            InputError: An id is out of range, or the arrays' shapes do not match.

        Examples:
            >>> round(edgerain.Model([2, 2, 4], model="chung-lu").probability(0, 1), 3)
            0.5
        """
        return self._probability((u, v), seed)


class HypergraphModel(Sampling):
    """A law of random hypergraphs, from which any number can be sampled or written."""

    @lists_keywords(HypergraphOptions)
    def __init__(self, weights: Weights, **options: Unpack[HypergraphOptions]) -> None:
        """Make the model of `edgerain hypergraph`, which picks members in proportion to weight.

        Args:
            weights: Each vertex's expected number of hyperedges, in any form that `Model` takes.
            **options: The options of `edgerain hypergraph` that decide the hyperedges or say how a
                file is read. `sizes` is one size, a mapping from sizes to their shares, or the
                sizes of some hyperedges. It is needed unless the weights come from a hypergraph.

        Raises:
            InputError: An input or an option is unusable, or `sizes` is missing.

        Examples:
            >>> edgerain.HypergraphModel([2] * 100, sizes={2: 0.5, 3: 0.5}).vertices
            100
        """
        self._set_up("hypergraph", {**options, "weights": weights})

    def sample(self, seed: Seed | None = None) -> Hypergraph:
        """Draw one hypergraph into memory. It is the one that the command writes for this seed.

        Args:
            seed: A whole number below 2**64, or "random". By default it is the model's own.

        Returns:
            The hypergraph.

        Raises:
            InputError: The seed is unusable, or the hypergraph would not fit in memory.

        Examples:
            >>> drawn = edgerain.HypergraphModel([2] * 100, sizes=3).sample(seed=1)
            >>> {len(members) for members in drawn}
            {3}
        """
        return Hypergraph(**self._whole(seed))  # type: ignore[arg-type]

    def batches(
        self, seed: Seed | None = None, *, shard: tuple[int | range, int] | None = None
    ) -> Generator[Hyperedges, None, None]:
        """Draw one hypergraph piece by piece, without holding all of it.

        Args:
            seed: A whole number below 2**64, or "random". By default it is the model's own.
            shard: An index and a count, such as (3, 64), to draw only that shard.

        Returns:
            An iterator over the hyperedges of `sample`, in the same order.

        Raises:
            InputError: The seed or the shard is unusable.

        Examples:
            >>> model = edgerain.HypergraphModel([2] * 100, sizes=3)
            >>> sum(len(batch) for batch in model.batches()) == model.sample().edges
            True
        """
        return (Hyperedges(**columns) for columns in self._batches(seed, shard))

    def probability(self, first: Whole, *others: Whole, seed: Seed | None = None) -> float:
        """Return the probability that there is a hyperedge with exactly these members.

        Args:
            first: The id of one member.
            *others: The ids of the other members, in any order.
            seed: It matters only if it decides the law, as for `expected_degrees`.

        Returns:
            The probability, which is 0 for a size that the model lacks.

        Raises:
            InputError: An id is out of range.

        Examples:
            >>> model = edgerain.HypergraphModel([2] * 100, sizes=3)
            >>> round(model.probability(0, 1, 2), 4), model.probability(0, 1)
            (0.0004, 0.0)
        """
        if not isinstance(chance := self._probability((first, *others), seed), float):
            raise InputError("each member must be one id. For a list, write probability(*members)")
        return chance


def _model(command: str, given: Mapping[str, object]) -> Model:
    model = Model.__new__(Model)
    model._set_up(command, given)
    return model


@lists_keywords(GraphOptions)
def generate(weights: Weights, **options: Unpack[GraphOptions]) -> Graph:
    """Draw one graph with given expected degrees. For many graphs, a `Model` is faster.

    Args:
        weights: A number for each vertex, or a graph or a file, in any form that `Model` takes.
        **options: The keywords of `Model`, such as `fit`, `communities` and `seed`.

    Returns:
        The graph, in memory.

    Raises:
        InputError: An input or an option is unusable, or the graph would not fit in memory.

    Examples:
        >>> edgerain.generate([3, 2, 2, 1, 1, 1], fit=True, seed=1).vertices
        6
    """
    return Model(weights, **options).sample()


@lists_keywords(GnpOptions)
def gnp(n: float, p: float, **options: Unpack[GnpOptions]) -> Graph:
    """Draw one Erdős-Rényi graph G(n, p), in which each pair is an edge independently.

    Args:
        n: The number of vertices.
        p: The probability of each edge.
        **options: The keywords of `Model.gnp`, such as `directed` and `seed`.

    Returns:
        The graph, in memory.

    Raises:
        InputError: An argument is out of range, or the graph would not fit in memory.

    Examples:
        >>> edgerain.gnp(5, 1).edges
        10
    """
    return Model.gnp(n, p, **options).sample()


@lists_keywords(GnmOptions)
def gnm(n: float, m: float, **options: Unpack[GnmOptions]) -> Graph:
    """Draw one Erdős-Rényi graph G(n, m). All graphs of exactly m edges are equally likely.

    Args:
        n: The number of vertices.
        m: The number of edges.
        **options: The keywords of `Model.gnm`, such as `directed` and `seed`.

    Returns:
        The graph, in memory.

    Raises:
        InputError: An argument is out of range, or the graph would not fit in memory.

    Examples:
        >>> edgerain.gnm(100, 250, seed=7).edges
        250
    """
    return Model.gnm(n, m, **options).sample()


@lists_keywords(EventsOptions)
def events(weights: Weights, **options: Unpack[EventsOptions]) -> Graph:
    """Draw contacts in time, where each pair of vertices meets as a Poisson process.

    Args:
        weights: Each vertex's expected number of contacts in a unit of time.
        **options: The keywords of `Model.events`, such as `duration`, `lifetime` and `seed`.

    Returns:
        The contacts in order of time, as a graph in memory.

    Raises:
        InputError: An input or an option is unusable, or the contacts would not fit in memory.

    Examples:
        >>> contacts = edgerain.events([2] * 100, duration=10)
        >>> bool((contacts.time[:-1] <= contacts.time[1:]).all())
        True
    """
    return Model.events(weights, **options).sample()


@lists_keywords(HypergraphOptions)
def hypergraph(weights: Weights, **options: Unpack[HypergraphOptions]) -> Hypergraph:
    """Draw one hypergraph with given expected degrees.

    Args:
        weights: Each vertex's expected number of hyperedges.
        **options: The keywords of `HypergraphModel`, among which `sizes` is needed.

    Returns:
        The hypergraph, in memory.

    Raises:
        InputError: An input or an option is unusable, or the hypergraph would not fit in memory.

    Examples:
        >>> {len(members) for members in edgerain.hypergraph([2] * 100, sizes={2: 1, 4: 1})}
        {2, 4}
    """
    return Model.hypergraph(weights, **options).sample()
