"""Random graphs with given expected degrees: exact, streaming and reproducible.

    graph = edgerain.generate([4, 1, 6, 7, 2], model="grg", seed=1)
    null = edgerain.Model(degrees, model="grg", fit=True)
    twins = [null.sample(seed=seed) for seed in range(1000)]

The names in `__all__` are the interface. Each is loaded at its first use, since most need Numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from edgerain.core import VERSION
from edgerain.core.values.errors import EdgerainError, InputError, ShortfallWarning

if TYPE_CHECKING:
    from edgerain.distributions import (
        Distribution,
        constant,
        exponential,
        histogram,
        lognormal,
        powerlaw,
        uniform,
    )
    from edgerain.graphs import Edges, Graph
    from edgerain.hypergraphs import Hyperedges, Hypergraph
    from edgerain.models import HypergraphModel, Model
    from edgerain.shortcuts import events, generate, gnm, gnp, hypergraph

__version__ = VERSION
# fmt: off
__all__ = [
    "Distribution", "EdgerainError", "Edges", "Graph", "Hyperedges", "Hypergraph",
    "HypergraphModel", "InputError", "Model", "ShortfallWarning", "constant", "events",
    "exponential", "generate", "gnm", "gnp", "histogram", "hypergraph", "lognormal", "powerlaw",
    "uniform",
]
# fmt: on

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        for module in ("distributions", "graphs", "hypergraphs", "models", "shortcuts"):
            if name in __all__ and name in vars(loaded := import_module(f"{__name__}.{module}")):
                return globals().setdefault(name, getattr(loaded, name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
