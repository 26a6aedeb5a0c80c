"""Inner and outer weights under which every vertex expects its degree, and its share outside."""

from typing import NamedTuple

import numpy as np

from edgerain.core.models.communities.parameters import FittedParameters
from edgerain.core.models.communities.seating import labels_for
from edgerain.core.models.communities.split.law import Parts, SplitLaw
from edgerain.core.models.inputs import Inputs
from edgerain.core.numerics.portable import ordered_sum
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.values.wording import figure
from edgerain.core.weights.group_fitting import TOLERANCE, fit_across, fit_inside
from edgerain.core.weights.laws import LAWS

_UNMET = 1e-4  # of a degree; a smaller miss is that of targets at the limit


class Fitted(NamedTuple):
    split: SplitLaw
    targets: Floats
    moved: Floats  # from each inner target to the outer one
    error: float  # the largest miss, relative to the vertex's degree


class OutOfReach(Exception):
    """No weights give the outer targets. The message says why."""


def fit_split(parameters: FittedParameters, inputs: Inputs) -> Fitted:
    """`inputs` are of one copy."""
    copies, law, count = parameters.copies or 1, LAWS[parameters.model], inputs.communities
    targets = inputs.sides[0].expanded()
    if parameters.edges is not None:
        targets = targets * (2 * parameters.edges / copies / (inputs.sides[0].total or 1.0))
    shares = inputs.inner_shares if parameters.mixing is None else 1 - parameters.mixing
    assert shares is not None
    inner = targets * shares
    labels = labels_for(inputs, inner, parameters.seed)
    inside = fit_inside(inner, labels, count, law, inputs.threads)
    moved = inner - inside.degrees
    moved *= inside.overfull * (moved > 3 * TOLERANCE * targets)
    outer = targets * (1 - shares if parameters.mixing is None else parameters.mixing) + moved
    _refuse_too_few_partners(outer, labels, copies, inputs)
    across = fit_across(outer, labels, count, law, copies)

    def relative(miss: Floats) -> Floats:
        return np.divide(np.abs(miss), targets, out=np.zeros(len(miss)), where=targets > 1e-90)

    misses = relative(outer - across.degrees)
    # A graph that has these very degrees shows that they can be met, if only in the limit.
    is_real = (parameters.mixing, parameters.edges, parameters.mean_degree) == (None, None, None)
    if misses.max() > _UNMET and not is_real:
        worst = int(((outer - across.degrees) * (misses > _UNMET)).argmax())
        raise OutOfReach(
            f"{_title(inputs, labels[worst])} has an outer target of {figure(outer[worst])}, and "
            "the other communities have too little outer degree to meet it along with the rest"
        )
    error = float((misses + relative(inner - moved - inside.degrees)).max())
    weights, degrees = Parts(inside.weights, across.weights), Parts(inside.degrees, across.degrees)
    return Fitted(SplitLaw(weights, labels, count, law, copies, degrees), targets, moved, error)


def _refuse_too_few_partners(outer: Floats, labels: Ints, copies: int, inputs: Inputs) -> None:
    totals, members = np.bincount(labels, outer), np.bincount(labels, outer > 0)
    largest = int(totals.argmax())
    own, others = totals[largest], ordered_sum(np.delete(totals, largest))
    if copies == 1 and own > others * (1 + 1e-6):
        title = _title(inputs, largest)
        if inputs.communities == 1:
            raise OutOfReach(f"{title} is the only one, so no edge can leave it")
        raise OutOfReach(
            f"{title} has more than half of the outer degree, {own:,.7g} against {others:,.7g} "
            "for all others, and each edge that leaves it must end in one of those"
        )
    partners = (members.sum() * copies - members)[labels]
    worst = int((outer - partners).argmax())
    if outer[worst] > partners[worst] * (1 + 1e-6):
        raise OutOfReach(
            f"{_title(inputs, labels[worst])} has an outer target of {figure(outer[worst])}, and "
            f"the vertices outside it that have one number {partners[worst]:,.0f}"
        )


def _title(inputs: Inputs, community: int) -> str:
    names = inputs.community_names
    return f"community {names[community].replace('`', chr(39)) if names else community}"
