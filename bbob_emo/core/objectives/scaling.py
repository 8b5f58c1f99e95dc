"""Normalisation of objective values."""

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import leaf

#: An objective whose range is no wider than this counts as constant.
SMALLEST_WIDTH = 1e-100


def extent(f: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest value of each objective."""
    columns = np.ascontiguousarray(f.T)  # numpy reduces a few long rows far faster than many short ones
    return columns.min(axis=1), columns.max(axis=1)


def widths(low: Floats, high: Floats) -> Floats:
    """`high - low`, with 1 where an objective does not vary, so that it is safe to divide by."""
    width = high - low
    return np.where(width > SMALLEST_WIDTH, width, 1.0)


def normalised(f: Floats) -> Floats:
    """`f` with each objective mapped onto [0, 1]."""
    low, high = extent(f)
    return (f - low) / widths(low, high)


@leaf
def measure_rows(f: Floats, rows: Indices, count: int, box: Floats) -> None:
    """Write the least values of the first `count` of `rows` to `box[0]`, and their `widths` to `box[1]`."""
    for k in range(f.shape[1]):
        low, high = np.inf, -np.inf
        for row in rows[:count]:
            low = min(low, f[row, k])
            high = max(high, f[row, k])
        box[0, k] = low
        box[1, k] = high - low if high - low > SMALLEST_WIDTH else 1.0


@leaf
def lower_ideal(ideal: Floats, point: Floats) -> bool:
    """Make `ideal` no worse than `point`, in place, and return whether it moved."""
    moved = False
    for k in range(len(ideal)):
        if point[k] < ideal[k]:
            ideal[k] = point[k]
            moved = True
    return moved
