"""An input file's bytes: hashed, decompressed and, for text, decoded."""

from __future__ import annotations

import bz2
import codecs
import contextlib
import gzip
import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Literal, cast

from edgerain.core.machine import require_memory
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.formats.reading.record import Reading
from edgerain.formats.storage.inputs import Readable, can_reopen, open_stream
from edgerain.formats.text.read_options import MAX_DECOMPRESSED_BYTES, ReadOptions
from edgerain.formats.text.streams import BLOCK_BYTES, Hashed, Peekable
from edgerain.formats.text.unpacking import archives
from edgerain.formats.text.unpacking.failed_downloads import ZERO_BYTES, FailedDownload, why_no_data

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_OTHER_WORKBOOK = "it is a workbook of another kind than .xlsx. Save it as .xlsx or CSV"
_BINARY = "it is binary, and not Parquet, .npy or .xlsx. Save it as text"
_ZERO_SECTOR = bytes(512)  # the least that a disk leaves unwritten
_MOST_LAYERS = 3  # of compressions and archives, one inside another
_DAMAGE_ERRORS = (
    OSError,
    EOFError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    NotImplementedError,
)


class InputFile:
    """An input that is read once from start to end, and decompressed or unpacked on the way.

    The compression is recognised from the content of `raw`. A workbook reads as the text of one
    sheet. `head` holds the first 4 KiB of the result, and `extension` is the path's extension
    without that of any compression. Every guess about the file goes through `reading`.

    Raises FailedDownload if the file is a pointer, an error page or the like, and not the data. A
    replay does not look for that here, because its manifest shows that the file was once read.
    """

    def __init__(self, path: str, raw: Readable, read_options: ReadOptions) -> None:
        self.name = "standard input" if path == "-" else path
        self.reading = Reading(self.name, read_options.recorded)
        # The user's encoding, until `text_blocks` makes it "utf-8", or None if it decodes nothing.
        self.encoding = read_options.encoding
        self.sheet: str | None = None  # the name of the sheet that is read, in a workbook
        # A note and a warning about which lines of its text are comments, or empty strings.
        self.note = self.doubt = ""
        # A zip archive whose members make one graph together, such as an .npz of several arrays.
        self.archive: zipfile.ZipFile | None = None
        self._raw, self.read_options = raw, read_options
        self._seen: list[bytes] | None = None
        self._size = 0
        self._stream = Peekable(raw)
        self._compressed = False
        for layer in range(_MOST_LAYERS):
            if (inner := self._unpacked(layer)) is None:
                break
            self._stream, self._compressed = Peekable(inner), True
        self.head = self._stream.head
        if read_options.recorded is None:
            self.refuse_failed_download()
        self.ends_with_newline = True  # whether the text read so far does
        # The path at which a reader that must seek can open the file again, if there is one.
        self.own_path = path if not self._compressed and can_reopen(path) else None

        stem, self.extension = os.path.splitext(path.lower())
        if self.extension in (".gz", ".bz2", ".xz", ".zst", ".zip"):
            self.extension = os.path.splitext(stem)[1]

    def error(self, problem: str, line: int | None = None) -> InputError:
        """Return an InputError that puts the file's name, and any line, before the problem."""
        # A wrong guess about the comments may be the cause.
        if self.doubt and option("comments", False) not in problem:
            problem += f". Note that {self.doubt}"
        elif self.note and self.read_options.comments is None and "comment" not in problem:
            problem += (
                f". Here {self.note}; if such lines are comments, give {option('comments', True)}"
            )
        return InputError(f"{self.name}{'' if line is None else f', line {line}'}: {problem}")

    def refuse_failed_download(self) -> None:
        """Raise FailedDownload if the file's first bytes show that it is not the data."""
        is_examined = self.read_options.follows("failed_downloads") and not self.sheet
        if is_examined and (cause := why_no_data(self.head, self.read_options.version)):
            raise FailedDownload(f"{self.name}: {cause}")

    def member(self, name: str, label: str) -> InputFile:
        """Open the member `name` of `archive`, which messages call `label`.

        Guesses about the member go into this file's `reading`.
        """
        assert self.archive is not None
        try:
            content = self.archive.open(name)
        except ValueError as error:  # The archive's index points outside the file.
            raise zipfile.BadZipFile(error) from error
        own = ReadOptions(version=self.read_options.version, recorded=self.read_options.recorded)
        member = InputFile(f"{self.name} ({label})", content, own)
        member.reading = self.reading
        return member

    def sha256(self) -> str:
        """Read to the end, and return the SHA-256 of the file as it is stored, still compressed."""
        assert isinstance(self._raw, Hashed)
        return self._raw.hexdigest()

    def read(self, size: int) -> bytes:
        """Return the next `size` decompressed bytes, or fewer at the end of the file."""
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
        """Rewind after the block, so that whatever the block read can be read again."""
        seen: list[bytes] = []
        self._seen = seen
        yield
        self._stream.put_back(seen)
        self._seen, self._size = None, self._size - sum(map(len, seen))

    def read_all(self) -> bytearray:
        """Return all the remaining bytes, checking on the way that they fit in memory."""
        content = bytearray()
        while block := self.read(8 * BLOCK_BYTES):
            require_memory(len(content), f"reading {self.name}")
            content += block
        return content

    def text_blocks(self) -> Iterator[bytes]:
        """Yield the text in blocks, with every line end turned into a line feed.

        Text whose encoding is declared or detected becomes UTF-8. Other text is left as it is, so
        it may be in a one-byte code page. A block may end within a line.
        """
        if self.archive:
            raise self.error(archives.several_files(archives.members_of(self.archive)))
        declared = "utf-8" if self.sheet else self._declared_encoding()
        decoder = codecs.getincrementaldecoder(declared)() if declared else None
        self.encoding = "utf-8" if declared else None
        held, first = b"", True
        while True:
            raw = self.read(BLOCK_BYTES)
            try:
                block = held + (decoder.decode(raw, not raw).encode() if decoder else raw)
            except UnicodeError as error:
                problem = f"it is not {declared} text. Give {option('encoding')}"
                raise self.error(problem) from error
            if first:
                block, first = block.removeprefix(codecs.BOM_UTF8), False
            if b"\0" in block:
                raise self._not_text(block)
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
        """Decode a short text for a header or a message, as UTF-8 or else as Windows-1252."""
        try:
            return text.decode()
        except UnicodeDecodeError:
            return text.decode("cp1252", "replace")

    def _not_text(self, block: bytes) -> InputError:
        """Return the error for a block that holds a zero byte, which no text does."""
        zeros = block.find(b"\0")
        if block.startswith(_ZERO_SECTOR, zeros) and not block[zeros:].strip(b"\0"):
            return self.error(f"its text is followed by {ZERO_BYTES}")
        return self.error(_BINARY)

    def _declared_encoding(self) -> str | None:
        """Return the encoding that a byte order mark, the user or UTF-16's zero bytes give."""
        marked = next(
            (name for mark, name in _BYTE_ORDER_MARKS if self.head.startswith(mark)), None
        )
        if marked or self.read_options.encoding:
            return marked or self.read_options.encoding
        if b"\0" not in self.head:
            return None
        kind = Literal["utf-16-be", "utf-16-le"] | None
        return self.reading.decide("encoding", kind, lambda: _unmarked_utf16(self.head))

    def _unpacked(self, layer: int) -> Readable | None:
        """Return the stream inside the current one if that is compressed or zipped, else None.

        `layer` is the number of compressions and archives that have been taken off already.
        """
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
                return self._content_of(self.read_all(), layer)
            except InputError:  # it is a ValueError too, and must pass unchanged
                raise
            except (ValueError, RuntimeError) as error:
                raise zipfile.BadZipFile(error) from error
        if head.startswith(b"\xd0\xcf\x11\xe0"):
            raise self.error(_OTHER_WORKBOOK)
        if head[257:262] == b"ustar" and b"\0" in head[:257]:
            raise self.error("it is a tar archive. Unpack it and give the file inside")
        return None

    def _content_of(self, packed: bytearray, layer: int) -> Readable | None:
        """Return the one data file in a zip archive, or a workbook's sheet as text.

        If the members make one graph together, set `archive` and return None.
        """
        archive = zipfile.ZipFile(stored := io.BytesIO(packed))
        names = archives.members_of(archive)
        if any(archive.getinfo(name).flag_bits & 1 for name in names):
            raise self.error("it is an archive of locked files. Unpack the one you need")
        if "xl/workbook.xml" in names:
            from edgerain.formats.text.unpacking.workbook import sheet_as_text

            self.sheet, text = sheet_as_text(stored, self.read_options, self.reading, self.error)
            return text
        if archives.is_other_workbook(names):
            raise self.error(_OTHER_WORKBOOK)
        if archives.are_arrays(names) or archives.netzschleuder_tables(names):
            self.archive = archive
            return None
        if len(names) == 1:
            return archive.open(names[0])
        key = f"member_{layer + 1}" if layer else "member"
        return archive.open(
            self.reading.decide(key, str, lambda: archives.only_data_file(names, self.error))
        )


