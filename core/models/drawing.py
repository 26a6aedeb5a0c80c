"""The steps from a model to the edges of one seed's graph, which come in sorted batches."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from copy import copy
from functools import cached_property
from typing import NamedTuple, Self

from edgerain.core.engine.pipeline import run_stripes
from edgerain.core.engine.stopping import find_stop
from edgerain.core.engine.thread_budget import Load, ThreadBudget, budget_threads
from edgerain.core.machine import usable_memory
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.arrays import Scratch
from edgerain.core.values.batch import Divisible, Reseedable, Sampler, Stop, Stoppable, Window

PROGRAM_BYTES = 200 * 2**20  # the memory allowed for Python, the libraries and the kernels
_VALUE_BYTES = 48  # for each entry, to hold its rate, its times and its arrivals


class Batching(NamedTuple):
    """The form in which a writer, or another consumer, needs its batches of edges."""

    mirrored: bool = False  # each undirected edge is listed at both of its ends
    whole: bool = False  # each stripe must be one batch, as cutting it would change the bytes


class Drawing:
    """A model together with the sampler that draws its edges for one seed.

    It adds edge weights and scrambled ids to the model's own sampler. A graph with an exact number
    of edges is drawn twice. The first time is the counting pass, which only finds `stop`, the
    random time at which the last edge appears. `must_count` says whether that is still to be done.
    """

    def __init__(self, model: Model[Parameters], batching: Batching, threads: int) -> None:
        self.model, self.batching, self.threads = model, batching, threads
        self.stop: Stop | None = None

    @cached_property
    def planned(self) -> Sampler:
        """The model's own sampler. It is built on first use, since a dry run does not need it."""
        sampler = self.model.sampler(self.batching.mirrored, self.threads)
        if isinstance(sampler, Divisible) and not self.batching.whole:
            return sampler.in_pieces()
        return sampler

    @cached_property
    def sampler(self) -> Sampler:
        """The sampler of the edges as they are written: up to `stop`, weighted and scrambled."""
        drawn, own = self.planned, self.model.parameters
        if self.stop and isinstance(drawn, Stoppable):
            drawn = drawn.stopped_at(self.stop)
        if not (own.scramble or own.edge_weights):
            return drawn
        from edgerain.core.engine.finishing import Finished

        return Finished(drawn, self.model.shape, own.seed, own.edge_weights, self.batching.mirrored)

    def thread_budget(self, chunk_bytes: float) -> ThreadBudget:
        """Return how many threads fit in memory, if one edge takes `chunk_bytes` once encoded."""
        model, own = self.model, self.model.parameters
        values = _VALUE_BYTES * bool(
            model.shape.multi or model.shape.time_columns or own.edge_weights
        )
        in_pieces = model.draws_in_pieces, not self.batching.whole
        load = Load(model.batch_entries(), values, chunk_bytes, *in_pieces)
        return budget_threads(
            load, self.threads, usable_memory() - PROGRAM_BYTES - model.table_bytes()
        )

    def with_seed(self, seed: int) -> "Drawing":
        """Return the drawing for another seed, which shares the sampler's tables where possible.

        This is valid only if the model's `seed_decides_law` is false.
        """
        other = Drawing(self.model.with_seed(seed), self.batching, self.threads)
        if isinstance(self.planned, Reseedable):
            other.planned = self.planned.with_seed(seed)
        return other

    @property
    def must_count(self) -> bool:
        """Whether a counting pass has yet to find the last of an exact number of edges."""
        return bool(self.model.exact_edges) and self.stop is None

    @cached_property
    def counter(self) -> Stoppable:
        """The sampler for the counting pass, which lists each edge only once."""
        assert isinstance(self.planned, Stoppable)
        return self.planned.unmirrored()

    def window(self, stripes: range, advance: Callable[[int], None]) -> Window:
        """Count the edges in some `stripes`, which are the numbered pieces of `counter`'s work.

        Each edge has a random time. The result lists the times that lie near that of the last edge
        wanted, and counts the earlier ones. `advance` is called with the number of edges counted in
        each stripe.
        """
        counter, found = self.counter, []

        def produce(
            stripe: int, work: Scratch, take_space: Callable[[], Scratch]
        ) -> Iterator[Window]:
            take_space()
            yield counter.window(stripe, work)

        with closing(run_stripes(stripes, produce, self.thread_budget(0))) as windows:
            for window in windows:
                found.append(window)
                advance(window.edges)
        return Window.of(found)

    def stopped_within(self, windows: Iterable[Window]) -> Self:
        """Return a copy of this object that draws exactly the number of edges wanted.

        The edges are taken in the order of their first arrivals. A counting pass finds, for each
        part of the graph, the arrival times near the likely last one; that is its `Window`. The
        `windows` must together cover the whole graph.
        """
        return self.stopped_at(find_stop(windows, self.model.exact_edges or 0))

    def stopped_at(self, stop: Stop | None) -> Self:
        """Return a drawing that leaves out the edges after `stop`, or this one if that is None."""
        if stop is None:
            return self
        other = copy(self)
        other.stop = stop
        vars(other).pop("sampler", None)
        return other

    def after_counting_pass(self) -> Self:
        """Run the counting pass if it is needed, and return a drawing that is ready to draw."""
        if not self.must_count:
            return self
        return self.stopped_within([self.window(range(self.counter.stripes), lambda _: None)])
