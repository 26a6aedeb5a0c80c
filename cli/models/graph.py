"""`generate` and `gnp`, with no kernel."""

from functools import cached_property

from edgerain.cli.jobs.job import Job
from edgerain.cli.jobs.population import Population
from edgerain.cli.models.base import Model
from edgerain.core.engine.arrivals import View
from edgerain.core.engine.blocks import cut_blocks
from edgerain.core.engine.plan import make_plan
from edgerain.core.models import forecast
from edgerain.core.models.graph.sampler import GraphSampler
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.batch import Sampler
from edgerain.core.weights.laws import LAWS


class GraphModel(Model):
    advice = "Give --fit to treat the weights as degrees, or --multi to keep repeats"

    def __init__(self, job: Job, people: Population) -> None:
        super().__init__(job, people)
        self.name = "gnp" if job.command == "gnp" else job.model
        rates, self._law = people.rates, LAWS[job.model]
        self._view = View(job.multi, job.times, 1.0 if job.until is None else float(job.until))
        self._final_edges = rates.over_pairs(self._final_degrees[0])
        self._refuse_endless_repeats(
            rates.sides[0].largest * (rates.sides[-1].largest / rates.total)
        )
        self.expected_edges = self._final_edges
        if job.multi or job.until is not None:
            self.expected_edges = rates.over_pairs(self.expected_degrees()[0])

    def source(self, mirrored: bool, threads: int) -> Sampler:
        blocks = cut_blocks(self.people.rates, self._law, self._final_degrees)
        del self._final_degrees  # makes room for the tables; it is worked out again if asked for
        plan = make_plan(self.people.rates, self._law, blocks, threads)
        return GraphSampler(plan, self.job.seed, self._view, mirrored)

    def expected_degrees(self) -> list[Floats]:
        rates, until = self.people.rates, self._view.until
        if self.job.multi:
            return [side.values * until for side in rates.sides]
        return self._final_degrees if until == 1 else rates.all_degrees(self._law, until)

    def edge_variance(self) -> float:
        rates = self.people.rates
        return self.expected_edges if self.job.multi else rates.over_pairs(self._variances[0])

    def isolated_vertices(self) -> float:
        rates = self.people.rates.scaled(self._view.until)
        return forecast.isolated_vertices(rates, self._law, self.job.multi)

    def degree_sum(self, side: int, runs: Ints, mean: float) -> tuple[float, float]:
        if self.job.multi:
            return super().degree_sum(side, runs, mean)
        rates = self.people.rates
        variance = rates.sides[side].select(runs).sum_over_vertices(self._variances[side][runs])
        if len(rates.sides) == 1:  # an edge inside the class counts twice, so four times here
            variance += forecast.variance_within(rates, runs, self._law, self._view.until)
        return mean, variance

    def losses(self) -> dict[str, float]:
        if self.job.p == 1:
            return {}
        rates, until = self.people.rates, self._view.until
        loops = 0.0 if self.job.multi else forecast.loop_arrivals(rates) * until
        repeats = max(rates.arrivals * until - loops - self.expected_edges, 0.0)
        return {
            "arrivals": rates.arrivals * until,
            "lost_to_loops": loops,
            "lost_to_repeats": repeats,
        }

    @cached_property
    def hub(self) -> forecast.Hub | None:
        if self.name == "gnp":
            return None
        hub = forecast.worst_hub(self.people.rates, self.expected_degrees())
        return hub._replace(weight=hub.weight * self._view.until)

    def table_bytes(self) -> float:
        return super().table_bytes() + self._block_bytes(self._final_edges)

    @cached_property
    def _final_degrees(self) -> list[Floats]:
        return self.people.rates.all_degrees(self._law)

    @cached_property
    def _variances(self) -> list[Floats]:
        rates, function = self.people.rates, forecast.variance_at_rate(self._law)
        return [rates.partner_sums(function, k, self._view.until) for k in range(len(rates.sides))]
