"""Which individuals BCE explores (Algorithm 2, lines 1 to 13): those that the non-Pareto evolution neglects."""

import numpy as np

from bbob_emo.algorithms.bce.maintenance import niche_radius
from bbob_emo.core.arrays import Floats, Indices, Mask
from bbob_emo.core.compiling import kernel
from bbob_emo.core.objectives.scaling import extent, widths
from bbob_emo.selection.neighbours import squared_distance


def promising_individuals(pareto_f: Floats, non_pareto_f: Floats, fullness: float, k: int) -> Indices:
    """The set S, as rows of `pareto_f`.

    `fullness` is N' / N: the Pareto population's size before truncation, divided by its capacity.
    """
    low, high = extent(pareto_f)
    scale = widths(low, high)
    P = (pareto_f - low) / scale
    Q = (non_pareto_f - low) / scale
    r = fullness * niche_radius(P, k)  # line 2, equation 3
    return is_undeveloped(P, Q, r).nonzero()[0]


def is_undeveloped(P: Floats, Q: Floats, r: float) -> Mask:
    """Lines 3 to 13: for each row of P, whether at most one row of Q is within the distance r."""
    Q = Q.take(Q[:, 0].argsort(), axis=0)
    starts = Q[:, 0].searchsorted(P[:, 0] - r)
    return _at_most_one_near(P, Q, starts, r)


@kernel
def _at_most_one_near(P: Floats, Q: Floats, starts: Indices, r: float) -> Mask:
    """Q is sorted by its first objective, and its rows before `starts[p]` are too far from p in that one."""
    undeveloped = np.empty(len(P), np.bool_)
    for p in range(len(P)):
        count = 0
        q = starts[p]
        while count < 2 and q < len(Q) and Q[q, 0] <= P[p, 0] + r:
            count += squared_distance(P[p], Q[q]) <= r * r  # lines 6 and 7
            q += 1
        undeveloped[p] = count < 2  # line 10
    return undeveloped
