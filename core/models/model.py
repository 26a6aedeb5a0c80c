"""The base of every model: all that the rest of the program may ask of one.

It assumes nothing about how edges are distributed. Models that decide each pair of vertices
independently share more, in `independent.py`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from copy import copy
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, Generic, Self, TypeVar

import numpy as np

from edgerain.core.models.forecast import Forecast, mean_digits
from edgerain.core.models.inputs import Inputs, is_shuffled, paired
from edgerain.core.models.parameters import Parameters, WeightedParameters
from edgerain.core.values.arrays import Floats, Ints, Numbers
from edgerain.core.values.batch import Sampler
from edgerain.core.values.errors import InputError
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights
from edgerain.core.weights.shuffle import shuffled_rows

if TYPE_CHECKING:
    from edgerain.core.checking.law import LawTests

Own = TypeVar("Own", bound=Parameters, covariant=True)


class Model(ABC, Generic[Own]):
    """A probability distribution over graphs, made from its parameters and inputs.

    A model computes expectations, and only its sampler draws edges. A subclass sets `name` and
    `expected_edges`, and defines the abstract methods. All ids here are those that the sampler
    draws, before any scrambling.
    """

    name: str  # the manifest's key `model`
    expected_edges: float
    draws_in_pieces = False  # true if the sampler is `Divisible`
    # The number of edges at which a counting pass must stop the sampler, which is then `Stoppable`.
    # It stays None where the sampler draws an exact number of edges without that pass.
    exact_edges: int | None = None

    @staticmethod
    def prepare(parameters: Parameters, inputs: Inputs) -> Inputs:
        """Return the inputs after all the work on them that does not depend on the seed.

        By default, any weights are copied and rescaled as the parameters ask.
        """
        if not isinstance(parameters, WeightedParameters):
            return inputs
        return inputs._replace(sides=paired(parameters, inputs.sides).sides)

    @staticmethod
    def seed_decides_law(parameters: Parameters, inputs: Inputs) -> bool:
        """Return whether the model must be built again for each seed.

        That is so where the seed decides more than the edges: the order of the weights, or the
        vertices' communities or positions.
        """
        return is_shuffled(parameters) or (inputs.communities > 0 and inputs.labels is None)

    def __init__(self, parameters: Own, inputs: Inputs) -> None:
        """Build the model from inputs that have been through `prepare` and `shuffle_inputs`.

        The weights give the number of vertices. If there are none, `parameters.shape` gives it.
        """
        self.parameters, self.shape = parameters, parameters.shape
        self.copies = (isinstance(parameters, WeightedParameters) and parameters.copies) or 1
        if inputs.sides:
            sides = Rates(inputs.sides, self.shape.directed)
            first_side = inputs.sides[0].vertices if sides.bipartite else None
            self.shape = replace(self.shape, vertices=sides.vertices, first_side=first_side)

    def with_seed(self, seed: int) -> Self:
        """Return this model with another seed. This is valid only if not `seed_decides_law`."""
        other = copy(self)
        other.parameters = replace(self.parameters, seed=seed)
        return other

    @abstractmethod
    def sampler(self, mirrored: bool, threads: int) -> Sampler:
        """Return a sampler for the model's seed, using up to `threads` threads to set it up.

        If `mirrored`, the sampler lists each undirected edge at both of its ends.
        """

    @abstractmethod
    def table_bytes(self) -> float:
        """Return about how many bytes the model and its sampler hold, not counting drawn edges."""

    @abstractmethod
    def batch_entries(self) -> float:
        """Return about the most edges that the sampler yields at once, for a budget of memory.

        An edge that is listed at both ends counts twice. A sampler that `draws_in_pieces` may yield
        fewer.
        """

    @abstractmethod
    def forecast(self) -> Forecast:
        """Return what a dry run reports of the graph, without drawing it."""

    @abstractmethod
    def law_tests(self) -> LawTests:
        """Return new statistical tests, with which `check` judges one graph against this model."""

    @abstractmethod
    def degree_runs(self) -> list[Weights]:
        """Return the expected degrees in order of id, with equal neighbours stored as one value.

        A directed graph has two lists, of out-degrees and then in-degrees, and a bipartite graph
        has one for each set of vertices. A loop counts twice. Plots and estimates of size use the
        result, so a quick approximation will do if `vertex_degrees` is overridden.
        """

    def vertex_degrees(self) -> list[Floats]:
        """Return the expected degree of every vertex, as one array for each of `degree_runs`.

        The expectation is conditional on all that the seed decides before the edges, such as
        positions.
        """
        return [side.expanded() for side in self.degree_runs()]

    def chances(self, members: Ints) -> Floats:
        """Return the probabilities of some edges. Each column of `members` has one edge's ids.

        Raises:
            InputError: The model has no formula for these probabilities.
        """
        raise InputError(
            f"the {self.name} model has no formula for the probability of an edge. Estimate it "
            "by counting the edge in the graphs of many seeds"
        )

    @property
    def expected_ids(self) -> float:
        """The expected number of ids in all edges together, with each edge listed once."""
        return 2 * self.expected_edges

    def mean_digits(self, first_id: int) -> float:
        """Return the mean number of decimal digits in a written id, if ids start at `first_id`.

        Unless ids are scrambled this calls `degree_runs`, so a model must override it if that
        result may not fit in memory.
        """
        if self.shape.scrambled:  # Every id of a side is then equally likely.
            degrees = [Weights.of([1 / size], [size]) for size in self._side_sizes()]
        else:
            degrees = self.degree_runs()
        return mean_digits(degrees, self.shape.first_side, first_id)

    def facts(self) -> dict[str, object]:
        """Return the model's own keys for the manifest."""
        return {}

    def notes(self) -> list[tuple[str, str]]:
        """Return the model's own rows for the summary, each as a label and a text."""
        return []

    def warnings(self, holds_repeats: bool = True) -> list[str]:
        """Return a message for each way in which the graph will differ from what was asked for.

        If `holds_repeats` is false, the output's format cannot hold a multigraph, so no message
        advises `multi`.
        """
        return []

    def weights_at(self, ids: Ints) -> dict[str, Floats]:
        """Return the columns `weight` and `in_weight` for these ids, if the model has them."""
        return {}

    def vertex_columns(self) -> dict[str, Numbers]:
        """Return the model's columns in the table of vertices, other than its weights.

        With the option `copies`, the columns cover one copy of the graph.
        """
        return {}

    def input_rows(self) -> Ints | None:
        """Return each vertex's row in the input, or None if the vertices are in the input's order.

        With the option `copies`, the result covers one copy of the graph.
        """
        if not is_shuffled(self.parameters):
            return None
        # The shuffle depends on the sizes of the sides, and not on their weights.
        sides = tuple(Weights.of([1], [size // self.copies]) for size in self._side_sizes())
        return shuffled_rows(Rates(sides, self.shape.directed), self.parameters.seed)

    def split_ids(self, ids: Ints) -> tuple[Ints, Ints]:
        """Return each vertex's index within one copy of the graph, and the number of its copy.

        The option `copies` repeats every vertex. By default the copies of a vertex have consecutive
        ids.
        """
        return np.divmod(ids, self.copies)

    def join_ids(self, places: Ints, copies: Ints) -> Ints:
        """Return the ids of the vertices that have these indexes within these copies of the graph.

        This reverses `split_ids`.
        """
        return places * self.copies + copies

    def _side_sizes(self) -> list[int]:
        vertices, first = self.shape.vertices, self.shape.first_side
        return [first, vertices - first] if first else [vertices] * (1 + self.shape.directed)


def model_class(parameters: Parameters) -> type[Model[Parameters]]:
    """Return the class of the model that these parameters describe.

    It is the `MODEL` of the module `parameters.model_module`, in the parameters' own package. That
    module is imported here, so that a job pays for importing only the model that it uses.
    """
    package = type(parameters).__module__.rpartition(".")[0]
    found: type[Model[Parameters]] = import_module(f"{package}.{parameters.model_module}").MODEL
    return found
