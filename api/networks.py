"""A real network, read from a file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Unpack

import numpy as np

from edgerain.array_types import ColumnArray
from edgerain.conversions import WholeGraph
from edgerain.core.values.edge_list import EdgeList
from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import quantity
from edgerain.documenting import lists_keywords
from edgerain.formats.storage import places
from edgerain.formats.storage.output import absolute
from edgerain.formats.text.read_options import Loaded, ReadOptions
from edgerain.hosting import engine, warn
from edgerain.inputs.graphs import GraphInMemory
from edgerain.inputs.specs import load_weights
from edgerain.inputs.vertex_names import VertexNames, name_objects
from edgerain.jobs.job import READING_KEYS, is_set, refuse_unreadable_format
from edgerain.jobs.keywords import converted
from edgerain.jobs.records import from_record
from edgerain.option_kinds import as_path
from edgerain.options import NetworkOptions, Path, declared_in

__all__ = ["Network", "read"]


class NetworkFile(NamedTuple):
    """A network's file, in the form in which a job takes it as its weights."""

    spec: str  # The text `degrees:PATH`.
    keywords: Mapping[str, object]  # The options with which it was read.
    loaded: Loaded


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Network(WholeGraph):
    """A simple graph that `read` took from a file. Given to a `Model`, it stands for its degrees.

    Attributes:
        src: The first end of each edge, as an id from 0. The edges are sorted, and an undirected
            one is listed once.
        dst: The second end of each edge.
        weight: The weight of each edge, or None if the file has no weights.
        vertices: The number of vertices, counting any that have no edge.
        directed: Whether the edges are arcs.
        first_side: For a bipartite network, the number of vertices on the first side. Their ids
            come first. It is None for any other network.
    """

    _file: NetworkFile = field(repr=False)
    _is_stored: bool = field(repr=False)  # False if it came through a pipe.

    def __repr__(self) -> str:
        sizes = f"{quantity(self.vertices, 'vertex')}, {quantity(len(self), 'edge')}"
        weighted = ", weighted" * (self.weight is not None)
        return f"<edgerain.Network: {sizes}, {self._kind}{weighted}>"

    @cached_property
    def names(self) -> ColumnArray:
        """The name of each vertex, by id, as a string.

        A format that only numbers its vertices, such as METIS, gives those numbers as integers.
        """
        loaded = self._file.loaded
        own = None if loaded.names is None else VertexNames((loaded.names,))
        names = name_objects(own, loaded.first_ids, self.vertices, self.first_side)
        names.flags.writeable = False
        return names

    def vertex_table(self, *, names: bool = False) -> dict[str, ColumnArray]:
        """Return what is known of each vertex.

        Args:
            names: It has no effect, because a network always has its names.

        Returns:
            Columns by id: `name`, and for a bipartite network `side`, which is 0 or 1.

        Examples:
            >>> _ = open("friends.txt", "w").write("ann bob\\nbob cy\\n")
            >>> edgerain.read("friends.txt").vertex_table()["name"].tolist()
            ['ann', 'bob', 'cy']
        """
        table = {"name": self.names.copy()}
        if self.first_side:
            table["side"] = (np.arange(self.vertices) >= self.first_side).astype(np.int64)
        return table

    def _as_input(self) -> GraphInMemory:
        names = self.names.tolist()
        return GraphInMemory(
            self.src, self.dst, self.vertices, self.directed, names, self.first_side, self.weight
        )

    def _as_file_spec(self) -> str | None:
        return f"degrees:{self._file.loaded.path}" if self._is_stored else None


def file_of_network(network: Network) -> NetworkFile | None:
    """Return the file that a network was read from, with its edges, unless that was a pipe."""
    if not network._is_stored:
        return None
    edges = EdgeList(network.src.astype(np.uint32), network.dst.astype(np.uint32), network.weight)  # type: ignore[arg-type]
    return network._file._replace(loaded=replace(network._file.loaded, edges=edges))


@lists_keywords(NetworkOptions)
def read(path: Path, **options: Unpack[NetworkOptions]) -> Network:
    """Read a network from any file that the command takes after `degrees:`.

    The format is recognised from the content: edge lists, CSV, workbooks, matrices, GML, GraphML,
    Pajek, METIS and more. Loops are dropped, and repeated edges become one whose weight is their
    sum. A hypergraph becomes the bipartite graph of its vertices and its hyperedges.

    Args:
        path: The file, or a dataset folder.
        **options: The command's options for reading. As in the command, arcs are read as undirected
            edges unless `directed` is true.

    Returns:
        The network. Its arrays are read-only.

    Raises:
        InputError: The file is missing or damaged, or could be read in more than one way. The
            message names the keyword that settles it.

    Examples:
        >>> _ = open("routes.csv", "w").write("from,to,weight\\nOSL,CPH,9\\nCPH,HEL,4\\n")
        >>> network = edgerain.read("routes.csv", directed=True)
        >>> network.names[network.src].tolist(), network.weight.tolist()
        (['OSL', 'CPH'], [9.0, 4.0])
    """
    keywords, name = converted(options, declared_in(NetworkOptions)), as_path(path, "`path`")
    said = {key: value for key, value in keywords.items() if is_set(key, value)}
    read_options = from_record(ReadOptions, said)
    refuse_unreadable_format(read_options)
    with engine():
        wanted = replace(read_options, with_names=True, with_edges=True, with_edge_weights=True)
        loaded = load_weights(f"degrees:{name}", wanted)
    if read_options.sheet is not None and not loaded.sheet:
        raise InputError(f"`sheet` is for a workbook, and {name} is not one. Drop it")
    warn(loaded.warnings, UserWarning)
    if loaded.file_is_directed and "directed" not in keywords:
        advice = "Give `directed=True` to keep them, or `directed=False`"
        warn([f"{name} is directed, and its arcs are read as edges. {advice}"], UserWarning)
    assert loaded.edges is not None
    src, dst = (ids.astype(np.int64) for ids in loaded.edges[:2])
    for array in (src, dst, *([] if (weight := loaded.edges.weight) is None else [weight])):
        array.flags.writeable = False
    sizes = [side.vertices for side in loaded.sides[: 1 + loaded.bipartite]]
    if loaded.hyperedge_sizes is not None:
        sizes.append(loaded.hyperedge_sizes.vertices)
    is_stored = name != "-" and places.is_stored(name)
    # The warnings have been given, and the path must outlast a change of the current folder.
    kept = replace(
        loaded,
        edges=None,
        warnings=(),
        merges_arcs=False,
        path=absolute(name) if is_stored else name,
    )
    recorded = {key: value for key, value in said.items() if key in READING_KEYS}
    return Network(
        src=src,
        dst=dst,
        weight=weight,
        vertices=sum(sizes),
        directed=read_options.directed,
        first_side=sizes[0] if len(sizes) == 2 else None,
        _file=NetworkFile(f"degrees:{name}", recorded, kept),
        _is_stored=is_stored,
    )
