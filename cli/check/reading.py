"""A graph's file, or the files of its dataset, read into a census."""

import math
import os
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from edgerain.cli.check.form import Counted
from edgerain.cli.terminal.report import Reporter
from edgerain.core.checking.census import FALLING, RISING, Census
from edgerain.core.engine.pipeline import read_ahead
from edgerain.core.values.batch import Batch, Hyperedges
from edgerain.core.values.errors import InputError
from edgerain.core.values.shape import EVENTS, HYPERGRAPH, Shape
from edgerain.formats.graphs import FORMATS, format_with_extension
from edgerain.formats.listings import Hints, Listing, Unsupported, list_file
from edgerain.formats.storage.folders import dataset_files
from edgerain.formats.storage.manifest import Manifest
from edgerain.formats.storage.resources import require_memory
from edgerain.formats.tables.binary import is_npy, is_parquet
from edgerain.formats.text.input_file import InputFile, open_input

_BYTES_A_VERTEX = 40
_KEPT_ENTRIES = 20_000


@dataclass
class GraphFiles:
    path: str
    format: str | None
    shape: Shape  # with no vertices if they are not known
    first_id: int
    both_directions: bool
    manifest: Manifest | None
    claimed_vertices: int | None = None
    claimed_edges: int | None = None
    kept: list[Batch | Hyperedges] | None = field(default_factory=list)  # while few, for a drawing

    def count(self, reporter: Reporter) -> Counted | str:
        """The census, or else why the file cannot be read to its end."""
        if self.format is not None and (self.format not in FORMATS or self.format == "null"):
            raise InputError(f"{self.format} is not a format that can be read. See --help")
        if self.manifest and "shard" in self.manifest and self.format in ("metis", "parhip"):
            raise InputError(f"{self.path} is one shard, which cannot be read alone. Merge first")
        census, listings = None, read_ahead(self._listings())
        with reporter.progress(
            "reading", self.manifest["entries"] if self.manifest else 0
        ) as advance:
            while True:
                try:
                    listing, batch = next(listings)
                except StopIteration:
                    break
                except Unsupported:
                    raise
                except InputError as error:
                    return str(error)
                census = census or self._begin(listing)
                if batch is not None:
                    before = census.listed.entries
                    census.add(batch)
                    advance(census.listed.entries - before)
                    small = self.kept is not None and census.listed.entries <= _KEPT_ENTRIES
                    self.kept = [*(self.kept or []), batch] if small else None
        assert census is not None
        mirrored = listing.mirrored or self.both_directions
        if not self.manifest and not self.shape.directed and not census.asymmetry:
            mirrored |= bool(census.counts[RISING] and census.counts[FALLING])  # as other tools do
        shape = replace(self.shape, vertices=census.vertices)
        return Counted(census, shape, mirrored, self.first_id, self.manifest is not None)

    def _listings(self) -> Iterator[tuple[Listing, Batch | Hyperedges | None]]:
        shape = self.shape
        paths = dataset_files(self.path) if os.path.isdir(self.path) else [self.path]
        for path in paths:
            with open_input(path, hashed=False) as file:
                name = self.format or _format_of(file)
                if (fixed := FORMATS[name].fixed_first_id) is not None:
                    self.first_id = fixed
                kinds = shape.kind == HYPERGRAPH, shape.first_side is not None
                hints = Hints(self.first_id, shape.time_columns, *kinds, self.manifest is not None)
                listing = list_file(file, name, hints)
                yield listing, None
                yield from ((listing, batch) for batch in listing.batches)
            self.claimed_vertices = listing.vertices
            if listing.edges is not None:
                self.claimed_edges = (self.claimed_edges or 0) + listing.edges

    def _begin(self, listing: Listing) -> Census:
        shape, job = self.shape, self.manifest["job"] if self.manifest else {}
        if not self.manifest:
            shape = self.shape = replace(
                shape,
                vertices=listing.vertices or shape.vertices,
                directed=shape.directed or (bool(listing.directed) and not shape.vertices),
                first_side=listing.first_side or shape.first_side,
                kind=HYPERGRAPH if listing.hyperedges else shape.kind,
            )
        factors = [job.get(key, 1) for key in ("duration", "ticks", "until")]
        latest = float(math.prod(each for each in factors if isinstance(each, int | float)))
        reserve = partial(_reserve, self.path)
        return Census(
            shape.vertices or None, shape.first_side, shape.kind == EVENTS, latest, reserve
        )


def _reserve(path: str, vertices: int) -> None:
    require_memory(_BYTES_A_VERTEX * vertices, f"counting the degrees of the ids in {path}")


def _format_of(file: InputFile) -> str:
    by_content = "parquet" if is_parquet(file) else "npy" if is_npy(file) else None
    return by_content or format_with_extension(file.extension) or "edgelist"
