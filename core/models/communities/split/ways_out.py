"""The nearest settings at which a failed fit succeeds. Each is tried before it is named."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from edgerain.core import MAX_VERTICES
from edgerain.core.models.communities.parameters import FittedParameters
from edgerain.core.models.communities.split.fitting import OutOfReach, fit_split
from edgerain.core.models.inputs import Inputs

_VERTICES_TRIED = 400_000  # for each parameter, so that a large graph is refused in seconds


class _Setting(NamedTuple):
    words: str
    parameters: FittedParameters
    inputs: Inputs


def ways_out(parameters: FittedParameters, inputs: Inputs) -> str:
    tries = min(max(_VERTICES_TRIED // inputs.sides[0].vertices, 2), 24)
    found = []
    for settings in (_mixings, _communities, _scales, _copies):
        working = filter(_works, islice(settings(parameters, inputs, tries), tries))
        found += [setting.words for setting in islice(working, 1)]
    if not found:
        return "Lower the targets (`mean_degree` scales them), or drop `fit`"
    return f"The nearest setting found to work is {', or '.join(found)}"


def _works(setting: _Setting) -> bool:
    try:
        fit_split(setting.parameters, setting.inputs)
    except OutOfReach:
        return False
    return True


def _mixings(parameters: FittedParameters, inputs: Inputs, tries: int) -> Iterator[_Setting]:
    if (asked := parameters.mixing) is not None:
        steps = max(each for each in (2, 5, 10, 20) if each <= tries)
        others = {step / steps for step in range(steps + 1)} - {asked}
        for mixing in sorted(others, key=lambda mixing: (abs(mixing - asked), mixing)):
            yield _Setting(f"`mixing` {mixing:g}", replace(parameters, mixing=mixing), inputs)


def _communities(parameters: FittedParameters, inputs: Inputs, _: int) -> Iterator[_Setting]:
    if inputs.labels is None and inputs.community_sizes is None:
        count = inputs.communities
        while (count := count + 1 + count // 8) <= inputs.sides[0].vertices:
            yield _Setting(f"`communities` {count}", parameters, inputs._replace(communities=count))


def _scales(parameters: FittedParameters, inputs: Inputs, tries: int) -> Iterator[_Setting]:
    """Down to a thousandth, from where the largest target has partners enough."""
    weights = inputs.sides[0]
    vertices, mean = weights.vertices * (parameters.copies or 1), weights.total / weights.vertices
    asked = mean if parameters.edges is None else 2 * parameters.edges / vertices
    start = min(asked, (vertices - 1) * (mean / weights.largest))
    for turn in range(start == asked, tries if start else 0):
        lower = start * 0.001 ** (turn / tries)
        if parameters.edges is None:
            lower = float(f"{lower:.2g}")
            scaled = inputs._replace(sides=(weights.scaled(lower / mean),))
            yield _Setting(
                f"`mean_degree` {lower:g}", replace(parameters, mean_degree=lower), scaled
            )
        else:
            edges = float(f"{lower * vertices / 2:.2g}")
            yield _Setting(f"`edges` {edges:g}", replace(parameters, edges=edges), inputs)


def _copies(parameters: FittedParameters, inputs: Inputs, _: int) -> Iterator[_Setting]:
    copies = parameters.copies or 1
    while (copies := copies + max(copies // 2, 1)) * inputs.sides[0].vertices <= MAX_VERTICES:
        yield _Setting(f"`copies` {copies}", replace(parameters, copies=copies), inputs)
