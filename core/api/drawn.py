"""What a whole graph and a whole hypergraph both know, and the libraries that they convert to."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from importlib.util import find_spec
from typing import TYPE_CHECKING

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters
from edgerain.core.models.vertices import Vertices
from edgerain.hosting import engine
from edgerain.options import FloatArray, IntArray

if TYPE_CHECKING:
    import pyarrow

_BYTES_A_ROW = 100


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Drawn:
    vertices: int  # isolated ones too
    checksum: str  # as the manifest has it
    seed: int
    multi: bool
    _model: Model[Parameters] = field(repr=False)

    def vertex_table(self) -> dict[str, IntArray | FloatArray]:
        """Columns by id: `weight`, the input's `row`, and any community, copy, side or position."""
        model = self._model
        require_memory(_BYTES_A_ROW * self.vertices, "the table of vertices")
        with engine():
            columns = Vertices(model).columns(np.arange(self.vertices))
        if "community" in columns:
            columns["community"] = columns["community"] * model.copies + columns["copy"]
        if model.copies == 1:
            del columns["copy"]
        return {k: v if v.dtype.kind == "f" else v.astype(np.int64) for k, v in columns.items()}

    def _with_facts(self, table: pyarrow.Table) -> pyarrow.Table:
        facts = {**self._model.shape.as_record(), "seed": self.seed, "checksum": self.checksum}
        return table.replace_schema_metadata({"edgerain": json.dumps(facts)})


def require(library: str) -> None:
    if find_spec(library) is None:
        raise ModuleNotFoundError(f"this needs {library}: pip install {library}", name=library)
