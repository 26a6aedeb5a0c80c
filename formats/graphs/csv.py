"""The CSV format: an edge list with commas, under a header."""

from edgerain.core.values.batch import Tally
from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.edgelist.reader import read_lines
from edgerain.formats.graphs.edgelist.writer import EdgeListWriter


class CsvWriter(EdgeListWriter):
    holds_hyperedges = False
    separator = ","

    def header(self, tally: Tally) -> bytes:
        return (self.separator.join(self.shape.columns) + "\n").encode()


FORMAT = Format(read_lines, CsvWriter)
