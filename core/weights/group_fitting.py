"""Weights that give each vertex a target degree inside its group, or across groups.

A pair has the rate s_i s_j. The logarithms of the weights minimise a convex function whose gradient
is the miss of each degree, and are found by Newton's method: conjugate gradients give the step,
damped in proportion to the error, so that targets which are met only in the limit are approached
steadily. Beyond a ceiling a vertex gives up some of its target for each unit that it rises. So
there is always a solution; it passes no target, and has all but the most edges that are possible.

It is written here since thousands of groups are solved in a second, to the same bits everywhere.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from edgerain.core.numerics.grouping import group_by
from edgerain.core.numerics.jit import inlined, kernel, step
from edgerain.core.numerics.portable import exp_each, log
from edgerain.core.values.arrays import Floats, Ints
from edgerain.core.weights.grid_sums import WIDEST_LOG, Partners, grid_space, sum_partners, tabulate
from edgerain.core.weights.laws import probabilities, slopes

TOLERANCE = 1e-7
_NEGLIGIBLE = 1e-100  # a target below this is taken as 0
# How far the logarithm of a weight may rise: where some target may be out of reach, and elsewhere.
_LOW_CEILING, _HIGH_CEILING = 20.0, 150.0
_LONGEST_STEP = 6.0
_MOST_STEPS, _PATIENCE, _MOST_GRADIENTS, _MOST_HALVINGS = 300, 30, 60, 6
_VERTICES_AT_ONCE = 2**15

# The rows of the work space.
_WANTED, _CEILING, _ONES, _MISS, _DIAGONAL, _STEP, _BEFORE, _BEST = range(8)
_RESIDUAL, _DIRECTION, _PRODUCT, _ROWS = range(8, 12)


class GroupFit(NamedTuple):
    """By vertex."""

    weights: Floats
    degrees: Floats  # as they are expected under those weights
    overfull: Floats  # 1 where the vertex's group cannot hold all its targets, and else 0


class _Space(NamedTuple):
    chances: Floats  # tables, as `tabulate` makes them
    slopes: Floats
    grid: Floats
    rows: Floats


def fit_inside(targets: Floats, labels: Ints, groups: int, law: int, threads: int = 1) -> GroupFit:
    falling = np.argsort(-targets, kind="stable")[: np.count_nonzero(targets > _NEGLIGIBLE)]
    by_group, starts = group_by(labels[falling], groups)
    listed, found = targets[order := falling[by_group]], np.zeros((3, len(order)))
    cuts = np.union1d(np.searchsorted(starts, range(0, len(order), _VERTICES_AT_ONCE)), [groups])
    tables = _tables(law)

    def fit(first: int, end: int) -> None:
        own = starts[first : end + 1]
        _fit_groups(listed, own, _space(tables, int(np.diff(own).max())), found)

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(fit, cuts[:-1].tolist(), cuts[1:].tolist()))
    return _by_vertex(found, order, len(targets))


def fit_across(
    targets: Floats, labels: Ints, groups: int, law: int, copies: int = 1, in_doubt: bool = False
) -> GroupFit:
    """Partners are those of every other group, and of all groups in the other copies.

    Targets that are `in_doubt` get a low ceiling, which soon shows whether they are out of reach.
    """
    live = np.flatnonzero(targets > _NEGLIGIBLE)
    by_group, starts = group_by(labels[live], groups)
    listed, found = targets[order := live[by_group]], np.zeros((3, len(live)))
    if len(live) * copies > 1:
        space = _space(_tables(law), len(live))
        _fit_list(listed, Partners(starts, float(copies)), in_doubt, space, found[0], found[1])
    return _by_vertex(found, order, len(targets))


def _tables(law: int) -> tuple[Floats, Floats]:
    return tabulate(partial(probabilities, law)), tabulate(partial(slopes, law))


def _space(tables: tuple[Floats, Floats], vertices: int) -> _Space:
    return _Space(*tables, grid_space(), np.empty((_ROWS, vertices)))


def _by_vertex(found: Floats, order: Ints, vertices: int) -> GroupFit:
    found[0] = exp_each(found[0]) * (found[1] > 0)
    spread = np.zeros((3, vertices))
    for row, listed in zip(spread, found, strict=True):
        row[order] = listed
    return GroupFit(*spread)


@kernel
def _fit_groups(targets: Floats, starts: Ints, space: _Space, found: Floats) -> None:
    """Solve each group by itself. Its targets are falling.

    The rows of `found` get the logarithm of the weight, and the other two fields of a `GroupFit`.
    """
    for group in range(len(starts) - 1):
        first, end = starts[group], starts[group + 1]
        overfull = not _is_graphical(targets[first:end])
        for i in range(first, end):
            found[2, i] = overfull
        if end - first > 1:
            logs, degrees = found[0, first:end], found[1, first:end]
            _fit_list(targets[first:end], Partners(starts[:0], 1.0), overfull, space, logs, degrees)


@kernel
def _fit_list(
    targets: Floats,
    partners: Partners,
    in_doubt: bool,
    space: _Space,
    logs: Floats,
    degrees: Floats,
) -> None:
    """Fill in each weight's logarithm, and the degree that it gives. No target is 0."""
    wanted, total = space.rows[_WANTED], 0.0
    for i in range(len(targets)):
        wanted[i] = min(targets[i], len(targets) * partners.copies - 1)
        total += wanted[i] * partners.copies
    for i in range(len(targets)):
        logs[i] = log(wanted[i]) - 0.5 * log(total)  # right where no pair is likely
        space.rows[_CEILING, i] = logs[i] + (_LOW_CEILING if in_doubt else _HIGH_CEILING)
        space.rows[_ONES, i] = 1.0
    _solve(partners, space, logs, degrees)


