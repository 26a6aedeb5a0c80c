"""Wrappers that let a stream of bytes be looked at in advance, or hashed as it is read."""

import hashlib
import io
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor

from edgerain.formats.storage.inputs import Readable

BLOCK_BYTES = 2**21
HEAD_BYTES = 2**12
_MAX_UNHASHED_BLOCKS = 8  # how far hashing may lag behind reading


class Peekable:
    """A stream whose first 4 KiB can be looked at in `head` before they are read."""

    def __init__(self, stream: Readable) -> None:
        self._stream = stream
        self.closed = False
        self.head = bytes(stream.read(HEAD_BYTES))
        self._unread = io.BytesIO(self.head)

    def read(self, size: int) -> bytes:
        if not (taken := self._unread.read(size)):
            self._unread = io.BytesIO()
        return taken + self._stream.read(size - len(taken)) if len(taken) < size else taken

    def put_back(self, pieces: list[bytes]) -> None:
        """Make these pieces, in order, the next bytes to be read."""
        self._unread = io.BytesIO(b"".join([*pieces, self._unread.read()]))

    def seekable(self) -> bool:
        return False

    def close(self) -> None:
        self.closed = True


class Hashed:
    """A stream that computes the SHA-256 of the bytes read from it, in the one thread of `pool`."""

    def __init__(self, stream: Readable, pool: ThreadPoolExecutor) -> None:
        self._stream, self._pool = stream, pool
        self._hash = hashlib.sha256()
        self._waiting: deque[Future[None]] = deque()

    def read(self, size: int) -> bytes:
        data = self._stream.read(size)
        self._waiting.append(self._pool.submit(self._hash.update, data))
        if len(self._waiting) > _MAX_UNHASHED_BLOCKS:
            self._waiting.popleft().result()
        return data

    def hexdigest(self) -> str:
        """Read the rest of the stream, and return the SHA-256 of all of it."""
        while self.read(BLOCK_BYTES):
            pass
        self._waiting[-1].result()
        return self._hash.hexdigest()
