"""The selection of MaOEA-CS (Cai et al.). Offsets are objective values minus the ideal point z*."""

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import kernel
from bbob_emo.core.objectives.dominance import levels
from bbob_emo.core.objectives.scaling import extent
from bbob_emo.selection.directions import nearest_to_axes
from bbob_emo.selection.scans import first_minimum

_SHORTEST_LENGTH = 1e-300  # the ideal point itself has no direction


def dsa_selection(
    f: Floats, size: int, *, corner_margin: float | None, decimals: int | None, raw_sums: bool = False
) -> tuple[Indices, Indices]:
    """Algorithm 5, by dominance, space division and angle: the `size` surviving rows P, and the corner rows P_c.

    The margin applies to sums of offsets, or with `raw_sums` to sums of the objective values themselves.
    """
    front = _non_dominated(f if decimals is None else f.round(decimals))  # R_1
    ideal, _ = extent(f[front])  # equation 12
    offsets = f - ideal
    corners = front[corner_solutions(offsets[front], corner_margin, shift=ideal.sum() if raw_sums else 0.0)]

    if len(front) <= size:  # lines 21 to 25
        is_dominated = np.ones(len(f), dtype=bool)
        is_dominated[front] = False
        return _filled_up(front, is_dominated.nonzero()[0], offsets, size), corners

    nadir = offsets[corners].max(axis=0)  # equation 9
    is_inside = (offsets[front] <= nadir).all(axis=1)
    inside = front[is_inside]  # P_in
    if len(inside) <= size:  # lines 15 to 19
        outside = front[~is_inside]  # P_out
        return _filled_up(inside, outside, offsets, size), corners

    scaled = offsets[inside] / np.where(nadir > 0, nadir, 1.0)  # equation 13
    is_corner = (inside == corners[:, None]).any(axis=0)
    return inside[select_by_angle(scaled, np.flatnonzero(is_corner), size)], corners  # line 14


def _non_dominated(f: Floats) -> Indices:
    """Equal rows all stay, as in the authors' code: points that only rounding makes equal still differ in x."""
    return np.flatnonzero(levels(f) == 0)


def _filled_up(chosen: Indices, others: Indices, offsets: Floats, size: int) -> Indices:
    """The rows `chosen`, and then as many of the `others` nearest to the ideal point as make `size`."""
    by_nearness = others[(offsets[others] ** 2).sum(axis=1).argsort(kind="stable")]
    return np.concatenate((chosen, by_nearness[: size - len(chosen)]))


def corner_solutions(offsets: Floats, margin: float | None, shift: float = 0.0) -> Indices:
    """Algorithm 1: the rows of a non-dominated set that are its corner solutions.

    The `margin` is from the authors' code. `shift` is added to both sums that it compares.
    """
    nearest_axes = nearest_to_axes(offsets)  # P_1, equation 7
    nadir = offsets[nearest_axes].max(axis=0)  # equation 9
    minimisers = offsets.argmin(axis=0)  # P_2, equation 8
    is_corner = (offsets[minimisers] > nadir).any(axis=1)  # line 7
    if margin is not None:
        is_corner &= offsets[minimisers].sum(axis=1) + shift < margin * (nadir.sum() + shift)
    return np.array(sorted({*nearest_axes.tolist(), *minimisers[is_corner].tolist()}))


def select_by_angle(offsets: Floats, first: Indices, size: int) -> Indices:
    """Algorithm 6: the rows `first`, then always the row whose least angle to the chosen is largest, up to `size`.

    The paper's line 14 prints max where the least angle is meant.
    """
    columns = np.ascontiguousarray(offsets.T)
    lengths = np.sqrt((columns**2).sum(axis=0))
    return _spread(columns / np.maximum(lengths, _SHORTEST_LENGTH), first, size)


@kernel
def _spread(directions: Floats, first: Indices, size: int) -> Indices:
    """`directions` has a unit vector in each column. Cosines stand for the angles of equation 14."""
    count = directions.shape[1]
    chosen = np.empty(size, np.int64)
    cos_theta = np.zeros(count)  # theta is a row's least angle to a chosen one
    cosine = np.empty(count)
    for position in range(size):
        pick = first[position] if position < len(first) else first_minimum(cos_theta)  # line 9
        chosen[position] = pick
        for row in range(count):
            cosine[row] = 0.0
        for k in range(len(directions)):
            value = directions[k, pick]
            column = directions[k]
            for row in range(count):
                cosine[row] += value * column[row]
        for row in range(count):
            cos_theta[row] = np.fmax(cos_theta[row], cosine[row])  # line 14
        cos_theta[pick] = np.inf
    return chosen
