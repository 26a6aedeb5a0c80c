"""The first pass of a job with an exact number of edges, which finds the last of them."""

from collections.abc import Callable, Iterator
from contextlib import closing

from edgerain.cli.running.task import Task
from edgerain.cli.terminal.report import Advance, Reporter
from edgerain.core.engine.pipeline import run_stripes
from edgerain.core.values.arrays import Scratch
from edgerain.core.values.batch import Stoppable, Window


def counted(task: Task, reporter: Reporter) -> Task:
    """The task itself, or else as it is after that pass on this machine."""
    if not task.must_count:
        return task
    if task.request.shards:
        reporter.note(
            "Counting the whole graph first, to find its last edge. To count once for all "
            "shards, save the manifest of a run with --format null --json, and replay that"
        )
    with reporter.progress("counting", task.model.expected_edges) as advance:
        return task.stopped_within([window_of(task, range(task.request.shard_count), advance)])


def window_of(task: Task, shards: range, advance: Advance) -> Window:
    sampler, found = task.counted_shares.sampler, []
    assert isinstance(sampler, Stoppable)

    def produce(stripe: int, work: Scratch, take_space: Callable[[], Scratch]) -> Iterator[Window]:
        take_space()
        yield sampler.window(stripe, work)

    stripes = task.counted_shares.stripes_of(shards)
    with closing(run_stripes(stripes, produce, task.threads)) as windows:
        for window in windows:
            found.append(window)
            advance(window.edges)
    return Window.of(found)
