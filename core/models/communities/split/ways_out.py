"""The advice after a failed fit: the nearest settings that were tried and found to work."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from edgerain.core import MAX_VERTICES
from edgerain.core.models.communities.parameters import FittedParameters
from edgerain.core.models.communities.split.fitting import (
    OutOfReach,
    fit_split,
    targets_of,
    why_hubs_fail,
)
from edgerain.core.models.inputs import Inputs
from edgerain.core.values.mentions import either
from edgerain.core.values.wording import figure
from edgerain.core.weights.runs import Weights

# The vertices of all trial fits for one option, few enough to refuse a large graph in seconds.
_VERTICES_TRIED = 400_000
_STEPS = 24
# To learn whether the hubs are to blame, the targets are capped at these multiples of their mean.
_CAPS = (2.0, 1.1)


class _Setting(NamedTuple):
    """A change to one option: the words that name it, and the parameters and inputs that result."""

    words: str
    parameters: FittedParameters
    inputs: Inputs


def ways_out(parameters: FittedParameters, inputs: Inputs) -> str:
    """Return advice for a fit that failed, with the nearest working value found for each option."""
    tries, found = max(_VERTICES_TRIED // inputs.sides[0].vertices, 2), []
    for settings in (_mixings, _communities, _scales, _copies):
        tried = islice(filter(_may_work, settings(parameters, inputs)), tries)
        found += [setting.words for setting in islice(filter(_works, tried), 1)]
    advice = [f"The nearest setting found to work is {', or '.join(found)}"] if found else []
    targets = targets_of(parameters, inputs)[0]
    has_huge_hubs = targets.max() > max(10 * targets.mean(), math.sqrt(targets.sum()))
    if not found or has_huge_hubs or _works_without_hubs(parameters, inputs):
        cap = f"Lower the largest targets, now up to {figure(targets.max())}"
        advice.insert(0, f"{cap}, as max= does for a distribution")
    return ". ".join(advice)


def _may_work(setting: _Setting) -> bool:
    """Return False if a quick test shows that the fit would fail with this setting.

    The test is lenient: it takes every vertex to be in the largest community.
    """
    _, parameters, inputs = setting
    targets, parts = targets_of(parameters, inputs)
    sizes = inputs.community_sizes if inputs.labels is None else np.bincount(inputs.labels)
    largest = len(targets) // inputs.communities + 1 if sizes is None else sizes.max()
    return not why_hubs_fail(np.maximum(parts.outer, targets - largest), parameters.copies or 1)


def _works(setting: _Setting) -> bool:
    """Return whether the whole fit succeeds with this setting."""
    try:
        fit_split(setting.parameters, setting.inputs)
    except OutOfReach:
        return False
    return True


def _works_without_hubs(parameters: FittedParameters, inputs: Inputs) -> bool:
    """Return whether the fit succeeds if the largest targets are lowered and the mean is kept."""
    weights = inputs.sides[0]

    def works_with(cap: float) -> bool:
        capped = Weights(np.minimum(weights.values, cap), weights.counts)
        sides = (capped.scaled(weights.total / capped.total),)
        return _works(_Setting("", parameters, inputs._replace(sides=sides)))

    caps = [multiple * weights.total / weights.vertices for multiple in _CAPS]
    return any(works_with(cap) for cap in caps if cap < weights.largest)


def _mixings(parameters: FittedParameters, inputs: Inputs) -> Iterator[_Setting]:
    """Yield other values of `mixing`, the nearest first."""
    if (asked := parameters.mixing) is not None:
        steps = 20 if inputs.sides[0].vertices * 20 <= _VERTICES_TRIED else 2
        others = {step / steps for step in range(steps + 1)} - {asked}
        for mixing in sorted(others, key=lambda mixing: (abs(mixing - asked), mixing)):
            yield _Setting(f"`mixing={mixing:g}`", replace(parameters, mixing=mixing), inputs)


def _communities(parameters: FittedParameters, inputs: Inputs) -> Iterator[_Setting]:
    """Yield larger numbers of communities, if the user gave their number."""
    if inputs.labels is None and inputs.community_sizes is None:
        count = inputs.communities
        most = min(inputs.sides[0].vertices, 8 * count)
        while (count := count + 1 + count // 8) <= most:
            yield _Setting(f"`communities={count}`", parameters, inputs._replace(communities=count))


def _scales(parameters: FittedParameters, inputs: Inputs) -> Iterator[_Setting]:
    """Yield ever smaller values of `mean_degree` or `edges`, down to about a thousandth.

    The first is low enough that no target degree exceeds the number of other vertices.
    """
    weights = inputs.sides[0]
    vertices, mean = weights.vertices * (parameters.copies or 1), weights.total / weights.vertices
    asked = mean if parameters.edges is None else 2 * parameters.edges / vertices
    start = min(asked, (vertices - 1) * (mean / weights.largest))
    for turn in range(start == asked, _STEPS if start else 0):
        lower = start * 0.75**turn
        if parameters.edges is None:
            lower = float(f"{lower:.2g}")
            scaled = inputs._replace(sides=(weights.scaled(lower / mean),))
            yield _Setting(
                f"`mean_degree={lower:.15g}`", replace(parameters, mean_degree=lower), scaled
            )
        else:
            edges = float(f"{lower * vertices / 2:.2g}")
            yield _Setting(f"`edges={edges:.15g}`", replace(parameters, edges=edges), inputs)


def _copies(parameters: FittedParameters, inputs: Inputs) -> Iterator[_Setting]:
    """Yield ever larger numbers of copies.

    Each copy has communities of its own. So if the user asked for an even number of communities,
    two copies of half as many come first, because they keep that number.
    """
    copies, count = parameters.copies or 1, inputs.communities
    if copies == 1 and count % 2 == 0 and inputs.labels is None and inputs.community_sizes is None:
        words = f"`communities={count // 2}`{either(' ', ' with ')}`copies=2`"
        halved = inputs._replace(communities=count // 2)
        yield _Setting(words, replace(parameters, copies=2), halved)
    while (copies := copies + max(copies // 2, 1)) * inputs.sides[0].vertices <= MAX_VERTICES:
        yield _Setting(f"`copies={copies}`", replace(parameters, copies=copies), inputs)
