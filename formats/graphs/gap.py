"""Warnings about files that the GAP benchmark suite would misread without reporting an error.

GAP chooses its reader by a file's extension, and holds ids, weights and distances in 32 bits.
"""

from edgerain.core.values.mentions import option
from edgerain.core.values.shape import HYPERGRAPH, Shape

_TOO_LARGE = 2**31
_INFINITE_DISTANCE = 2**30 - 1  # GAP takes half of its largest integer for infinity.
# The true distances are unknown. Shortest paths in a random graph have tens of edges, and hundreds
# with geometry, so this many leaves a margin and yet allows weights up to a million.
_MOST_EDGES_IN_A_PATH = 1000


def pair_list_warnings(shape: Shape, narrow_ids: bool) -> list[str]:
    """Return the warnings for a `.el` file, all of whose numbers GAP reads as pairs of ids.

    `narrow_ids` says whether every id is below 2^31.
    """
    misread = "GAP reads all numbers in a .el file as pairs of ids, so it would take the"
    if shape.kind == HYPERGRAPH:
        return [f"{misread} members of hyperedges for edges. Write .txt for other programs"]
    if shape.time_columns:
        return [
            f"{misread} times for more edges. It reads no times, and weights only from .wel. "
            "Write .txt for other programs"
        ]
    if shape.edge_weights:
        whole = option("edge_weights", "integer:1,255")
        needs = "" if shape.edge_weights == "integer" else f", with whole weights such as {whole}"
        return [f"{misread} weights for more edges. For GAP, write .wel{needs}"]
    return _id_warnings(narrow_ids)


def weighted_warnings(shape: Shape, narrow_ids: bool, at_large_weight: str) -> list[str]:
    """Return the warnings for a `.wel` or `.gr` file, whose edges have whole weights.

    `narrow_ids` says whether every id is below 2^31. `at_large_weight` says what GAP's reader of
    the format does when it meets a weight that is too large, such as "hangs".
    """
    warnings, most = _id_warnings(narrow_ids), shape.most_weight or 0
    advice = f"For GAP, give {option('edge_weights')} a maximum of a million or less"
    if most >= _TOO_LARGE:
        warnings.append(
            f"GAP {at_large_weight} at a weight of 2^31 or more, and these go up to {most:,}. "
            f"It also takes a distance of 2^30 for infinity. {advice}"
        )
    elif most * min(shape.vertices - 1, _MOST_EDGES_IN_A_PATH) >= _INFINITE_DISTANCE:
        warnings.append(
            "GAP takes a distance of 2^30 for infinity, so with weights up to "
            f"{most:,} it may lose the longer shortest paths. {advice}"
        )
    return warnings


def _id_warnings(narrow_ids: bool) -> list[str]:
    return [] if narrow_ids else ["GAP reads ids below 2^31 only, and this graph has larger ones"]
