"""The names that `--names` writes: those that the input has for a model's vertices."""

import numpy as np
import pyarrow
from pyarrow import compute

from edgerain.cli.jobs.loading import Provenance
from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters, WeightedParameters
from edgerain.core.models.vertices import Vertices
from edgerain.core.values.errors import InputError
from edgerain.formats.graphs.common.naming import Names
from edgerain.formats.text.arrow import ArrowArray, as_arrow


def names_of(model: Model[Parameters], provenance: Provenance) -> Names:
    vertices, own = Vertices(model), model.parameters
    rows = np.arange(model.shape.vertices // model.copies)
    first_side = model.shape.first_side and model.shape.first_side // model.copies
    names = _own_names(provenance, len(rows), first_side)
    has_weight = vertices.may_have_edges(vertices.ids_of(rows, 0 * rows))
    is_blank = compute.equal(compute.binary_length(names), 0).fill_null(True)
    if len(nameless := np.flatnonzero(has_weight & np.asarray(is_blank))):
        raise InputError(
            f"--names needs a name for every vertex, and that in place {nameless[0] + 1:,} of the "
            "input has none. Give it one, or give --vertices in place of --names"
        )
    names = compute.if_else(pyarrow.array(has_weight), names, pyarrow.scalar(None, names.type))
    copies = own.copies if isinstance(own, WeightedParameters) else None
    return Names(names, first_side, copies, vertices.origins, vertices.ids_of)


def _own_names(provenance: Provenance, rows: int, first_side: int | None) -> ArrowArray:
    """A side that has none keeps its ids. A file that numbers its vertices has those numbers."""
    names, first_ids = provenance.names, provenance.first_ids
    if names is None and not first_ids:
        raise InputError(
            "--names needs an input that has ids or names, such as degrees:GRAPH or a table with "
            "a column of them. Drop it"
        )
    spans = [range(rows)] if first_side is None else [range(first_side), range(first_side, rows)]
    sides = []
    for number, span in enumerate(spans):
        if names is not None and names[span.start : span.stop].null_count < len(span):
            sides.append(names[span.start : span.stop])
        else:
            first = first_ids[number] if number < len(first_ids) else span.start
            sides.append(as_arrow(np.arange(first, first + len(span))).cast("large_string"))
    return pyarrow.concat_arrays(sides)
