"""The single objective of one local search, and the choice of the place on the front that it aims at."""

from dataclasses import dataclass, replace

import numpy as np

from bbob_emo.algorithms.hybrid.anchors import Anchor
from bbob_emo.algorithms.hybrid.soft_maximum import WEIGHT_1, WEIGHT_2, best_step, make_terms, soft_maximum
from bbob_emo.algorithms.hybrid.workspace import Workspace
from bbob_emo.core.arrays import Floats
from bbob_emo.core.objectives.staircase import steps_up_to

#: The softness that makes the soft maximum a weighted sum.
LINEAR = 1e6

# At an end of the front: the other objective's weight, and the tolerance. Both fall as the front grows.
_OTHER_WEIGHT = 0.03
_END_TOLERANCE = 0.03
_END_TOLERANCE_DELAY = 10  # points of the front
# Between two anchors. The tolerance falls as the front between them fills.
_GAP_TOLERANCE = 0.1
#: A box is chosen by its area plus this share of its squared length, since errors count along a flat front too...
_LENGTH_WEIGHT = 0.03
#: ...to this power, and perhaps divided by this power of its tries.
_AREA_POWER = 4
_TRIES_POWER = 3
_WIDENING_PROBABILITY = 0.1  # to each side
_NARROWEST_BOX = 1e-9  # of the front's size


@dataclass
class Aim:
    """The function of the two objectives that a local search minimises. Call it with their values."""

    #: Its soft maximum.
    terms: Floats
    #: A change of its value that is too small to matter.
    tolerance: float
    #: The front's best point by this aim, that point's objective values, and the aim's value there.
    x: Floats
    f: Floats
    level: float
    #: How much its value changes when both objectives change by half of the front's size.
    unit: float
    #: The anchors on either side, unless the aim is an end of the front.
    sides: tuple[Anchor, Anchor] | None = None
    #: The anchor that a better result replaces.
    rival: Anchor | None = None

    def __call__(self, f: Floats) -> float:
        return soft_maximum(self.terms, f[0], f[1])

    def noise(self, space: Workspace) -> float:
        """About the standard deviation of its values."""
        return float(self.terms[[WEIGHT_1, WEIGHT_2]] @ space.noise.level)


def aim_at(space: Workspace, origin: Floats, weights: Floats, *, softness: float, tolerance: float) -> Aim:
    """The aim with this soft maximum."""
    terms = make_terms(origin, weights, softness)
    row = best_step(terms, space.front.f)
    f = space.front.f[row].copy()
    level = soft_maximum(terms, f[0], f[1])
    return Aim(terms, tolerance, x=space.front.x(row), f=f, level=level, unit=float(weights @ space.front.size) / 2)


def choose_aim(space: Workspace, *, end_probability: float, softness: float, shun_tried: bool = False) -> Aim:
    """Aim at an end of the front, or between two anchors.

    With `shun_tried`, a gap that stays open after several such aims is taken for a hole in the front.
    """
    space.merge(if_cheap=True)
    _anchor_the_ends(space)
    if len(space.anchors) < 2 or space.rng.random() < end_probability:
        return aim_at_an_end(space, objective=int(space.rng.random() < 0.5))
    return _aim_between_anchors(space, softness, shun_tried)


def aim_at_an_end(space: Workspace, objective: int) -> Aim:
    """Minimise one objective, with a little of the other so that the result is not dominated."""
    front, anchors = space.front, space.anchors
    weights = 1 / front.size
    weights[1 - objective] *= _OTHER_WEIGHT / (len(anchors) + 1) ** 2
    tolerance = _END_TOLERANCE / (len(front) + _END_TOLERANCE_DELAY)
    aim = aim_at(space, front.low, weights, softness=LINEAR, tolerance=tolerance)
    if anchors:
        aim.rival = anchors.members[0 if objective == 0 else -1]
    return aim


def _anchor_the_ends(space: Workspace) -> None:
    """Add an anchor where the front reaches well beyond the last one. Otherwise no box would cover that stretch."""
    front, anchors = space.front, space.anchors
    for end in (0, -1) if anchors else ():
        last = anchors.members[end]
        if np.abs((last.f - front.f[end]) / front.size).sum() > 1 / len(anchors):
            anchors.add(replace(last, x=front.x(end), f=front.f[end].copy()), front.size)


def _aim_between_anchors(space: Workspace, softness: float, shun_tried: bool) -> Aim:
    """Aim at the middle of the box that two anchors span. A larger box is likelier."""
    front, anchors = space.front, space.anchors
    widths, heights = np.minimum(np.abs(anchors.f[1:] - anchors.f[:-1]) / front.size, 1.0).T
    chances = (widths * heights + _LENGTH_WEIGHT * (widths + heights) ** 2) ** _AREA_POWER
    if shun_tried:
        chances /= (1 + anchors.tries[:-1]) ** _TRIES_POWER
    chances = chances.cumsum()
    left = int(chances.searchsorted(chances[-1] * space.rng.random()))
    if shun_tried:
        anchors.tries[left] += 1
    right = left + 1
    # Now and then the box spans an anchor, which may have been placed when less precision was needed.
    draw = space.rng.random()
    if draw < _WIDENING_PROBABILITY:
        left = max(left - 1, 0)
    elif draw < 2 * _WIDENING_PROBABILITY:
        right = min(right + 1, len(anchors) - 1)

    a, b = anchors.members[left], anchors.members[right]
    points_between = steps_up_to(front.f, b.f[0]) - steps_up_to(front.f, a.f[0])
    weights = 1 / np.maximum(np.abs(a.f - b.f), _NARROWEST_BOX * front.size)
    aim = aim_at(space, (a.f + b.f) / 2, weights, softness=softness, tolerance=_GAP_TOLERANCE / (points_between + 1))
    aim.sides = a, b
    if right - left == 2:
        aim.rival = anchors.members[left + 1]
    return aim


def inherited_models(space: Workspace, aim: Aim) -> tuple[Floats | None, Floats | None]:
    """The curvature and the covariance that earlier searches learnt near the aim."""
    if not space.anchors:
        return space.curvature, None
    nearest = space.anchors.members[best_step(aim.terms, space.anchors.f)]
    if aim.sides:
        left, right = aim.sides
        if left.curvature is not None and right.curvature is not None:
            return (left.curvature + right.curvature) / 2, nearest.covariance
    curvature = space.curvature if nearest.curvature is None else nearest.curvature
    return curvature, nearest.covariance


def keep_result(space: Workspace, aim: Aim, result: Anchor) -> None:
    """Keep a search's result as an anchor, unless it is dominated."""
    if space.is_dominated(result.f):
        return
    if aim.rival and aim(result.f) <= aim(aim.rival.f):
        space.anchors.discard(aim.rival)
    space.anchors.add(result, space.front.size)
