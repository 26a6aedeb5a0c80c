"""The fitting of weights to target degrees inside each vertex's group, or across groups.

A pair's rate is the product of its two weights. A vertex's miss is its target minus its expected
degree. The logarithms of the weights minimise a convex function whose gradient is minus the misses,
and are found by Newton's method. Conjugate gradients give each step. The step is damped in
proportion to the error, so that targets which are met only in the limit are approached steadily.

Each logarithm has a ceiling, above which the vertex gives up some of its target for each unit that
the logarithm rises. So there is always a solution. It exceeds no target, and has very nearly the
most edges that are possible.

The solver is our own because it must fit thousands of groups in a second, and give the same bits on
every machine.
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

TOLERANCE = 1e-7  # the relative miss below which a fit is done
_NEGLIGIBLE = 1e-100  # A target below this is taken as 0.
# A ceiling lies this far above the first guess of a weight's logarithm. The low one is used where
# some target may be out of reach.
_LOW_CEILING, _HIGH_CEILING = 20.0, 150.0
_LONGEST_STEP = 6.0
_MOST_STEPS, _PATIENCE, _MOST_GRADIENTS, _MOST_HALVINGS = 300, 30, 60, 6
_VERTICES_AT_ONCE = 2**15

# These are the indices of the work space's rows, each of which has a number for every vertex.
_WANTED, _CEILING, _ONES, _MISS, _DIAGONAL, _STEP, _BEFORE, _BEST = range(8)
_RESIDUAL, _DIRECTION, _PRODUCT, _ROWS = range(8, 12)


class GroupFit(NamedTuple):
    """The result of fitting weights to groups. Each field has one number for each vertex."""

    weights: Floats
    degrees: Floats  # the expected degrees under those weights
    overfull: Floats  # 1 where the vertex's group cannot hold all its targets, and otherwise 0


class _Workspace(NamedTuple):
    """The tables of the law and the buffers that the solver needs in one thread."""

    chances: Floats  # the law's probabilities, as `tabulate` returns them
    slopes: Floats  # their derivatives by the logarithm of the rate, in the same form
    grid: Floats  # the work space of `sum_partners`
    rows: Floats  # the solver's vectors, indexed by `_WANTED` and the constants after it


def fit_inside(targets: Floats, labels: Ints, groups: int, law: int, threads: int = 1) -> GroupFit:
    """Return weights that give each vertex its target as its expected degree inside its group.

    `labels` has the group of each vertex, in range(groups). A group that cannot hold its targets
    gets nearly as many edges as it can, and is marked as overfull in the result.
    """
    falling = np.argsort(-targets, kind="stable")[: np.count_nonzero(targets > _NEGLIGIBLE)]
    by_group, starts = group_by(labels[falling], groups)
    listed, found = targets[order := falling[by_group]], np.zeros((3, len(order)))
    cuts = np.union1d(np.searchsorted(starts, range(0, len(order), _VERTICES_AT_ONCE)), [groups])
    tables = _tables(law)

    def fit(first: int, end: int) -> None:
        own = starts[first : end + 1]
        _fit_groups(listed, own, _new_workspace(tables, int(np.diff(own).max())), found)

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(fit, cuts[:-1].tolist(), cuts[1:].tolist()))
    return _by_vertex(found, order, len(targets))


def fit_across(
    targets: Floats, labels: Ints, groups: int, law: int, copies: int = 1, in_doubt: bool = False
) -> GroupFit:
    """Return weights that give each vertex its target as its expected degree to other groups.

    `labels` has the group of each vertex, in range(groups). With `copies`, a vertex also pairs with
    all groups of the other copies. Set `in_doubt` if the targets may be out of reach: the weights
    then get a low ceiling, which soon shows whether they are.
    """
    positive = np.flatnonzero(targets > _NEGLIGIBLE)
    by_group, starts = group_by(labels[positive], groups)
    listed, found = targets[order := positive[by_group]], np.zeros((3, len(positive)))
    if len(positive) * copies > 1:
        space = _new_workspace(_tables(law), len(positive))
        _fit_list(listed, Partners(starts, float(copies)), in_doubt, space, found[0], found[1])
    return _by_vertex(found, order, len(targets))


def _tables(law: int) -> tuple[Floats, Floats]:
    """Return tables of the law's probability and of its slope, for `sum_partners`."""
    return tabulate(partial(probabilities, law)), tabulate(partial(slopes, law))


def _new_workspace(tables: tuple[Floats, Floats], vertices: int) -> _Workspace:
    return _Workspace(*tables, grid_space(), np.empty((_ROWS, vertices)))