@inlined
def _is_graphical(falling: Floats) -> bool:
    """The condition of Erdős and Gallai, which for real numbers is that on average."""
    needed = smaller = 0.0  # the first k targets, and those after them that are below k
    end = len(falling)
    for k in range(1, len(falling) + 1):
        needed += falling[k - 1]
        while end > k and falling[end - 1] < k:
            end -= 1
            smaller += falling[end]
        if needed > (k * (end - 1.0) + smaller) * (1 + 1e-9):
            return False
        if end == k:  # from here on, each target adds more to the offer than to the need
            break
    return True


@step
def _solve(partners: Partners, space: _Space, logs: Floats, degrees: Floats) -> None:
    size, rows = len(logs), space.rows
    miss, change, before, best = rows[_MISS, :size], rows[_STEP, :size], rows[_BEFORE], rows[_BEST]
    least = mark = np.inf
    damping, waited = 0.1, 0
    error = _measure(partners, space, logs, degrees)
    for _ in range(_MOST_STEPS):
        if error < least:
            least = error
            _copy(logs, best)
        mark, waited = (error, 0) if error < mark / 2 else (mark, waited + 1)
        if error < TOLERANCE or waited > _PATIENCE:
            break
        _newton_step(partners, space, logs, damping * min(error, 1.0), min(np.sqrt(error), 0.1))
        slope, length, last = _dot(miss, change), 1.0, error
        for i in range(size):
            length = min(length, _LONGEST_STEP / abs(change[i]))
        _copy(logs, before)
        damping = max(damping / 2, 1e-3)
        for _ in range(_MOST_HALVINGS):
            for i in range(size):
                logs[i] = min(max(before[i] + length * change[i], -WIDEST_LOG), WIDEST_LOG)
            error = _measure(partners, space, logs, degrees)
            if error < last or _dot(miss, change) > -0.5 * slope:
                break
            length, damping = length / 2, min(damping * 4, 10.0)
    if not error <= least:
        _copy(best[:size], logs)
        _measure(partners, space, logs, degrees)


@step
def _measure(partners: Partners, space: _Space, logs: Floats, degrees: Floats) -> float:
    """Fill in the degrees and their misses, and return the largest relative miss."""
    wanted, ceiling, miss = space.rows[_WANTED], space.rows[_CEILING], space.rows[_MISS]
    sum_partners(logs, space.rows[_ONES], partners, space.chances, space.grid, degrees)
    error = 0.0
    for i in range(len(logs)):
        miss[i] = wanted[i] * (1.0 - max(logs[i] - ceiling[i], 0.0)) - degrees[i]
        error = max(error, abs(miss[i]) / wanted[i])
    return error


@step
def _newton_step(
    partners: Partners, space: _Space, logs: Floats, damping: float, accuracy: float
) -> None:
    """Conjugate gradients, scaled by the diagonal, until the residual has shrunk by `accuracy`."""
    size, rows = len(logs), space.rows
    diagonal, change, residual = rows[_DIAGONAL], rows[_STEP], rows[_RESIDUAL]
    direction, product = rows[_DIRECTION, :size], rows[_PRODUCT]
    sum_partners(logs, rows[_ONES], partners, space.slopes, space.grid, diagonal)
    norm = 0.0
    for i in range(size):
        gives_up = logs[i] > rows[_CEILING, i]
        diagonal[i] = max(diagonal[i], 0.0) + (damping + gives_up) * rows[_WANTED, i]
        change[i], residual[i] = 0.0, rows[_MISS, i]
        direction[i] = residual[i] / diagonal[i]
        norm += residual[i] * direction[i]
    enough = norm * accuracy * accuracy
    for _ in range(_MOST_GRADIENTS):
        sum_partners(logs, direction, partners, space.slopes, space.grid, product)
        for i in range(size):
            product[i] += diagonal[i] * direction[i]
        curvature = _dot(direction, product)
        if not curvature > 0.0:
            break
        length, last, norm = norm / curvature, norm, 0.0
        for i in range(size):
            change[i] += length * direction[i]
            residual[i] -= length * product[i]
            norm += residual[i] * (residual[i] / diagonal[i])
        if norm <= enough:
            break
        for i in range(size):
            direction[i] = residual[i] / diagonal[i] + norm / last * direction[i]
    for i in range(size):  # for the vertices whose targets are too small to count in the norm
        change[i] += residual[i] / diagonal[i]


@inlined
def _dot(first: Floats, second: Floats) -> float:
    total = 0.0
    for i in range(len(first)):
        total += first[i] * second[i]
    return total


@inlined
def _copy(source: Floats, target: Floats) -> None:
    for i in range(len(source)):
        target[i] = source[i]
