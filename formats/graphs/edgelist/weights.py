"""The edge weights in the rows of an edge list."""

import numpy as np

from edgerain.formats.graphs.common.dictionaries import add_dictionaries
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.graphs.recognition.edge_rows import EdgeRows
from edgerain.formats.graphs.recognition.weights import WeightPlace, find_weights_in_text
from edgerain.formats.text.records import Records


class RowWeights:
    """Passes the weights of an edge list's rows to a collector, in the order of the rows."""

    def __init__(self, weights: WeightCollector, place: WeightPlace, delimiter: str) -> None:
        self.column = place.column
        self._weights, self._place, self._delimiter = weights, place, delimiter
        self._entries = 0

    def add(self, records: Records | None, size: int) -> None:
        """Add the weights of the next `size` rows. With no `records`, the rows have none."""
        weights, place = self._weights, self._place
        if place.is_dictionary:
            if records is not None:
                add_dictionaries(weights, records, place.column, self._entries)
        elif records is None:
            weights.add_none(size)
        else:
            is_odd = (records.width < place.least_cells) | (
                records.width > (place.most_cells or np.inf)
            )
            if (is_odd := is_odd & (records.width > 2)).any():
                problem = (
                    "the row has more or fewer cells than the others, so its weight cannot be "
                    "told. Correct it"
                )
                weights.give_up(weights.file.error(problem, int(records.line[is_odd.argmax()])))
            weights.add_cells(records, records.column(place.column), records.line, self._delimiter)
        self._entries += size

    def add_whole_numbers(self, cells: list[int]) -> None:
        """Add the weight of a single row, all of whose cells are whole numbers."""
        if not self._place.is_dictionary:
            self._weights.add_numbers(np.array([*cells[self.column :], np.nan][:1], np.float64))
        self._entries += 1


def row_weights(weights: WeightCollector, rows: EdgeRows) -> RowWeights | None:
    """Return what will read the weights of this edge list, or None if it seems to have none."""
    place = find_weights_in_text(weights, rows)
    return None if place is None else RowWeights(weights, place, rows.table.delimiter)
