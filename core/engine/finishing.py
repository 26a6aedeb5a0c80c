"""The last steps for any model's edges: drawing their weights, and then scrambling their ids."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from edgerain.core.engine.scrambling import Scrambler
from edgerain.core.numerics.alias import slot_of
from edgerain.core.numerics.intrinsics import bits_float, float_bits
from edgerain.core.numerics.jit import kernel
from edgerain.core.numerics.normal import quantile
from edgerain.core.numerics.portable import exp
from edgerain.core.numerics.streams import (
    CONTACT_WEIGHT,
    EDGE_WEIGHT,
    exponential,
    random_words,
    uniform,
)
from edgerain.core.numerics.times import rounded
from edgerain.core.values.arrays import Floats, Ints, Scratch, Word, integer, word
from edgerain.core.values.batch import Batch, Hyperedges, Sampler
from edgerain.core.values.edge_weights import COUNT, EXPONENTIAL, INTEGER, UNIFORM, EdgeWeights
from edgerain.core.values.shape import EVENTS, Shape


class Finished:
    """A sampler that gives the edges of the sampler `drawn` random weights and permuted ids.

    `weights` is the distribution of the edge weights, or None. Weights that count a pair's repeats
    come from `drawn` itself. The ids are permuted if `shape.scrambled`. `mirrored` says that each
    edge is listed at both of its ends.
    """

    def __init__(
        self, drawn: Sampler, shape: Shape, seed: int, weights: EdgeWeights | None, mirrored: bool
    ) -> None:
        self._drawn, self._shape, self._seed, self._mirrored = drawn, shape, word(seed), mirrored
        self._weights = None if weights is None or weights.kind == COUNT else weights
        self._scrambler = Scrambler(shape, seed) if shape.scrambled else None
        self.stripes = drawn.stripes

    def fingerprint(self) -> str:
        return self._drawn.fingerprint()

    def stripe_sizes(self) -> Floats | None:
        return self._drawn.stripe_sizes()

    def batches(self, stripe: int, scratch: Scratch) -> Iterator[Batch | Hyperedges]:
        scrambler = self._scrambler
        last, listed = np.full(3, -1), 0  # both carry over, since a stripe may have many batches
        for batch in self._drawn.batches(stripe, scratch):
            if isinstance(batch, Hyperedges):
                yield scrambler.hyperedges(batch) if scrambler else batch
                continue
            if self._weights:
                weights = scratch.take("edge weights", len(batch), np.float64)
                if self._shape.kind == EVENTS:
                    span = stripe >> 44 & (2**44 - 1), stripe & (2**44 - 1)
                    _draw_contact_bits(self._seed, *span, listed, weights)
                else:
                    self._draw_edge_bits(batch, last, scratch, weights)
                _bits_to_weights(self._weights, weights)
                batch, listed = replace(batch, weight=weights), listed + len(batch)
            yield scrambler.edges(batch, self._mirrored) if scrambler else batch

    def _draw_edge_bits(self, batch: Batch, last: Ints, scratch: Scratch, weights: Floats) -> None:
        """Fill `weights` with 64 uniform bits for each edge, independent even between its repeats.

        `last` holds the previous batch's last pair and how often it was repeated, and is updated.
        """
        repeats = scratch.take("repeats", len(batch) * self._shape.multi)
        if self._shape.multi:
            _number_repeats(batch.src, batch.dst, last, repeats)
        _draw_bits(self._seed, self._shape.directed, batch.src, batch.dst, repeats, weights)


def _bits_to_weights(law: EdgeWeights, weights: Floats) -> None:
    """Turn the 64 uniform bits in each element of `weights` into a draw from the distribution."""
    if law.kind == INTEGER:
        _as_integers(int(law.first), int(law.second), weights)
    elif law.kind == UNIFORM:
        _as_uniform(law.first, law.second, weights)
    elif law.kind == EXPONENTIAL:
        _as_exponential(law.first, weights)
    else:
        _as_lognormal(law.first, law.second, weights)


@kernel
def _number_repeats(src: Ints, dst: Ints, last: Ints, repeats: Ints) -> None:
    """Fill `repeats` with the number of earlier copies of each edge in a sorted multigraph.

    `last` holds the two ends and that number for the edge before this batch, and is updated.
    """
    u, v, repeat = last[0], last[1], last[2]
    for k in range(len(src)):
        repeat = repeat + 1 if src[k] == u and dst[k] == v else 0
        u, v, repeats[k] = src[k], dst[k], repeat
    last[0], last[1], last[2] = u, v, repeat


@kernel
def _draw_bits(
    seed: Word, directed: bool, src: Ints, dst: Ints, repeats: Ints, weights: Floats
) -> None:
    """Fill each of `weights` with 64 uniform bits, which are stored as a double's bit pattern.

    The bits depend only on the seed, the edge's ends and `repeats[k]`, the number of earlier copies
    of the edge. `repeats` is empty in a simple graph. Both directions of an undirected edge get the
    same bits.
    """
    for k in range(len(src)):
        keeps_order = directed | (src[k] <= dst[k])
        u, v = (src[k] if keeps_order else dst[k]), (dst[k] if keeps_order else src[k])
        bits, _ = random_words(seed, EDGE_WEIGHT, u, v, repeats[k] if len(repeats) else 0)
        weights[k] = bits_float(integer(bits))


@kernel
def _draw_contact_bits(seed: Word, high: int, low: int, first: int, weights: Floats) -> None:
    """Fill each of `weights` with 64 uniform bits, for consecutive contacts, or timed edges.

    The bits depend on the contact's span of time and its position within that span. `high` and
    `low` are the halves of the span's number, and `first` is the first contact's position. The ends
    and the time would not do as a key, since two contacts may share all three.
    """
    for k in range(len(weights)):
        bits, _ = random_words(seed, CONTACT_WEIGHT, high, low, first + k)
        weights[k] = bits_float(integer(bits))


@kernel
def _as_integers(low: int, high: int, weights: Floats) -> None:
    """Turn each element's 64 random bits into a uniform integer from `low` to `high`, inclusive."""
    for k in range(len(weights)):
        weights[k] = low + slot_of(high - low + 1, word(float_bits(weights[k])))


@kernel
def _as_uniform(low: float, high: float, weights: Floats) -> None:
    """Turn each element's 64 random bits into a uniform number in [low, high).

    The number is rounded to 15 digits. One that rounds out of the range becomes `low`.
    """
    least = rounded(low, 0.5)
    for k in range(len(weights)):
        value = rounded(low + (high - low) * uniform(word(float_bits(weights[k]))), 0.0)
        weights[k] = value if least <= value < high else least


@kernel
def _as_exponential(mean: float, weights: Floats) -> None:
    """Turn each element's 64 random bits into an exponential number with the given mean."""
    for k in range(len(weights)):
        weights[k] = rounded(mean * exponential(word(float_bits(weights[k]))), 0.5)


@kernel
def _as_lognormal(mean: float, sigma: float, weights: Floats) -> None:
    """Turn each element's 64 random bits into mean exp(sigma Z - sigma^2 / 2), for Z ~ N(0, 1)."""
    for k in range(len(weights)):
        normal = quantile(uniform(word(float_bits(weights[k]))))
        weights[k] = rounded(mean * exp(sigma * (normal - 0.5 * sigma)), 0.5)
