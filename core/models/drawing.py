"""One seed's graph on its way to being drawn: planned, stopped and finished."""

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

PROGRAM_BYTES = 200 * 2**20
_TIMED_BYTES = 48  # an entry's rate, its clocks and its arrivals


class Batching(NamedTuple):
    """What the reader of the batches needs of them."""

    mirrored: bool = False  # each undirected edge is listed at both of its ends
    whole: bool = False  # no stripe is cut, as that would change its bytes


class Drawing:
    def __init__(self, model: Model[Parameters], batching: Batching, threads: int) -> None:
        self.model, self.batching, self.threads = model, batching, threads
        self.stop: Stop | None = None

    @cached_property
    def planned(self) -> Sampler:
        """The model's own sampler. It is made at need, as a dry run has no use for its tables."""
        sampler = self.model.sampler(self.batching.mirrored, self.threads)
        if isinstance(sampler, Divisible) and not self.batching.whole:
            return sampler.in_pieces()
        return sampler

    @cached_property
    def sampler(self) -> Sampler:
        """Of the edges as they are written."""
        drawn, own = self.planned, self.model.parameters
        if self.stop and isinstance(drawn, Stoppable):
            drawn = drawn.stopped_at(self.stop)
        if not (own.scramble or own.edge_weights):
            return drawn
        from edgerain.core.engine.finishing import Finished

        return Finished(drawn, self.model.shape, own.seed, own.edge_weights, self.batching.mirrored)

    def thread_budget(self, chunk_bytes: float) -> ThreadBudget:
        """For chunks that take so many bytes for each entry."""
        model, own = self.model, self.model.parameters
        values = _TIMED_BYTES * bool(
            model.shape.multi or model.shape.time_columns or own.edge_weights
        )
        in_pieces = model.draws_in_pieces, not self.batching.whole
        load = Load(model.batch_entries(), values, chunk_bytes, *in_pieces)
        return budget_threads(
            load, self.threads, usable_memory() - PROGRAM_BYTES - model.table_bytes()
        )

    def with_seed(self, seed: int) -> "Drawing":
        """On the same plan, where the seed does not decide the law."""
        other = Drawing(self.model.with_seed(seed), self.batching, self.threads)
        if isinstance(self.planned, Reseedable):
            other.planned = self.planned.with_seed(seed)
        return other

    @property
    def must_count(self) -> bool:
        """Is the last of an exact number of edges yet to be found?"""
        return bool(self.model.exact_edges) and self.stop is None

    @cached_property
    def counter(self) -> Stoppable:
        """The sampler of that search, which needs each edge only once."""
        assert isinstance(self.planned, Stoppable)
        return self.planned.unmirrored()

    def window(self, stripes: range, advance: Callable[[int], None]) -> Window:
        """The share of the search that these stripes of the counter have."""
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
        """Once the windows of all stripes are known."""
        return self.stopped_at(find_stop(windows, self.model.exact_edges or 0))

    def stopped_at(self, stop: Stop | None) -> Self:
        if stop is None:
            return self
        other = copy(self)
        other.stop = stop
        vars(other).pop("sampler", None)
        return other

    def after_counting_pass(self) -> Self:
        """This itself, or else as it is after the whole search."""
        if not self.must_count:
            return self
        return self.stopped_within([self.window(range(self.counter.stripes), lambda _: None)])
