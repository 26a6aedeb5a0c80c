"""What is known of a graph before its first edge is drawn."""

from dataclasses import dataclass

GRAPH, EVENTS, HYPERGRAPH = "graph", "events", "hypergraph"


@dataclass(frozen=True)
class Shape:
    vertices: int = 0  # or 0 while they are not known
    directed: bool = False
    first_side: int | None = None  # the size of that side, in a bipartite graph
    multi: bool = False
    kind: str = GRAPH
    time_columns: int = 0  # `time`, and then `end`
    integer_times: bool = False

    @property
    def columns(self) -> tuple[str, ...]:
        if self.kind == HYPERGRAPH:
            return ("members",)
        return ("src", "dst", "time", "end")[: 2 + self.time_columns]
