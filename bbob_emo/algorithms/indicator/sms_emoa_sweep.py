"""Exact hypervolume contributions of three objectives, by a sweep along the first.

The idea is that of Emmerich and Fonseca, "Computing Hypervolume Contributions in Low Dimensions". Seen along the first
objective, the rows passed so far form a staircase in the other two. Each step alone covers an area of that plane, which
changes only when the step gets a new neighbour. A row's contribution is the sum of its areas times their depths.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import bind, leaf
from bbob_emo.core.objectives.scaling import measure_rows
from bbob_emo.selection.hypervolume import EXACT_REFERENCE

_DEPTH, _ACROSS, _UP = 0, 1, 2  # the objectives
_NO_ROW = -1


class _Staircase(NamedTuple):
    """The state of a sweep. Each array has an entry for each row, and two more for the walls at the reference point."""

    unit: Floats  #: the normalised objectives
    before: Indices  #: the previous step, or none if the row is no step
    after: Indices  #: the next step, which lies further across and lower
    hint: Indices  #: the step that the row came after in the last sweep
    hidden: Indices  #: the first of the steps that this row covered when it came; `after` leads to the others
    area: Floats  #: what the row alone covers in the plane
    since: Floats  #: the depth from which it has had that area


def exact_contributions(f: Floats, front: Indices, contribution: Floats) -> Callable[[int], None]:
    """Return `measure(size)`, which fills in the `contribution` of the rows `front[:size]`.

    The rows must not dominate each other. The caller changes `f` and `front` in place between the calls.
    """
    count = len(f) + 2
    stairs = _Staircase(
        unit=np.empty((count, 3)),
        before=np.full(count, _NO_ROW),
        after=np.empty(count, dtype=np.int64),
        hint=np.full(count, len(f)),
        hidden=np.empty(count, dtype=np.int64),
        area=np.empty(count),
        since=np.empty(count),
    )
    return bind(_sweep, f, front, f[:, _DEPTH].argsort(), np.empty((2, 3)), stairs, contribution, rest=(0,))


@leaf
def _sweep(
    f: Floats, front: Indices, order: Indices, box: Floats, stairs: _Staircase, volume: Floats, size: int
) -> None:
    unit, before, after, hint, hidden, area, since = stairs
    _sort_again(f, order)
    measure_rows(f, front, size, box)
    for row in range(len(f)):
        volume[row] = np.inf  # stays for the rows outside the front
        before[row] = _NO_ROW
    for row in front[:size]:
        volume[row] = area[row] = since[row] = 0.0
        for k in range(3):
            unit[row, k] = (f[row, k] - box[0, k]) / box[1, k]
    top_wall, right_wall = len(f), len(f) + 1
    unit[top_wall, _UP] = unit[right_wall, _ACROSS] = EXACT_REFERENCE
    after[top_wall] = right_wall

    for row in order:
        if volume[row] == np.inf:
            continue
        depth = unit[row, _DEPTH]
        # The row's place is found with the raw values, since normalising can round different ones to the same.
        left = hint[row]
        if before[left] == _NO_ROW or f[left, _ACROSS] >= f[row, _ACROSS]:
            left = top_wall
        right = after[left]
        while right != right_wall and f[right, _ACROSS] < f[row, _ACROSS]:
            left, right = right, after[right]
        hint[row] = left

        last_hidden = row
        after[row] = right
        while right != right_wall and f[right, _UP] >= f[row, _UP]:
            _change_area(stairs, right, 0.0, depth, volume)
            before[right] = _NO_ROW
            last_hidden, right = right, after[right]
        after[last_hidden] = _NO_ROW
        hidden[row] = after[row]
        before[row], after[row] = left, right
        after[left] = before[right] = row

        _change_area(stairs, row, _own_area(stairs, row), depth, volume)
        if left != top_wall:
            _change_area(stairs, left, _own_area(stairs, left), depth, volume)
        if right != right_wall:
            _change_area(stairs, right, _own_area(stairs, right), depth, volume)

    for row in front[:size]:
        _change_area(stairs, row, 0.0, EXACT_REFERENCE, volume)


@leaf
def _sort_again(f: Floats, order: Indices) -> None:
    """Sort by depth. An insertion sort is quick, as few rows have changed since the last call."""
    for position in range(1, len(order)):
        row = order[position]
        at = position
        while at > 0 and f[order[at - 1], _DEPTH] > f[row, _DEPTH]:
            order[at] = order[at - 1]
            at -= 1
        order[at] = row


@leaf
def _own_area(stairs: _Staircase, row: int) -> float:
    """The rectangle from a step to its two neighbours, without what its hidden steps cover too."""
    unit = stairs.unit
    start, end = unit[row, _ACROSS], unit[stairs.after[row], _ACROSS]
    bottom, top = unit[row, _UP], unit[stairs.before[row], _UP]
    area = 0.0
    step = stairs.hidden[row]
    while step != _NO_ROW and unit[step, _ACROSS] < end:
        area += (unit[step, _ACROSS] - start) * (top - bottom)
        start = unit[step, _ACROSS]
        top = min(top, unit[step, _UP])
        step = stairs.after[step]
    return area + (end - start) * (top - bottom)


@leaf
def _change_area(stairs: _Staircase, row: int, area: float, depth: float, volume: Floats) -> None:
    """Add the volume that a row's old area has swept, and give it a new one from `depth` on."""
    volume[row] += stairs.area[row] * (depth - stairs.since[row])
    stairs.area[row] = area
    stairs.since[row] = depth
