"""The base of the models in which every pair of vertices is decided independently."""

from edgerain.core.models.model import Model, Own


class IndependentPairs(Model[Own]):
    """A model in which each pair has a rate, and its edges do not depend on any other pair's."""
