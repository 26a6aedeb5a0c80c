"""How many stripes may be in flight, and how much of each, in the memory that there is."""

from typing import NamedTuple

from edgerain.core.engine.pieces import LONG_ENTRIES, PIECE_ENTRIES
from edgerain.core.engine.pipeline import CHUNKS_AHEAD, STRIPES_AHEAD

_SORTING_BYTES, _KEY_BYTES, _EDGE_BYTES = 30, 10, 20  # for each entry, with room to grow
_SHARE_OF_MEMORY = 0.75
_MOST_FOR_A_THREAD = 384 * 2**20  # more would buy no speed


class Load(NamedTuple):
    """What one stripe takes."""

    entries: float
    value_bytes: float  # for each entry of a batch, beside its ids
    chunk_bytes: float  # for each entry, once it is encoded
    is_drawn_in_pieces: bool  # if it is long
    is_written_in_pieces: bool


class Crew(NamedTuple):
    threads: int
    chunks_ahead: int  # of each stripe
    size: float  # about the most bytes that they hold


def crew_for(load: Load, threads: int, memory: float) -> Crew:
    """As many of these threads as fit, and at least one. It has no bearing on the edges."""
    batch, work = load.entries, load.entries * _SORTING_BYTES
    if load.is_drawn_in_pieces and load.entries > LONG_ENTRIES:
        batch = 2 * PIECE_ENTRIES if load.is_written_in_pieces else load.entries
        work = load.entries * _KEY_BYTES + 2 * PIECE_ENTRIES * _SORTING_BYTES + batch * _EDGE_BYTES
    work, chunk = work + batch * load.value_bytes + 1, batch * load.chunk_bytes + 1
    room, waiting = memory * _SHARE_OF_MEMORY, STRIPES_AHEAD + 1
    held = 1 if batch == load.entries else CHUNKS_AHEAD  # chunks of each stripe
    fitting = (room - waiting * held * chunk) // (work + held * chunk)
    threads = int(min(max(fitting, 1), threads))
    if threads == 1:
        return Crew(1, CHUNKS_AHEAD, work + chunk)
    if batch < load.entries:
        spare = min(room, threads * _MOST_FOR_A_THREAD) - threads * work
        chunk /= 2  # on average
        held = max(
            int(min(spare / (threads + waiting) / chunk, load.entries / PIECE_ENTRIES + 2)), held
        )
    return Crew(
        threads, max(held, CHUNKS_AHEAD), threads * work + (threads + waiting) * held * chunk
    )
