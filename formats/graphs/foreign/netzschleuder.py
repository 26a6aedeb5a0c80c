"""Reading the zip archives of CSV files that the Netzschleuder repository offers.

`nodes.csv` has a row for each vertex, `edges.csv` joins vertices by their indexes from 0, and
`gprops.csv` has the graph's properties. Each header stands behind a `#`. Arrow parses them, because
they escape quotation marks with a backslash, which the other CSV readers here do not know.
"""

import numpy as np
import pyarrow
import pyarrow.csv

from edgerain.core.machine import require_memory
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.batch import Batch
from edgerain.core.values.mentions import option
from edgerain.formats.graphs.common.listing import Hints, Listing
from edgerain.formats.graphs.common.weights import WeightCollector, as_weight
from edgerain.formats.graphs.recognition.weights import find_weight_column
from edgerain.formats.text.arrow import ArrowArray, arrow_names, as_numpy
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import shorten
from edgerain.formats.text.unpacking.archives import members_of, netzschleuder_tables

_NAME_COLUMNS = ("name", "label")
_DIRECTED = {"1": True, "1.0": True, "true": True, "0": False, "0.0": False, "false": False}
_LOOKED_AT = 4000  # the rows that show which column has the weights
_BLOCK_BYTES = 2**24  # no row may be longer than Arrow's block


class _Table:
    """One of the CSV files, whose header must open with the columns `first`."""

    def __init__(self, archive: InputFile, member: str, first: list[str]) -> None:
        self.file = archive.member(member, member)
        header, _, self._body = self.file.read_all().partition(b"\n")
        require_memory(4 * len(self._body), f"reading {self.file.name}")
        self.names = [name.strip() for name in self.file.decode(bytes(header)).split(",")]
        self.names[0] = self.names[0].lstrip("\ufeff# ")
        if self.names[: len(first)] != first:
            problem = f"it does not open with '# {', '.join(first)}', as Netzschleuder's files do"
            raise self.file.error(f"{problem}. Unpack the archive, and give the file of edges", 1)

    def columns(self, wanted: list[int], kind: str = "large_binary") -> list[ArrowArray]:
        """Parse the columns with these indexes as an Arrow type, which is bytes by default."""
        if not self._body or self._body.isspace():
            return [pyarrow.array([], kind) for _ in wanted]
        keys = list(map(str, range(len(self.names))))
        chosen = [keys[column] for column in wanted]
        csv = pyarrow.csv
        try:
            table = csv.read_csv(
                pyarrow.BufferReader(self._body),
                csv.ReadOptions(use_threads=False, block_size=_BLOCK_BYTES, column_names=keys),
                csv.ParseOptions(escape_char="\\", newlines_in_values=True),
                csv.ConvertOptions(
                    column_types=dict.fromkeys(chosen, kind), include_columns=chosen, null_values=[]
                ),
            )
        except (pyarrow.ArrowInvalid, UnicodeError) as error:
            cause = " ".join(str(error).split())[:150]
            problem = f"a row below its header cannot be read ({cause}). Download it again"
            raise self.file.error(problem) from error
        return [column.combine_chunks() for column in table.columns]

    def ids(self, count: int) -> list[Ints]:
        """Return the first `count` columns, which hold indexes of vertices."""
        return [as_numpy(ids, np.int64) for ids in self.columns(list(range(count)), "int64")]

    def texts(self, column: int) -> list[str]:
        return list(map(self.file.decode, self.columns([column])[0].to_pylist()))


def read(file: InputFile, hints: Hints) -> Listing:
    """Return the listing of the network in an archive from Netzschleuder."""
    if not (members := file.archive and netzschleuder_tables(members_of(file.archive))):
        problem = "it is not an archive of edges.csv, nodes.csv and gprops.csv"
        raise file.error(f"{problem}. Drop {option('input_format')}")
    nodes = _Table(file, members[1], ["index"])
    (indexes,) = nodes.ids(1)
    if not np.array_equal(np.sort(indexes), np.arange(len(indexes))):
        raise nodes.file.error("its indexes are not 0, 1, 2 and so on. Download it again")
    edges = _Table(file, members[0], ["source", "target"])
    src, dst = edges.ids(2)
    if (is_unknown := (np.minimum(src, dst) < 0) | (np.maximum(src, dst) >= len(indexes))).any():
        problem = f"edge {is_unknown.argmax() + 1:,} has an end that nodes.csv lacks"
        raise edges.file.error(f"{problem}. Download it again")
    listing = Listing(iter([Batch(src.copy(), dst.copy())]), vertices=len(indexes), first_id=0)

    name = file.reading.decide("names", str | None, lambda: _column_of_names(nodes))
    if name is not None:
        names = nodes.texts(nodes.names.index(name))
        listing.names = arrow_names(names[row] for row in np.argsort(indexes).tolist())
    if "weight" in edges.names:
        listing.zero_weights = int(np.sum(_numbers(edges, edges.names.index("weight"))[0] == 0))
    if hints.weights:
        _add_weights(hints.weights, edges)

    properties = _Table(file, members[2], ["prop_name", "value"])
    said = dict(zip(properties.texts(0), properties.texts(1), strict=True))
    listing.directed = _DIRECTED.get(said.get("directed", "").lower())
    if listing.directed is None:
        listing.notes.append("the archive does not say whether the network is directed")
    return listing


def _column_of_names(nodes: _Table) -> str | None:
    """Return the column `name` or else `label`, if it is different for every vertex."""
    for name in filter(nodes.names.__contains__, _NAME_COLUMNS):
        texts = nodes.texts(nodes.names.index(name))
        if len(set(filter(None, texts))) == len(texts):
            return name
    return None


def _add_weights(weights: WeightCollector, edges: _Table) -> None:
    """Collect the edge weights from the column that holds them, if there is one."""
    width = len(edges.names)

    def first_cells() -> list[list[str]]:
        columns = edges.columns(list(range(width)))
        return [list(map(edges.file.decode, each[:_LOOKED_AT].to_pylist())) for each in columns]

    if (column := find_weight_column(weights, edges.names, first_cells, (0, 1), width)) is None:
        return
    values, word = _numbers(edges, column)
    if word is not None:
        problem = f"the weight {shorten(word)} is not a finite number. Correct it"
        weights.give_up(edges.file.error(problem))
    weights.add_numbers(values)


def _numbers(edges: _Table, column: int) -> tuple[Floats, str | None]:
    """Return a column as numbers with NaN for any other cell, and the first cell that is faulty."""
    spelt = edges.columns([column])[0].dictionary_encode()
    words = list(map(edges.file.decode, spelt.dictionary.to_pylist()))
    numbers = list(map(as_weight, words))
    faulty = words[numbers.index(None)] if None in numbers else None
    return np.array(numbers, np.float64)[as_numpy(spelt.indices, np.int32)], faulty
