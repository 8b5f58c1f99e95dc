"""Kernels for a staircase: non-dominated values of two objectives, sorted by the first.

Its rows are called steps. A gap is the box between a step and the next.
"""

import math

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import kernel, leaf

#: How often `evenly_spaced` corrects its spacing for the holes in a front.
_SPACING_ROUNDS = 5


@kernel
def gap_areas(f: Floats, size: Floats) -> Floats:
    """The area of each gap, with the objectives divided by `size`."""
    areas = np.empty(len(f) - 1)
    for row in range(len(areas)):
        areas[row] = (f[row + 1, 0] - f[row, 0]) / size[0] * ((f[row, 1] - f[row + 1, 1]) / size[1])
    return areas


@leaf
def steps_up_to(f: Floats, first: float) -> int:
    """How many points are no worse than `first` in the first objective."""
    low, high = 0, len(f)
    while low < high:
        middle = (low + high) // 2
        if f[middle, 0] <= first:
            low = middle + 1
        else:
            high = middle
    return low


@leaf
def covers(f: Floats, first: float, second: float) -> bool:
    """Whether a point of the staircase dominates (first, second)."""
    row = steps_up_to(f, first) - 1
    return row >= 0 and f[row, 1] <= second and (f[row, 1] < second or f[row, 0] < first)


def uncovered_rows(f: Floats, others: Floats) -> Indices:
    """The rows of `others` that no point of the staircase dominates."""
    uncovered = np.empty(len(others), np.int64)
    return uncovered[: _list_uncovered(f, others, np.zeros(len(others), np.uint64), uncovered)]


@leaf
def _list_uncovered(f: Floats, others: Floats, rows: Indices, uncovered: Indices) -> int:
    """Fill `uncovered` from its start, and return how far. `rows` is scratch space that starts at 0."""
    # All the binary searches go in step and without branches, so that none waits for memory or a wrong guess.
    span = np.uint64(len(f))
    while span > 1:
        half = span >> np.uint64(1)
        for row in range(len(others)):
            rows[row] += half * np.uint64(f[rows[row] + half, 0] <= others[row, 0])
        span -= half
    count = 0
    for row in range(len(others)):
        first, second = (f[rows[row], 0], f[rows[row], 1]) if len(f) else (np.inf, np.inf)
        no_worse = (first <= others[row, 0]) & (second <= others[row, 1])
        uncovered[count] = row
        count += 1 - int(no_worse & ((first < others[row, 0]) | (second < others[row, 1])))
    return count


def evenly_spaced(f: Floats, count: int) -> Indices:
    """At most `count` rows at about equal distances along the staircase, with both ends if there is room."""
    if len(f) <= count:
        return np.arange(len(f))
    chosen = np.empty(count, dtype=np.int64)
    _choose_evenly(f, np.empty(len(f)), chosen)
    return chosen


@leaf
def _choose_evenly(f: Floats, lengths: Floats, chosen: Indices) -> None:
    """Fill `chosen`. `lengths` is scratch space for the normalised diagonal of each gap."""
    last = len(f) - 1
    intervals = len(chosen) - 1
    width = f[last, 0] - f[0, 0]
    height = f[0, 1] - f[last, 1]
    for row in range(last):
        across = (f[row + 1, 0] - f[row, 0]) / width
        down = (f[row, 1] - f[row + 1, 1]) / height
        lengths[row] = math.sqrt(across**2 + down**2)

    # A hole in the front counts as one spacing however long it is, which shortens the spacing in turn.
    spacing = longest = np.inf
    for _ in range(_SPACING_ROUNDS):
        longest = spacing
        total = 0.0
        for row in range(last):
            total += min(lengths[row], longest)
        spacing = total / max(intervals, 1)

    chosen[intervals] = last
    chosen[0] = row = 0
    walked = 0.0
    for place in range(1, intervals):
        while row < last - (intervals - place):
            step = min(lengths[row], longest)
            if walked + step / 2 > place * spacing and row > chosen[place - 1]:
                break
            row += 1
            walked += step
        chosen[place] = row
