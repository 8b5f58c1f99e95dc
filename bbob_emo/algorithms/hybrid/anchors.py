"""The end points of local searches: a sparse, exact skeleton of the front, with what was learnt at each point."""

from dataclasses import dataclass, replace

import numpy as np

from bbob_emo.algorithms.hybrid.front import SortedFront, inherit_tries
from bbob_emo.core.arrays import Floats
from bbob_emo.core.objectives.dominance import first_front
from bbob_emo.core.objectives.staircase import covers, gap_areas, steps_up_to, uncovered_rows

#: All anchors together hold about this many numbers at most, within the two limits on their count.
_MOST_NUMBERS = 2**23
_MATRICES_PER_ANCHOR = 3
_LEAST_CAPACITY = 8
_GREATEST_CAPACITY = 2048


@dataclass(frozen=True, eq=False)
class Anchor:
    """The best point of one local search, its objective values, and the models that the search leaves behind."""

    x: Floats
    f: Floats
    #: The BFGS matrices of the two objectives.
    curvature: Floats | None
    #: A covariance matrix of CMA-ES, with a mean variance of 1.
    covariance: Floats | None


class Anchors:
    """Mutually non-dominated anchors in the order of the first objective. `x` and `f` hold their rows."""

    def __init__(self, dimension: int) -> None:
        self.members: list[Anchor] = []
        self.x, self.f = np.empty((0, dimension)), np.empty((0, 2))
        self._tries = np.empty(0)
        self._tried_f = self.f  # the anchors to which the tries belong
        fitting = _MOST_NUMBERS // (_MATRICES_PER_ANCHOR * dimension**2 + 1)
        self.capacity = min(max(fitting, _LEAST_CAPACITY), _GREATEST_CAPACITY)

    def __len__(self) -> int:
        return len(self.members)

    @property
    def tries(self) -> Floats:
        """How often the gap after each anchor was aimed at. A count fades when its gap changes."""
        if self._tried_f is not self.f:
            tries = np.zeros(len(self))
            inherit_tries(self._tried_f, self._tries, self.f, tries)
            self._tries, self._tried_f = tries, self.f
        return self._tries

    def add(self, anchor: Anchor, size: Floats) -> None:
        """Insert it unless it is dominated. When full, drop the inner anchor between the smallest gaps."""
        first, second = anchor.f.tolist()
        if covers(self.f, first, second):
            return
        start = stop = steps_up_to(self.f, first)  # it replaces the anchors from start to before stop
        if start and self.f[start - 1, 0] == first:
            start -= 1
        while stop < len(self) and self.f[stop, 1] >= second:
            stop += 1
        self.members[start:stop] = [anchor]
        self.x = np.concatenate((self.x[:start], anchor.x[None], self.x[stop:]))
        self.f = np.concatenate((self.f[:start], anchor.f[None], self.f[stop:]))
        if len(self) > self.capacity:
            areas = gap_areas(self.f, size)
            self.discard(self.members[1 + int((areas[:-1] + areas[1:]).argmin())])

    def discard(self, anchor: Anchor) -> None:
        """Remove it, if it is still a member."""
        row = steps_up_to(self.f, anchor.f[0]) - 1
        if row >= 0 and self.members[row] is anchor:
            del self.members[row]
            self.x = np.concatenate((self.x[:row], self.x[row + 1 :]))
            self.f = np.concatenate((self.f[:row], self.f[row + 1 :]))

    def follow(self, front: SortedFront) -> None:
        """Move each dominated anchor to a point of the front that dominates it. Its models are still good there."""
        unmoved = uncovered_rows(front.f, self.f)
        if len(unmoved) == len(self):
            return
        rows = front.f[:, 0].searchsorted(self.f[:, 0], side="right") - 1
        is_moved = np.ones(len(self), dtype=bool)
        is_moved[unmoved] = False
        self.x = np.where(is_moved[:, None], front.x(rows), self.x)
        self.f = np.where(is_moved[:, None], front.f[rows], self.f)
        for row in np.flatnonzero(is_moved).tolist():
            self.members[row] = replace(self.members[row], x=self.x[row].copy(), f=self.f[row].copy())
        # Several may have met. And after the front was thinned, one may have moved past an anchor that it left out.
        kept = first_front(self.f)
        if len(kept) < len(self):
            self.members = [self.members[row] for row in kept.tolist()]
            self.x, self.f = self.x[kept], self.f[kept]
