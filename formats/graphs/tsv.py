"""TSV: CSV with tabs."""

from edgerain.formats.graphs import csv


class TsvWriter(csv.CsvWriter):
    separator = "\t"


FORMAT = csv.FORMAT._replace(writer=TsvWriter)
