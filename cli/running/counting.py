"""The first pass of a job with an exact number of edges, which finds the last of them."""

from edgerain.cli.running.task import Task
from edgerain.cli.terminal.report import Advance, Reporter
from edgerain.core.values.batch import Window


def counted(task: Task, reporter: Reporter) -> Task:
    """The task itself, or else as it is after that pass on this machine."""
    if not task.drawing.must_count:
        return task
    if task.request.shards:
        reporter.note(
            "Counting the whole graph first, to find its last edge. To count once for all "
            "shards, save the manifest of a run with --format null --json, and replay that"
        )
    with reporter.progress("counting", task.model.expected_edges) as advance:
        return task.stopped_within([window_of(task, range(task.request.shard_count), advance)])


def window_of(task: Task, shards: range, advance: Advance) -> Window:
    return task.drawing.window(task.counted_shares.stripes_of(shards), advance)
