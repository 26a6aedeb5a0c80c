"""The public functions that work on graphs which have been written: check, merge and replay."""

from collections.abc import Mapping
from typing import Unpack

from edgerain import commands
from edgerain.checking.verdict import Verdict, spelled
from edgerain.core.checking.findings import Finding
from edgerain.core.values.mentions import for_python
from edgerain.documenting import lists_keywords
from edgerain.formats.storage.manifest import Manifest
from edgerain.hosting import HostProgress, ProgressCallback
from edgerain.jobs.keywords import refuse_unknown
from edgerain.option_kinds import as_path
from edgerain.options import CheckOptions, MergeOptions, Path, ReplayOptions, declared_in
from edgerain.writing import as_plain_data

__all__ = ["Finding", "Verdict", "check", "merge", "replay"]


@lists_keywords(CheckOptions)
def check(
    graph: Path, *, progress: ProgressCallback | None = None, **options: Unpack[CheckOptions]
) -> Verdict:
    """Test whether a graph's file is valid, matches its manifest, and fits its law.

    The file is read once, with memory for its vertices only. A graph that follows its law fails
    with a probability below 1e-6.

    Args:
        graph: The file or the dataset folder. Its manifest, if it has one, gives the law.
        progress: A function that is called with the edges read so far and their expected number.
        **options: The options of `edgerain check`. If the graph was drawn from arrays or from a
            graph in memory, give those again under their own keywords, such as `weights`.
            Without them the law is not tested.

    Returns:
        The verdict. A graph that fails raises nothing: look at `passed`.

    Raises:
        InputError: The file is missing, an option cannot apply, or the values given are not those
            whose hash the manifest records.

    Examples:
        >>> degrees = [3, 2, 2, 1] * 50
        >>> _ = edgerain.Model(degrees).write("g.txt")
        >>> verdict = edgerain.check("g.txt", weights=degrees, strict=True)
        >>> verdict.passed, [finding.test for finding in verdict.findings]
        (True, ['form', 'manifest', 'edge count', 'degrees', 'pairs'])
    """
    refuse_unknown(options, declared_in(CheckOptions))
    given = {**options, "graph": as_path(graph, "`graph`")}
    return spelled(commands.check(given, HostProgress(progress)), for_python)


@lists_keywords(MergeOptions)
def merge(
    output: Path, *, progress: ProgressCallback | None = None, **options: Unpack[MergeOptions]
) -> Manifest:
    """Verify the shards of a graph, join them into one file, and remove the parts.

    Args:
        output: The name that was given to `write` for each of the shards.
        progress: A function that is called with the bytes merged so far and their total.
        **options: The options of `edgerain merge`.

    Returns:
        The manifest of the whole graph.

    Raises:
        InputError: No shard has been written under this name.
        RunError: A shard is missing or damaged, or is of another graph. The message says which.

    Examples:
        >>> model = edgerain.Model.gnp(1000, 0.01)
        >>> for index in range(4):
        ...     _ = model.write("g.txt", shard=(index, 4))
        >>> edgerain.merge("g.txt")["checksum"] == model.sample().checksum
        True
    """
    refuse_unknown(options, declared_in(MergeOptions))
    given = {**options, "out": as_path(output, "`output`")}
    return as_plain_data(commands.merge(given, HostProgress(progress)).manifest)


@lists_keywords(ReplayOptions)
def replay(
    manifest: Path | Mapping[str, object],
    output: Path | None = None,
    *,
    progress: ProgressCallback | None = None,
    **options: Unpack[ReplayOptions],
) -> Manifest:
    """Write a recorded graph again, in any format, and confirm its checksum.

    Args:
        manifest: A manifest's file, a graph that has one, or the dictionary that `write` returned.
        output: The new file. Without one, the graph is only drawn to confirm its checksum.
        progress: A function that is called with the edges drawn so far and their expected number.
        **options: The options of `edgerain replay`. Give an input that has moved, or that was in
            memory, under its own keyword, such as `weights`.

    Returns:
        The manifest of the new file.

    Raises:
        InputError: The manifest is damaged, or an input is missing or has changed.
        RunError: The graph has another checksum than the manifest's, so nothing was kept.

    Examples:
        >>> first = edgerain.Model.gnp(1000, 0.01).write("g.txt", seed=5)
        >>> edgerain.replay("g.txt.json", "again.mtx")["checksum"] == first["checksum"]
        True
    """
    refuse_unknown(options, declared_in(ReplayOptions))
    source = manifest if isinstance(manifest, Mapping) else as_path(manifest, "`manifest`")
    given = {**options, "manifest": source, "output": output}
    if output is None and not options.get("dry_run"):
        given["format"] = "null"
    return as_plain_data(commands.replay(given, HostProgress(progress)).manifest)
