"""The division of a graph into shards of about equal size, which separate processes can draw.

A shard is a range of stripes, the numbered pieces in which a sampler draws its graph.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from edgerain.core.values.arrays import Floats
from edgerain.core.values.batch import Sampler


@dataclass(frozen=True, eq=False)
class Shares:
    """A division of a sampler's stripes, its numbered pieces of work, into `count` shards.

    A shard is consecutive stripes that one process draws. All have about equally many edges.
    """

    sampler: Sampler
    count: int

    def stripes_of(self, shards: range) -> range:
        """Return the numbers of the sampler's pieces of work that these consecutive shards draw."""
        return range(self._first_stripe(shards.start), self._first_stripe(shards.stop))

    def _first_stripe(self, shard: int) -> int:
        """Return the number of the first stripe, or piece of the output, that a shard draws.

        The output is cut into equal shares, and a stripe goes to the share that holds its middle.
        """
        if shard in (0, self.count) or self._middles is None:
            return self.sampler.stripes * shard // self.count
        return int(np.searchsorted(self._middles, shard / self.count))

    @cached_property
    def _middles(self) -> Floats | None:
        """For each stripe, or piece of the output, the fraction of the output before its middle.

        It is None if all stripes have the same size.
        """
        if (sizes := self.sampler.stripe_sizes()) is None:
            return None
        through = np.cumsum(np.maximum(sizes, 0.0))
        middles: Floats = (through + np.append(0.0, through[:-1])) / (2 * through[-1] or 1.0)
        return middles
