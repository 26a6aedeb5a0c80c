"""A format's bytes on their way into an output."""

from collections.abc import Iterable
from typing import Any

from edgerain.core.arrays import Scratch
from edgerain.core.batch import Batch
from edgerain.formats.compression import compress
from edgerain.formats.manifest import Manifest
from edgerain.formats.output import Buffer, Output
from edgerain.formats.writers.base import Writer


class Sink:
    def __init__(self, writer: Writer, output: Output) -> None:
        self.writer = writer
        self.output = output
        self._codec = writer.encoding.compression
        self._patches_header = writer.counts_first and output.seekable and not self._codec

    @property
    def needs_count_first(self) -> bool:
        """Does the header hold a count that cannot be filled in afterwards?"""
        return self.writer.counts_first and not self._patches_header

    def begin(self, edges: int = 0) -> None:
        self.output.write(compress(self.writer.header(edges), self._codec))

    def encode(self, batch: Batch, scratch: Scratch) -> Any:
        """Safe in any thread."""
        return compress(self.writer.encode(batch, scratch), self._codec)

    def add(self, chunk: Any) -> None:
        self._write_body(self.writer.body(chunk))

    def finish(self, edges: int, manifest: Manifest) -> None:
        self._write_body(self.writer.rest_of_body())
        if footer := self.writer.footer(manifest):
            self.output.write(compress(footer, self._codec))
        if self._patches_header:
            self.output.write_at(0, self.writer.header(edges))

    def _write_body(self, buffers: Iterable[Buffer]) -> None:
        for buffer in buffers:
            self.output.write(buffer)
