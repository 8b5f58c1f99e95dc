"""BCE's population maintenance (section III-B): remove the most crowded individual until few enough are left.

The crowding degree of p is D(p) = 1 - prod_q R(p, q) (equation 1), where R(p, q) = d(p, q) / r for each q within the
niche radius r (equation 2). The kernels keep the product, p's *sparseness*, since D rounds small products away.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import kernel, leaf
from bbob_emo.core.objectives.scaling import normalised
from bbob_emo.core.parameters import Natural
from bbob_emo.selection.neighbours import kth_nearest_distances
from bbob_emo.selection.scans import first_minimum, least_above, squared_distances
from bbob_emo.selection.truncation import Truncation

DEFAULT_K = 3
_REMOVED = 2.0  # in place of a sparseness, which is at most 1
# Division cannot undo a zero, nor give exactly 1. Beyond these limits a sparseness is computed anew.
_NEARLY_0 = 1e-200
_NEARLY_1 = 0.999999


@dataclass(frozen=True, kw_only=True)
class NicheTruncation(Truncation):
    """BCE's population maintenance, with niches as wide as the mean distance to the k-th neighbour.

    With `rounded`, crowding degrees are compared as floating-point numbers, as in the authors' CEC 2017 entry. Then all
    within 1e-16 of 1 tie, and chance decides among them.
    """

    label = "niche"
    k: Natural = DEFAULT_K
    rounded: bool = False

    def __call__(self, front: Floats, size: int, rng: np.random.Generator) -> Indices:
        f = normalised(front)
        return truncate_by_niches(f, niche_radius(f, self.k), size, rng, rounded=self.rounded)


def niche_radius(f: Floats, k: int) -> float:
    """The mean distance from a row to its k-th nearest."""
    return float(kth_nearest_distances(f, k).mean())


def truncate_by_niches(
    f: Floats, radius: float, size: int, rng: np.random.Generator, *, rounded: bool = False
) -> Indices:
    """Remove the most crowded row, ties at random, and renew its neighbours, until `size` remain; return those."""
    order = f[:, 0].argsort(kind="stable")
    sorted_f = f.take(order, axis=0)
    sparseness = _thin(sorted_f, sorted_f.T.copy(), radius, size, rng.random(len(f)), rounded)
    return order[sparseness != _REMOVED]


class _Population(NamedTuple):
    f: Floats  # sorted by the first objective
    columns: Floats  # its transpose
    radius: float
    sparseness: Floats


class _Niche(NamedTuple):
    """Room for the neighbours q of one individual p, and for their R(p, q)."""

    members: Indices
    R: Floats


@kernel
def _thin(f: Floats, columns: Floats, radius: float, size: int, tie_breakers: Floats, rounded: bool) -> Floats:
    """The sparseness of the `size` rows that stay, and `_REMOVED` for the others."""
    sparseness = np.ones(len(f))
    population = _Population(f, columns, radius, sparseness)
    niche = _Niche(np.empty(len(f), np.int64), np.empty(len(f)))
    spare_niche = _Niche(np.empty(len(f), np.int64), np.empty(len(f)))
    for p in range(len(f)):
        sparseness[p] = _sparseness(population, p, niche)

    for _ in range(len(f) - size):
        p = _most_crowded(sparseness, tie_breakers, rounded, spare_niche.R)
        sparseness[p] = _REMOVED
        for position in range(_fill_niche(population, p, niche)):
            q = niche.members[position]
            if sparseness[q] > _NEARLY_0:
                sparseness[q] /= niche.R[position]
            if not _NEARLY_0 < sparseness[q] < _NEARLY_1:
                sparseness[q] = _sparseness(population, q, spare_niche)
    return sparseness


@leaf
def _most_crowded(sparseness: Floats, tie_breakers: Floats, rounded: bool, scratch: Floats) -> int:
    """Of the rows of least sparseness, the one with the least tie breaker."""
    least = least_above(sparseness, -1.0)
    one = 1.0 if rounded else 0.0  # subtracting from 0 loses no digits
    for row in range(len(sparseness)):
        scratch[row] = tie_breakers[row] if one - sparseness[row] == one - least else np.inf
    return first_minimum(scratch)


@leaf
def _sparseness(population: _Population, p: int, niche: _Niche) -> float:
    """1 - D(p), by equation 1."""
    product = 1.0
    for position in range(_fill_niche(population, p, niche)):
        product *= niche.R[position]
    return product


@leaf
def _fill_niche(population: _Population, p: int, niche: _Niche) -> int:
    """List the neighbours of p with their R(p, q) of equation 2, and return their number."""
    f, columns, radius, sparseness = population
    # Only the rows from `start` to `end` are near enough in the first objective.
    start = p
    while start > 0 and columns[0, p] - columns[0, start - 1] <= radius:
        start -= 1
    end = p + 1
    while end < len(f) and columns[0, end] - columns[0, p] <= radius:
        end += 1

    squared_distances(columns, f[p], start, niche.R[: end - start])  # each is read before an R overwrites it
    count = 0
    for q in range(start, end):
        squared = niche.R[q - start]
        if squared <= radius * radius and q != p and sparseness[q] < _REMOVED:
            niche.members[count] = q
            niche.R[count] = min(math.sqrt(squared) / radius, 1.0) if squared else 0.0
            count += 1
    return count
