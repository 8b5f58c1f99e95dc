"""The two populations of MOEA/AD (Wu, Li, Kwong and Zhang): their subproblems, and how a child enters them.

Diversity subproblem j minimises PBI from the ideal point, along weight vector j. Convergence subproblem j minimises an
augmented achievement scalarising function (AASF) from the nadir point, with the same weights.
"""

import math
from typing import NamedTuple

import numpy as np

from bbob_emo.algorithms.many_objective.moea_ad_matching import fill_with_remoteness
from bbob_emo.core.arrays import Floats, Indices, Mask
from bbob_emo.core.compiling import leaf
from bbob_emo.core.objectives.scaling import extent
from bbob_emo.selection.directions import unit_vectors
from bbob_emo.selection.fronts import LARGEST_OFFSET
from bbob_emo.selection.neighbours import fill_with_least
from bbob_emo.selection.scans import first_minimum

#: The rows of a `frame`.
IDEAL, NADIR, SCALE = range(3)
_AUGMENTATION = 1e-6
_SMALLEST_WEIGHT = 1e-6


class AdversarialSubproblems(NamedTuple):
    """The N subproblems of each kind."""

    #: The ideal point, the nadir point, and what each objective is divided by.
    frame: Floats
    #: A column for each weight vector: its direction, and its reciprocal.
    units: Floats
    reciprocals: Floats
    #: PBI's penalty.
    theta: float


class AdversarialPopulations(NamedTuple):
    """Row j < N solves diversity subproblem j, and row N + j convergence subproblem j. The last row is the child's."""

    x: Floats
    f: Floats
    #: For the solution of each convergence subproblem: its AASF value; the subproblem nearest to it, which is its
    #: home; and whether its own subproblem is among the m nearest, for m objectives.
    values: Floats
    home: Indices
    near_home: Mask


class UpdateScratch(NamedTuple):
    """Working space, since `update` allocates nothing."""

    three_rows: Floats
    found: Indices


def initial_subproblems(weights: Floats, f: Floats, *, theta: float) -> AdversarialSubproblems:
    """Subproblems in the frame of the values `f`, not yet scaled."""
    ideal, nadir = extent(f)
    return AdversarialSubproblems(
        frame=np.array([ideal, nadir, np.ones(len(ideal))]),
        units=np.ascontiguousarray(unit_vectors(weights).T),
        reciprocals=np.ascontiguousarray(1 / np.maximum(weights.T, _SMALLEST_WEIGHT)),
        theta=theta,
    )


def initial_populations(x: Floats, f: Floats) -> AdversarialPopulations:
    """Both populations as copies of (x, f). `renew_values` fills in their values."""
    size = len(x)
    return AdversarialPopulations(
        x=np.vstack([x, x, x[0]]),
        f=np.vstack([f, f, f[0]]),
        values=np.empty(size),
        home=np.arange(size),
        near_home=np.ones(size, dtype=bool),
    )


def update_scratch(size: int, objectives: int) -> UpdateScratch:
    return UpdateScratch(three_rows=np.empty((3, max(size, objectives))), found=np.zeros(size, dtype=np.int64))


@leaf
def diversity_value(subproblems: AdversarialSubproblems, j: int, point: Floats) -> float:
    """PBI: d_1 + theta d_2, the distances along weight vector j and away from it."""
    d_1 = squared_length = 0.0
    for k in range(len(point)):
        offset = _offset(point[k], subproblems.frame, IDEAL, k)
        d_1 += offset * subproblems.units[k, j]
        squared_length += offset * offset
    d_2 = math.sqrt(max(squared_length - d_1 * d_1, 0.0))
    return d_1 + subproblems.theta * d_2


@leaf
def convergence_value(subproblems: AdversarialSubproblems, j: int, point: Floats) -> float:
    """AASF: the greatest of the offsets from the nadir point, each divided by its weight, and a little of their sum."""
    greatest = -np.inf
    total = 0.0
    for k in range(len(point)):
        term = _offset(point[k], subproblems.frame, NADIR, k) * subproblems.reciprocals[k, j]
        greatest = max(greatest, term)
        total += term
    return greatest + _AUGMENTATION * total


