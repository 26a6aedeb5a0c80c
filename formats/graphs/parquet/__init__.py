"""The Parquet format, which is read through PyArrow and written by this package's own encoder."""

from edgerain.formats.graphs.common import Format
from edgerain.formats.graphs.parquet.reader import read_parquet
from edgerain.formats.graphs.parquet.writer import ParquetWriter

FORMAT = Format(read_parquet, ParquetWriter)
