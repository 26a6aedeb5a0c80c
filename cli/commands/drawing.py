"""What the commands that draw a graph all do. The engine is imported only once a job is sound."""

from edgerain.cli.commands.parsing import Given, parse_request, parse_settings
from edgerain.cli.jobs.job import Job
from edgerain.cli.running.startup import start_engine
from edgerain.cli.terminal.report import Reporter


def draw_graph(command: str, given: Given) -> None:
    reporter = Reporter(bool(given["quiet"]))
    job = Job.of({"command": command, **parse_settings(given)}, parse_request(given, reporter))
    start_engine(reporter)
    from edgerain.cli.running.seeds import make_graphs
    from edgerain.cli.running.whole import make_graph
    from edgerain.core.numerics.slices import using_threads

    with using_threads(job.request.cpus):
        (make_graphs if job.request.seeds else make_graph)(job, reporter)
