"""Chooses points by the hypervolume that Gaussian processes expect them to add.

Unlike the probes of a gradient, each such point both teaches the models and may join the front.
"""

import math
from functools import cache

import numpy as np
from scipy.special import ndtr
from threadpoolctl import ThreadpoolController

from bbob_emo.algorithms.hybrid.failures import FAILED
from bbob_emo.algorithms.hybrid.opening.gaussian_process import GaussianProcess
from bbob_emo.algorithms.hybrid.workspace import Workspace
from bbob_emo.core.algorithm import Search, joined
from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.objectives.dominance import first_front
from bbob_emo.core.objectives.scaling import SMALLEST_WIDTH

#: The models go on until they know so many points for each variable. Later, gradients do better.
_POINTS_PER_VARIABLE = 15
#: A fit takes time in proportion to the cube of the number of points.
_MOST_POINTS = 300
#: With more variables, the opening's first 2n + 4 points leave the models none to choose.
MOST_VARIABLES = (_MOST_POINTS - 5) // 2
#: A batch has one more point for so many that are known.
_POINTS_PER_BATCH_PLACE = 16
#: The models' settings are chosen anew when the number of points has grown by this factor.
_SETTINGS_GROWTH = 1.3
#: A variable's scale in a model is this power of its effect on the objective.
_SCALE_POWER = 0.4
#: Only this share of a model's uncertainty counts, since there are too few evaluations to explore.
_OPTIMISM = 0.4

# The reference point lies beyond the front by the greatest of: its size, and these shares of two other distances.
_BEYOND_CENTRE = 0.5  # from the ideal point to the first point's values
_BEYOND_MEDIAN = 0.1  # from there to the median values
_SMALLEST_DEVIATION = 1e-12  # of the distance from the ideal point to the reference point
_FARTHEST_PREDICTION = 1e6  # likewise

# The candidates.
_DRAWS = 14
_LEADERS = 6
_BLEND_RANGE = (-0.3, 0.7)  # of the way from a point of the front to a neighbour
_SHORTEST_STEP = 0.005  # as a root mean square
_LONGEST_STEP = 0.15