@leaf
def renew_values(populations: AdversarialPopulations, subproblems: AdversarialSubproblems) -> None:
    """Store the value of each member of the convergence population, after the frame has changed."""
    size = len(populations.values)
    for j in range(size):
        populations.values[j] = convergence_value(subproblems, j, populations.f[size + j])


@leaf
def update(
    populations: AdversarialPopulations,
    subproblems: AdversarialSubproblems,
    limit: int,
    scratch: UpdateScratch,
    child_f: Floats,
) -> None:
    """Lower the ideal point to the child in the last row, and offer that child to both populations."""
    for k in range(len(child_f)):
        populations.f[-1, k] = child_f[k]
        subproblems.frame[IDEAL, k] = min(subproblems.frame[IDEAL, k], child_f[k])
    update_diversity(populations, subproblems, scratch)
    update_convergence(populations, subproblems, limit, scratch)


@leaf
def update_diversity(
    populations: AdversarialPopulations, subproblems: AdversarialSubproblems, scratch: UpdateScratch
) -> None:
    """The child replaces the solution of its nearest subproblem, unless that is better."""
    f = populations.f
    remoteness = scratch.three_rows[0, : len(populations.values)]
    offsets = scratch.three_rows[1]
    _remoteness(subproblems, f[-1], IDEAL, offsets, remoteness)
    nearest = first_minimum(remoteness)
    if diversity_value(subproblems, nearest, f[-1]) <= diversity_value(subproblems, nearest, f[nearest]):
        _copy_child(populations.x, f, nearest)


@leaf
def update_convergence(
    populations: AdversarialPopulations, subproblems: AdversarialSubproblems, limit: int, scratch: UpdateScratch
) -> None:
    """The child replaces up to `limit` solutions that are no better, those of its nearest subproblems first."""
    x, f, values, home, near_home = populations
    rows, found = scratch
    size = len(values)
    child_values, spare, remoteness = rows[0, :size], rows[1], rows[2, :size]

    # `convergence_value` for all subproblems at once, which vectorises.
    total = spare[:size]
    for j in range(size):
        child_values[j] = -np.inf
        total[j] = 0.0
    for k in range(f.shape[1]):
        offset = _offset(f[-1, k], subproblems.frame, NADIR, k)
        reciprocal = subproblems.reciprocals[k]
        for j in range(size):
            term = offset * reciprocal[j]
            child_values[j] = np.fmax(child_values[j], term)
            total[j] += term
    beaten = 0
    for j in range(size):
        child_values[j] += _AUGMENTATION * total[j]
        beaten += child_values[j] <= values[j]
    if beaten == 0:
        return

    _remoteness(subproblems, f[-1], NADIR, spare, remoteness)
    nearest = first_minimum(remoteness)
    m = min(f.shape[1], size)
    fill_with_least(remoteness, max(nearest - m, 0), found[:m], spare[:m])
    mth_least_remoteness = spare[m - 1]

    for j in range(size):
        remote = remoteness[j]
        remoteness[j] = remote if child_values[j] <= values[j] else np.inf
    count = min(beaten, limit)
    fill_with_least(remoteness, max(nearest - count // 2, 0), found[:count], spare[:count])
    for j in found[:count]:
        _copy_child(x, f, size + j)
        values[j] = child_values[j]
        home[j] = nearest
        near_home[j] = remoteness[j] <= mth_least_remoteness


@leaf
def _offset(value: float, frame: Floats, origin: int, k: int) -> float:
    """Objective k's scaled difference from the `origin`, which is IDEAL or NADIR."""
    return max(min((value - frame[origin, k]) / frame[SCALE, k], LARGEST_OFFSET), -LARGEST_OFFSET)


@leaf
def _remoteness(
    subproblems: AdversarialSubproblems, point: Floats, origin: int, offsets: Floats, result: Floats
) -> None:
    """Fill `result` with numbers that rise with the distance to each subproblem's line. `offsets` is scratch space."""
    for k in range(len(point)):
        offsets[k] = _offset(point[k], subproblems.frame, origin, k)
    fill_with_remoteness(offsets[: len(point)], subproblems.units, result)


@leaf
def _copy_child(x: Floats, f: Floats, row: int) -> None:
    for variable in range(x.shape[1]):
        x[row, variable] = x[-1, variable]
    for k in range(f.shape[1]):
        f[row, k] = f[-1, k]
