"""Shards: ranges of a sampler's stripes that write about equally much."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from edgerain.core.values.arrays import Floats
from edgerain.core.values.batch import Sampler


@dataclass(frozen=True, eq=False)
class Shares:
    sampler: Sampler
    count: int

    def stripes_of(self, shards: range) -> range:
        return range(self._first_stripe(shards.start), self._first_stripe(shards.stop))

    def _first_stripe(self, shard: int) -> int:
        if shard in (0, self.count) or self._middles is None:
            return self.sampler.stripes * shard // self.count
        return int(np.searchsorted(self._middles, shard / self.count))

    @cached_property
    def _middles(self) -> Floats | None:
        """The share of the output that lies before the middle of each stripe."""
        if (sizes := self.sampler.stripe_sizes()) is None:
            return None
        through = np.cumsum(np.maximum(sizes, 0.0))
        middles: Floats = (through + np.append(0.0, through[:-1])) / (2 * through[-1] or 1.0)
        return middles
