"""What is known of a graph before its first edge is drawn."""

from dataclasses import dataclass

GRAPH, EVENTS, HYPERGRAPH = "graph", "events", "hypergraph"
OPTIONAL_KEYS = {
    "scrambled": False, "edge_weights": None, "least_weight": None, "most_weight": None,
}  # fmt: skip


@dataclass(frozen=True)
class Shape:
    vertices: int = 0  # or 0 while they are not known
    directed: bool = False
    first_side: int | None = None  # the size of that side, in a bipartite graph
    multi: bool = False
    kind: str = GRAPH
    time_columns: int = 0  # `time`, and then `end`
    integer_times: bool = False
    scrambled: bool = False
    edge_weights: str | None = None  # "integer" or "real"
    least_weight: int | None = None  # of integers
    most_weight: int | None = None  # of integers that are drawn

    @property
    def is_sorted(self) -> bool:
        return not self.scrambled or self.kind == EVENTS

    def as_record(self) -> dict[str, object]:
        """Keys that a manifest need not have are left out where they have their defaults."""
        record = {k: v for k, v in vars(self).items() if v != OPTIONAL_KEYS.get(k, ...)}
        return record if self.is_sorted else {**record, "sorted": False}

    @property
    def columns(self) -> tuple[str, ...]:
        if self.kind == HYPERGRAPH:
            return ("members",)
        return ("src", "dst", "time", "end")[: 2 + self.time_columns] + ("weight",) * bool(
            self.edge_weights
        )
