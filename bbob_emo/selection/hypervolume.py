"""Hypervolume contributions: exact up to three objectives, sampled beyond."""

import moocore
import numpy as np
from numpy.typing import NDArray

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import leaf
from bbob_emo.core.objectives.scaling import extent, normalised, widths

#: Reference points, on objectives normalised to the front. Sampling needs a tight box to hit anything.
EXACT_REFERENCE = 2.0
SAMPLED_REFERENCE = 1.1
MOST_EXACT_OBJECTIVES = 3
_NO_ROW = -1


def contributions(front: Floats, samples: int, rng: np.random.Generator) -> Floats:
    """What each of three or more objectives' mutually non-dominated rows alone adds to the hypervolume."""
    if len(front) == 1 or front.shape[1] == 1:
        return np.zeros(len(front))
    if front.shape[1] <= MOST_EXACT_OBJECTIVES:
        return moocore.hv_contributions(normalised(front), ref=np.full(front.shape[1], EXACT_REFERENCE))
    return _sampled_hits(front, samples, rng) / samples


@leaf
def contributions_of_two(f: Floats, order: Indices, level: Indices, last: Indices, result: Floats) -> None:
    """Each row's contribution to its level: infinite at the two ends, 0 for a duplicate. `last` is scratch space."""
    for row in range(len(f)):
        last[row] = _NO_ROW
    for row in order:
        before = last[level[row]]
        last[level[row]] = row
        # A row holds its height until its successor supplies the width.
        result[row] = np.inf if before < 0 else f[before, 1] - f[row, 1]
        if before >= 0 and result[before] < np.inf:
            result[before] *= f[row, 0] - f[before, 0]
    for row in range(len(f)):
        if last[row] >= 0:
            result[last[row]] = np.inf


def _sampled_hits(front: Floats, samples: int, rng: np.random.Generator) -> Floats:
    """Monte Carlo contributions as in HypE (Bader and Zitzler): the samples that each row alone dominates."""
    low, high = extent(front)
    unit = rng.random((len(low), samples))
    columns = low[:, None] + SAMPLED_REFERENCE * widths(low, high)[:, None] * unit
    tallies = new_tallies(samples)
    for row, point in enumerate(np.ascontiguousarray(front)):
        count_dominated(columns, point, row, 1, tallies)
    hits = np.empty(len(front))
    count_hits(tallies, hits)
    return hits


def new_tallies(samples: int) -> NDArray[np.int32]:
    """Three rows: how many members dominate each sample, the sum of their numbers, and scratch space.

    Where one member alone dominates a sample, the sum is that member's number.
    """
    return np.zeros((3, samples), dtype=np.int32)


@leaf
def count_dominated(
    columns: NDArray[np.floating],
    point: NDArray[np.floating],
    member: int,
    sign: int | np.int64,
    tallies: NDArray[np.int32],
) -> None:
    """Add (`sign` 1) or withdraw (-1) a member at the samples that it dominates. Each column is a sample."""
    dominators, member_sums, worse = tallies[0], tallies[1], tallies[2]
    for sample in range(len(worse)):
        worse[sample] = 0  # in how many objectives the member is worse than the sample
    for k in range(len(point)):
        value = point[k]
        column = columns[k]
        for sample in range(len(worse)):
            worse[sample] += value > column[sample]
    for sample in range(len(worse)):
        change = sign * (worse[sample] == 0)
        dominators[sample] += change
        member_sums[sample] += change * member


@leaf
def count_hits(tallies: NDArray[np.int32], hits: Floats) -> None:
    """Write, for each member, the number of samples that it alone dominates."""
    dominators, member_sums = tallies[0], tallies[1]
    for member in range(len(hits)):
        hits[member] = 0.0
    for sample in range(len(dominators)):
        if dominators[sample] == 1:
            hits[member_sums[sample]] += 1.0
