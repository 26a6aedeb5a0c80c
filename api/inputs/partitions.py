"""Communities in memory: a column of labels, a dictionary, a list of sets, or a clustering."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence, Set
from numbers import Integral
from typing import Any

import numpy as np

from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import quantity
from edgerain.inputs.columns import Labels, as_labels, index_of
from edgerain.inputs.vertex_names import object_array


def labels_of(given: object, vertices: int, names: Sequence[object] | None) -> Labels:
    """Return each vertex's community.

    Args:
        given: A label for each vertex in order, a mapping from vertices to labels, a mapping from
            labels to members, a collection of sets of members, or igraph's `VertexClustering`.
        vertices: The number of vertices.
        names: The vertices' names in order, by which members are found if they are not ids.
    """
    if hasattr(type(given), "membership"):
        given = _membership(given, names)
    elif isinstance(given, Iterable) and not (hasattr(given, "__array__") or _is_mapping(given)):
        given = given if isinstance(given, Set) and not _are_groups(given) else list(given)
    if (pairs := _members_and_labels(given, vertices)) is not None:
        given = _in_order_of_vertices(*pairs, vertices, names)
    labels = as_labels(given, "communities")
    if len(labels.numbers) != vertices:
        raise InputError(
            f"`communities` has {quantity(len(labels.numbers), 'label')} for "
            f"{quantity(vertices, 'vertex')}. Give one for each, or give sizes as "
            '"list:50x20,10x100"'
        )
    return labels


def aligned_with(given: object, names: Sequence[object] | None) -> object:
    """Return a pandas column as a dictionary if its index, not its order, says which is which.

    That is so where the weights come from a graph or a file that names its vertices. An index that
    merely counts the rows is used only if those numbers are the vertices' names.
    """
    index = getattr(given, "index", None)
    if names is None or not isinstance(index, Collection):
        return given
    if index_of(given) is None and set(map(str, index)) != set(map(str, names)):
        return given
    if len(set(index)) < len(index):
        raise InputError("the index of `communities` has a vertex twice. Keep one label for each")
    return dict(zip(index, np.asarray(given).ravel().tolist(), strict=False))


def _membership(clustering: Any, names: Sequence[object] | None) -> object:
    """Return the labels of igraph's clustering, by name if its graph has the same vertices."""
    vertices = getattr(getattr(clustering, "graph", None), "vs", None)
    for attribute in ("name", "_nx_name") if vertices is not None and names is not None else ():
        own = list(map(str, vertices[attribute])) if attribute in vertices.attributes() else []  # type: ignore[index,union-attr]
        if sorted(set(own)) == sorted(map(str, names or ())):
            label_of = dict(zip(own, clustering.membership, strict=True))
            return [label_of[str(name)] for name in names or ()]
    return clustering.membership


def _is_mapping(given: object) -> bool:
    return isinstance(given, Mapping)


def _are_groups(items: Iterable[object]) -> bool:
    return all(isinstance(each, Collection) and not isinstance(each, str | bytes) for each in items)


def _members_and_labels(given: object, vertices: int) -> tuple[list[object], list[object]] | None:
    """Return members and their labels as two lists, or None if `given` is a column of labels.

    Something with an item for every vertex holds labels, even if those are sets, as they are in
    NetworkX's LFR graphs.
    """
    if isinstance(given, Mapping):
        if len(given) == vertices or not _are_groups(given.values()):
            return list(given), list(map(_as_label, given.values()))
        groups = given.items()
    elif isinstance(given, list) and given and _are_groups(given):
        are_single = all(len(each) == 1 and isinstance(each, Set) for each in given)
        if len(given) == vertices and not (are_single and len(set().union(*given)) == vertices):
            return None
        groups = dict(enumerate(given)).items()
    else:
        return None
    pairs = [(member, label) for label, members in groups for member in members]
    return [member for member, _ in pairs], [label for _, label in pairs]


def _as_label(label: object) -> object:
    """Give equal sets one spelling, whatever the order in which they were filled."""
    return frozenset(sorted(label, key=str)) if isinstance(label, Set) else label


def _in_order_of_vertices(
    members: list[object], labels: list[object], vertices: int, names: Sequence[object] | None
) -> object:
    rows = _rows_of(members, vertices, names)
    counts = np.bincount(rows, minlength=vertices)
    if len(faulty := np.flatnonzero(counts != 1)):
        row = int(faulty[0])
        vertex = f"the vertex {row if names is None else names[row]!r:.40}"
        if counts[row]:
            raise InputError(
                f"{vertex} is in {counts[row]} of the `communities`, which cannot overlap. "
                "Keep it in one"
            )
        raise InputError(f"`communities` lacks {vertex}. Put every vertex in a community")
    return object_array(labels)[np.argsort(rows)]


def _rows_of(members: list[object], vertices: int, names: Sequence[object] | None) -> list[int]:
    """Find each member's row: by its name, or else by the text of its name or by its id."""
    if not all(isinstance(member, Hashable) for member in members):
        raise InputError("the members in `communities` must be the vertices' names or their ids")
    known = [] if names is None else list(names)
    row_of = {name: row for row, name in enumerate(known)}
    if len(row_of) < len(known):  # The names are not distinct, so only ids can be meant.
        row_of = {}
    if all(member in row_of for member in members):
        return [row_of[member] for member in members]
    readings = []
    row_of_text = {str(name): row for name, row in row_of.items()}
    if all(str(member) in row_of_text for member in members):
        readings.append([row_of_text[str(member)] for member in members])
    # Where the names are numbers themselves, a number that is no name is a mistake and not an id.
    if not any(isinstance(name, Integral) for name in row_of):
        ids = [int(each) for each in members if isinstance(each, Integral)]
        if len(ids) == len(members) and all(0 <= each < vertices for each in ids):
            readings.append(ids)
    if len(readings) == 2 and readings[0] != readings[1]:
        raise InputError(
            "the members in `communities` could be the vertices' names or their ids, which differ. "
            "Give the names as strings, or give a label for each id in order"
        )
    if not readings:
        stray = next((each for each in members if str(each) not in row_of_text), members[0])
        if not row_of:
            stray = next(m for m in members if not (isinstance(m, Integral) and 0 <= m < vertices))  # type: ignore[operator]
        wanted = "the names of the vertices" if row_of else f"ids from 0 to {vertices - 1:,}"
        raise InputError(f"`communities` has {stray!r:.40}, which is no vertex. Give {wanted}")
    return readings[0]
