"""A model under one seed after another. What no seed has a say in is done once."""

from dataclasses import replace

from edgerain.core.models.drawing import Batching, Drawing
from edgerain.core.models.inputs import Inputs, shuffle_inputs
from edgerain.core.models.model import model_class
from edgerain.core.models.parameters import Parameters


class PreparedModel:
    def __init__(self, parameters: Parameters, prepared: Inputs, batching: Batching) -> None:
        self._parameters, self._prepared, self._batching = parameters, prepared, batching
        self.seed_decides_law = model_class(parameters).seed_decides_law(parameters, prepared)
        self._latest = self._build(parameters.seed)

    def drawing(self, seed: int) -> Drawing:
        """Threads may call this at once, and then at worst each builds its own."""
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
