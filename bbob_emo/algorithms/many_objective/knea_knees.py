"""The knee points of KnEA (Zhang, Tian and Jin), within one front whose objectives are normalised to [0, 1]."""

from contextlib import suppress

import numpy as np

from bbob_emo.core.arrays import Floats, Indices, Mask
from bbob_emo.core.compiling import kernel
from bbob_emo.selection.neighbours import nearest_neighbours

_LARGEST_NORMAL = 1e100
#: The weights of the distances to the nearest row, the second nearest and the third.
_NEIGHBOUR_WEIGHTS = np.array([3.0, 2.0, 1.0])


def bulges(front: Floats) -> Floats:
    """Equation 5, up to a factor: how far each row lies from the extremes' hyperplane, towards the ideal point.

    Where the extremes span no hyperplane, or one through the ideal point, that of equal sums stands in.
    """
    normal = np.ones(front.shape[1])
    with suppress(np.linalg.LinAlgError):
        solved = np.linalg.solve(front[_distinct_maximisers(front)], normal).astype(float)
        if (np.abs(solved) < _LARGEST_NORMAL).all():
            normal = solved
    return 1 - front @ normal


def knee_points(front: Floats, bulge: Floats, reach: float) -> Indices:
    """Algorithm 3: by falling bulge, the rows that no earlier knee has within `reach` in every objective."""
    order = (-bulge).argsort(kind="stable")
    return order[_uncovered(np.ascontiguousarray(front[order].T), reach)]


def weighted_distances(f: Floats) -> Floats:
    """The distances to the three nearest rows, weighted 3, 2 and 1 as in the authors' code."""
    _, distances = nearest_neighbours(f, len(_NEIGHBOUR_WEIGHTS) + 1)
    to_others = distances[:, 1:]  # the nearest row is the row itself
    return to_others @ _NEIGHBOUR_WEIGHTS[: to_others.shape[1]]


@kernel
def _distinct_maximisers(front: Floats) -> Indices:
    """For each objective in turn, its greatest row among those not yet taken."""
    extremes = np.zeros(front.shape[1], np.int64)
    taken = np.zeros(len(front), np.int64)
    for k in range(front.shape[1]):
        greatest = -np.inf
        for row in range(len(front)):
            if front[row, k] > greatest and not taken[row]:
                extremes[k], greatest = row, front[row, k]
        taken[extremes[k]] = 1
    return extremes


@kernel
def _uncovered(columns: Floats, reach: float) -> Mask:
    """For each point, a column, whether it lies beyond `reach` of every earlier point for which that holds."""
    count = columns.shape[1]
    free = np.empty(count, np.bool_)
    gap = np.empty(count)
    for row in range(count):
        free[row] = True
    for row in range(count):
        if free[row]:
            later = free[row + 1 :]
            for other in range(len(later)):
                gap[other] = 0.0
            for k in range(len(columns)):
                value = columns[k, row]
                column = columns[k, row + 1 :]
                for other in range(len(later)):
                    gap[other] = np.fmax(gap[other], abs(column[other] - value))
            for other in range(len(later)):
                later[other] &= gap[other] > reach
    return free