def _by_vertex(found: Floats, order: Ints, vertices: int) -> GroupFit:
    """Turn the solver's results into a `GroupFit` that is indexed by vertex.

    Column k of `found` has the log weight, the degree and the overfull flag of vertex `order[k]`.
    Vertices that are not in `order` get zeros.
    """
    found[0] = exp_each(found[0]) * (found[1] > 0)
    spread = np.zeros((3, vertices))
    for row, listed in zip(spread, found, strict=True):
        row[order] = listed
    return GroupFit(*spread)


@kernel
def _fit_groups(targets: Floats, starts: Ints, space: _Workspace, found: Floats) -> None:
    """Fit the weights inside each group, one group at a time.

    Group g has `targets[starts[g] : starts[g + 1]]`, in descending order. The three rows of `found`
    receive each vertex's log weight, its expected degree, and 1 if its group is overfull.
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
    space: _Workspace,
    logs: Floats,
    degrees: Floats,
) -> None:
    """Fit weights to positive targets, for vertices that pair as `partners` says.

    `logs` receives the logarithms of the weights, and `degrees` the expected degrees that they
    give. `in_doubt` selects the low ceiling.
    """
    wanted, total = space.rows[_WANTED], 0.0
    for i in range(len(targets)):
        wanted[i] = min(targets[i], len(targets) * partners.copies - 1)
        total += wanted[i] * partners.copies
    for i in range(len(targets)):
        # This first guess is accurate when every pair has a small probability.
        logs[i] = log(wanted[i]) - 0.5 * log(total)
        space.rows[_CEILING, i] = logs[i] + (_LOW_CEILING if in_doubt else _HIGH_CEILING)
        space.rows[_ONES, i] = 1.0
    _solve(partners, space, logs, degrees)


@inlined
def _is_graphical(falling: Floats) -> bool:
    """Return whether a random simple graph can have these descending expected degrees.

    The test is the condition of Erdős and Gallai, applied to real numbers.
    """
    needed = smaller = 0.0  # the sums of the first k targets, and of the later ones below k
    end = len(falling)
    for k in range(1, len(falling) + 1):
        needed += falling[k - 1]
        while end > k and falling[end - 1] < k:
            end -= 1
            smaller += falling[end]
        if needed > (k * (end - 1.0) + smaller) * (1 + 1e-9):
            return False
        if end == k:  # From here on, each target adds more to the bound than to `needed`.
            break
    return True


@step
def _solve(partners: Partners, space: _Workspace, logs: Floats, degrees: Floats) -> None:
    """Improve `logs` by Newton steps until the degrees meet their targets or stop improving.

    A step that overshoots is halved. At the end, `logs` has the best logarithms of the weights that
    were found, and `degrees` has the expected degrees that they give.
    """
    size, rows = len(logs), space.rows
    miss, change, before, best = rows[_MISS, :size], rows[_STEP, :size], rows[_BEFORE], rows[_BEST]
    least_error = last_halved = np.inf
    damping, waited = 0.1, 0
    error = _compute_misses(partners, space, logs, degrees)
    for _ in range(_MOST_STEPS):
        if error < least_error:
            least_error = error
            _copy(logs, best)
        last_halved, waited = (error, 0) if error < last_halved / 2 else (last_halved, waited + 1)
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
            error = _compute_misses(partners, space, logs, degrees)
            if error < last or _dot(miss, change) > -0.5 * slope:
                break
            length, damping = length / 2, min(damping * 4, 10.0)
    if not error <= least_error:
        _copy(best[:size], logs)
        _compute_misses(partners, space, logs, degrees)


@step
def _compute_misses(partners: Partners, space: _Workspace, logs: Floats, degrees: Floats) -> float:
    """Compute the expected degrees and their misses, and return the largest relative miss.

    The degrees go into `degrees`, and the misses into the work space.
    """
    wanted, ceiling, miss = space.rows[_WANTED], space.rows[_CEILING], space.rows[_MISS]
    sum_partners(logs, space.rows[_ONES], partners, space.chances, space.grid, degrees)
    error = 0.0
    for i in range(len(logs)):
        miss[i] = wanted[i] * (1.0 - max(logs[i] - ceiling[i], 0.0)) - degrees[i]
        error = max(error, abs(miss[i]) / wanted[i])
    return error


@step
def _newton_step(
    partners: Partners, space: _Workspace, logs: Floats, damping: float, accuracy: float
) -> None:
    """Compute a damped Newton step for `logs`, and leave it in the work space's row `_STEP`.

    The method is conjugate gradients, preconditioned by the diagonal. It stops once the residual
    has shrunk by the factor `accuracy`.
    """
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
    # This last correction serves the vertices whose targets are too small to affect the norm.
    for i in range(size):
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
