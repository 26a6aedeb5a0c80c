"""Running all shards on a Dask cluster. Tasks carry a job and return counts, never edges."""

import contextlib
import importlib.util
import logging
import os
import pickle
import queue
import threading
import uuid
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial, reduce
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from edgerain.core import VERSION
from edgerain.core.values.batch import Tally, Window
from edgerain.core.values.errors import EdgerainError, InputError, RunError
from edgerain.core.values.mentions import either, option
from edgerain.formats.graphs.common.sink import Sink
from edgerain.formats.storage import places
from edgerain.formats.storage.manifest import Manifest, confirm_replay, tally_of
from edgerain.formats.storage.output import Output, absolute, folder_in_the_way, is_stream
from edgerain.formats.storage.parts import as_ranges, first_difference, parts_folder
from edgerain.formats.storage.publishing import publish
from edgerain.hosting import engine
from edgerain.jobs.job import Job
from edgerain.jobs.request import GIVE_A_FILE, Request
from edgerain.progress import Advance, Progress
from edgerain.running import budget
from edgerain.running.counting import window_of
from edgerain.running.merge import merge
from edgerain.running.outcomes import Written, wrote
from edgerain.running.shards import finish_shard, make_parts_folder
from edgerain.running.task import LoadedModel, Task

if TYPE_CHECKING:
    from distributed import Client, Future

_RETRIES = 2
_CONNECT_SECONDS = 4
_LOOK_SECONDS = 2.0  # After this much silence, the workers are counted.
_LOCAL_RESTART_LOOKS = 60
_planning = threading.Lock()
_last_task: dict[str, Task] = {}
# The workers in this process that have finished a shard, each with the topic of that run.
_proven: set[tuple[str, str]] = set()
# News is a shard that has ended, or a shard's index and the new worker that has begun it.
_News: TypeAlias = "Future | tuple[int, str]"

Result = TypeVar("Result", Tally, Window)
_Work: TypeAlias = Callable[[Task, int, Advance], Result]


def refuse_unless_ready(job: Job) -> None:
    """Raise an InputError if Dask is missing, or if its workers could not reach the job's files."""
    request = job.request
    if importlib.util.find_spec("distributed") is None:
        raise InputError(
            f"{option('scheduler')} needs Dask, which is the extra edgerain[cluster]. "
            "Install it with: pip install distributed"
        )
    is_piped = any(path == "/dev/stdin" or is_stream(path) for path in job.files.values())
    if is_piped and not job.by_value:
        raise InputError("workers cannot read standard input or a pipe. Put the input in a file")
    if not request.in_parts and request.output != os.devnull and not request.dry_run:
        raise InputError(
            f"{option('shards')} needs a file that all workers can write beside. {GIVE_A_FILE}"
        )
    if request.in_parts and places.is_folder(request.output):
        raise folder_in_the_way(request.output)


def run_on_cluster(task: Task, tables: list[Output], progress: Progress) -> Written:
    """Draw all of the task's shards on Dask, publish the `tables`, and merge the parts."""
    request = task.request
    if request.in_parts:
        has_begun = places.exists(parts_folder(request.output))
        budget.refuse_what_cannot_fit(task, 0.0 if has_begun else 2.0)  # Parts and result.
    is_local = request.scheduler == "local"
    job = task.job.without_values()
    job = job.with_files({name: absolute(path) for name, path in job.files.items()})
    # The cluster's own threads are the parallelism, unless the user asks for more in each task.
    threads = 1 if is_local else request.threads or 1
    own = replace(request, output=absolute(request.output), threads=threads, seeds=())
    job = replace(job, request=own)
    with _client(request) as client:
        if not is_local:
            _refuse_cluster_without_edgerain(client)
        if request.in_parts:
            make_parts_folder(request.output)
        if task.drawing.must_count:
            task = task.stopped_within(_gather(client, _count_shard, job, task, progress))
        tallies = _gather(client, _draw_shard, replace(job, stop=task.job.stop), task, progress)
    for table in tables:
        publish(table)
    if request.in_parts:
        return merge(request.output, False, not request.manifest, progress, request.shard_count)
    manifest = task.manifest(reduce(Tally.plus, tallies))
    if request.replays:
        confirm_replay(request.replays, manifest)
    return Written(wrote(request.output), manifest, 0)


