"""From the ids that are written back to the input's rows, and what is known of each vertex."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from edgerain.core.engine.scrambling import Scrambler
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.values.arrays import Ints, Numbers


class Vertices:
    def __init__(self, model: Model[Parameters]) -> None:
        self._model = model
        self._back = self._scrambler(backwards=True)

    def drawn_as(self, ids: Ints) -> Ints:
        """The ids before they were scrambled."""
        return self._back.renamed(ids.ravel()).reshape(ids.shape) if self._back else ids

    def origins(self, ids: Ints) -> tuple[Ints, Ints]:
        """Each vertex's place in the input, and which copy of that it is."""
        place, copy = self._model.split_ids(self.drawn_as(ids))
        return self._row_at(place), copy

    def ids_of(self, rows: Ints, copy: Ints) -> Ints:
        """The reverse of `origins`."""
        place = rows if self._rows is None else self._places[rows]
        ids = self._model.join_ids(place, copy)
        return self._forth.renamed(ids) if self._forth else ids

    def columns(self, ids: Ints) -> dict[str, Numbers]:
        """Those of the table of vertices. `community` is the label in one copy."""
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
        return place if self._rows is None else self._rows[place]

    def _scrambler(self, backwards: bool) -> Scrambler | None:
        shape, seed = self._model.shape, self._model.parameters.seed
        return Scrambler(shape, seed, backwards) if shape.scrambled else None

    @cached_property
    def _rows(self) -> Ints | None:
        return self._model.input_rows()

    @cached_property
    def _forth(self) -> Scrambler | None:
        return self._scrambler(backwards=False)

    @cached_property
    def _places(self) -> Ints:
        assert self._rows is not None
        return np.argsort(self._rows)

    @cached_property
    def _own_columns(self) -> dict[str, Numbers]:
        return self._model.vertex_columns()
