"""The division of a sampler's stripes among shards, so that all write about equally much."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from edgerain.core.values.arrays import Floats
from edgerain.core.values.batch import Sampler


@dataclass(frozen=True, eq=False)
class Shares:
    """A division of a sampler's stripes into `count` shards of consecutive stripes.

    The shards have about equally many entries.
    """

    sampler: Sampler
    count: int

    def stripes_of(self, shards: range) -> range:
        """Return the stripes that belong to a range of consecutive shards."""
        return range(self._first_stripe(shards.start), self._first_stripe(shards.stop))

    def _first_stripe(self, shard: int) -> int:
        """Return a shard's first stripe. A stripe belongs to the shard that holds its middle."""
        if shard in (0, self.count) or self._middles is None:
            return self.sampler.stripes * shard // self.count
        return int(np.searchsorted(self._middles, shard / self.count))

    @cached_property
    def _middles(self) -> Floats | None:
        """For each stripe, the fraction of the output that comes before the stripe's middle.

        It is None if all stripes have the same size.
        """
        if (sizes := self.sampler.stripe_sizes()) is None:
            return None
        through = np.cumsum(np.maximum(sizes, 0.0))
        middles: Floats = (through + np.append(0.0, through[:-1])) / (2 * through[-1] or 1.0)
        return middles
