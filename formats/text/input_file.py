"""An input file's bytes: hashed, decompressed and, for text, decoded. All input is read here."""

from __future__ import annotations

import bz2
import codecs
import contextlib
import gzip
import hashlib
import io
import lzma
import os
import select
import sys
import zipfile
import zlib
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import IO, Protocol, cast

from edgerain.core.values.errors import InputError
from edgerain.formats.storage.output import wait_until_ready
from edgerain.formats.storage.resources import require_memory
from edgerain.formats.text.reading import MAX_DECOMPRESSED_BYTES

BLOCK_BYTES = 2**21
_BLOCKS_BEHIND = 8  # how far hashing may lag

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_WORKBOOK = "is a spreadsheet workbook. Save the sheet as CSV and give that"
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, NotImplementedError)


class _Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


class _Peekable:
    """A stream whose first bytes can be looked at before they are read."""

    def __init__(self, stream: _Readable) -> None:
        self._stream = stream
        self.closed = False
        self.head = self._unread = bytes(stream.read(4096))

    def read(self, size: int) -> bytes:
        taken, self._unread = self._unread[:size], self._unread[size:]
        return taken + self._stream.read(size - len(taken)) if len(taken) < size else taken

    def seekable(self) -> bool:
        return False

    def close(self) -> None:
        self.closed = True


class _StandardInput:
    """Reads in full, also where its parent has made it non-blocking."""

    def read(self, size: int) -> bytes:
        pieces, stream = [], sys.stdin.buffer
        while size and (piece := stream.read(size)) != b"":
            if piece is None:
                wait_until_ready(stream.fileno(), select.POLLIN)
            else:
                pieces.append(piece)
                size -= len(piece)
        return b"".join(pieces)


class _Hashed:
    """A stream that is hashed in another thread as it is read."""

    def __init__(self, stream: _Readable, pool: ThreadPoolExecutor) -> None:
        self._stream, self._pool = stream, pool
        self._hash = hashlib.sha256()
        self._waiting: deque[Future[None]] = deque()

    def read(self, size: int) -> bytes:
        data = self._stream.read(size)
        self._waiting.append(self._pool.submit(self._hash.update, data))
        if len(self._waiting) > _BLOCKS_BEHIND:
            self._waiting.popleft().result()
        return data

    def hexdigest(self) -> str:
        while self.read(BLOCK_BYTES):
            pass
        self._waiting[-1].result()
        return self._hash.hexdigest()


