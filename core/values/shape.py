"""The facts about a graph that are known before its first edge is drawn."""

from dataclasses import dataclass

GRAPH, EVENTS, HYPERGRAPH = "graph", "events", "hypergraph"
# A manifest leaves out each of these fields of `Shape` if the field has the value given here.
OPTIONAL_KEYS = {
    "scrambled": False, "edge_weights": None, "least_weight": None, "most_weight": None,
}  # fmt: skip


@dataclass(frozen=True)
class Shape:
    """The kind of a graph and the columns of its edges, which a format needs to write it."""

    vertices: int = 0  # the number of vertices, or 0 while that is unknown
    directed: bool = False
    first_side: int | None = None  # the number of vertices on a bipartite graph's first side
    multi: bool = False  # whether an edge may be repeated
    kind: str = GRAPH  # GRAPH, EVENTS or HYPERGRAPH
    time_columns: int = 0  # 1 if the edges have a `time`, and 2 if they have an `end` as well
    integer_times: bool = False
    scrambled: bool = False  # whether the ids are permuted after the edges are drawn
    edge_weights: str | None = None  # "integer" or "real", if the edges have weights
    least_weight: int | None = None  # the smallest possible edge weight, if they are integers
    most_weight: int | None = None  # the largest, if they are integers drawn from a range

    @property
    def is_sorted(self) -> bool:
        """Whether the edges are written in sorted order.

        Scrambling, which permutes the ids after drawing, undoes that order, except for events,
        which are sorted by time.
        """
        return not self.scrambled or self.kind == EVENTS

    def as_record(self) -> dict[str, object]:
        """Return the fields as a dictionary for the manifest, the JSON file that describes a graph.

        Optional fields at their defaults are left out, and an unsorted graph gets
        `"sorted": False`.
        """
        record = {k: v for k, v in vars(self).items() if v != OPTIONAL_KEYS.get(k, ...)}
        return record if self.is_sorted else {**record, "sorted": False}

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns that each edge or hyperedge has, in order."""
        if self.kind == HYPERGRAPH:
            return ("members",)
        return ("src", "dst", "time", "end")[: 2 + self.time_columns] + ("weight",) * bool(
            self.edge_weights
        )
