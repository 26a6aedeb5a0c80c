"""The TSV format: an edge list with tabs, under a header."""

from edgerain.formats.graphs import csv


class TsvWriter(csv.CsvWriter):
    separator = "\t"


FORMAT = csv.FORMAT._replace(writer=TsvWriter)
