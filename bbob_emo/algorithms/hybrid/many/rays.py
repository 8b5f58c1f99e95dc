"""The hypervolume of all points so far, estimated along fixed rays from the reference point.

A ray's length is how far it runs through the dominated region. The hypervolume is proportional to the mean of the
lengths to the power m (Deng and Zhang, "Approximating Hypervolume and Hypervolume Contributions Using Polar
Coordinate"). A new point costs the same, however many there were before it.
"""

import numpy as np

from bbob_emo.core.arrays import Floats
from bbob_emo.core.compiling import leaf

_RAYS = 512
#: These two keep a length's power finite.
_LONGEST = 1e6
_HIGHEST_POWER = 40
_TINY = 1e-100


class Rays:
    """`restart` must be called before the first `add`."""

    def __init__(self, objectives: int, rng: np.random.Generator) -> None:
        directions = np.abs(rng.standard_normal((objectives, _RAYS))) + _TINY
        self._inverse_directions = np.linalg.norm(directions, axis=0) / directions
        self._lengths = np.zeros(_RAYS)
        self._scratch = np.empty(_RAYS)
        self._volume = _TINY
        self._reference = np.zeros(objectives)
        self.scale = np.ones(objectives)

    def restart(self, f: Floats, reference: Floats, scale: Floats) -> None:
        """Forget all points but `f`, and measure from `reference` in units of `scale`."""
        self._reference, self.scale = reference, scale
        self._lengths[:] = 0.0
        self._volume = _TINY
        self.add(f)

    def add(self, f: Floats) -> float:
        """Add points, and return the share of the hypervolume that only they dominate."""
        depths = np.ascontiguousarray((self._reference - f) / self.scale)
        gain = _lengthen(depths, self._inverse_directions, self._lengths, self._scratch)
        self._volume += gain
        return gain / self._volume


@leaf
def _lengthen(depths: Floats, inverse_directions: Floats, lengths: Floats, reach: Floats) -> float:
    """Lengthen the rays to the boxes with these sides, and return the growth of the sum of their powers."""
    objectives = len(inverse_directions)
    power = float(min(objectives, _HIGHEST_POWER))
    gain = 0.0
    for row in range(len(depths)):
        for ray in range(len(lengths)):
            reach[ray] = _LONGEST
        for k in range(objectives):
            depth, line = depths[row, k], inverse_directions[k]
            for ray in range(len(lengths)):
                reach[ray] = np.fmin(reach[ray], depth * line[ray])
        for ray in range(len(lengths)):
            if reach[ray] > lengths[ray]:
                gain += reach[ray] ** power - lengths[ray] ** power
                lengths[ray] = reach[ray]
    return gain
