"""BFGS on forward differences, for variables that depend on each other. It minimises a weighted sum."""

import math

import numpy as np

from bbob_emo.algorithms.hybrid.many.evaluator import Evaluator
from bbob_emo.algorithms.hybrid.many.view import View, probes
from bbob_emo.core.algorithm import Search, Steps
from bbob_emo.core.arrays import Floats

_LEAST_FLOAT = np.finfo(float).smallest_subnormal

# All lengths are shares of the start region's width.
_FIRST_STEP = 0.15
_LONGEST_STEP = 0.5
#: A finite difference is a share of the last step, within two limits.
_PROBE_SHARE = 0.01
_SHORTEST_PROBE = 1e-7
_LONGEST_PROBE = 1e-4
#: A line search tries these multiples of its step at once. If none is better, it shrinks the step and tries again.
_MULTIPLES = np.array([[0.4], [1.0], [2.5]])
_SHRINKING = 12
_LINE_SEARCH_TRIES = 3
#: A step is slow if it wins less than this over the root of the evaluations: a part of the front's spacing.
_LEAST_PROGRESS = 0.1
#: A descent ends after so many slow steps in a row. BFGS takes a few to learn the direction of a narrow valley.
_MOST_SLOW_STEPS = 3
#: The chances that a descent starts from the donor, and from a member. Otherwise it starts from a new position.
_FROM_DONOR = 0.25
_FROM_MEMBER = 0.25
_TINY = 1e-30


class Descents:
    """One descent after another, with one step in each turn.

    A descent takes the distance variables of the donor, of a member or of a new position. If there are too few, it
    takes all variables and random weights, and starts from the member that is best under them.
    """

    def __init__(self, evaluator: Evaluator, view: View) -> None:
        self._evaluator = evaluator
        self._view = view
        self._is_first = True
        self._has_ended = True
        # The state of one descent, which `_start` and its first turn set:
        self._x: Floats
        self._f: Floats
        self._last_gradient: Floats | None
        self._inverse_hessian: Floats | None
        self._slow_steps: int

    def turn(self) -> Search:
        """Estimate the gradient, and search along the direction that BFGS makes of it."""
        if self._has_ended:
            self._start()
        view, variables = self._view, self._variables
        gradient = yield from self._gradient()
        x = self._x[variables]
        # A variable at a bound that the gradient pushes it through takes no part.
        is_blocked = np.where(gradient > 0, x <= view.task.lower[variables], x >= view.task.upper[variables])
        if self._last_gradient is not None:
            self._update(np.where(is_blocked, 0.0, gradient - self._last_gradient))
        self._last_gradient = gradient
        gradient = np.where(is_blocked, 0.0, gradient)

        if self._inverse_hessian is None:
            direction = -gradient * (_FIRST_STEP / (np.abs(gradient).max() + _TINY))
        else:
            direction = np.where(is_blocked, 0.0, -self._inverse_hessian @ gradient)
        longest = np.abs(direction).max()
        progress = 0.0
        if 0 < longest < np.inf:
            progress = yield from self._line_search(direction * (min(longest, _LONGEST_STEP) / longest))
        is_slow = progress < _LEAST_PROGRESS / math.sqrt(view.task.evaluations)
        self._slow_steps = self._slow_steps + 1 if is_slow else 0
        self._has_ended = self._slow_steps >= _MOST_SLOW_STEPS or progress <= 0

    def _start(self) -> None:
        """Choose the variables, the weights and the start of the next descent."""
        view, population = self._view, self._view.population
        equal = np.ones(view.task.objectives)
        variables = view.roles.distance_variables()
        self._takes_all = variables is None
        self._variables = view.free if variables is None else variables
        self._weights = view.rng.dirichlet(equal) if self._takes_all else equal / len(equal)
        self._scale = population.scale  # kept, so that the function stays the same while the front changes
        choice = view.rng.random()
        if self._takes_all:
            weighted_sums = view.changes(population.f, population.f[0]) @ self._weights
            self._x = population.x[weighted_sums.argmin()].copy()
        elif view.donor is not None and (self._is_first or choice < _FROM_DONOR):
            self._x = view.donor
        else:
            member = population.x[view.parents(1)]
            if choice >= _FROM_DONOR + _FROM_MEMBER:
                member = view.moved_along_front(member)
            self._x = member[0]
        self._is_first = False
        self._inverse_hessian = self._last_gradient = None
        self._slow_steps = 0
        self._probe = _LONGEST_PROBE

    def _gradient(self) -> Steps[Floats]:
        """A failed probe counts as no change. The first gradient also evaluates the start."""
        view, variables = self._view, self._variables
        x, width = self._x[variables], view.width[variables]
        steps = np.where(view.task.integers[variables], 1.0, np.maximum(self._probe * width, _LEAST_FLOAT))
        steps = np.where(x + steps <= view.task.upper[variables], steps, -steps)
        points = view.task.clip(probes(self._x, variables, x + steps))
        if self._last_gradient is None:
            points = np.vstack([points, self._x])
        f = yield from self._evaluator.probe(view, points)
        if self._last_gradient is None:
            self._f = f[-1]
        return self._weighted_changes(f[: len(variables)]) * (width / steps)

    def _line_search(self, direction: Floats) -> Steps[float]:
        """Move to a better point along `direction`, if there is one, and return the progress."""
        view, variables = self._view, self._variables
        width = view.width[variables]
        for _ in range(_LINE_SEARCH_TRIES):
            x = self._x[None].repeat(len(_MULTIPLES), axis=0)
            x[:, variables] += _MULTIPLES * (direction * width)
            f = yield from self._evaluator.probe(view, view.task.clip(x))
            changes = self._weighted_changes(f)
            best = changes.argmin()
            if changes[best] < 0:
                break
            direction = direction / _SHRINKING
        else:
            return 0.0
        if not self._takes_all:
            view.propose_donor(x[best], f[best], self._f)
        progress = -float(view.changes(f[best], self._f) @ self._weights)
        self._step = (x[best] - self._x)[variables] / width
        self._probe = min(max(_PROBE_SHARE * np.abs(self._step).max(), _SHORTEST_PROBE), _LONGEST_PROBE)
        self._x, self._f = x[best], f[best]
        return progress

    def _update(self, y: Floats) -> None:
        """The BFGS update, for the last step s and the gradient's change y. It is skipped without curvature."""
        s = self._step
        sy = s @ y
        if sy <= _TINY:
            return
        inverse = np.eye(len(s)) * (sy / (y @ y)) if self._inverse_hessian is None else self._inverse_hessian
        image = inverse @ y
        inverse += np.outer(s, ((1 + y @ image / sy) * s - image) / sy) - np.outer(image, s / sy)
        self._inverse_hessian = inverse

    def _weighted_changes(self, f: Floats) -> Floats:
        changes = self._view.changes(f, self._f, self._scale) @ self._weights
        return np.where(np.isnan(changes), 0.0, changes)
