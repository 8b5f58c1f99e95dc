"""The parts that change single variables, for problems whose variables are nearly independent.

On such a problem a variable's best value is best for all neighbours too, and improvements of several variables add up.
Lengths are in units of the start region's width.
"""

import math

import numpy as np

from bbob_emo.algorithms.hybrid.aim import Aim, choose_aim
from bbob_emo.algorithms.hybrid.prospects import Prospect, distinctness
from bbob_emo.algorithms.hybrid.soft_maximum import soft_maxima
from bbob_emo.algorithms.hybrid.workspace import Workspace
from bbob_emo.core.algorithm import Search, Steps
from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.objectives.staircase import evenly_spaced

# A new value is uniform in the start region, or else a normal step away, with every scale as likely.
_UNIFORM_PROBABILITY = 0.55
_SMALLEST_SCALE = 0.005

# The sweeps.
_END_PROBABILITY = 0.15
_SOFTNESS = 2.0
_LEAST_MOVES = 16  # in a sweep
_MOST_IDLE_SWEEPS = 2
#: Only a longer move shows that the part leaves local optima. Shorter ones are better left to the descents.
_SHORTEST_JUMP = 0.025
_WORTH_OF_JUMPS = 0.5

# A new value seldom beats a polished one by chance. So in some sweeps each is polished too.
_POLISH_PROBABILITY = 0.5
_FIRST_STEP_RANGE = (0.002, 0.05)
_PARABOLAS = 4
_FARTHEST_VERTEX = 3  # in distances between the best two values

# The crossover.
_PARENTS = 20
_CHILDREN = 20
_MUTATION_PROBABILITY = 0.5


def sweeps(space: Workspace, prospect: Prospect) -> Search:
    """Try new values for each variable of a point of the front, one at a time, and then the good ones together."""
    n = space.n
    columns = np.arange(math.ceil(_LEAST_MOVES / n) * n) % n
    while True:
        aim = choose_aim(space, end_probability=_END_PROBABILITY, softness=_SOFTNESS)
        x, value = aim.x, aim.level
        won_by_jumps = 0.0
        idle_sweeps = 0
        while idle_sweeps < _MOST_IDLE_SWEEPS:
            moves = _Moves(space, aim, x, columns)
            t, y = yield from moves.evaluate(_new_values(space, x[columns]))
            if space.rng.random() < _POLISH_PROBABILITY:
                t, y = yield from _polished(space, moves, t, y)
            idle_sweeps = idle_sweeps + 1 if value - y.min() <= aim.tolerance else 0

            best = y.reshape(-1, n).argmin(axis=0) * n + np.arange(n)  # each variable's best move
            better = best[y[best] < value]
            if len(better):
                better = better[y[better].argsort(kind="stable")]
                is_jump = np.abs(t[better] - x[columns[better]]) > _SHORTEST_JUMP
                won_by_jumps += float((value - y[better])[is_jump].sum())
                x, value = yield from _combined(aim, x, columns[better], t[better], y[better[0]])
        prospect.record(_WORTH_OF_JUMPS * distinctness(space, aim, won_by_jumps))


def crossover(space: Workspace) -> Search:
    """Give points of the front some of another point's values, so that a good value spreads."""
    rng = space.rng
    rows = np.arange(_CHILDREN)
    while True:
        space.merge(if_cheap=True)
        parents = space.front.x(evenly_spaced(space.front.f, _PARENTS))
        first, second = parents[rng.integers(len(parents), size=(2, _CHILDREN))]
        rates = rng.random((_CHILDREN, 1)) / 2
        x = np.where(rng.random(first.shape) < rates, second, first)

        mutates = (rng.random(_CHILDREN) < _MUTATION_PROBABILITY) | (x == first).all(axis=1)
        columns = rng.integers(space.n, size=_CHILDREN)
        x[rows, columns] = np.where(mutates, _new_values(space, x[rows, columns]), x[rows, columns])
        yield space.clip(x)


