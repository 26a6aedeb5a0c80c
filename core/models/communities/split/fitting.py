"""Fitting two weights for each vertex, to meet its degrees inside and outside its community.

These are called its inner and its outer degree, and the values that are asked for are its targets.
"""

import math
from typing import NamedTuple

import numpy as np

from edgerain.core.models.communities.assignment import labels_for
from edgerain.core.models.communities.parameters import FittedParameters
from edgerain.core.models.communities.split.law import Parts, SplitLaw
from edgerain.core.models.inputs import Inputs
from edgerain.core.numerics.portable import ordered_sum
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.wording import figure
from edgerain.core.weights.fitting import why_impossible
from edgerain.core.weights.group_fitting import TOLERANCE, fit_across, fit_inside
from edgerain.core.weights.laws import LAWS
from edgerain.core.weights.rates import Rates
from edgerain.core.weights.runs import Weights

# Relative to a vertex's degree, a miss above the first is refused. A miss above the second is
# too large for a second, closer fit to be worth trying.
_UNMET, _FAR_OFF = 1e-4, 3e-3
_ROUNDING = 1 + 1e-6


class Fitted(NamedTuple):
    """The result of a fit. Each array has an item for every vertex of one copy of the graph."""

    split: SplitLaw
    targets: Floats  # the target degrees
    moved: Floats  # the degree that was moved from each inner target to the outer one
    error: float  # the largest miss, relative to the vertex's degree


class OutOfReach(Exception):
    """No weights can give the degrees that are wanted between communities. The message says why."""


def targets_of(parameters: FittedParameters, inputs: Inputs) -> tuple[Floats, Parts]:
    """Return each vertex's target degree, and the parts of it inside and outside its community."""
    weights, mixing = inputs.sides[0], parameters.mixing
    targets = weights.expanded()
    if parameters.edges is not None:
        targets = targets * (2 * parameters.edges / (parameters.copies or 1) / (weights.total or 1))
    if mixing is not None:
        return targets, Parts(targets * (1 - mixing), targets * mixing)
    assert inputs.inner_shares is not None
    return targets, Parts(targets * inputs.inner_shares, targets * (1 - inputs.inner_shares))


def fit_split(parameters: FittedParameters, inputs: Inputs) -> Fitted:
    """Assign the vertices to communities, and solve for their weights inside and outside them.

    `inputs` describe one copy of the graph. If a community is too small for the degrees that are
    wanted inside it, the excess is added to the degrees that are wanted outside it. `OutOfReach` is
    raised if those cannot be met.
    """
    copies, law, count = parameters.copies or 1, LAWS[parameters.model], inputs.communities
    targets, (inner, outer) = targets_of(parameters, inputs)
    labels = labels_for(inputs, inner, parameters.seed)
    inside = fit_inside(inner, labels, count, law, inputs.threads)
    moved = inner - inside.degrees
    moved *= inside.overfull * (moved > 3 * TOLERANCE * targets)
    outer = outer + moved
    _refuse_too_few_partners(outer, moved, labels, copies, inputs)

    def relative(miss: Floats) -> Floats:
        return np.divide(np.abs(miss), targets, out=np.zeros(len(miss)), where=targets > 1e-90)

    # A graph that has these very degrees shows that they can be met, if only in the limit.
    is_real = (parameters.mixing, parameters.edges, parameters.mean_degree) == (None, None, None)
    for in_doubt in (False,) if is_real else (True, False):
        across = fit_across(outer, labels, count, law, copies, in_doubt)
        misses = relative(outer - across.degrees)
        if not 2 * TOLERANCE < misses.max() < _FAR_OFF:
            break
    if misses.max() > _UNMET and not is_real:
        worst = int(((outer - across.degrees) * (misses > _UNMET)).argmax())
        raise OutOfReach(
            f"{_describe_need(inputs, labels[worst], outer[worst], moved[worst])}, and the other "
            "communities have too little outer degree to meet that along with the rest"
        )
    error = float((misses + relative(inner - moved - inside.degrees)).max())
    weights, degrees = Parts(inside.weights, across.weights), Parts(inside.degrees, across.degrees)
    return Fitted(SplitLaw(weights, labels, count, law, copies, degrees), targets, moved, error)


def _refuse_too_few_partners(
    outer: Floats, moved: Floats, labels: Ints, copies: int, inputs: Inputs
) -> None:
    """Raise `OutOfReach` if a simple count shows that the degrees `outer` cannot be met.

    `outer` has the edges that each vertex needs to other communities, and `moved` the part of those
    for which its own community had no room.
    """
    totals = np.bincount(labels, outer)
    largest = int(totals.argmax())
    own, others = totals[largest], ordered_sum(outer * (labels != largest))
    if copies == 1 and own > others * _ROUNDING:
        title = _community_name(inputs, largest)
        if inputs.communities == 1:
            full = ", and it cannot hold all its inner targets" if moved.any() else ""
            raise OutOfReach(f"{title} is the only one, so no edge can leave it{full}")
        raise OutOfReach(
            f"{title} has more than half of the outer degree, {own:,.7g} against {others:,.7g} "
            "for all others, and each edge that leaves it must end in one of those"
        )
    offers = np.minimum(outer, 1.0)  # a partner serves a vertex once at most
    offered = ordered_sum(offers) * copies * _ROUNDING - np.bincount(labels, offers)[labels]
    worst = int((outer - offered).argmax())
    if outer[worst] > offered[worst]:
        raise OutOfReach(
            f"{_describe_need(inputs, labels[worst], outer[worst], moved[worst])}, and the "
            f"vertices outside it can give it {figure(offered[worst])} at most"
        )
    if cause := why_hubs_fail(outer, copies):
        raise OutOfReach(
            f"{cause}. The largest is in {_community_name(inputs, labels[outer.argmax()])}"
        )


def why_hubs_fail(outer: Floats, copies: int) -> str | None:
    """Return why the largest degrees in `outer` cannot be met, or None if no cause is found.

    `outer` has the edges that each vertex of one copy needs to other communities. The cause holds
    whatever the communities are, even if no two vertices share one.
    """
    if float(outer.max()) < 0.5 * math.sqrt(ordered_sum(outer) * copies):
        return None
    values, counts = np.unique(outer * (1 / _ROUNDING), return_counts=True)
    return why_impossible(Rates.of(Weights(values, counts * copies)), kind="outer ")


def _describe_need(inputs: Inputs, community: int, outer: float, moved: float) -> str:
    """Say that a vertex needs `outer` edges to other communities, `moved` for lack of room."""
    overflow = f" ({figure(moved)} of it as the community has no room)" if moved else ""
    title = _community_name(inputs, community)
    return f"a vertex of {title} needs an outer degree of {figure(outer)}{overflow}"


def _community_name(inputs: Inputs, community: int) -> str:
    """Name a community in a message. Backticks are replaced, since they would mark an option."""
    names = inputs.community_names
    return "community " + (names[community].replace("`", "'") if names else str(community))
