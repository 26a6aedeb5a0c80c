"""The choice of how many threads to run, and how far ahead they may work, to fit the memory.

A stripe is a numbered piece of the graph, an entry is one of its edges as it is listed, and a chunk
is its encoded output. Threads take work items, each of one or more consecutive stripes.
"""

from typing import NamedTuple

from edgerain.core.engine.pieces import LONG_ENTRIES, PIECE_ENTRIES

WORK_ITEMS_AHEAD = 2  # how many work items are queued beyond one for each thread
_CHUNKS_AHEAD = 2
# A work item should have about this many entries, because waking a thread takes 10 microseconds,
# all of them under the GIL.
_WORK_ITEM_ENTRIES = 2**19
# These are the bytes that an entry takes while it is sorted, as a packed key, and as two ids. Each
# figure includes the spare room that a buffer is given.
_SORTING_BYTES, _KEY_BYTES, _EDGE_BYTES = 30, 10, 20
_SHARE_OF_MEMORY = 0.75
_MOST_FOR_A_THREAD = 384 * 2**20  # More bytes than this for one thread would buy no speed.


class Load(NamedTuple):
    """The facts that decide how much memory a thread needs for a stripe, one piece of the graph."""

    entries: float  # about how many entries the stripe has
    value_bytes: float  # the bytes that an entry of a batch needs besides its ids, as for times
    chunk_bytes: float  # the bytes of an entry once it is encoded
    is_drawn_in_pieces: bool  # whether the sampler draws and sorts a long stripe piece by piece
    is_written_in_pieces: bool  # whether each of those pieces may become a chunk of its own


class ThreadBudget(NamedTuple):
    """The number of worker threads, and how much output they may make before it is consumed."""

    threads: int
    stripes_per_item: int = 1  # the most stripes that a thread is given at once
    chunks_ahead: int = _CHUNKS_AHEAD  # how many unread chunks are allowed for each stripe
    size: float = 0.0  # about the most bytes that the threads and their chunks hold


def budget_threads(load: Load, threads: int, memory: float) -> ThreadBudget:
    """Return a budget with as many of the `threads` as fit in `memory` bytes, and at least one.

    `load` describes one unit of a thread's work. Spare memory lets the threads work further ahead.
    The budget never affects the edges.
    """
    batch_entries, work_size = load.entries, load.entries * _SORTING_BYTES
    if load.is_drawn_in_pieces and load.entries > LONG_ENTRIES:
        batch_entries = 1.25 * PIECE_ENTRIES if load.is_written_in_pieces else load.entries
        work_size = (
            load.entries * _KEY_BYTES
            + 2 * PIECE_ENTRIES * _SORTING_BYTES
            + batch_entries * _EDGE_BYTES
        )
    work_size = work_size + batch_entries * load.value_bytes + 1
    chunk_size = batch_entries * load.chunk_bytes + 1
    room, waiting = memory * _SHARE_OF_MEMORY, WORK_ITEMS_AHEAD + 1
    # A work item needs room for one chunk, or for more if its stripe is cut into several.
    fewest_chunks = _CHUNKS_AHEAD if batch_entries < load.entries else 1
    room_for_threads = room - waiting * fewest_chunks * chunk_size
    threads = int(min(room_for_threads // (work_size + fewest_chunks * chunk_size), threads))
    if threads <= 1:
        return ThreadBudget(1, size=work_size + chunk_size)
    spare = min(room, threads * _MOST_FOR_A_THREAD) - threads * work_size
    wanted = (
        load.entries / PIECE_ENTRIES + 2
        if fewest_chunks > 1
        else _WORK_ITEM_ENTRIES / max(batch_entries, PIECE_ENTRIES)
    )
    chunks_held = max(int(min(spare / (threads + waiting) / chunk_size, wanted)), fewest_chunks)
    size = threads * work_size + (threads + waiting) * chunks_held * chunk_size
    if fewest_chunks > 1:
        return ThreadBudget(threads, chunks_ahead=chunks_held, size=size)
    return ThreadBudget(threads, stripes_per_item=chunks_held, size=size)