def _new_values(space: Workspace, old: Floats) -> Floats:
    scale, kind, uniform = space.rng.random((3, len(old)))
    nearby = old + _SMALLEST_SCALE**scale * space.rng.standard_normal(len(old)) / 2
    return np.where(kind < _UNIFORM_PROBABILITY, uniform - 0.5, nearby)


class _Moves:
    """Copies of one point, each of which differs from it in the variable that `columns` names."""

    def __init__(self, space: Workspace, aim: Aim, x: Floats, columns: Indices) -> None:
        self._aim = aim
        self._x = x
        self._cells = np.arange(len(columns)), columns
        self._lower, self._upper = space.bounds[:, columns]

    def evaluate(self, t: Floats) -> Steps[tuple[Floats, Floats]]:
        """Set the variables to `t`. Return that within the bounds, and the aim's values."""
        t = np.minimum(np.maximum(t, self._lower), self._upper)
        points = self._x[None].repeat(len(t), axis=0)
        points[self._cells] = t
        return t, soft_maxima(self._aim.terms, (yield points))


def _polished(space: Workspace, moves: _Moves, t: Floats, y: Floats) -> Steps[tuple[Floats, Floats]]:
    """Successive parabolic interpolation, for all moves at once. Returns each one's best t and its value y."""
    shortest, longest = _FIRST_STEP_RANGE
    steps = shortest * (longest / shortest) ** space.rng.random(len(t))
    other_t, other_y = yield from moves.evaluate(t - np.copysign(steps, t))
    swap = other_y < y
    t, other_t = np.where(swap, other_t, t), np.where(swap, t, other_t)
    y, other_y = np.minimum(y, other_y), np.maximum(y, other_y)
    new_t = t + 2 * (t - other_t)

    for _ in range(_PARABOLAS):
        new_t, new_y = yield from moves.evaluate(new_t)
        vertex = _vertices((t, y), (other_t, other_y), (new_t, new_y))
        is_best = new_y < y
        is_second = (new_y < other_y) | (np.abs(new_t - t) < np.abs(other_t - t))
        other_t = np.where(is_best, t, np.where(is_second, new_t, other_t))
        other_y = np.where(is_best, y, np.where(is_second, new_y, other_y))
        t = np.where(is_best, new_t, t)
        y = np.minimum(y, new_y)

        reach = _FARTHEST_VERTEX * np.abs(t - other_t)
        onward = t + 2 * (t - other_t)
        new_t = np.where(np.isfinite(vertex), np.minimum(np.maximum(vertex, t - reach), t + reach), onward)
    return t, y


def _vertices(*points: tuple[Floats, Floats]) -> Floats:
    """Where each parabola through three points (t, y) is least, or NaN if it has no minimum."""
    (t_1, y_1), (t_2, y_2), (t_3, y_3) = points
    with np.errstate(all="ignore"):  # points can coincide
        slope = (y_2 - y_1) / (t_2 - t_1)
        bend = ((y_3 - y_1) / (t_3 - t_1) - slope) / (t_3 - t_2)
        return np.where(bend > 0, (t_1 + t_2) / 2 - slope / (2 * bend), np.nan)


def _combined(aim: Aim, x: Floats, columns: Indices, t: Floats, value: float) -> Steps[tuple[Floats, float]]:
    """The best of: the first move alone, which has this `value`; half of the moves; all but the last; and all."""
    counts = sorted({1, (len(t) + 1) // 2, max(len(t) - 1, 1), len(t)})
    points = x[None].repeat(len(counts), axis=0)
    for point, count in zip(points, counts, strict=True):
        point[columns[:count]] = t[:count]
    values = np.array([value])
    if len(points) > 1:
        values = np.append(values, soft_maxima(aim.terms, (yield points[1:])))
    return points[values.argmin()], values.min()