def run_shard(
    work: _Work[Result], job: Job, planned: Manifest, inputs: bytes | None, index: int, topic: str
) -> Result:
    """Count or draw one shard on a worker. This may be run twice, or be killed at any point.

    Args:
        work: The function that counts or draws the shard.
        job: The job, whose files the worker reads for itself.
        planned: The manifest as the client has it, with which the worker's own must agree.
        inputs: The pickled `LoadedModel`, if some input has no file.
        index: The number of the shard.
        topic: The channel on which the client hears that a new worker has begun.
    """
    from distributed import get_worker

    worker = get_worker()

    def give_up_if_retired(_: float) -> None:
        """Stop if this worker is retiring, because the shard has gone to another worker."""
        if worker.status.name in ("closing", "closed"):
            raise InterruptedError(f"{worker.id} has retired")

    if (worker.id, topic) not in _proven:
        worker.log_event(topic, [index, worker.id])
    with engine():
        result = work(_agreed_task(job, planned, inputs), index, give_up_if_retired)
    _proven.add((worker.id, topic))
    return result


def _agreed_task(job: Job, planned: Manifest, inputs: bytes | None) -> Task:
    """Return the worker's task, after confirming that it plans the same graph as the client."""
    with _planning:
        task = _planned_task(job, planned, inputs)
        difference = first_difference(task.manifest(Tally()), planned)
    if difference:
        raise InputError(
            f"a worker would draw another graph, with another {difference}. It has edgerain "
            f"{VERSION}; give every worker the same version and the same input files"
        )
    return task


def _count_shard(task: Task, index: int, advance: Advance) -> Window:
    return window_of(task, range(index, index + 1), advance)


def _draw_shard(task: Task, index: int, advance: Advance) -> Tally:
    if task.request.in_parts:
        return tally_of(finish_shard(task, index, advance, Progress())[0].record)
    with Output(os.devnull) as nowhere:
        stripes = task.stripes_of(range(index, index + 1))
        return task.write_body(Sink(task.writer, nowhere), stripes, advance)


def _planned_task(job: Job, planned: Manifest, inputs: bytes | None) -> Task:
    """Return the job's task. A worker plans once, and again only if an input has changed."""
    if (key := repr((job, planned))) not in _last_task:
        _last_task.clear()
        loaded: LoadedModel | None = pickle.loads(inputs) if inputs else None
        _last_task[key] = Task(job, loaded=loaded)
    return _last_task[key]


def _gather(
    client: "Client", work: _Work[Result], job: Job, task: Task, progress: Progress
) -> list[Result]:
    """Submit `work` for every shard, and return the results in the order in which they end."""
    planned, action = task.manifest(Tally()), "counting" if task.drawing.must_count else "drawing"
    news: queue.SimpleQueue[_News] = queue.SimpleQueue()
    topic = f"edgerain-{uuid.uuid4().hex}"
    client.subscribe_topic(topic, lambda event: news.put(tuple(event[1])))
    # As the result of a task, the inputs reach each worker once, and come back if a worker is lost.
    inputs = task.for_workers and client.submit(bytes, pickle.dumps(task.for_workers))
    submit = partial(
        client.submit, run_shard, work, job, planned, inputs, pure=False, retries=_RETRIES
    )
    shards = {submit(index, topic): index for index in range(job.request.shard_count)}
    for future in shards:
        future.add_done_callback(news.put)
    results: list[Result] = []
    failures: dict[int, str] = {}
    fresh_workers = defaultdict(set)
    with progress.stage(action, planned["expected_edges"]) as advance:
        while len(results) + len(failures) < len(shards):
            if isinstance(item := _next_news(news, client, job.request, progress), tuple):
                index, worker = item
                fresh_workers[index].add(worker)
                _stop_if_endless(index, len(fresh_workers[index]) - 1)
                continue
            try:
                results.append(item.result())
                advance(results[-1].edges)
            except EdgerainError:
                raise
            except BaseException as error:  # A cancelled future's error is not an Exception.
                failures[shards[item]] = f"{type(error).__name__}: {str(error)[:200]}"
            item.release()  # Otherwise a lost worker's results would be made again.
    if failures:
        raise RunError(
            f"{'shard' if len(failures) == 1 else 'shards'} {as_ranges(sorted(failures))} failed "
            f"({next(iter(failures.values()))}). See that every worker has edgerain and enough "
            "memory, and run the same command again to do only what is missing"
        )
    return results


