"""The counting pass of a job with an exact number of edges, which finds the last of them."""

from edgerain.core.values.batch import Window
from edgerain.core.values.mentions import either, option
from edgerain.progress import Advance, Progress
from edgerain.running.task import Task


def after_counting_pass(task: Task, progress: Progress) -> Task:
    """Run the counting pass here if it is needed, and return a task that stops at the last edge."""
    if not task.drawing.must_count:
        return task
    if task.request.shards:
        progress.note(
            "Counting the whole graph first, to find its last edge. To count once for all "
            "shards, save the manifest of a run with "
            f"{either('--format null --json', option('format', 'null'))}, and replay that"
        )
    with progress.stage("counting", task.model.expected_edges) as advance:
        return task.stopped_within([window_of(task, range(task.request.shard_count), advance)])


def window_of(task: Task, shards: range, advance: Advance) -> Window:
    """Count the edges of these shards, and return those that arrive near the last edge's time.

    The result also has the number of earlier edges, so the results of all shards together show
    which edge is the last.
    """
    return task.drawing.window(task.counting_shares.stripes_of(shards), advance)
