"""What the command prints once its work is done."""

import os

from edgerain.checking.verdict import Verdict
from edgerain.cli.terminal.report import Reporter, abbreviate, format_table, print_data
from edgerain.cli.terminal.verdicts import show_verdict
from edgerain.core.machine import format_size
from edgerain.core.values.wording import figure, quantity
from edgerain.formats.storage.manifest import Manifest, manifest_bytes
from edgerain.running.outcomes import (
    AlreadyMerged,
    Compiled,
    DryRun,
    Written,
    WrittenSeeds,
    WrittenWeights,
)

_NOUNS = {"graph": "edges", "events": "contacts", "hypergraph": "hyperedges"}


def show(outcome: object, reporter: Reporter, as_json: bool) -> int:
    """Print the outcome of any command, and return the exit status."""
    match outcome:
        case Verdict():
            return show_verdict(outcome, reporter.quiet, as_json)
        case Written():
            _summarise(outcome, reporter)
        case WrittenSeeds():
            _summarise_seeds(outcome, reporter)
        case DryRun() if not as_json:
            print_data((_describe_dry_run(outcome) + "\n").encode(errors="replace"))
        case WrittenWeights() if outcome.notes or outcome.is_file:
            vertices, mean = quantity(outcome.vertices, "vertex"), figure(outcome.mean)
            reporter.table(f"Wrote the weights of {vertices}, mean {mean}", outcome.notes)
        case Compiled():
            rows = [("size", format_size(outcome.size)), ("time", f"{reporter.elapsed:.1f} s")]
            reporter.table(f"Compiled {outcome.kernels} kernels into {outcome.folder}", rows)
    if as_json and isinstance(outcome, Written | AlreadyMerged | DryRun):
        print_data(manifest_bytes(outcome.manifest))
    return 0


def _summarise(written: Written, reporter: Reporter) -> None:
    title, manifest, size, notes = written
    noun, edges = _NOUNS[manifest["kind"]], manifest["edges"]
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
        share, mean = manifest["crossing_edges"] / (edges or 1), _crossing_share(manifest)
        crossing = f"{share:.1%} of edges cross them ({mean:.1%} expected{in_all})"
        rows.append(("communities", f"{manifest['communities']:,}; {crossing}"))
    rate = f"{abbreviate(edges / max(reporter.elapsed, 1e-9))} {noun}/s"
    rows += [("checksum", manifest["checksum"]), ("time", f"{reporter.elapsed:.1f} s, {rate}")]
    reporter.table(f"{title} ({manifest['format']}, {format_size(size)})", rows)


def _summarise_seeds(written: WrittenSeeds, reporter: Reporter) -> None:
    place, manifest, edges, size, notes = written
    spread = f"{min(edges):,} to {max(edges):,}, mean {figure(sum(edges) / len(edges))}"
    expected = f"{figure(manifest['expected_edges'])} expected{' in all' * ('shard' in manifest)}"
    rows = [
        *notes,
        ("vertices", f"{manifest['vertices']:,}"),
        (_NOUNS[manifest["kind"]], f"{spread} ({expected})"),
        ("time", f"{reporter.elapsed:.1f} s"),
    ]
    files = f"{quantity(len(edges), 'seed')} ({manifest['format']}, {format_size(size)})"
    reporter.table(f"Wrote {place} for {files}", rows)


def _describe_dry_run(run: DryRun) -> str:
    manifest, forecast = run.manifest, run.manifest["forecast"]
    edges = f"{figure(manifest['expected_edges'])} ± {figure(forecast['edge_deviation'])}"
    exact = run.exact_edges is not None and f"exactly {run.exact_edges:,}"
    rows = [
        *run.notes,
        ("vertices", f"{manifest['vertices']:,}"),
        (f"expected {_NOUNS[manifest['kind']]}", exact or f"{edges} (one standard deviation)"),
        ("isolated vertices", f"{figure(forecast['isolated_vertices'])} expected"),
    ]
    if "arrivals" in forecast:
        causes = {key: lost for key, lost in forecast.items() if key.startswith("lost_to_")}
        losses = [f"{figure(lost)} {key.replace('_', ' ')}" for key, lost in causes.items()]
        rows.append(("arrivals", f"{figure(forecast['arrivals'])}, with {' and '.join(losses)}"))
    if "communities" in manifest:
        crossing = f"{_crossing_share(manifest):.1%} of edges are expected to cross them"
        rows.append(("communities", f"{manifest['communities']:,}; {crossing}"))
    hub = forecast["hub"]
    if hub and hub["weight"]:
        short = 1 - hub["expected_degree"] / hub["weight"]
        verdict = "as fitted" if run.fitted else f"{max(short, 0):.1%} short"
        vertex, weight = hub["vertex"] + manifest["first_id"], figure(hub["weight"])
        degree = f"expected degree {figure(hub['expected_degree'])} ({verdict})"
        rows.append(("worst hub", f"vertex {vertex:,} has weight {weight} and {degree}"))
    memory = f"about {format_size(forecast['memory_bytes'])} with --threads {run.threads}"
    rows += [("size", _describe_size(run)), ("memory", memory)]
    return format_table("Dry run: nothing is written", rows)


def _describe_size(run: DryRun) -> str:
    request, forecast = run.request, run.manifest["forecast"]
    size = f"about {format_size(forecast['file_bytes'])} as {request.write_options.format}"
    if request.shard_count > 1:
        size += f", {format_size(forecast['file_bytes'] / request.shard_count)} a shard"
    in_all = forecast["file_bytes"] * (len(request.seeds) or 1)
    if request.seeds:
        size += f", {format_size(in_all)} for {quantity(len(request.seeds), 'seed')}"
    if (free := forecast["free_bytes"]) is not None:
        fits = "" if free > in_all else ", which is too little"
        size += f"; {os.path.dirname(request.output) or '.'} has {format_size(free)} free{fits}"
    return size


def _crossing_share(manifest: Manifest) -> float:
    """Return the share of the edges that is expected to join two communities."""
    return float(manifest["expected_crossing_edges"] / (manifest["expected_edges"] or 1))
