"""Edges from formats in which a line names a vertex, and the lines below it name its neighbours."""

from collections.abc import Iterator

import numpy as np
import pyarrow
from numpy.typing import NDArray

from edgerain.formats.graphs.common.listing import NamedEdges
from edgerain.formats.text.arrow import ArrowArray, as_arrow
from edgerain.formats.text.input_file import InputFile


def section_edges(
    file: InputFile, blocks: Iterator[tuple[ArrowArray, NDArray[np.bool_]]]
) -> Iterator[NamedEdges]:
    """Yield an edge from each section's vertex to each neighbour that is listed below it.

    Each block has the name on each of its lines, and whether that line opens a section. A section
    may go on into the next block.
    """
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
