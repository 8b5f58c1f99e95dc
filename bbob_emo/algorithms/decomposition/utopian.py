"""Tchebycheff values measured from a reference point of each subproblem's own, as in MOEA/D-MUP (Lin et al.)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bbob_emo.core.arrays import Floats
from bbob_emo.core.compiling import bind, leaf
from bbob_emo.core.objectives.scaling import lower_ideal
from bbob_emo.selection.scalarising import SMALLEST_DIVIDING_WEIGHT


class UtopianValues:
    """Subproblem w minimises max_k (f_k - r_k) / (scale_k w_k), with r = ideal + (w - min w) (nadir - ideal).

    `values[j]` is that of `f[j]` on subproblem j, as of the last `renew()`. The arrays may change in place.
    `score(child_f)` lowers the ideal point, keeps `values` true, and writes the child's into `child_values`.
    """

    def __init__(
        self, weights: Floats, f: Floats, *, ideal: Floats, scale: Floats, values: Floats, child_values: Floats
    ) -> None:
        self.nadir = f.max(axis=0)
        shifts = weights - weights.min(axis=1, keepdims=True)
        factors = 1 / np.maximum(weights, SMALLEST_DIVIDING_WEIGHT)
        references = _References(
            np.ascontiguousarray(shifts.T), np.ascontiguousarray(factors.T), ideal, self.nadir, scale
        )
        self.renew: Callable[[], None] = bind(_renew, references, f, values)
        self.score: Callable[[Floats], None] = bind(_score, references, f, values, child_values, rest=(f[0],))


class _References(NamedTuple):
    shifts: Floats  # w - min w, with a column for each subproblem
    factors: Floats  # 1 / w, likewise
    ideal: Floats
    nadir: Floats
    scale: Floats


@leaf
def _renew(references: _References, f: Floats, values: Floats) -> None:
    shifts, factors, ideal, nadir, scale = references
    for j in range(len(values)):
        values[j] = -np.inf
        for k in range(len(ideal)):
            offset = (f[j, k] - ideal[k]) / scale[k]
            span = (nadir[k] - ideal[k]) / scale[k]
            values[j] = max(values[j], (offset - shifts[k, j] * span) * factors[k, j])


@leaf
def _score(references: _References, f: Floats, values: Floats, child_values: Floats, child_f: Floats) -> None:
    shifts, factors, ideal, nadir, scale = references
    if lower_ideal(ideal, child_f):
        _renew(references, f, values)
    for j in range(len(values)):
        child_values[j] = -np.inf
    for k in range(len(ideal)):
        offset = (child_f[k] - ideal[k]) / scale[k]
        span = (nadir[k] - ideal[k]) / scale[k]
        shift = shifts[k]
        factor = factors[k]
        for j in range(len(values)):  # the subproblems are innermost, so that this loop is vectorised
            term = (offset - shift[j] * span) * factor[j]
            child_values[j] = np.fmax(child_values[j], term)
