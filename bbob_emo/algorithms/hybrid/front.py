"""The non-dominated points that HYBRID has found so far, as a staircase (see `core.objectives.staircase`)."""

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import leaf
from bbob_emo.core.objectives.scaling import SMALLEST_WIDTH
from bbob_emo.core.objectives.staircase import evenly_spaced

#: The hypervolume's reference point, on objectives normalised to the front.
_REFERENCE = 1.05
#: The front holds about this many numbers at most, with each point's variables and its bookkeeping.
_MOST_NUMBERS = 2**23
BOOKKEEPING_PER_POINT = 8
_LEAST_CAPACITY = 1000
_SPARE_ROWS = 1024
#: A side of the box below this share of the values would be lost in their rounding.
_RESOLUTION = 1e-15


class SortedFront:
    """Non-dominated points, in the order of their first objective.

    The points stay where they were first stored, since moving them at every merge would cost more than evaluating them.

    Attributes
    ----------
    f
        Their objective values.
    tries
        How often the gap after each point was tried in vain.
    low, size
        The best corner and the sides of the box that they span.
    """

    def __init__(self, dimension: int) -> None:
        self.f = np.empty((0, 2))
        self.tries = np.empty(0)
        self.low = np.zeros(2)
        self.size = np.ones(2)
        self.capacity = max(_MOST_NUMBERS // (dimension + BOOKKEEPING_PER_POINT), _LEAST_CAPACITY)
        self._store = np.empty((0, dimension))
        self._stored = 0
        self._places: Indices = np.empty(0, dtype=np.int64)  # each point's row in the store

    def __len__(self) -> int:
        return len(self.f)

    def x(self, rows: Indices | int) -> Floats:
        """The variables of these points."""
        return self._store.take(self._places[rows], axis=0)

    def add(self, x: Floats, f: Floats) -> float:
        """Merge evaluated points, and return the normalised hypervolume that they add."""
        if len(self) > self.capacity:
            self._thin()
        places = self._keep(x)
        old_f, old_tries = self.f, self.tries
        merged = np.empty((len(old_f) + len(f), 2))
        origin = np.empty(len(merged), dtype=np.int64)
        count = merge(old_f, f, f[:, 0].argsort(kind="stable"), merged, origin)
        self.f = merged[:count]
        self._places = np.concatenate((self._places, places)).take(origin[:count])
        self.tries = np.zeros(count)
        inherit_tries(old_f, old_tries, self.f, self.tries)

        self.low = np.array([self.f[0, 0], self.f[-1, 1]])
        # One point spans no box. A shrinking one makes the searches ever more exact, for objectives that agree.
        size = np.abs(self.f[-1] - self.f[0]) if count > 1 else self.size / 2
        self.size = np.maximum(size, np.maximum(_RESOLUTION * np.abs(self.low), SMALLEST_WIDTH))
        before = hypervolume(old_f, self.low, self.size, _REFERENCE)
        after = hypervolume(self.f, self.low, self.size, _REFERENCE)
        return max(after - before, 0.0)

    def _thin(self) -> None:
        """Free a quarter of the capacity."""
        kept = evenly_spaced(self.f, self.capacity * 3 // 4)
        self.f = self.f[kept]
        self.tries = self.tries[kept]
        self._places = self._places[kept]

    def _keep(self, x: Floats) -> Indices:
        """Store `x` and return its rows. A full store gives way to a new one without the dominated points."""
        if self._stored + len(x) > len(self._store):
            store = np.empty((3 * (len(self) + len(x)) // 2 + _SPARE_ROWS, x.shape[1]))
            self._store.take(self._places, axis=0, out=store[: len(self)], mode="clip")
            self._store = store
            self._stored = len(self)
            self._places = np.arange(len(self))
        start = self._stored
        self._stored += len(x)
        self._store[start : self._stored] = x
        return np.arange(start, self._stored)


@leaf
def merge(old: Floats, new: Floats, order: Indices, merged: Floats, origin: Indices) -> int:
    """Fill `merged` with the staircase of `old` and `new`, which `order` sorts, and return its length.

    `origin` receives each step's row in `old`, or len(old) plus its row in `new`. Of equal points, the old one stays.
    """
    i = j = count = 0
    while i < len(old) or j < len(new):
        if j == len(new) or (i < len(old) and old[i, 0] <= new[order[j], 0]):
            first, second = old[i, 0], old[i, 1]
            row = i
            i += 1
        else:
            first, second = new[order[j], 0], new[order[j], 1]
            row = len(old) + order[j]
            j += 1
        if count and second >= merged[count - 1, 1]:
            continue
        if count and first == merged[count - 1, 0]:
            count -= 1
        merged[count, 0], merged[count, 1] = first, second
        origin[count] = row
        count += 1
    return count


@leaf
def inherit_tries(old: Floats, old_tries: Floats, new: Floats, new_tries: Floats) -> None:
    """Give each gap of `new` the tries of the gap of `old` around its middle, faded by how much their areas differ."""
    if len(old) < 2:
        return
    i = 0
    for gap in range(len(new) - 1):
        middle = (new[gap, 0] + new[gap + 1, 0]) / 2
        while i < len(old) - 2 and old[i + 1, 0] < middle:
            i += 1
        if old_tries[i] > 0:
            ratio = (new[gap + 1, 0] - new[gap, 0]) / (old[i + 1, 0] - old[i, 0])
            ratio *= (new[gap, 1] - new[gap + 1, 1]) / (old[i, 1] - old[i + 1, 1])
            new_tries[gap] = old_tries[i] * min(ratio, 1 / ratio) ** 2 if ratio > 0 else 0.0


@leaf
def hypervolume(f: Floats, low: Floats, size: Floats, reference: float) -> float:
    """The hypervolume of the staircase (f - low) / size."""
    volume = 0.0
    top = reference
    for row in range(len(f)):
        first = (f[row, 0] - low[0]) / size[0]
        second = (f[row, 1] - low[1]) / size[1]
        if first < reference and second < top:
            volume += (reference - first) * (top - second)
            top = second
    return volume
