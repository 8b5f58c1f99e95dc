"""Pareto dominance and non-dominated sorting.

Each row of `f` holds the objective values of one point. A row dominates another if it is nowhere greater and somewhere
less. Level 0 holds the rows that no row dominates, level 1 those that only rows of level 0 dominate, and so on.
"""

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import kernel, leaf


@leaf
def dominates(f: Floats, a: int, b: int) -> bool:
    """Whether row a dominates row b."""
    no_worse = True
    better = False
    for k in range(f.shape[1]):
        no_worse &= f[a, k] <= f[b, k]
        better |= f[a, k] < f[b, k]
    return no_worse & better


@leaf
def is_dominated(f: Floats, row: int) -> bool:
    """Whether any row dominates this one."""
    if f.shape[1] == 2:  # without an early exit or an inner loop, this is vectorised
        first, second = f[row, 0], f[row, 1]
        found = 0
        for other in range(len(f)):
            no_worse = (f[other, 0] <= first) & (f[other, 1] <= second)
            found += no_worse & ((f[other, 0] < first) | (f[other, 1] < second))
        return found > 0
    other = 0
    while other < len(f) and not dominates(f, other, row):
        other += 1
    return other < len(f)


@leaf
def precedes(f: Floats, a: int, b: int) -> bool:
    """Whether row a comes before row b lexicographically."""
    for k in range(f.shape[1]):
        if f[a, k] != f[b, k]:
            return bool(f[a, k] < f[b, k])
    return False


def lexicographic_order(f: Floats) -> Indices:
    """The rows in lexicographic order, equal rows by index."""
    order = f[:, 0].argsort()  # several times faster than lexsort, and ties are rare
    order_ties(f, order)
    return order


def levels(f: Floats) -> Indices:
    """The non-domination level of each row, from 0. Equal rows share one."""
    order = lexicographic_order(f)
    level = np.empty(len(f), dtype=np.int64)
    if f.shape[1] == 2:
        levels_of_two(f, order, np.empty(len(f)), level)
    else:
        _levels_of_many(f, order, level)
    return level


def first_front(f: Floats) -> Indices:
    """The non-dominated rows in lexicographic order; of equal rows, the first only."""
    order = lexicographic_order(f)
    return order[: _first_front_of_two(f, order)] if f.shape[1] == 2 else _first_front(f, order)


@leaf
def order_ties(f: Floats, order: Indices) -> None:
    """Make an order by the first objective lexicographic."""
    for position in range(1, len(order)):
        row = order[position]
        at = position
        while at > 0 and f[order[at - 1], 0] == f[row, 0]:
            before = order[at - 1]
            if precedes(f, before, row) or (before < row and not precedes(f, row, before)):
                break
            order[at] = before
            at -= 1
        order[at] = row


@leaf
def levels_of_two(f: Floats, order: Indices, lowest: Floats, level: Indices) -> int:
    """Fill `level` for two objectives in O(n log n), and return the number of levels. `order` is lexicographic.

    `lowest` is scratch space of the same length. It holds each level's least second objective so far.
    """
    count = 0
    for position in range(len(order)):
        row, previous = order[position], order[position - 1]
        if position > 0 and f[row, 0] == f[previous, 0] and f[row, 1] == f[previous, 1]:
            level[row] = level[previous]
            continue
        # A binary search for the first level whose points so far all lie above this one.
        low = np.uint64(0)
        span = np.uint64(count + 1)
        while span > 1:
            half = span >> np.uint64(1)
            low += half * np.uint64(lowest[low + half - np.uint64(1)] <= f[row, 1])  # a branch would be a coin toss
            span -= half
        level[row] = low
        lowest[low] = f[row, 1]
        count = max(count, int(np.int64(low)) + 1)
    return count


@kernel
def grouped_by_level(level: Indices, count: int, order: Indices) -> tuple[Indices, Indices]:
    """The rows by rising level and otherwise as in `order`, and where each of the `count` levels ends."""
    ends = np.zeros(count + 1, np.int64)
    rows = np.empty(len(level), np.int64)
    for row in range(len(level)):
        ends[level[row] + 1] += 1
    for value in range(count):
        ends[value + 1] += ends[value]
    for row in order:
        rows[ends[level[row]]] = row
        ends[level[row]] += 1
    return rows, ends[:count]


@leaf
def _mark_no_worse(columns: Floats, count: int, point: Floats, marks: Indices) -> None:
    """Zero the marks of those among the first `count` columns that exceed `point` after the first objective."""
    for k in range(1, len(point)):
        value = point[k]
        column = columns[k]
        for other in range(count):  # free of branches, so that it is vectorised
            marks[other] = marks[other] if column[other] <= value else 0


@kernel
def _levels_of_many(f: Floats, order: Indices, level: Indices) -> None:
    """A row's level is one above the highest of its dominators, which all come before it in `order`."""
    columns = np.empty((f.shape[1], len(f)))
    next_level = np.zeros(len(f), np.int64)
    marks = np.zeros(len(f), np.int64)
    for position in range(len(order)):
        row = order[position]
        found = 0
        if position > 0 and not precedes(f, order[position - 1], row):
            found = level[order[position - 1]]
        else:
            for other in range(position):
                marks[other] = next_level[other]
            _mark_no_worse(columns, position, f[row], marks)
            for other in range(position):
                found = max(found, marks[other])
        level[row] = found
        next_level[position] = found + 1
        for k in range(f.shape[1]):
            columns[k, position] = f[row, k]


@leaf
def _first_front_of_two(f: Floats, order: Indices) -> int:
    """Move the front to the beginning of `order`, and return its size."""
    count = 0
    for position in range(len(order)):
        row = order[position]
        beaten = count > 0 and f[order[count - 1], 1] <= f[row, 1]
        if not beaten:
            order[count] = row
            count += 1
    return count


@kernel
def _first_front(f: Floats, order: Indices) -> Indices:
    columns = np.empty((f.shape[1], len(f)))
    front = np.empty(len(f), np.int64)
    marks = np.empty(len(f), np.int64)
    count = 0
    for row in order:
        beaten = 0
        for other in range(count):
            marks[other] = 1
        _mark_no_worse(columns, count, f[row], marks)
        for other in range(count):
            beaten |= marks[other]
        if not beaten:
            for k in range(f.shape[1]):
                columns[k, count] = f[row, k]
            front[count] = row
            count += 1
    return front[:count]
