"""Which variables move a point along the front, and which only move it towards the front or away from it."""

import math

import numpy as np

from bbob_emo.core.arrays import Floats, Indices

#: A position variable trades objectives at this share of the leading variables' rate, at least.
_LEAST_RATE = 0.15
_TINY = 1e-100


class Roles:
    """Learns from changes to one variable at a time. Until the first, every free variable is a position variable."""

    def __init__(self, width: Floats, objectives: int) -> None:
        self._width = width
        self._front_dimension = min(objectives - 1, len(width))
        self._traded = np.zeros(len(width))
        self._travelled = np.full(len(width), _TINY)
        #: Whether each variable is a position variable. The other free ones are distance variables.
        self.is_position = width > 0

    def learn(self, variables: Indices, steps: Floats, changes: Floats) -> None:
        """Take note that each step in its variable gave a row of normalised changes, or of NaN if it failed."""
        gained, lost = -changes.min(axis=1), changes.max(axis=1)
        traded = np.fmax(np.minimum(gained, lost), 0.0)
        count = len(self._width)
        self._traded += np.bincount(variables, np.minimum(traded, 1.0), count)
        self._travelled += np.bincount(variables, np.abs(steps) / self._width[variables], count)
        rates = self._traded / self._travelled
        ranked = np.sort(rates)
        # A front has m - 1 dimensions at most, so it takes about so many variables to span it.
        leading_rate = math.sqrt(ranked[-1] * ranked[-self._front_dimension])
        self.is_position = rates > _LEAST_RATE * leading_rate

    def distance_variables(self) -> Indices | None:
        """The distance variables, if they are at least half of the free ones. Fewer are not worth a search."""
        free = self._width > 0
        variables = (free & ~self.is_position).nonzero()[0]
        return variables if 2 * len(variables) >= free.sum() else None
