"""Writing a format's header, body and footer to an output."""

import zlib
from dataclasses import dataclass

from edgerain.core.numerics.crc import joined_crc
from edgerain.core.values.batch import Tally
from edgerain.formats.graphs.common.writer import Draw, Index, Writer
from edgerain.formats.storage.manifest import Manifest, tally_of
from edgerain.formats.storage.output import Buffer, Output
from edgerain.formats.text.compression import compress


@dataclass
class Span:
    """The size and CRC of a stretch of a file: its header, a section of its body, or its footer."""

    size: int = 0
    crc32: int = 0

    def add_crc(self, crc32: int, size: int) -> None:
        """Extend the span's CRC by `size` more bytes, whose own CRC is `crc32`."""
        self.crc32 = joined_crc(self.crc32, crc32, size)


class Sink:
    """One graph file that is being written: `writer` encodes its bytes, and `output` takes them.

    With `checked`, the CRCs of the header, each section of the body and the footer are computed, so
    that a shard's file can be verified when it is merged.
    """

    def __init__(self, writer: Writer, output: Output, checked: bool = False) -> None:
        self.writer = writer
        self.output = output
        self.spans = [Span()]
        self.index: Index = []
        self._checked = checked
        self._codec = writer.write_options.compression
        self._patches_header = writer.counts_first and output.seekable and not self._codec

    @property
    def needs_count_first(self) -> bool:
        """Whether the edges must be counted first, because the header cannot be patched later."""
        return self.writer.counts_first and not self._patches_header

    def write_body(self, draw: Draw) -> Tally:
        """Write the header and the body, and return the counts and the checksum of the edges.

        `draw` draws all the edges. It is called for each section of the body, and once before that
        if the header needs a count that cannot be filled in later.
        """
        tally = draw(lambda *_: None, lambda *_: None) if self.needs_count_first else Tally()
        self.begin(tally)
        for section in range(self.writer.sections):
            self.begin_section()
            tally, index = self.writer.write_section(section, draw, self._add)
            self.index += index
        return tally

    def begin(self, tally: Tally) -> None:
        """Write the header, with the counts in `tally` if the format has any there."""
        self.write(compress(self.writer.header(tally), self._codec))

    def begin_section(self) -> None:
        """Start a new size and CRC for the body's next section, one pass over the edges."""
        self.spans.append(Span())

    def separate(self) -> None:
        """Write the format's separator, such as JSON's comma, unless the section is still empty.

        Call this before each piece of encoded edges that is not empty, whether it is newly drawn or
        copied from a shard's file.
        """
        if self.writer.between and self.spans[-1].size:
            self.write(compress(self.writer.between, self._codec))

    def finish(self, manifest: Manifest) -> None:
        """Write the footer, and fill in the header's counts if they were left for later."""
        self.spans.append(Span())
        for data in self.writer.footer(manifest, self.index):
            self.write(compress(data, self._codec))
        if self._patches_header:
            header = self.writer.header(tally_of(manifest))
            assert len(header) == self.spans[0].size, "a header that holds a count must be padded"
            self.output.write_at(0, header)
            self.spans[0].crc32 = zlib.crc32(header)

    def write(self, data: Buffer) -> None:
        """Append bytes to the file, and count them in the current header, section or footer.

        The caller must have compressed them, if the file is compressed.
        """
        span = self.spans[-1]
        span.size += len(data)
        self.output.write(data, span.add_crc if self._checked else None)

    def _add(self, chunk: Buffer) -> None:
        if len(chunk):
            self.separate()
            self.write(chunk)
