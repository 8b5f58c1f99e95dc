"""The opening: a look from afar, a search on models, and descents to the middle and to both ends of the front.

Lengths are in units of the start region's width. A share is the first objective's part of a weighted sum.
"""

import numpy as np

from bbob_emo.algorithms.hybrid.aim import LINEAR, aim_at, keep_result
from bbob_emo.algorithms.hybrid.anchors import Anchor
from bbob_emo.algorithms.hybrid.failures import without_failures
from bbob_emo.algorithms.hybrid.local_search import descend
from bbob_emo.algorithms.hybrid.opening.surrogate import surrogate_search
from bbob_emo.algorithms.hybrid.workspace import Workspace
from bbob_emo.core.algorithm import Search
from bbob_emo.core.arrays import Floats
from bbob_emo.core.objectives.scaling import SMALLEST_WIDTH

_STENCIL_RADIUS = 0.28
_FARTHEST_MODEL_MINIMUM = 0.4
_FLATTEST_BEND = 1e-3  # of the median
_LEAST_DECREASE = 1e-9  # of the greatest bend
_FIRST_SHARES = (0.5, 0.9, 0.1)
_DESCENT_SHARES = (0.5, 0.95, 0.05)
_ITERATIONS = 7
_TOLERANCE = 5e-5


def opening(space: Workspace, centre: Floats, f: Floats, *, surrogate: bool) -> Search:
    """Start from `centre`, whose values are `f`."""
    lower, upper = space.bounds
    radius = np.minimum(_STENCIL_RADIUS, np.minimum(centre - lower, upper - centre))
    radius = np.maximum(radius, space.probe)
    stencil = space.clip(centre + np.concatenate((np.diag(radius), -np.diag(radius))))
    stencil_f = yield stencil
    slopes, bends = _separable_quadratics(f, stencil_f, radius)
    space.noise.typical_bends = bends.mean(axis=1)

    decreases = (slopes * (slopes / bends)).sum(axis=1)  # twice what each quadratic promises
    weights = 1 / (decreases + _LEAST_DECREASE * bends.max(axis=1))
    mixes = np.array([[share, 1 - share] for share in _FIRST_SHARES]) * weights
    minima = space.clip(centre - (mixes @ slopes) / (mixes @ bends))
    minima_f = yield minima

    if surrogate:
        x = np.concatenate((centre[None], stencil, minima))
        values = np.concatenate((f[None], stencil_f, minima_f))
        yield from surrogate_search(space, x, values, effects=np.abs(slopes) + bends / 5, bends=bends)
    yield from _first_descents(space, f, weights, bends)


def _separable_quadratics(f: Floats, stencil_f: Floats, radius: Floats) -> tuple[Floats, Floats]:
    """The first and the second derivatives along each axis, by central differences, with a row for each objective."""
    ahead, behind = np.split(without_failures(stencil_f, f).T - f[:, None], 2, axis=1)
    slopes = (ahead - behind) / (2 * radius)
    # The curvature is made positive, and high enough to keep the model's minimum near the centre.
    bends = np.maximum(np.abs(ahead + behind) / radius**2, np.abs(slopes) / _FARTHEST_MODEL_MINIMUM) + SMALLEST_WIDTH
    return slopes, np.maximum(bends, _FLATTEST_BEND * np.median(bends, axis=1, keepdims=True))


def _first_descents(space: Workspace, centre_f: Floats, weights: Floats, bends: Floats) -> Search:
    """Each hands its curvature to the next. `weights` scale the objectives while the front is too small to do so."""
    front = space.front
    curvature: Floats | None = bends[:, :, None] * np.eye(space.n)
    for share in _DESCENT_SHARES:
        space.merge()
        if len(front) > 2:
            weights = 1 / (front.size + np.abs(centre_f - front.low))
        aim = aim_at(space, centre_f, weights * [share, 1 - share], softness=LINEAR, tolerance=_TOLERANCE)
        x, f, curvature = yield from descend(space, aim, aim.x, aim.f, curvature, iterations=_ITERATIONS)
        keep_result(space, aim, Anchor(x, f, curvature, covariance=None))
        if space.curvature is None:
            space.curvature = curvature
