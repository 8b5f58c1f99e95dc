"""The selection of MOEA/D-IR (Li, Kwong, Zhang and Deb), in the form of its authors' code.

The kernels take the weight vectors as `columns`, a column for each. With two objectives these lie in order on a line
(`on_a_line`), so that the nearest ones can be found without looking at all. Otherwise they are `scattered`. One of
these two flags is True and the other None, since numba leaves out a branch only for None.
"""

import math

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import kernel, leaf
from bbob_emo.selection.neighbours import insert_if_less
from bbob_emo.selection.scalarising import Evaluator
from bbob_emo.selection.scans import first_minimum, squared_distances

_UNMATCHED = -1
_TINY = 1e-300  # keeps a divisor above 0


class InterRelationshipMatching:
    """Chooses a solution for each subproblem.

    1. A subproblem's niche count is the number of solutions that are nearest to its weight vector.
    2. A solution relates to the `K_d` subproblems of least distance plus niche count.
    3. A subproblem takes the best of the first `theta` solutions that relate to it.
    4. A subproblem that none relates to takes the best solution that is not taken yet.
    """

    def __init__(self, weights: Floats, scalarised: Evaluator, K_d: int, theta: int) -> None:
        self._columns = np.ascontiguousarray(weights.T)
        self._scalarised = scalarised
        self._K_d = min(K_d, len(weights))
        self._theta = theta
        on_a_line = weights.shape[1] == 2 and (np.diff(weights[:, 0]) > 0).all()
        self._flags = (True, None) if on_a_line else (None, True)

    def __call__(self, f: Floats, offsets: Floats) -> Indices:
        """A row of `f` for each subproblem. `offsets` are its normalised distances from the ideal point."""
        points, niche_counts = _project_and_count(offsets, self._columns, *self._flags)  # step 1

        order = niche_counts.argsort(kind="stable")  # step 2
        columns = self._columns.take(order, axis=1)
        positions = _related_subproblems(points, columns, niche_counts[order], self._K_d, *self._flags)
        related = order[positions.ravel()]

        values = self._scalarised.pairs(f.repeat(self._K_d, axis=0), related)  # step 3
        chosen = np.full(len(order), _UNMATCHED)
        best_values = np.full(len(order), np.inf)
        solutions_seen = np.zeros(len(order), dtype=np.int64)
        _choose_among_related(related, values, self._K_d, self._theta, solutions_seen, best_values, chosen)

        unmatched = (chosen == _UNMATCHED).nonzero()[0]  # step 4
        is_taken = np.zeros(len(f) + 1, dtype=bool)  # the extra place takes the writes for _UNMATCHED
        is_taken[chosen] = True
        free = (~is_taken[:-1]).nonzero()[0]
        table = self._scalarised.table(f.take(free, axis=0), unmatched)
        chosen[unmatched] = free[_take_in_turn(table)]
        return chosen


@kernel
def _project_and_count(
    offsets: Floats, columns: Floats, on_a_line: bool | None, scattered: bool | None
) -> tuple[Floats, Indices]:
    """The solutions scaled to sum to 1, and the number of them nearest to each weight vector."""
    objectives, subproblems = columns.shape
    points = np.empty(offsets.shape)
    niche_counts = np.zeros(subproblems, np.int64)
    distances = np.empty(subproblems)
    for solution in range(len(points)):
        total = _TINY
        for k in range(objectives):
            total += offsets[solution, k]
        for k in range(objectives):
            points[solution, k] = offsets[solution, k] / total
        point = points[solution]
        if on_a_line is not None:
            left, end = _window(columns, point, 0, subproblems, 1)
            right_is_nearer = _squared_distance(columns, end - 1, point) < _squared_distance(columns, left, point)
            nearest = left + right_is_nearer
        if scattered is not None:
            squared_distances(columns, point, 0, distances)
            nearest = first_minimum(distances)
        niche_counts[nearest] += 1
    return points, niche_counts


@kernel
def _related_subproblems(
    points: Floats, columns: Floats, niche_counts: Indices, K_d: int, on_a_line: bool | None, scattered: bool | None
) -> Indices:
    """For each point, the K_d columns of least cost, which is the distance plus the niche count.

    The columns come by rising niche count, which soon rules out all later ones by itself.
    """
    subproblems = len(niche_counts)
    group_ends = np.empty(subproblems, np.int64)  # a group is a run of equal niche counts
    for j in range(subproblems - 1, -1, -1):
        group_goes_on = j + 1 < subproblems and niche_counts[j + 1] == niche_counts[j]
        group_ends[j] = group_ends[j + 1] if group_goes_on else j + 1

    related = np.zeros((len(points), K_d), np.int64)
    costs = np.empty(K_d)
    room_for_distances = np.empty(subproblems)
    for solution in range(len(points)):
        for slot in range(K_d):
            costs[slot] = np.inf
        point = points[solution]
        found = related[solution]
        start = 0
        while start < subproblems and niche_counts[start] < costs[-1]:
            if on_a_line is not None:
                first, end = _window(columns, point, start, group_ends[start], K_d)
                for j in range(first, end):
                    cost = math.sqrt(_squared_distance(columns, j, point)) + niche_counts[start]
                    insert_if_less(j, cost, found, costs)
            if scattered is not None:
                squared = room_for_distances[: group_ends[start] - start]
                squared_distances(columns, point, start, squared)
                for _ in range(K_d):
                    nearest = first_minimum(squared)
                    cost = math.sqrt(squared[nearest]) + niche_counts[start]
                    insert_if_less(start + nearest, cost, found, costs)
                    squared[nearest] = np.inf
            start = group_ends[start]
    return related


@leaf
def _choose_among_related(
    related: Indices,
    values: Floats,
    K_d: int,
    theta: int,
    solutions_seen: Indices,
    best_values: Floats,
    chosen: Indices,
) -> None:
    """`related` lists the K_d subproblems of each solution in turn, and `values` the solution's value on each.

    The other arrays have an entry for each subproblem, and are changed in place.
    """
    for pair in range(len(related)):
        j = related[pair]
        if solutions_seen[j] < theta and values[pair] < best_values[j]:
            chosen[j] = pair // K_d
            best_values[j] = values[pair]
        solutions_seen[j] += 1


@kernel
def _take_in_turn(table: Floats) -> Indices:
    """For each line, the column of its least value that no earlier line took. The table is overwritten."""
    taken = np.empty(len(table), np.int64)
    penalties = np.zeros(table.shape[1])
    for line in range(len(table)):
        for column in range(len(penalties)):
            table[line, column] += penalties[column]
        taken[line] = first_minimum(table[line])
        penalties[taken[line]] = np.inf
    return taken


@leaf
def _window(columns: Floats, point: Floats, start: int, end: int, count: int) -> tuple[int, int]:
    """The part of a range of sorted weights of two objectives that holds the `count` nearest to `point`."""
    foot = (1.0 + point[0] - point[1]) / 2  # the first weight of the point on the line that is nearest to `point`
    last = end - 1
    low, high = columns[0, start], columns[0, last]
    share = (min(max(foot, low), high) - low) / (high - low + _TINY)
    at = start + int(share * (last - start))  # a first guess, as if the weights were evenly spaced
    while at > start and columns[0, at] > foot:
        at -= 1
    while at < last and columns[0, at + 1] <= foot:
        at += 1
    return max(at + 1 - count, start), min(at + 1 + count, end)


@leaf
def _squared_distance(columns: Floats, j: int, point: Floats) -> float:
    """From weight vector j to `point`, with two objectives."""
    return float((columns[0, j] - point[0]) ** 2 + (columns[1, j] - point[1]) ** 2)
