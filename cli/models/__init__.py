"""A job with its weights in hand: what it will make, and the source that makes it.

Each model has one module, which is imported only when it is used.
"""

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.population import populate
from edgerain.cli.models.base import Model


def make_model(job: Job, with_names: bool = False) -> Model:
    people = populate(job, with_names)
    if job.command == "events":
        from edgerain.cli.models.events import EventsModel

        return EventsModel(job, people)
    if job.command == "hypergraph":
        from edgerain.cli.models.hypergraph import HypergraphModel

        return HypergraphModel(job, people)
    if job.communities is not None:
        from edgerain.cli.models.communities import CommunityModel

        return CommunityModel(job, people)
    if job.dimension is not None:
        from edgerain.cli.models.geometry import GeometryModel

        return GeometryModel(job, people)
    from edgerain.cli.models.graph import GraphModel

    return GraphModel(job, people)
