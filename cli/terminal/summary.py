"""The closing summary of anything that wrote a graph."""

import contextlib
import os
import sys
from typing import NamedTuple

from edgerain.cli.terminal.report import Reporter, abbreviate
from edgerain.core.machine import format_size
from edgerain.core.values.errors import PipeClosed
from edgerain.core.values.wording import figure
from edgerain.formats.storage.manifest import Manifest, manifest_bytes
from edgerain.formats.storage.output import Output

NOUNS = {"graph": "edges", "events": "contacts", "hypergraph": "hyperedges"}


class Outcome(NamedTuple):
    title: str
    manifest: Manifest
    size: int


def wrote(path: str) -> str:
    return "Wrote " + {"-": "standard output", os.devnull: "nothing"}.get(path, path)


def print_data(data: bytes) -> None:
    """A reader that leaves early changes no exit status."""
    sys.stdout.flush()
    with Output("-") as output, contextlib.suppress(PipeClosed):
        output.write(data)


def summarise(
    reporter: Reporter, outcome: Outcome, notes: list[tuple[str, str]], json: bool
) -> None:
    title, manifest, size = outcome
    noun, edges = NOUNS[manifest["kind"]], manifest["edges"]
    kinds = [manifest["model"], "directed" if manifest["directed"] else "undirected"]
    kinds += ["loops and repeats kept"] if manifest["multi"] else []
    kinds += ["ids scrambled"] if manifest.get("scrambled") else []
    kinds.append(f"seed {manifest['seed']}")
    vertices = f"{manifest['vertices']:,}"
    if side := manifest["first_side"]:
        kinds[1], vertices = "bipartite", f"{vertices} ({side:,} + {manifest['vertices'] - side:,})"
    in_all, verb = (
        " in all" * ("shard" in manifest),
        "exactly" if "stop" in manifest else "expected",
    )
    expected = f"{figure(manifest['expected_edges'])} {verb}{in_all}"
    rows = [*notes, ("model", ", ".join(kinds)), ("vertices", vertices)]
    rows.append((noun, f"{edges:,} ({expected})"))
    if "communities" in manifest:
        share, mean = manifest["crossing_edges"] / (edges or 1), expected_crossing_share(manifest)
        crossing = f"{share:.1%} of edges cross them ({mean:.1%} expected{in_all})"
        rows.append(("communities", f"{manifest['communities']:,}; {crossing}"))
    rate = f"{abbreviate(edges / max(reporter.elapsed, 1e-9))} {noun}/s"
    rows += [("checksum", manifest["checksum"]), ("time", f"{reporter.elapsed:.1f} s, {rate}")]
    reporter.table(f"{title} ({manifest['format']}, {format_size(size)})", rows)
    if json:
        print_data(manifest_bytes(manifest))


def expected_crossing_share(manifest: Manifest) -> float:
    return float(manifest["expected_crossing_edges"] / (manifest["expected_edges"] or 1))
