"""One graph from one call, under the names of the commands."""

from typing import Unpack

from edgerain.graphs import Graph
from edgerain.hypergraphs import Hypergraph
from edgerain.models import Model
from edgerain.options import (
    EventsOptions,
    GnmOptions,
    GnpOptions,
    GraphOptions,
    HypergraphOptions,
    Weights,
)


def generate(weights: Weights, **options: Unpack[GraphOptions]) -> Graph:
    """A graph with these expected degrees. `Model` lists the keywords, and is faster for many."""
    return Model(weights, **options).sample()


def gnp(n: float, p: float, **options: Unpack[GnpOptions]) -> Graph:
    """An Erdős-Rényi graph: each pair of `n` vertices is an edge with probability `p`."""
    return Model.gnp(n, p, **options).sample()


def gnm(n: float, m: float, **options: Unpack[GnmOptions]) -> Graph:
    """An Erdős-Rényi graph of exactly `m` edges: every such graph is equally likely."""
    return Model.gnm(n, m, **options).sample()


def events(weights: Weights, **options: Unpack[EventsOptions]) -> Graph:
    """Contacts in time order. Its own keywords are `duration`, `lifetime` and `ticks`."""
    return Model.events(weights, **options).sample()


def hypergraph(weights: Weights, **options: Unpack[HypergraphOptions]) -> Hypergraph:
    """A hypergraph with these expected degrees, and hyperedges of these `sizes`."""
    return Model.hypergraph(weights, **options).sample()
