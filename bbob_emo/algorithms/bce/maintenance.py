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
_USUAL_NICHE = 16  # the room for each individual's neighbours at first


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


class _Niches(NamedTuple):
    """The neighbours q of all individuals p, one niche after another, with their R(p, q) of equation 2."""

    starts: Indices  # the niche of p is from `starts[p]` to `starts[p + 1]`
    members: Indices
    R: Floats


@kernel
def _thin(f: Floats, columns: Floats, radius: float, size: int, tie_breakers: Floats, rounded: bool) -> Floats:
    """The sparseness of the `size` rows that stay, and `_REMOVED` for the others. `columns` is the transpose of `f`."""
    niches = _find_niches(f, columns, radius)
    sparseness = np.ones(len(f))
    last_factor = np.empty(len(f), np.int64)
    scratch = np.empty(len(f))
    for p in range(len(f)):
        _renew(niches, p, sparseness, last_factor)

    for _ in range(len(f) - size):
        p = _most_crowded(sparseness, tie_breakers, rounded, scratch)
        sparseness[p] = _REMOVED
        for position in range(niches.starts[p], niches.starts[p + 1]):
            q = niches.members[position]
            if sparseness[q] == _REMOVED or p > last_factor[q]:
                continue
            if sparseness[q] > _NEARLY_0:
                sparseness[q] /= niches.R[position]
            if not _NEARLY_0 < sparseness[q] < _NEARLY_1:
                _renew(niches, q, sparseness, last_factor)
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
def _renew(niches: _Niches, p: int, sparseness: Floats, last_factor: Indices) -> None:
    """Compute 1 - D(p) by equation 1, and note the last row that it depends on."""
    product = 1.0
    last_factor[p] = len(sparseness)
    for position in range(niches.starts[p], niches.starts[p + 1]):
        q = niches.members[position]
        factor = niches.R[position]
        product *= 1.0 if sparseness[q] == _REMOVED else factor
        if product == 0.0:  # in a dense cluster, that is long before the niche ends
            last_factor[p] = q
            break
    sparseness[p] = product


@kernel
def _find_niches(f: Floats, columns: Floats, radius: float) -> _Niches:
    """`f` is sorted by the first objective."""
    starts = np.zeros(len(f) + 1, np.int64)
    members = np.empty(_USUAL_NICHE * len(f), np.int64)
    R = np.empty(len(members))
    start = end = 0  # only the rows between these are near enough to p in the first objective
    for p in range(len(f)):
        while f[p, 0] - f[start, 0] > radius:
            start += 1
        while end < len(f) and f[end, 0] - f[p, 0] <= radius:
            end += 1
        first = starts[p]
        if first + end - start > len(members):
            members, R = _doubled(members, R)
        squared_distances(columns, f[p], start, R[first : first + end - start])
        count = first
        for q in range(start, end):  # the next row writes over one that is no neighbour
            squared = R[first + q - start]
            members[count] = q
            R[count] = squared
            count += (squared <= radius * radius) & (q != p)
        for position in range(first, count):
            R[position] = min(math.sqrt(R[position]) / radius, 1.0) if R[position] else 0.0
        starts[p + 1] = count
    return _Niches(starts, members, R)


@kernel
def _doubled(members: Indices, R: Floats) -> tuple[Indices, Floats]:
    """The same arrays, with as much room again."""
    more_members = np.empty(2 * len(members), np.int64)
    more_R = np.empty(2 * len(R))
    for position in range(len(members)):
        more_members[position] = members[position]
        more_R[position] = R[position]
    return more_members, more_R
