"""Parquet."""

from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.parquet.reader import read_parquet
from edgerain.formats.graphs.parquet.writer import ParquetWriter

FORMAT = Format(read_parquet, ParquetWriter)
