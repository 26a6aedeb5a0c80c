"""One seed's graph on its way to being drawn: planned, stopped and finished."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from copy import copy
from functools import cached_property
from typing import Self

from edgerain.core.engine.pipeline import run_stripes
from edgerain.core.engine.stopping import find_stop
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.arrays import Scratch
from edgerain.core.values.batch import Reseedable, Sampler, Stop, Stoppable, Window


class Drawing:
    """With `mirrored`, each undirected edge is listed at both of its ends."""

    def __init__(self, model: Model[Parameters], mirrored: bool, threads: int) -> None:
        self.model, self.mirrored, self.threads = model, mirrored, threads
        self.stop: Stop | None = None

    @cached_property
    def planned(self) -> Sampler:
        """The model's own sampler. It is made at need, as a dry run has no use for its tables."""
        return self.model.sampler(self.mirrored, self.threads)

    @cached_property
    def sampler(self) -> Sampler:
        """Of the edges as they are written."""
        drawn, own = self.planned, self.model.parameters
        if self.stop and isinstance(drawn, Stoppable):
            drawn = drawn.stopped_at(self.stop)
        if not (own.scramble or own.edge_weights):
            return drawn
        from edgerain.core.engine.finishing import Finished

        return Finished(drawn, self.model.shape, own.seed, own.edge_weights, self.mirrored)

    def with_seed(self, seed: int) -> "Drawing":
        """On the same plan, where the seed does not decide the law."""
        assert isinstance(self.planned, Reseedable)
        other = Drawing(self.model.with_seed(seed), self.mirrored, self.threads)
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

        with closing(run_stripes(stripes, produce, self.threads)) as windows:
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

    def counted(self) -> Self:
        """This itself, or else as it is after the whole search."""
        if not self.must_count:
            return self
        return self.stopped_within([self.window(range(self.counter.stripes), lambda _: None)])
