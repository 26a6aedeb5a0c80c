"""For formats in which a line names a vertex, and the lines under it name its neighbours."""

from collections.abc import Iterator

import numpy as np
import pyarrow
from numpy.typing import NDArray

from edgerain.formats.graphs.common.listing import NamedEdges
from edgerain.formats.text.arrow import ArrowArray, as_arrow
from edgerain.formats.text.input_file import InputFile


def under_heads(
    file: InputFile, blocks: Iterator[tuple[ArrowArray, NDArray[np.bool_]]]
) -> Iterator[NamedEdges]:
    """From each line's name, and whether it heads a section."""
    carried = None
    for names, is_head in blocks:
        if carried is not None:
            names, is_head = pyarrow.concat_arrays([carried, names]), np.append(True, is_head)
        if not len(names):
            continue
        if not is_head[0]:
            raise file.error("it opens with a neighbour, and no vertex above it")
        places = np.arange(len(names))
        heads = np.maximum.accumulate(places * is_head)
        yield NamedEdges(names.take(as_arrow(np.column_stack([heads, places]).ravel())), ~is_head)
        carried = names[heads[-1] : heads[-1] + 1]
