"""Measures the noise or the rounding in the objectives, and suits the steps of finite differences to it.

The method is that of Moré and Wild, "Estimating Computational Noise": along a very short line, the third differences
of a smooth function vanish, and what remains is noise. Lengths are in units of the start region's width.
"""

import math

import numpy as np

from bbob_emo.algorithms.hybrid.failures import FAILED
from bbob_emo.core.algorithm import Steps
from bbob_emo.core.arrays import Floats

_POINTS = 6
#: The distances between the points. A wider one is tried where rounding hides most changes.
_SPACINGS = (1e-6, 1e-4, 3e-3)
#: The line starts this far away, because a descent often ends on a kink, which would look like noise.
_OFFSET = 1e-3
#: The mean size of a third difference of standard normal values.
_THIRD_DIFFERENCE = math.sqrt(20 * 2 / math.pi)
#: The best step is about this times the root of noise over curvature.
_STEP_FACTOR = 1.5
_LONGEST_STEP = 0.1


class Noise:
    """The noise as it was last measured. Only a descent that fails at once asks for that, so smooth runs pay little."""

    def __init__(self, rng: np.random.Generator, bounds: Floats, continuous: np.ndarray) -> None:
        self._rng = rng
        self._bounds = bounds
        self._continuous = continuous
        self._measured_at = 0
        #: The standard deviation of each objective.
        self.level = np.zeros(2)
        #: A typical second derivative of each objective, if one is known.
        self.typical_bends: Floats | None = None
        #: The shortest step whose effect stands out from the noise.
        self.step = 0.0

    def is_due(self, evaluations: int) -> bool:
        """Whether the evaluations have doubled since the last measurement."""
        return evaluations > 2 * self._measured_at and bool(self._continuous.any())

    def measure(self, x: Floats, evaluations: int, front_size: Floats) -> Steps[None]:
        """Renew `level` and `step` near `x`, unless an evaluation fails."""
        self._measured_at = evaluations
        lower, upper = self._bounds
        towards_room = np.where(upper - x > x - lower, 1.0, -1.0)
        direction = towards_room * self._rng.uniform(0.5, 1, len(x)) * self._continuous
        level = np.zeros(2)
        hidden = np.ones(2, dtype=bool)
        for spacing in _SPACINGS:
            distances = _OFFSET + spacing * np.arange(_POINTS)
            f = yield np.clip(x + distances[:, None] * direction, lower, upper)
            if (f == FAILED).any():
                return
            level[hidden] = np.abs(np.diff(f[:, hidden], 3, axis=0)).mean(axis=0) / _THIRD_DIFFERENCE
            hidden &= (f[1:] == f[:-1]).sum(axis=0) >= _POINTS / 2
            if not hidden.any():
                break
        self.level = level
        bends = front_size if self.typical_bends is None else self.typical_bends
        self.step = min(_STEP_FACTOR * math.sqrt((np.minimum(level, bends) / bends).max()), _LONGEST_STEP)