def surrogate_search(space: Workspace, x: Floats, f: Floats, effects: Floats, bends: Floats) -> Search:
    """Go on from the points `x` and their values `f`, of which the first is the centre.

    `effects` says how much each objective changes along each variable, and `bends` holds the second derivatives.
    """
    scales = (effects / effects.max(axis=1, keepdims=True)) ** _SCALE_POWER
    models = [GaussianProcess(row / math.sqrt((row**2).mean())) for row in scales]
    chosen_at = 0
    while len(x) < min(_POINTS_PER_VARIABLE * space.n, _MOST_POINTS):
        usable = _with_failures_as_worst(f) if space.task.measured else f
        with _libraries().limit(limits=1):  # threads would slow such small matrices, and change the rounding
            if len(x) > _SETTINGS_GROWTH * chosen_at:
                chosen_at = len(x)
                for model, y in zip(models, usable.T, strict=True):
                    model.choose_settings(x, y)
            for model, y in zip(models, usable.T, strict=True):
                model.fit(x, y)
            count = max(1 + len(x) // _POINTS_PER_BATCH_PLACE, min(space.task.batch, _DRAWS))
            points = _Choice(space, models, x, usable, bends).best_points(count)
        values = yield points
        x, f = joined(x, points), joined(f, values)


def expected_improvement(front: Floats, mean: Floats, deviation: Floats) -> Floats:
    """The hypervolume that each candidate is expected to add to a staircase, up to the reference point (1, 1).

    `mean` and `deviation` describe independent normal values, with a row for each candidate. The region that is not
    dominated yet is cut into a strip below each step, and the expectation in a strip is a product.
    """
    right_edges = np.append(front[:, 0], 1.0)
    tops = np.append(1.0, front[:, 1])
    widths = _expected_shortfall(right_edges, mean[:, :1], deviation[:, :1])
    widths[:, 1:] -= widths[:, :-1].copy()
    heights = _expected_shortfall(tops, mean[:, 1:], deviation[:, 1:])
    return (widths * heights).sum(axis=1)


def _expected_shortfall(level: Floats, mean: Floats, deviation: Floats) -> Floats:
    """The mean of max(level - y, 0) for a normal y."""
    t = (level - mean) / deviation
    return deviation * (t * ndtr(t) + np.exp(-t * t / 2) / math.sqrt(2 * math.pi))


class _Choice:
    """The choice of one batch. Values are normalised: the ideal point is 0 and the reference point 1."""

    def __init__(self, space: Workspace, models: list[GaussianProcess], x: Floats, f: Floats, bends: Floats) -> None:
        self._space = space
        self._models = models
        rows = first_front(f)
        self._ideal = f.min(axis=0)
        size = f[rows].max(axis=0) - self._ideal
        medians = np.sort(f, axis=0)[len(f) // 2]
        beyond = np.maximum(_BEYOND_CENTRE * (f[0] - self._ideal), _BEYOND_MEDIAN * (medians - self._ideal))
        self._unit = size + np.maximum(size, beyond) + SMALLEST_WIDTH
        self._front_x = x[rows]
        self._front = (f[rows] - self._ideal) / self._unit
        self._bends = bends / self._unit[:, None]

    def best_points(self, count: int) -> Floats:
        """Draw candidates near the front, step downhill from the best ones and from its ends, and choose among all."""
        nearby = self._near_front()
        mean, deviation = self._predict(nearby)
        leaders = np.argsort(-expected_improvement(self._front, mean, deviation), kind="stable")[:_LEADERS]
        lower = self._downhill(joined(nearby[leaders], self._front_x[[0, -1]]))
        lower_mean, lower_deviation = self._predict(lower)
        chosen = self._one_by_one(joined(mean, lower_mean), joined(deviation, lower_deviation), count)
        return joined(nearby, lower)[chosen]

    def _near_front(self) -> Floats:
        """Points on lines through neighbours on the front, as they are and with noise."""
        rng, x = self._space.rng, self._front_x
        rows = rng.integers(len(x), size=_DRAWS)
        neighbours = np.clip(rows + rng.choice([-2, -1, 1, 2], _DRAWS), 0, len(x) - 1)
        blends = x[rows] + rng.uniform(*_BLEND_RANGE, (_DRAWS, 1)) * (x[neighbours] - x[rows])
        noisy = blends + self._step_lengths(_DRAWS) * rng.standard_normal(blends.shape)
        return self._space.clip(joined(blends[neighbours != rows], noisy))

    def _downhill(self, starts: Floats) -> Floats:
        """Steps down random mixes of the models, in directions between the gradient's and Newton's."""
        rng = self._space.rng
        count = 2 * _DRAWS
        rows = rng.integers(len(starts), size=count)
        first, second = (model.gradients(starts)[rows] for model in self._models)
        share = rng.beta(0.5, 0.5, (count, 1))  # often near 0 or 1, for the ends
        gradients = share * _bounded(first, self._unit[0]) + (1 - share) * _bounded(second, self._unit[1])
        bends = share * self._bends[0] + (1 - share) * self._bends[1]
        directions = gradients / (bends / bends.max(axis=1, keepdims=True) + SMALLEST_WIDTH) ** rng.random((count, 1))
        directions /= np.sqrt((directions**2).mean(axis=1, keepdims=True)) + SMALLEST_WIDTH
        return self._space.clip(starts[rows] - self._step_lengths(count) * directions)

    def _step_lengths(self, count: int) -> Floats:
        return _SHORTEST_STEP * (_LONGEST_STEP / _SHORTEST_STEP) ** self._space.rng.random((count, 1))

    def _predict(self, x: Floats) -> tuple[Floats, Floats]:
        mean, deviation = np.array([model.predict(x) for model in self._models]).transpose(1, 2, 0)
        deviation = _OPTIMISM * _bounded(deviation, self._unit) + _SMALLEST_DEVIATION
        return _bounded(mean - self._ideal, self._unit), deviation

    def _one_by_one(self, mean: Floats, deviation: Floats, count: int) -> Indices:
        """Each chosen candidate joins the front with a hopeful value, so that the next one goes elsewhere."""
        front = self._front
        chosen: list[int] = []
        for _ in range(count):
            if chosen:
                hoped = np.minimum(mean[chosen[-1]] - deviation[chosen[-1]] / 2, 1.0)
                front = joined(front, hoped[None])
                front = front[first_front(front)]
            gains = expected_improvement(front, mean, deviation)
            gains[chosen] = -math.inf
            chosen.append(int(gains.argmax()))
        return np.array(chosen)


def _bounded(values: Floats, unit: Floats) -> Floats:
    """`values / unit`, cut off where a model's wild guess would overflow."""
    limit = _FARTHEST_PREDICTION * unit
    return np.minimum(np.maximum(values, -limit), limit) / unit


def _with_failures_as_worst(f: Floats) -> Floats:
    """So the models lead away from where evaluations fail."""
    failed = f[:, :1] == FAILED
    return np.where(failed, f[~failed[:, 0]].max(axis=0), f)


@cache
def _libraries() -> ThreadpoolController:
    """Finding the loaded libraries takes milliseconds, so it is done once."""
    return ThreadpoolController()
