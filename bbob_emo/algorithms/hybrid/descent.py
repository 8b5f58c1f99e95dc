"""The parts that use finite-difference gradients: the refinement and the restarts.

Lengths are in units of the start region's width.
"""

import math
from functools import partial

import numpy as np

from bbob_emo.algorithms.hybrid.aim import LINEAR, Aim, choose_aim, inherited_models, keep_result
from bbob_emo.algorithms.hybrid.anchors import Anchor
from bbob_emo.algorithms.hybrid.failures import FAILED
from bbob_emo.algorithms.hybrid.local_search import descend
from bbob_emo.algorithms.hybrid.prospects import Explorer
from bbob_emo.algorithms.hybrid.soft_maximum import soft_maxima, weighted_offsets
from bbob_emo.algorithms.hybrid.workspace import Workspace
from bbob_emo.core.algorithm import Search, Steps
from bbob_emo.core.arrays import Floats

# The refinement.
_LEAST_END_PROBABILITY = 0.12
_SOFTNESS = 2.0
_OFF_TO_A_SIDE = 0.7  # the difference between the two weighted objectives, each 1 across the anchors' box
_CREDITED_SHARE = 0.5
_MOST_CREDITED_IMPROVEMENT = 0.5

# The restarts.
_RESTART_WIDTH = 0.9
_RESTART_DRAWS = 5
_SAME_BASIN = 0.06  # as a root mean square


def refinement(space: Workspace, share_models: bool) -> Search:
    """Descend from the front or from between two anchors, with the curvature that they have learnt."""
    while True:
        end_probability = max(_LEAST_END_PROBABILITY, 2 / (len(space.anchors) + 2))
        aim = choose_aim(space, end_probability=end_probability, softness=_SOFTNESS, shun_tried=True)
        x, f = yield from _starting_point(aim)
        curvature, covariance = inherited_models(space, aim)
        x, f, curvature = yield from descend(space, aim, x, f, curvature if share_models else None)
        if aim.sides:
            # Interpolation will spread the improvement over the box, but it is this part that earned it.
            left, right = aim.sides
            area = math.prod(np.minimum(np.abs(left.f - right.f) / space.front.size, 1.0))
            improvement = min(max(aim.level - aim(f), 0.0), _MOST_CREDITED_IMPROVEMENT)
            space.gain += _CREDITED_SHARE * area * improvement
        keep_result(space, aim, Anchor(x, f, curvature, covariance))


def _starting_point(aim: Aim) -> Steps[tuple[Floats, Floats]]:
    """The front's best point, or the middle of two neighbouring anchors if that is better or the best is far off."""
    if aim.sides and not aim.rival:
        left, right = aim.sides
        middle = (left.x + right.x) / 2
        (middle_f,) = yield middle[None]
        u, v = weighted_offsets(aim.terms, aim.f[0], aim.f[1])
        if middle_f[0] != FAILED and (aim(middle_f) < aim.level or abs(u - v) > _OFF_TO_A_SIDE):
            return middle, middle_f
    return aim.x, aim.f


def restarts(space: Workspace, explorer: Explorer) -> Search:
    """Descend from the best of a few random points, to find basins that the front does not touch yet."""
    while True:
        place, aim = explorer.choose(softness=LINEAR)
        draws = space.clip(_RESTART_WIDTH * (space.rng.random((_RESTART_DRAWS, space.n)) - 0.5))
        draws_f = yield draws
        best = soft_maxima(aim.terms, draws_f).argmin()
        if draws_f[best, 0] == FAILED:
            continue
        is_known = partial(_is_in_known_basin, aim)
        x, f, curvature = yield from descend(space, aim, draws[best], draws_f[best], None, give_up=is_known)
        if is_known(x, aim(f)):
            explorer.record(place, aim, aim.level)
        else:
            explorer.record(place, aim, aim(f))
            keep_result(space, aim, Anchor(x, f, curvature, covariance=None))


def _is_in_known_basin(aim: Aim, x: Floats, value: float) -> bool:
    """Whether a descent is near the front's best point and no better, so that it would only find that again."""
    offset = x - aim.x
    return value > aim.level and float(offset @ offset) < _SAME_BASIN**2 * len(x)
