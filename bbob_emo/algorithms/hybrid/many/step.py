"""Where a global search along one variable samples next, for many variables at once.

It takes the vertex of a parabola through a valley, if that promises a new best value. Otherwise it splits the interval
in which the least curvature would give one. This follows the idea of Baudiš and Pošík's Brent-STEP.
"""

import numpy as np
from numpy.typing import NDArray

from bbob_emo.core.arrays import Floats

#: As shares of the values' range: what a vertex must promise, and by how much a split hopes to beat the best value.
_LEAST_PROMISE = 1e-9
_HOPE = 0.01
#: A split is not in the very middle, where benchmark problems tend to have their optimum.
_SPLIT = 0.35, 0.65
#: So many samples must show a single valley before a search believes in it.
_LEAST_SAMPLES = 6


def next_samples(t: Floats, y: Floats, rng: np.random.Generator, *, split: bool) -> tuple[Floats, NDArray[np.bool_]]:
    """For each row of ascending places `t` with values `y`: the next place, and whether to go on at all.

    With `split`, no vertex is taken.
    """
    rows = np.arange(len(t))
    y = y - y.min(axis=1, keepdims=True)
    extent = y.max(axis=1)
    gaps = t[:, 1:] - t[:, :-1]
    with np.errstate(all="ignore"):  # places may coincide; NaN then fails every comparison
        slopes = (y[:, 1:] - y[:, :-1]) / gaps
        vertices, promises = _parabolas(t, y, gaps, slopes)
        roots = np.sqrt(y + _HOPE * extent[:, None])
        difficulties = np.fmin((roots[:, 1:] + roots[:, :-1]) / gaps, np.inf)  # the root of that least curvature

    best = promises.argmin(axis=1)
    is_promising = promises[rows, best] < -_LEAST_PROMISE * extent
    easiest = difficulties.argmin(axis=1)
    splits = t[rows, easiest] + gaps[rows, easiest] * rng.uniform(*_SPLIT, len(t))
    has_peak = ((slopes[:, :-1] > 0) & (slopes[:, 1:] < 0)).any(axis=1)
    places = splits if split else np.where(is_promising, vertices[rows, best], splits)
    return places, is_promising | has_peak | (t.shape[1] < _LEAST_SAMPLES)


def _parabolas(t: Floats, y: Floats, gaps: Floats, slopes: Floats) -> tuple[Floats, Floats]:
    """The vertex of the parabola through each three neighbours, and its value: infinity unless they are a valley."""
    left, right = gaps[:, :-1], gaps[:, 1:]
    half_curvature = (slopes[:, 1:] - slopes[:, :-1]) / (left + right)
    slope = slopes[:, :-1] + half_curvature * left  # at the middle one
    shift = -slope / (2 * half_curvature)
    is_valley = (slopes[:, :-1] <= 0) & (slopes[:, 1:] >= 0)
    is_valley[:, 0] |= slopes[:, 0] > 0  # one may hide beside either end
    is_valley[:, -1] |= slopes[:, -1] < 0
    is_valley &= (half_curvature > 0) & (-left < shift) & (shift < right)
    return t[:, 1:-1] + shift, np.where(is_valley, y[:, 1:-1] + slope * shift / 2, np.inf)
