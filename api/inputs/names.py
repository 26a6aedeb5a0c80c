"""The names that are written in place of ids: those that the input has for a model's vertices."""

import numpy as np
import pyarrow
from pyarrow import compute

from edgerain.core.models.model import Model
from edgerain.core.models.parameters import Parameters, WeightedParameters
from edgerain.core.models.vertices import Vertices
from edgerain.core.values.errors import InputError
from edgerain.core.values.mentions import option
from edgerain.formats.graphs.common.naming import Names
from edgerain.formats.text.arrow import ArrowArray, as_arrow
from edgerain.inputs.provenance import Provenance
from edgerain.inputs.vertex_names import sides_with_first_ids


def names_of(model: Model[Parameters], provenance: Provenance) -> Names:
    """Return the input's names, and the mapping between them and the model's ids, for a writer.

    Raises:
        InputError: The input has no names, or a vertex that can have an edge has none.
    """
    vertices, own = Vertices(model), model.parameters
    rows = np.arange(model.shape.vertices // model.copies)
    first_side = model.shape.first_side and model.shape.first_side // model.copies
    names = _own_names(provenance, len(rows), first_side)
    has_weight = vertices.may_have_edges(vertices.ids_of(rows, 0 * rows))
    is_blank = compute.equal(compute.binary_length(names), 0).fill_null(True)
    if len(nameless := np.flatnonzero(has_weight & np.asarray(is_blank))):
        raise InputError(
            f"{option('names')} needs a name for every vertex, and that in place "
            f"{nameless[0] + 1:,} of the input has none. Give it one, or give "
            f"{option('vertices')} in place of {option('names')}"
        )
    names = compute.if_else(pyarrow.array(has_weight), names, pyarrow.scalar(None, names.type))
    copies = own.copies if isinstance(own, WeightedParameters) else None
    return Names(names, first_side, copies, vertices.origins, vertices.ids_of)


def _own_names(provenance: Provenance, rows: int, first_side: int | None) -> ArrowArray:
    """Return a name for each row. A side with no names has the numbers of its file, or its ids."""
    provenance.require_names()
    names, sides = provenance.names_as_text, []
    for span, first_id in sides_with_first_ids(provenance.first_ids, rows, first_side):
        if names is not None and names[span.start : span.stop].null_count < len(span):
            sides.append(names[span.start : span.stop])
        else:
            sides.append(as_arrow(np.arange(first_id, first_id + len(span))).cast("large_string"))
    return pyarrow.concat_arrays(sides)
