"""The edge list format, with one edge or one hyperedge on each line."""

from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.edgelist.reader import read_lines
from edgerain.formats.graphs.edgelist.writer import EdgeListWriter

FORMAT = Format(read_lines, EdgeListWriter)
