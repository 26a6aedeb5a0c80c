"""Parsing text in blocks of whole lines, on several threads, with the results in order."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from edgerain.core.machine import require_memory, usable_cpus
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.read_options import MAX_LINE_BYTES

Result = TypeVar("Result")

_MAX_THREADS = 8  # the one thread that reads the file cannot keep more parsers busy


class Lines(NamedTuple):
    """A block of consecutive whole lines of a file."""

    text: bytes  # ends with a line feed
    first: int  # the number of the first line
    size: int  # the number of lines


def parse_blocks(
    file: InputFile,
    blocks: Iterable[bytes],
    parse: Callable[[Lines], tuple[Result, int]],
    threads: int | None = 1,
) -> Iterator[Result]:
    """Regroup `blocks` into whole lines, and yield the result of `parse` for each group in order.

    `parse` returns its result and the number of bytes that it used, which is fewer than all if a
    quoted cell continues past the end. Each group is parsed as if it began a record, and parsed
    again in the rare case that it did not. With `threads=None`, the number of threads follows the
    CPUs.
    """
    held: list[Lines] = []
    size = enough = 0
    for lines, parsed in _parse_ahead(whole_lines(file, blocks), parse, threads or usable_cpus()):
        if held:
            held.append(lines)
            _refuse_long_line(file, size := size + len(lines.text), held[0].first)
            if size < enough:
                continue
            parsed = partial(parse, lines := _joined(held))
        result, used = parsed()
        yield result
        held, size = [], len(lines.text) - used
        if size:
            done = lines.text.count(b"\n", 0, used)
            held = [Lines(lines.text[used:], lines.first + done, lines.size - done)]
            enough = 2 * size  # doubling keeps the time linear where a record spans many blocks
    if held:
        result, used = parse(lines := _joined(held))
        yield result
        if used < len(lines.text):
            line = lines.first + lines.text.count(b"\n", 0, used)
            raise file.error("a quotation mark opens a cell and none closes it", line)


def whole_lines(file: InputFile, blocks: Iterable[bytes]) -> Iterator[Lines]:
    """Regroup blocks of text so that each ends at a line feed, adding one to the last line."""
    held: list[bytes] = []
    size, line = 0, 1
    for block in blocks:
        end = block.rfind(b"\n") + 1
        _refuse_long_line(file, size + (block.find(b"\n") if end else len(block)), line)
        if end:
            text = b"".join([*held, memoryview(block)[:end]])
            count = int(np.count_nonzero(np.frombuffer(text, np.uint8) == 10))
            require_memory(20 * len(text), f"reading line {line} of {file.name}")
            yield Lines(text, line, count)
            held, size, line = [], 0, line + count
        held.append(block[end:])
        size += len(block) - end
    if size:
        require_memory(20 * size, f"reading line {line} of {file.name}")
        yield Lines(b"".join([*held, b"\n"]), line, 1)


def _refuse_long_line(file: InputFile, size: int, line: int) -> None:
    if size > MAX_LINE_BYTES:
        limit = MAX_LINE_BYTES >> 30
        raise file.error(f"the line is longer than {limit} GiB. Put one value on a line", line)


def _joined(pieces: list[Lines]) -> Lines:
    text = b"".join(piece.text for piece in pieces)
    return Lines(text, pieces[0].first, sum(piece.size for piece in pieces))


def _parse_ahead(
    pieces: Iterator[Lines], parse: Callable[[Lines], Result], threads: int
) -> Iterator[tuple[Lines, Callable[[], Result]]]:
    """Start parsing pieces on other threads, and yield each with a function that gets its result.

    The first piece is parsed by the caller's thread, since a small file is not worth another.
    """
    waiting: deque[tuple[Lines, Callable[[], Result]]] = deque()
    threads = min(threads, _MAX_THREADS)
    with ThreadPoolExecutor(threads) as pool:
        for lines in pieces:
            if threads == 1 or lines.first == 1:
                yield lines, partial(parse, lines)
                continue
            waiting.append((lines, pool.submit(parse, lines).result))
            if len(waiting) > threads:
                yield waiting.popleft()
        yield from waiting
