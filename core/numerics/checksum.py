"""The count and the checksum of a batch's edges. The checksum is the sum of the edges' hashes."""

from edgerain.core.numerics.intrinsics import float_bits
from edgerain.core.numerics.jit import inlined, kernel
from edgerain.core.values.arrays import Floats, Ints, Word, integer, word
from edgerain.core.values.batch import Batch, Hyperedges, Tally


def tally(batch: Batch | Hyperedges, mirrored: bool) -> Tally:
    """Count a batch's edges and the entries that list them, and sum their hashes as a checksum.

    `mirrored` says that each edge is listed at both of its ends. Only the entry that has the lower
    end first then counts as an edge.
    """
    if isinstance(batch, Hyperedges):
        checksum = _sum_hyperedge_hashes(batch.members, batch.starts)
        return Tally(len(batch), int(checksum), len(batch.members))
    if len(batch.end) and len(batch.weight):
        checksum = _sum_contact_hashes(batch.src, batch.dst, batch.time, batch.end, batch.weight)
        return Tally(len(batch), int(checksum), len(batch))
    last = batch.weight if len(batch.weight) else batch.end
    edges, checksum = _tally_edges(batch.src, batch.dst, batch.time, last, mirrored)
    return Tally(edges, int(checksum), len(batch), batch.crossing_edges)


@inlined
def mix(bits: Word) -> Word:
    """Return SplitMix64's hash of a word, a bijection in which each bit affects all the others."""
    bits += word(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> word(30))) * word(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> word(27))) * word(0x94D049BB133111EB)
    return bits ^ (bits >> word(31))


@kernel
def _tally_edges(
    src: Ints, dst: Ints, time: Floats, last: Floats, mirrored: bool
) -> tuple[int, Word]:
    """Return the number of edges and the sum of their hashes, modulo 2^64.

    An edge's hash starts at 0 and becomes mix(hash + value) for each of its columns in turn. `last`
    is the column of weights or of end times, and it and `time` may be empty. `mirrored` says that
    each edge is listed in both directions, and then entries with src > dst are skipped.
    """
    edges, checksum = 0, word(0)
    for k in range(len(src)):
        hashed = mix(mix(word(src[k])) + word(dst[k]))
        if len(time):
            hashed = mix(hashed + word(float_bits(time[k])))
        if len(last):
            hashed = mix(hashed + word(float_bits(last[k])))
        counts = integer((src[k] <= dst[k]) | (not mirrored))
        edges += counts
        checksum += hashed & word(-counts)
    return edges, checksum


@kernel
def _sum_contact_hashes(src: Ints, dst: Ints, time: Floats, end: Floats, weight: Floats) -> Word:
    """Return the sum of the hashes of timed edges with an end time and a weight, modulo 2^64.

    An edge's hash starts at 0 and becomes mix(hash + value) for each of the five columns in turn.
    """
    checksum = word(0)
    for k in range(len(src)):
        hashed = mix(mix(mix(word(src[k])) + word(dst[k])) + word(float_bits(time[k])))
        checksum += mix(mix(hashed + word(float_bits(end[k]))) + word(float_bits(weight[k])))
    return checksum


@kernel
def _sum_hyperedge_hashes(members: Ints, starts: Ints) -> Word:
    """Return the sum of the hyperedges' hashes, modulo 2^64.

    A hyperedge's hash starts at 0 and becomes mix(hash + member) for each member in turn.
    """
    checksum = word(0)
    for k in range(len(starts) - 1):
        hashed = word(0)
        for place in range(starts[k], starts[k + 1]):
            hashed = mix(hashed + word(members[word(place)]))
        checksum += hashed
    return checksum