class InputFile:
    def __init__(self, path: str, raw: _Readable, encoding: str | None) -> None:
        self.name = "standard input" if path == "-" else path
        self.encoding = encoding  # of names, once it is known not to be UTF-8
        self._raw = raw
        self._size = 0
        self._stream = _Peekable(raw)
        self._compressed = False
        for _ in range(3):
            if (inner := self._unpacked()) is None:
                break
            self._stream, self._compressed = _Peekable(inner), True
        self.head = self._stream.head
        self.ends_with_newline = True  # of the text so far
        # Where a reader that must seek can open it again.
        self.own_path = (
            path if os.path.isfile(path) and path != "-" and not self._compressed else None
        )

        stem, self.extension = os.path.splitext(path.lower())
        if self.extension in (".gz", ".bz2", ".xz", ".zst", ".zip"):
            self.extension = os.path.splitext(stem)[1]

    def error(self, problem: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}{'' if line is None else f', line {line}'}: {problem}")

    def sha256(self) -> str:
        """Of the file as it is stored."""
        assert isinstance(self._raw, _Hashed)
        return self._raw.hexdigest()

    def read(self, size: int) -> bytes:
        data = self._stream.read(size)
        self._size += len(data)
        if self._compressed and self._size > MAX_DECOMPRESSED_BYTES:
            limit = MAX_DECOMPRESSED_BYTES >> 30
            raise self.error(f"it decompresses to more than {limit} GiB. Decompress it first")
        return data

    def read_all(self) -> bytearray:
        content = bytearray()
        while block := self.read(8 * BLOCK_BYTES):
            require_memory(len(content), f"reading {self.name}")
            content += block
        return content

    def text_blocks(self) -> Iterator[bytes]:
        """The text with LF line ends. It is UTF-8, or a one-byte code page left as it is."""
        declared = self._declared_encoding()
        decoder = codecs.getincrementaldecoder(declared)() if declared else None
        self.encoding = "utf-8" if declared else None
        held, first = b"", True
        while True:
            raw = self.read(BLOCK_BYTES)
            try:
                block = held + (decoder.decode(raw, not raw).encode() if decoder else raw)
            except UnicodeError as error:
                raise self.error(f"it is not {declared} text. Give --encoding") from error
            if first:
                block, first = block.removeprefix(codecs.BOM_UTF8), False
            if b"\0" in block:
                raise self.error("it is binary, and not Parquet or .npy. Save it as text or CSV")
            block, held = (block[:-1], b"\r") if raw and block.endswith(b"\r") else (block, b"")
            if b"\r" in block:
                block = (
                    block.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
                )
            self.ends_with_newline = block.endswith(b"\n") if block else self.ends_with_newline
            yield block
            if not raw:
                return

    def decode(self, text: bytes) -> str:
        """For headers and messages."""
        try:
            return text.decode()
        except UnicodeDecodeError:
            return text.decode("cp1252", "replace")

    def _declared_encoding(self) -> str | None:
        marked = next((name for mark, name in _MARKS if self.head.startswith(mark)), None)
        if marked or self.encoding:
            return marked or self.encoding
        even, odd = self.head[0::2].count(0), self.head[1::2].count(0)
        if max(even, odd) > len(self.head) / 4 and min(even, odd) <= len(self.head) // 64:
            return "utf-16-be" if even > odd else "utf-16-le"
        return None

    def _unpacked(self) -> _Readable | None:
        """The stream inside this one, if it is compressed."""
        stream, head = cast(IO[bytes], self._stream), self._stream.head
        if head.startswith(b"\x1f\x8b"):
            return gzip.GzipFile(fileobj=stream, mode="rb")
        if head.startswith(b"BZh") and head[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
            return bz2.BZ2File(stream)
        if head.startswith(b"\xfd7zXZ\0"):
            return lzma.LZMAFile(stream)
        if head.startswith(b"\x28\xb5\x2f\xfd"):
            import pyarrow

            inner = pyarrow.CompressedInputStream(pyarrow.PythonFile(stream, mode="r"), "zstd")
            return cast(_Readable, inner)
        if head.startswith(b"PK\x03\x04"):
            try:
                return self._only_member(zipfile.ZipFile(io.BytesIO(self.read_all())))
            except ValueError as error:
                raise zipfile.BadZipFile(error) from error
        if head.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(f"{self.name} {_WORKBOOK}")
        if head[257:262] == b"ustar" and b"\0" in head[:257]:
            raise self.error("it is a tar archive. Unpack it and give the file inside")
        return None

    def _only_member(self, archive: zipfile.ZipFile) -> IO[bytes]:
        names = [n for n in archive.namelist() if not n.endswith("/") and "__MACOSX" not in n]
        if any(n.startswith(("xl/", "Index/")) or n == "mimetype" for n in names):
            raise InputError(f"{self.name} {_WORKBOOK}")
        if len(names) != 1 or archive.getinfo(names[0]).flag_bits & 1:
            raise self.error("it is an archive of several or locked files. Unpack the one you need")
        return archive.open(names[0])


@contextlib.contextmanager
def open_input(path: str, encoding: str | None = None, hashed: bool = True) -> Iterator[InputFile]:
    """Open a file, or standard input for `-`. A failure to read it becomes an InputError."""
    if path == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise InputError("'-' reads standard input, but nothing is piped to it")
    with contextlib.ExitStack() as stack:
        try:
            stream: _Readable = _StandardInput()
            if path != "-":
                stream = stack.enter_context(open(path, "rb"))
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from error
        try:
            raw = _Hashed(stream, stack.enter_context(ThreadPoolExecutor(1))) if hashed else stream
            yield InputFile(path, raw, encoding)
        except _DAMAGE as error:
            raise InputError(f"cannot read {path}: it is damaged or cut short ({error})") from error
