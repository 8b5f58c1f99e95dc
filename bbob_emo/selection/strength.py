"""Fitness and truncation of SPEA2 (Zitzler, Laumanns and Thiele)."""

import math

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import kernel, leaf
from bbob_emo.core.objectives.dominance import precedes
from bbob_emo.selection.neighbours import kth_nearest_distances
from bbob_emo.selection.scans import first_minimum, least_above, squared_distances

#: Bits that say how a row compares with another. It dominates the other if only the first is set.
_BETTER_SOMEWHERE = 1
_WORSE_SOMEWHERE = 2
_BELOW_ANY_DISTANCE = -1.0


def strength_fitness(f: Floats, k: int | None = None) -> tuple[Floats, Floats]:
    """The raw fitness, and the distance to the k-th nearest row (k = sqrt of their number by default).

    SPEA2's fitness is raw + 1 / (distance + 2). The parts stay apart, since that sum rounds distances away when the
    objectives are very large or very small.
    """
    raw = _raw_fitness(np.ascontiguousarray(f.T))
    return raw, kth_nearest_distances(f, k or math.isqrt(len(f)))


def truncate_by_distance(f: Floats, size: int) -> Indices:
    """The rows left when the one with the lexicographically least sorted distances is removed, until `size` remain."""
    if len(f) <= size:
        return np.arange(len(f))
    columns = f.T.copy()
    _truncate(f, columns, size)
    return np.flatnonzero(columns[0] < np.inf)


@kernel
def _raw_fitness(columns: Floats) -> Floats:
    """The summed strengths of each row's dominators. A row's strength is the number of rows that it dominates."""
    count = columns.shape[1]
    raw = np.zeros(count)
    relation = np.empty(count, np.int64)
    for row in range(count):
        for other in range(count):
            relation[other] = 0
        for k in range(len(columns)):
            value = columns[k, row]
            column = columns[k]
            for other in range(count):
                better, worse = value < column[other], value > column[other]
                relation[other] |= _BETTER_SOMEWHERE * better + _WORSE_SOMEWHERE * worse
        strength = 0
        for other in range(count):
            strength += relation[other] == _BETTER_SOMEWHERE
        for other in range(count):
            raw[other] += strength * (relation[other] == _BETTER_SOMEWHERE)
    return raw


@leaf
def _is_closer(first: Floats, second: Floats) -> bool:
    """Whether the first distances, once sorted, come lexicographically before the second."""
    above = _BELOW_ANY_DISTANCE
    while above < np.inf:
        above, rival = least_above(first, above), least_above(second, above)
        if above != rival:
            return above < rival
        surplus = 0
        for position in range(len(first)):
            surplus += int(first[position] == above) - int(second[position] == above)
        if surplus:
            return surplus > 0
    return False


@leaf
def _distances_to_others(f: Floats, columns: Floats, row: int, result: Floats) -> None:
    squared_distances(columns, f[row], 0, result)
    result[row] = np.inf


@kernel
def _truncate(f: Floats, columns: Floats, size: int) -> None:
    """Remove rows by moving them to infinity in `columns`."""
    nearest = np.empty(len(f))  # each row's squared distance to its nearest other row
    line, worst_line = np.empty(len(f)), np.empty(len(f))  # those from one row to all others
    for row in range(len(f)):
        _distances_to_others(f, columns, row, line)
        nearest[row] = least_above(line, _BELOW_ANY_DISTANCE)
    for _ in range(len(f) - size):
        worst = first_minimum(nearest)
        _distances_to_others(f, columns, worst, worst_line)
        row = _next_equal(nearest, nearest[worst], worst + 1)
        while row < len(f):
            if precedes(f, row, worst) or precedes(f, worst, row):  # a copy would tie in every distance, slowly
                _distances_to_others(f, columns, row, line)
                if _is_closer(line, worst_line):
                    worst = row
                    line, worst_line = worst_line, line
            row = _next_equal(nearest, nearest[worst], row + 1)
        nearest[worst] = columns[0, worst] = np.inf
        for row in range(len(f)):
            if (worst_line[row] == nearest[row]) & (nearest[row] < np.inf):  # one branch, which is rarely taken
                _distances_to_others(f, columns, row, line)
                nearest[row] = least_above(line, _BELOW_ANY_DISTANCE)


@leaf
def _next_equal(values: Floats, wanted: float, start: int) -> int:
    """The first position of `wanted` from `start` on, or the number of values. Without an early exit, it vectorises."""
    rest = values[start:]
    first = len(rest)
    for position in range(len(rest)):
        first = min(first, position if rest[position] == wanted else len(rest))
    return start + first
