"""Random graphs with given expected degrees: exact, streaming and reproducible.

    graph = edgerain.generate([4, 1, 6, 7, 2], model="grg", seed=1)
    null = edgerain.Model(edgerain.read("network.graphml"), model="grg", fit=True)
    twins = [null.sample(seed=seed) for seed in range(1000)]
    null.write("twin.parquet", seed=3)

The names in `__all__` are the interface. Each is loaded at its first use, because most of them need
Numba, which is slow to import.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from edgerain.core import VERSION
from edgerain.core.values.errors import EdgerainError as EdgerainError
from edgerain.core.values.errors import InputError as InputError
from edgerain.core.values.errors import RunError as RunError
from edgerain.core.values.errors import ShortfallWarning as ShortfallWarning

__version__ = VERSION

if TYPE_CHECKING:
    from edgerain.distributions import *  # noqa: F403
    from edgerain.files import *  # noqa: F403
    from edgerain.graphs import *  # noqa: F403
    from edgerain.hypergraphs import *  # noqa: F403
    from edgerain.models import *  # noqa: F403
    from edgerain.networks import *  # noqa: F403
else:
    # A type checker must not see this branch, or it would accept any name.
    _MODULES = {
        "distributions": "Distribution constant exponential histogram lognormal powerlaw uniform",
        "files": "Finding Verdict check merge replay",
        "graphs": "Edges Graph",
        "hypergraphs": "Hyperedges Hypergraph",
        "networks": "Network read",
        "models": "HypergraphModel Model",
    }

    def _module_of_each_name() -> dict[str, str]:
        """Return the module of each public name. Every drawing command is also a function."""
        from edgerain.options import COMMANDS

        functions = {name: "models" for name, each in COMMANDS.items() if each.model_keywords}
        return functions | {name: key for key, names in _MODULES.items() for name in names.split()}

    def __getattr__(name: str) -> object:
        if name == "__all__":
            errors = ["EdgerainError", "InputError", "RunError", "ShortfallWarning"]
            return sorted([*errors, *_module_of_each_name()])
        if name.startswith("_") or (module := _module_of_each_name().get(name)) is None:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals().setdefault(name, getattr(import_module(f"{__name__}.{module}"), name))

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__"]
