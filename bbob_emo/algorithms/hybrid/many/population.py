"""A steady-state population that drops the member which adds least to the others.

A member's *lead* over another is the length of the part of their difference in which it is better, in normalised
objectives. That is the shifted distance of Li, Yang and Liu's SDE. Its *margin* is that lead less a small share of the
other's lead, and its *merit* is its least margin over any other member.

So a crowded member has little merit, and a dominated one has less than none. So has a dominance-resistant point, which
wins by a hair in one objective and loses by much in the others. Such points would otherwise spoil the normalisation.
"""

import math
from typing import NamedTuple

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import bind, leaf

#: A lead must be more than this share of the other's lead to count.
TRADE_OFF = 0.005
#: The scale follows the front once it is off by this factor.
_RESCALING = 1.2
_SMALLEST_SCALE = 1e-150
_UNRATED = -1


class _Tables(NamedTuple):
    """The kernels' arrays. Each has a place for every member, and one more for a newcomer."""

    x: Floats
    #: The objective values, with a line for each objective.
    columns: Floats
    merit: Floats
    #: The member over which the margin is least.
    rival: Indices
    #: The leads of the member that was last rated over all others, and theirs over it.
    ahead: Floats
    behind: Floats


class Population:
    """At most `most` points. `x`, `f` and `merit` are views, which the next `offer` changes."""

    def __init__(self, dimension: int, objectives: int, most: int) -> None:
        places = most + 1
        self._tables = _Tables(
            x=np.empty((places, dimension)),
            columns=np.empty((objectives, places)),
            merit=np.empty(places),
            rival=np.empty(places, dtype=np.int64),
            ahead=np.empty(places),
            behind=np.empty(places),
        )
        self._size = 0
        #: The front's extent in each objective. It is replaced when it changes, never changed in place.
        self.scale = np.ones(objectives)
        self._nothing = np.empty((0, dimension)), np.empty((0, objectives))
        self._insert = bind(_insert, self._tables, rest=(self.scale, 0, 0, *self._nothing, False))

    def __len__(self) -> int:
        return self._size

    @property
    def x(self) -> Floats:
        return self._tables.x[: self._size]

    @property
    def f(self) -> Floats:
        return self._tables.columns[:, : self._size].T

    @property
    def merit(self) -> Floats:
        return self._tables.merit[: self._size]

    def front(self) -> Indices:
        """The rows of positive merit. No member dominates them."""
        rows = (self.merit > 0).nonzero()[0]
        return rows if len(rows) or not self._size else np.array([self.merit.argmax()])

    def clear(self, scale: Floats) -> None:
        """Drop all members, and go on with this scale."""
        self._size = 0
        self.scale = scale.copy()

    def offer(self, x: Floats, f: Floats, capacity: int, *, only_front: bool = False) -> None:
        """Let each point in turn compete for one of `capacity` places; with `only_front`, if it has positive merit."""
        if not self._size:
            self._rescale(np.ptp(f, axis=0))
        x, f = np.ascontiguousarray(x), np.ascontiguousarray(f)
        self._size = self._insert(self.scale, self._size, capacity, x, f, only_front)
        front = self._tables.columns.take(self.front(), axis=1)
        self._rescale(front.max(axis=1) - front.min(axis=1))

    def _rescale(self, extent: Floats) -> None:
        """An objective in which the front has no extent keeps its scale."""
        for new, old in zip(extent.tolist(), self.scale.tolist(), strict=True):
            if new > _SMALLEST_SCALE and not old / _RESCALING < new < old * _RESCALING:
                self.scale = np.where(extent > _SMALLEST_SCALE, extent, self.scale)
                self._tables.rival[: self._size] = _UNRATED
                self._insert(self.scale, self._size, self._size, *self._nothing, False)
                return


@leaf
def _insert(tables: _Tables, scale: Floats, size: int, capacity: int, x: Floats, f: Floats, only_front: bool) -> int:
    """Offer each row of `x` and `f`, leave every member rated, and return the new size."""
    members, columns, merit, rival, ahead, behind = tables
    for newcomer in range(len(x) + 1):
        for row in range(size):
            if rival[row] == _UNRATED:
                _rate(tables, scale, size, row)
        if newcomer == len(x):
            break

        for j in range(x.shape[1]):
            members[size, j] = x[newcomer, j]
        for k in range(len(scale)):
            columns[k, size] = f[newcomer, k]
        _rate(tables, scale, size + 1, size)
        leaving = rival[size]
        if size and ahead[leaving] == 0 and behind[leaving] == 0:  # it replaces its twin, and so drifts over plateaus
            merit[size], rival[size] = merit[leaving], rival[leaving]
        elif only_front and merit[size] <= 0:
            continue
        else:
            leaving = size
            for row in range(size):
                margin = _margin(behind[row], ahead[row])
                if margin < merit[row]:
                    merit[row], rival[row] = margin, size
                if merit[row] < merit[leaving]:
                    leaving = row
            if size < capacity:
                size += 1
                continue

        # The newcomer moves into the row of the one that leaves, which may be itself.
        for j in range(x.shape[1]):
            members[leaving, j] = members[size, j]
        for k in range(len(scale)):
            columns[k, leaving] = columns[k, size]
        merit[leaving], rival[leaving] = merit[size], rival[size]
        for row in range(size):
            if rival[row] == leaving:
                rival[row] = _UNRATED
            elif rival[row] == size:
                rival[row] = leaving
    return size


@leaf
def _rate(tables: _Tables, scale: Floats, size: int, row: int) -> None:
    """Find the merit and the rival of one of the first `size` rows."""
    _, columns, merit, rival, ahead, behind = tables
    for other in range(size):
        ahead[other] = behind[other] = 0.0
    for k in range(len(scale)):
        column = columns[k]
        value, inverse = column[row], 1 / scale[k]
        for other in range(size):
            lead = (column[other] - value) * inverse
            square = lead * lead
            ahead[other] += square if lead > 0 else 0.0
            behind[other] += square if lead < 0 else 0.0
    for other in range(size):
        ahead[other] = math.sqrt(ahead[other])
        behind[other] = math.sqrt(behind[other])

    least, nearest = np.inf, row
    for other in range(size):
        margin = _margin(ahead[other], behind[other])
        if margin < least and other != row:
            least, nearest = margin, other
    merit[row], rival[row] = least, nearest


@leaf
def _margin(lead: float, others_lead: float) -> float:
    """Against a real lead, the other's counts up to the front's extent only, or a narrow front could never widen."""
    return lead - TRADE_OFF * (min(others_lead, 1.0) if lead > 0 else others_lead)
