"""An input file's bytes: hashed, decompressed and, for text, decoded. All input is read here."""

from __future__ import annotations

import bz2
import codecs
import contextlib
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import IO, cast

from edgerain.core.machine import require_memory
from edgerain.core.values.errors import InputError
from edgerain.formats.storage.inputs import Readable, can_reopen, open_stream
from edgerain.formats.text.read_options import MAX_DECOMPRESSED_BYTES, ReadOptions
from edgerain.formats.text.streams import BLOCK_BYTES, Hashed, Peekable

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_OTHER_WORKBOOK = "it is a workbook of another kind than .xlsx. Save it as .xlsx or CSV"
_SEVERAL = "it is an archive of several or locked files. Unpack the one you need"
_BESIDE_THE_DATA = re.compile(r"(.*/)?(readme|licen[cs]e)[^/]*", re.I)
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, NotImplementedError)


class InputFile:
    def __init__(self, path: str, raw: Readable, read_options: ReadOptions) -> None:
        self.name = "standard input" if path == "-" else path
        self.encoding = read_options.encoding  # of names, once it is known not to be UTF-8
        self.sheet: str | None = None  # of a workbook, which reads as that sheet's text
        self.arrays: zipfile.ZipFile | None = None  # of a .npz that has several
        self._raw, self._reading = raw, read_options
        self._seen: list[bytes] | None = None
        self._size = 0
        self._stream = Peekable(raw)
        self._compressed = False
        for _ in range(3):
            if (inner := self._unpacked()) is None:
                break
            self._stream, self._compressed = Peekable(inner), True
        self.head = self._stream.head
        self.ends_with_newline = True  # of the text so far
        # The path at which a reader that must seek can open the file again, if there is one.
        self.own_path = path if not self._compressed and can_reopen(path) else None

        stem, self.extension = os.path.splitext(path.lower())
        if self.extension in (".gz", ".bz2", ".xz", ".zst", ".zip"):
            self.extension = os.path.splitext(stem)[1]

    def error(self, problem: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}{'' if line is None else f', line {line}'}: {problem}")

    def sha256(self) -> str:
        """Of the file as it is stored."""
        assert isinstance(self._raw, Hashed)
        return self._raw.hexdigest()

    def read(self, size: int) -> bytes:
        data = self._stream.read(size)
        self._size += len(data)
        if self._seen is not None:
            self._seen.append(data)
        if self._compressed and self._size > MAX_DECOMPRESSED_BYTES:
            limit = MAX_DECOMPRESSED_BYTES >> 30
            raise self.error(f"it decompresses to more than {limit} GiB. Decompress it first")
        return data

    @contextlib.contextmanager
    def looking_ahead(self) -> Iterator[None]:
        """What is read within the block can be read again after it."""
        seen: list[bytes] = []
        self._seen = seen
        yield
        self._stream.put_back(seen)
        self._seen, self._size = None, self._size - sum(map(len, seen))

    def read_all(self) -> bytearray:
        content = bytearray()
        while block := self.read(8 * BLOCK_BYTES):
            require_memory(len(content), f"reading {self.name}")
            content += block
        return content

    def text_blocks(self) -> Iterator[bytes]:
        """The text with LF line ends. It is UTF-8, or a one-byte code page left as it is."""
        if self.arrays:
            raise self.error(_SEVERAL)
        declared = "utf-8" if self.sheet else self._declared_encoding()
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
                raise self.error("it is binary, and not Parquet, .npy or .xlsx. Save it as text")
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
        if marked or self._reading.encoding:
            return marked or self._reading.encoding
        even, odd = self.head[0::2].count(0), self.head[1::2].count(0)
        if max(even, odd) > len(self.head) / 4 and min(even, odd) <= len(self.head) // 64:
            return "utf-16-be" if even > odd else "utf-16-le"
        return None

    def _unpacked(self) -> Readable | None:
        """The stream inside this one, if it is compressed."""
        stream = cast(IO[bytes], self._stream)
        head = self._stream.head
        if head.startswith(b"\x1f\x8b"):
            return gzip.GzipFile(fileobj=stream, mode="rb")
        if head.startswith(b"BZh") and head[4:10] in (b"1AY&SY", b"\x17rE8P\x90"):
            return bz2.BZ2File(stream)
        if head.startswith(b"\xfd7zXZ\0"):
            return lzma.LZMAFile(stream)
        if head.startswith(b"\x28\xb5\x2f\xfd"):
            import pyarrow

            inner = pyarrow.CompressedInputStream(pyarrow.PythonFile(stream, mode="r"), "zstd")
            return cast(Readable, inner)
        if head.startswith(b"PK\x03\x04"):
            try:
                return self._content_of(self.read_all())
            except InputError:  # a ValueError too
                raise
            except (ValueError, RuntimeError) as error:
                raise zipfile.BadZipFile(error) from error
        if head.startswith(b"\xd0\xcf\x11\xe0"):
            raise self.error(_OTHER_WORKBOOK)
        if head[257:262] == b"ustar" and b"\0" in head[:257]:
            raise self.error("it is a tar archive. Unpack it and give the file inside")
        return None

    def _content_of(self, packed: bytearray) -> Readable | None:
        archive = zipfile.ZipFile(stored := io.BytesIO(packed))
        names = [n for n in archive.namelist() if not n.endswith("/") and "__MACOSX" not in n]
        if any(archive.getinfo(name).flag_bits & 1 for name in names):
            raise self.error(_SEVERAL)
        if "xl/workbook.xml" in names:
            from edgerain.formats.text.workbook import sheet_as_text

            self.sheet, text = sheet_as_text(stored, self._reading, self.error)
            return text
        if any(n.startswith(("xl/", "Index/")) or n == "mimetype" for n in names):
            raise self.error(_OTHER_WORKBOOK)
        if len(names) > 1 and all(name.endswith(".npy") for name in names):
            self.arrays = archive
            return None
        names = [name for name in names if not _BESIDE_THE_DATA.fullmatch(name)] or names
        if len(names) != 1:
            raise self.error(_SEVERAL)
        return archive.open(names[0])


@contextlib.contextmanager
def open_input(
    path: str, read_options: ReadOptions | None = None, hashed: bool = True
) -> Iterator[InputFile]:
    """Open a file, or standard input for `-`. A failure to read it becomes an InputError."""
    with open_stream(path) as stream, ThreadPoolExecutor(1) as pool:
        try:
            raw = Hashed(stream, pool) if hashed else stream
            yield InputFile(path, raw, read_options or ReadOptions())
        except _DAMAGE as error:
            raise InputError(f"cannot read {path}: it is damaged or cut short ({error})") from error
