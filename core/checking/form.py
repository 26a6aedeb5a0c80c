"""The tests that need no model: that a graph is well formed, and agrees with its manifest."""

from dataclasses import dataclass

import numpy as np

from edgerain.core.checking import census as kinds
from edgerain.core.checking.census import Census
from edgerain.core.checking.findings import Finding
from edgerain.core.values.arrays import Ints
from edgerain.core.values.batch import Tally
from edgerain.core.values.shape import EVENTS, HYPERGRAPH, Shape
from edgerain.core.values.wording import quantity


@dataclass(frozen=True)
class ObservedGraph:
    """A graph file that was read to its end: its degrees and faults, and how it lists its edges."""

    census: Census
    shape: Shape
    mirrored: bool  # the file lists each edge at both of its ends
    first_id: int  # the id that the file gives to vertex 0
    ours: bool  # the file has a manifest, so it must be just as edgerain writes it

    @property
    def tally(self) -> Tally:
        """The number of edges and their checksum, with each edge counted once."""
        return self.census.lower if self.mirrored else self.census.listed

    def degrees(self) -> list[Ints]:
        """Return one array of degrees, or the out- and the in-degrees. A loop counts twice."""
        first, second = self.census.ends
        if self.shape.directed:
            return [first, second]
        return [first + self.census.loops() if self.mirrored else first + second]


def form_findings(read: ObservedGraph, claimed_edges: int | None) -> list[Finding]:
    """Test the range and order of the ids, loops, repeats, symmetry and the header's count.

    Each fault gives a failed finding. With no fault, one finding lists what holds, and another may
    say that repeats were not tested. `claimed_edges` is the count in the file's header, if it has
    one.
    """
    census, shape, counts = read.census, read.shape, read.census.counts
    hyper, simple = shape.kind == HYPERGRAPH, not shape.multi
    allow = "" if read.ours else "; `multi` allows that"
    numbering = "" if read.ours else "; ids must count the weights from `first_id`, with no gaps"
    one_way, last_id = not (read.mirrored or shape.directed), census.vertices - 1 + read.first_id
    has_order = read.ours and shape.is_sorted
    faults = {
        kinds.OUTSIDE: (True, f"an id outside {read.first_id} to {last_id:,}{numbering}"),
        kinds.ONE_SIDE: (True, "both ends on one side"),
        kinds.BAD_TIME: (True, "a time out of range"),
        kinds.LOOP: (simple, ("a repeated member" if hyper else "a loop") + allow),
        kinds.REPEAT: (simple and shape.kind != EVENTS, "a repeat of the one before" + allow),
        kinds.DISORDER: (has_order and not (hyper and shape.multi), "a place out of order"),
        kinds.FALLING: (read.ours and one_way, "a larger id before a smaller"),
    }
    found = {kind: what for kind, (matters, what) in faults.items() if matters and counts[kind]}
    problems = [_describe(read, kind, what) for kind, what in found.items()]
    if read.mirrored and census.asymmetry:
        uneven = np.flatnonzero(census.ends[0] != census.ends[1])
        place = f", as at vertex {uneven[0] + read.first_id:,}" if len(uneven) else ""
        unlike = ", or has two weights" if shape.edge_weights and not place else ""
        problems.append(f"it is not symmetric: an edge is listed at one end only{place}{unlike}")
    elif claimed_edges is not None and claimed_edges != read.tally.edges:
        problems.append(
            f"its header says {quantity(claimed_edges, 'edge')}, and it has {read.tally.edges:,}"
        )
    if problems:
        return [Finding("form", False, problem) for problem in problems]

    either_way = counts[kinds.FALLING] and (hyper or (one_way and counts[kinds.RISING]))
    is_sorted = not counts[kinds.DISORDER] and not either_way
    holds = {
        "ids in range": True,
        "sorted" if shape.is_sorted else "sorted before scrambling": is_sorted,
        "symmetric": read.mirrored,
        "no repeated members" if hyper else "no loops": simple and not (hyper and either_way),
        "no repeats": simple and is_sorted and shape.kind != EVENTS,
    }
    sound = Finding("form", True, ", ".join(filter(holds.get, holds)))
    untested = Finding("repeats", None, "the file is not sorted, so repeats were not tested")
    return [sound, untested] if simple and not is_sorted else [sound]


def manifest_finding(read: ObservedGraph, recorded: Tally, claimed_vertices: int | None) -> Finding:
    """Compare a graph with the counts and the checksum that its manifest has `recorded`.

    `claimed_vertices` is the count in the file's header, if it has one.
    """
    problem, vertices = read.tally.unlike(recorded), read.shape.vertices
    if claimed_vertices is not None and claimed_vertices != vertices:
        problem = (
            f"it has {quantity(claimed_vertices, 'vertex')}, and the manifest says {vertices:,}"
        )
    agreed = f"{quantity(recorded.edges, 'edge')}, checksum {recorded.checksum:016x}"
    return Finding("manifest", not problem, problem or agreed)


def _describe(read: ObservedGraph, kind: int, what: str) -> str:
    """Return a message that the file's first edge with the fault `kind` has `what`.

    `kind` is a flag from `census.py`, and `what` is the fault in words, such as "a loop".
    """
    entry, ids = read.census.examples[kind]
    more = read.census.counts[kind] - 1
    listed = " ".join(str(each + read.first_id) for each in ids)
    return f"entry {entry:,} ({listed}){f', like {more:,} more,' if more else ''} has {what}"