def _next_news(
    news: "queue.SimpleQueue[_News]", client: "Client", request: Request, progress: Progress
) -> _News:
    """Wait until a shard ends or a new worker begins one.

    A cluster's workers may wait in a batch queue for hours, but local ones come back at once or
    never, so only the wait for those has a limit.
    """
    looks_without_workers = 0
    while True:
        with contextlib.suppress(queue.Empty):
            return news.get(timeout=_LOOK_SECONDS)
        looks_without_workers = 0 if client.nthreads() else looks_without_workers + 1
        if request.scheduler != "local":
            if looks_without_workers == 1:
                progress.note(f"Waiting for workers to join {request.scheduler}...")
        elif looks_without_workers == _LOCAL_RESTART_LOOKS:
            raise RunError(
                "every local worker has ended, and none could be started again. See that there "
                "is enough memory, and run the same command again to do only what is missing"
            )


def _stop_if_endless(index: int, lost_workers: int) -> None:
    """Raise a RunError if a shard outlasts worker after worker, which Dask would retry for ever."""
    if lost_workers > _RETRIES:
        raise RunError(
            f"shard {index} was the first task of {lost_workers} workers, and none lived to finish "
            f"it. Give workers enough memory and a longer {either('--lifetime', 'lifetime')} in "
            f"Dask, or use more {option('shards')}"
        )


def _refuse_cluster_without_edgerain(client: "Client") -> None:
    # Defined here so that it is sent whole, and needs no import of ours.
    def has_edgerain() -> bool:
        import importlib.util

        return importlib.util.find_spec("edgerain") is not None

    machines = {"the scheduler": client.run_on_scheduler(has_edgerain)}
    machines |= {
        f"the worker {address}": has
        for address, has in client.run(has_edgerain, on_error="ignore").items()
    }
    if lacking := [place for place, has in machines.items() if not has]:
        raise RunError(
            f"edgerain is not installed for {lacking[0]}. The scheduler and every worker need it"
        )


@contextlib.contextmanager
def _client(request: Request) -> Iterator["Client"]:
    import dask
    from distributed import Client, LocalCluster

    with contextlib.ExitStack() as stack:
        stack.enter_context(dask.config.set({"distributed.worker.profile.enabled": False}))
        logger = logging.getLogger("distributed")
        stack.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.CRITICAL)
        address: str | LocalCluster = request.scheduler or "local"
        if address == "local":
            folder = stack.enter_context(places.temporary_folder("dask"))
            stack.enter_context(dask.config.set({"temporary-directory": folder}))
            address = LocalCluster(
                n_workers=min(request.cpus, request.shard_count),
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address=None,
                # With no dashboard it still serves a health page, by default on every interface.
                scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
                memory_limit=None,
                silence_logs=logging.CRITICAL,
            )
            stack.enter_context(address)
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise RunError(
                f"cannot reach a Dask scheduler at {request.scheduler} ({error}). Give its address "
                "as tcp://HOST:PORT, or 'local' to start one"
            ) from error
        try:
            yield stack.enter_context(client)
        except OSError as error:
            raise RunError(f"lost the Dask scheduler at {request.scheduler} ({error})") from error
