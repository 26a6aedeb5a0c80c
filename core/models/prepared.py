"""Drawing one model with many seeds, without repeating the work that all seeds share."""

from dataclasses import replace

from edgerain.core.models.drawing import Batching, Drawing
from edgerain.core.models.inputs import Inputs, shuffle_inputs
from edgerain.core.models.model import Model, model_class
from edgerain.core.models.parameters import Parameters


class PreparedModel:
    """A source of `Drawing`s for any seed. `prepared` are the inputs from `Model.prepare`.

    The model is built once if the seed decides only the edges. It is built for each seed if that
    also decides the order of the weights, the communities or the positions.
    """

    def __init__(
        self,
        parameters: Parameters,
        prepared: Inputs,
        batching: Batching,
        built: Model[Parameters] | None = None,
    ) -> None:
        """`built` is the model for the parameters' own seed, if the caller has it already."""
        self._parameters, self._prepared, self._batching = parameters, prepared, batching
        self.seed_decides_law = model_class(parameters).seed_decides_law(parameters, prepared)
        self._latest = (
            Drawing(built, batching, prepared.threads) if built else self._build(parameters.seed)
        )

    def drawing(self, seed: int) -> Drawing:
        """Return the drawing for a seed.

        Threads may call this at the same time. At worst, each then builds its own drawing.
        """
        latest = self._latest
        if seed == latest.model.parameters.seed:
            return latest
        if not self.seed_decides_law:
            return latest.with_seed(seed)
        self._latest = latest = self._build(seed)
        return latest

    def _build(self, seed: int) -> Drawing:
        parameters = replace(self._parameters, seed=seed)
        model = model_class(parameters)(parameters, shuffle_inputs(parameters, self._prepared))
        return Drawing(model, self._batching, self._prepared.threads)
