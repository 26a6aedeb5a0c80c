"""How many stripes may be in flight, and how much of each, in the memory that there is."""

from typing import NamedTuple

from edgerain.core.engine.pieces import LONG_ENTRIES, PIECE_ENTRIES

ORDERS_AHEAD = 2  # beyond one for each thread
_CHUNKS_AHEAD = 2
_ORDER_ENTRIES = 2**19  # waking a thread takes 10 microseconds, all under the GIL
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


class ThreadBudget(NamedTuple):
    threads: int
    together: int = 1  # stripes in one order to a thread
    chunks_ahead: int = _CHUNKS_AHEAD  # of each stripe
    size: float = 0.0  # about the most bytes that they hold


def budget_threads(load: Load, threads: int, memory: float) -> ThreadBudget:
    """As many of these threads as fit, and at least one. It has no bearing on the edges."""
    batch, work = load.entries, load.entries * _SORTING_BYTES
    if load.is_drawn_in_pieces and load.entries > LONG_ENTRIES:
        batch = 1.25 * PIECE_ENTRIES if load.is_written_in_pieces else load.entries
        work = load.entries * _KEY_BYTES + 2 * PIECE_ENTRIES * _SORTING_BYTES + batch * _EDGE_BYTES
    work, chunk = work + batch * load.value_bytes + 1, batch * load.chunk_bytes + 1
    room, waiting = memory * _SHARE_OF_MEMORY, ORDERS_AHEAD + 1
    least = _CHUNKS_AHEAD if batch < load.entries else 1  # chunks of each order
    threads = int(min((room - waiting * least * chunk) // (work + least * chunk), threads))
    if threads <= 1:
        return ThreadBudget(1, size=work + chunk)
    spare = min(room, threads * _MOST_FOR_A_THREAD) - threads * work
    wanted = (
        load.entries / PIECE_ENTRIES + 2
        if least > 1
        else _ORDER_ENTRIES / max(batch, PIECE_ENTRIES)
    )
    held = max(int(min(spare / (threads + waiting) / chunk, wanted)), least)
    size = threads * work + (threads + waiting) * held * chunk
    return (
        ThreadBudget(threads, 1, held, size)
        if least > 1
        else ThreadBudget(threads, held, size=size)
    )
