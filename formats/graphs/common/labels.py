"""Choosing the names of vertices, in formats that give each vertex an id and may give it labels.

The ids are the names unless they are a program's own numbers. Each rule here knows such ids by some
evidence, and returns the attributes that may name the vertices instead, with the best one first.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from edgerain.formats.reading.rules import first_match
from edgerain.formats.text.input_file import InputFile

# The keys of `Labels.attributes`. Manifests record them, so they must not change.
LABEL = "label or name"
CYTOSCAPE = ("name", "shared name", "suid")
YED = "NodeLabel"
GEPHI = "attributes.label"

_COUNTER = re.compile(r"n?(\d{1,18})(?:\.0)?")  # an id such as 0, igraph's n0 or Gephi's 0.0
_YED_ID = re.compile(r"n?\d+(?:::n\d+)*")  # n1::n0 is the first node in the group n1


class Labels(NamedTuple):
    """The ids of a file's vertices in order, and the values of their attributes by id."""

    ids: list[str]
    attributes: Mapping[str, Mapping[str, str | None]]

    def are_names(self, attribute: str) -> bool:
        """Return whether every vertex has a different value of this attribute."""
        return len(set(filter(None, self.attributes[attribute].values()))) == len(self.ids)

    def present(self, *attributes: str) -> list[str] | None:
        """Return those of these attributes that any vertex has, or None if there are none."""
        return [each for each in attributes if any(self.attributes.get(each, {}).values())] or None


NameRule = Callable[[Labels], list[str] | None]


def choose_names(
    file: InputFile, labels: Labels, rules: Iterable[NameRule]
) -> tuple[list[str], list[str]]:
    """Return the name of each vertex, and notes for the summary.

    `rules` are those for the programs that write the file's format.
    """
    notes = []

    def guess() -> str | None:
        found = first_match([_labels_of_counted_ids, *rules], labels, file.read_options.version)
        attribute = next(filter(labels.are_names, found or ()), None)
        if found and not attribute:
            notes.append(f"ids as names, since the attribute {found[0]!r} repeats or is missing")
        return attribute

    if (attribute := file.reading.decide("names", str | None, guess)) is None:
        return labels.ids, notes
    return [labels.attributes[attribute][each] or each for each in labels.ids], notes


def _labels_of_counted_ids(labels: Labels) -> list[str] | None:
    """Take the labels if they all differ, and the ids merely count up from 0 or 1."""
    return [LABEL] if labels.are_names(LABEL) and _count_up(_numbers(labels.ids)) else None


def cytoscape_names(labels: Labels) -> list[str] | None:
    """Take Cytoscape's names if its own columns are there, and the ids are its serial numbers."""
    is_cytoscape = labels.present("shared name", "suid") and all(map(str.isdigit, labels.ids))
    return labels.present("name", "shared name") if is_cytoscape else None


def yed_labels(labels: Labels) -> list[str] | None:
    """Take the labels that yEd draws, if the ids are those that it makes up."""
    return labels.present(YED) if all(map(_YED_ID.fullmatch, labels.ids)) else None


def gephi_labels(labels: Labels) -> list[str] | None:
    """Take the labels that Gephi and Graphology keep among a vertex's `attributes`."""
    return labels.present(GEPHI)


def dot_names(labels: Labels) -> list[str] | None:
    """Take igraph's names if the ids count from 0 or 1, in any order, as Graphviz reorders them."""
    return labels.present("name", "label") if _count_up(sorted(_numbers(labels.ids))) else None


def _numbers(ids: list[str]) -> list[int]:
    """Return the number in each id, or -1 for an id that is no counter."""
    return [int(found[1]) if (found := _COUNTER.fullmatch(each)) else -1 for each in ids]


def _count_up(numbers: list[int]) -> bool:
    return numbers[0] in (0, 1) and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
