"""Building a listing for formats, such as GraphML, that declare vertices and then join them."""

import re
from array import array
from collections.abc import Callable, Iterable

import numpy as np

from edgerain.core.machine import require_memory
from edgerain.core.values.batch import Batch
from edgerain.core.values.errors import InputError
from edgerain.core.values.wording import quantity
from edgerain.formats.graphs.common.labels import LABEL, Labels, NameRule, choose_names
from edgerain.formats.graphs.common.listing import Listing
from edgerain.formats.graphs.common.numbering import BYTES_AN_EDGE
from edgerain.formats.graphs.common.weights import WeightCollector
from edgerain.formats.text.arrow import arrow_names
from edgerain.formats.text.input_file import InputFile
from edgerain.formats.text.numerals import shorten

_ZERO = re.compile(r"\s*+[-+]?(0++\.?0*+|\.0++)([eE][-+]?\d++)?\s*+")
_DEFAULT, _EDGE, _ARC = range(3)


class Declared:
    """A graph that a reader builds one vertex and one edge at a time.

    Vertices are numbered in the order in which they are declared. Any that only an edge names come
    after those.
    """

    def __init__(self, file: InputFile, weights: WeightCollector | None = None) -> None:
        self.weights = weights
        if weights:
            weights.has_choice = True
        self.directed = False  # the default for edges that do not give their own direction
        self.direction_is_unknown = False  # the file does not say whether it is directed
        self.zero_weights = 0
        self.warnings: list[str] = []
        self._file = file
        self._codes: dict[str, int] = {}  # a number for each id, in order of first mention
        self._labels: dict[str, str | None] = {}
        self._attributes: dict[str, dict[str, str]] = {}  # each one's values, by vertex id
        self._ends, self._kinds = array("i"), bytearray()

    def vertex(self, name: str, label: str | None = None) -> None:
        """Declare the vertex with this id, or give a label to one that is already declared."""
        self._codes.setdefault(name, len(self._codes))
        self._labels[name] = label or self._labels.get(name)

    def describe_vertex(self, name: str, attribute: str, value: str) -> None:
        """Record an attribute that may name the vertex with the id `name`, unless it is empty.

        A vertex keeps its first value. The rules given to `listing` choose among the attributes.
        """
        if value:
            self._attributes.setdefault(attribute, {}).setdefault(name, value)

    def edge(self, source: str, target: str, directed: bool | None = None) -> None:
        """Add an edge between two ids. If `directed` is None, the graph's default applies."""
        codes = self._codes
        self._ends.append(codes.setdefault(source, len(codes)))
        self._ends.append(codes.setdefault(target, len(codes)))
        self._kinds.append(_DEFAULT if directed is None else _ARC if directed else _EDGE)
        if not len(self._kinds) % 2**20:
            require_memory(5 * BYTES_AN_EDGE * len(self._kinds), f"reading {self._file.name}")

    def count_zero_weight(self, weight: object) -> None:
        """Count an edge's weight if it is 0, for the warning that such an edge still counts."""
        self.zero_weights += weight is not None and bool(_ZERO.fullmatch(str(weight)))

    @property
    def edges(self) -> int:
        """The number of edges that have been added so far."""
        return len(self._kinds)

    def add_attributes(
        self,
        attributes: Iterable[tuple[str, object]],
        error: Callable[[str], InputError],
        entry: int | None = None,
    ) -> None:
        """Record the attributes of the last edge, or of edge number `entry`, if weights are wanted.

        `error` makes an InputError that gives the reader's present place in the file.
        """
        if self.weights:
            for name, value in attributes:
                self.weights.add_attribute(
                    self.edges - 1 if entry is None else entry, name, value, error
                )

    def listing(self, name_rules: Iterable[NameRule] = ()) -> Listing:
        """Return the finished graph. If it has arcs, each undirected edge is listed both ways.

        `name_rules` are the rules of `labels.py` for the programs that write this format.
        """
        if not self._codes:
            raise self._file.error("it has no vertices")
        if self._labels and (unknown := [name for name in self._codes if name not in self._labels]):
            self.warnings.append(
                f"its edges name {quantity(len(unknown), 'vertex')} that it does not declare, such "
                f"as {shorten(unknown[0])}. They are kept, after the others"
            )
        ids = list({**self._labels, **self._codes})
        place = np.argsort(np.fromiter(map(self._codes.__getitem__, ids), np.int64, len(ids)))
        ends = np.frombuffer(self._ends, np.int32)
        src, dst = place[ends[0::2]], place[ends[1::2]]
        kinds = np.frombuffer(self._kinds, np.uint8)
        arcs = (kinds == _ARC) | (self.directed & (kinds == _DEFAULT))
        directed = bool(arcs.any()) if len(arcs) else self.directed
        back = [Batch(dst[~arcs], src[~arcs])] if directed else []
        if self.weights and directed:
            self.weights.select(np.append(np.arange(len(arcs)), np.flatnonzero(~arcs)))
            self.weights.copies = len(back[0])
        labels = Labels(ids, {LABEL: self._labels, **self._attributes})
        names, notes = choose_names(self._file, labels, name_rules)
        return Listing(
            iter([Batch(src, dst), *back]),
            vertices=len(ids),
            directed=None if self.direction_is_unknown else directed,
            first_id=0,
            names=arrow_names(names),
            zero_weights=self.zero_weights,
            notes=notes,
            warnings=self.warnings,
        )