def _unmarked_utf16(head: bytes) -> str | None:
    """Return the kind of UTF-16 that a text with no byte order mark is in, or None.

    ASCII in UTF-16 has a zero in every second byte. At least half of the characters must be like
    that, and hardly any may have the zero on the other side, as binary data does.
    """
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) // 64:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


@contextlib.contextmanager
def open_input(
    path: str, read_options: ReadOptions | None = None, hashed: bool = True
) -> Iterator[InputFile]:
    """Open a file, or standard input for `-`. A failure to read it becomes an InputError.

    `InputFile.sha256` works only if `hashed` is true.
    """
    with open_stream(path) as stream, ThreadPoolExecutor(1) as pool:
        try:
            raw = Hashed(stream, pool) if hashed else stream
            file = InputFile(path, raw, read_options or ReadOptions())
            try:
                yield file
            except (LookupError, TypeError, ValueError):  # An InputError is a ValueError too.
                if file.read_options.recorded is not None:  # It may have become a pointer since.
                    file.refuse_failed_download()
                raise
        except _DAMAGE_ERRORS as error:
            raise InputError(f"cannot read {path}: it is damaged or cut short ({error})") from error
        except (LookupError, TypeError, ValueError, StopIteration) as error:
            if isinstance(error, InputError) or not (read_options and read_options.recorded):
                raise
            raise InputError(
                f"{path} cannot be read in the way that the manifest records. Either the file or "
                "the manifest has been changed, so restore the original"
            ) from error
