"""The mapping between a graph's written ids and the input's rows, and the table of vertices."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from edgerain.core.engine.scrambling import Scrambler
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.arrays import Ints, Numbers


class Vertices:
    """The vertices of a model's graph, looked up by their written ids, counted from 0."""

    def __init__(self, model: Model[Parameters]) -> None:
        self._model = model
        self._unscrambler = self._scrambler(backwards=True)

    def drawn_as(self, ids: Ints) -> Ints:
        """Return the ids that these vertices had before any scrambling."""
        return (
            self._unscrambler.renamed(ids.ravel()).reshape(ids.shape) if self._unscrambler else ids
        )

    def origins(self, ids: Ints) -> tuple[Ints, Ints]:
        """Return each vertex's row in the input, and which copy of that row it is."""
        place, copy = self._model.split_ids(self.drawn_as(ids))
        return self._row_at(place), copy

    def ids_of(self, rows: Ints, copy: Ints) -> Ints:
        """Return the written id of the given copy of each input row. This reverses `origins`."""
        place = rows if self._rows is None else self._place_of_row[rows]
        ids = self._model.join_ids(place, copy)
        return self._forward_scrambler.renamed(ids) if self._forward_scrambler else ids

    def columns(self, ids: Ints) -> dict[str, Numbers]:
        """Return the columns of the table of vertices for these ids.

        A `community` column holds the label within one copy of the graph.
        """
        model, drawn_as = self._model, self.drawn_as(ids)
        columns: dict[str, Numbers] = {**model.weights_at(drawn_as)}
        if model.shape.first_side:
            columns["side"] = (ids >= model.shape.first_side).astype(np.int32)
        place, copy = model.split_ids(drawn_as)
        columns |= {"row": self._row_at(place), "copy": copy}
        return columns | {name: cells[place] for name, cells in self._own_columns.items()}

    def may_have_edges(self, ids: Ints) -> NDArray[np.bool_]:
        """Return which vertices have a positive weight. In a model without weights, all count."""
        weights = self._model.weights_at(self.drawn_as(ids))
        return np.asarray(sum(weights.values())) > 0 if weights else np.ones(len(ids), bool)

    def _row_at(self, place: Ints) -> Ints:
        """Return the input's row for vertices that are given by their index within one copy."""
        return place if self._rows is None else self._rows[place]

    def _scrambler(self, backwards: bool) -> Scrambler | None:
        shape, seed = self._model.shape, self._model.parameters.seed
        return Scrambler(shape, seed, backwards) if shape.scrambled else None

    @cached_property
    def _rows(self) -> Ints | None:
        return self._model.input_rows()

    @cached_property
    def _forward_scrambler(self) -> Scrambler | None:
        return self._scrambler(backwards=False)

    @cached_property
    def _place_of_row(self) -> Ints:
        assert self._rows is not None
        return np.argsort(self._rows)

    @cached_property
    def _own_columns(self) -> dict[str, Numbers]:
        return self._model.vertex_columns()
