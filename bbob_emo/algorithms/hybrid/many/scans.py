"""A scan searches along every variable through one base point, over the whole start region, and joins the best values.

That solves a separable problem, however many local optima it has. The value that it minimises is a weighted sum of
the normalised objectives.
"""

import numpy as np

from bbob_emo.algorithms.hybrid.many.evaluator import Evaluator
from bbob_emo.algorithms.hybrid.many.step import next_samples
from bbob_emo.algorithms.hybrid.many.view import View, probes
from bbob_emo.core.algorithm import Search, Steps
from bbob_emo.core.arrays import Floats, Indices

_MOST_ROUNDS = 80
#: Every so many rounds, all searches explore.
_ROUNDS_PER_SPLIT = 4
#: The first rounds take long steps, from which the roles of the variables are learnt.
_LEARNING_ROUNDS = 4
#: A scan reaches at least this share of the start region's width to both sides of its base.
_LEAST_REACH = 0.1
#: The chance that a later scan starts from a new position.
_NEW_POSITION = 0.3
_TINY = 1e-12


class Scans:
    """One scan after another, with one round in each turn.

    A scan takes the distance variables. If there are too few, it takes all variables and random weights, unless it is
    the `opening`.
    """

    def __init__(self, evaluator: Evaluator, view: View, *, opening: bool = False) -> None:
        self._evaluator = evaluator
        self._view = view
        self._is_opening = opening
        #: The variables whose searches go on. Each has a row of the places that were sampled in `_t`, their values
        #: in `_y`, and its next place in `_next_t`.
        self._variables: Indices = view.free[:0]

    @property
    def has_ended(self) -> bool:
        """Whether the next turn starts a new scan."""
        return not len(self._variables)

    def turn(self) -> Search:
        if self.has_ended:
            yield from self._start()
        else:
            yield from self._round()

    def _start(self) -> Search:
        """Choose a base point, and probe both ends of every variable."""
        view, task = self._view, self._view.task
        chosen = view.population.x[view.parents(1)]
        if not self._is_opening and view.rng.random() < _NEW_POSITION:
            chosen = view.moved_along_front(chosen)
        self._base = base = chosen[0]

        low = np.maximum(np.minimum(task.start_lower, base - _LEAST_REACH * view.width), task.lower)
        high = np.minimum(np.maximum(task.start_upper, base + _LEAST_REACH * view.width), task.upper)
        inner = low + (high - low) * view.rng.uniform(0.2, 0.8, len(base))
        ends = np.array([low, high])
        ends = np.where(ends == base, inner, ends)[:, view.free]  # a parabola needs three different places
        twice = np.tile(view.free, 2)
        f = yield from self._evaluator.probe(view, np.vstack([base, probes(base, twice, ends.ravel())]))
        if np.isnan(f[0, 0]):  # the base has failed, so the next turn starts anew
            return
        self._base_f = f[0]
        self._scale = view.population.scale
        changes = view.changes(f[1:], f[0])
        view.roles.learn(twice, ends.ravel() - base[twice], changes)

        self._takes_all = view.roles.distance_variables() is None
        if self._takes_all and self._is_opening:
            return
        equal = np.ones(task.objectives)
        self._weights = view.rng.dirichlet(equal) if self._takes_all else equal
        y = (changes @ self._weights).reshape(2, -1)
        y[np.isnan(y)] = np.fmax.reduce(np.abs(y), axis=None, initial=1.0)  # a failed end is the worst place
        self._variables = view.free
        self._t = np.column_stack([base[view.free], *ends])
        self._y = np.column_stack([np.zeros(len(view.free)), *y])
        self._rounds = 0
        self._joined = self._last_joined = base
        self._best_f = self._base_f
        self._plan()

    def _plan(self) -> None:
        """Join the best values so far, and choose the next samples."""
        view = self._view
        rows = np.flatnonzero(self._takes_all | ~view.roles.is_position[self._variables])
        variables = self._variables[rows]
        ascending = rows[:, None], self._t[rows].argsort(axis=1)
        t, y = self._t[ascending], self._y[ascending]
        self._joined = self._joined.copy()
        self._joined[variables] = t[np.arange(len(t)), y.argmin(axis=1)]
        self._rounds += 1
        next_t, goes_on = next_samples(t, y, view.rng, split=self._rounds % _ROUNDS_PER_SPLIT == 0)
        goes_on &= self._rounds <= _MOST_ROUNDS
        self._variables, self._next_t = variables[goes_on], next_t[goes_on]
        self._t, self._y = t[goes_on], y[goes_on]

    def _round(self) -> Search:
        """Evaluate one more sample of each variable, and the joined point with them."""
        view, variables = self._view, self._variables
        changes = yield from self._evaluate(probes(self._base, variables, self._next_t))
        if self._rounds <= _LEARNING_ROUNDS:
            view.roles.learn(variables, self._next_t - self._base[variables], changes)
        y = changes @ self._weights
        self._t = np.column_stack([self._t, self._next_t])
        y = np.where(np.isnan(y), self._y.max(axis=1) + _TINY, y)  # a failed sample is the worst place
        self._y = np.column_stack([self._y, y])
        self._plan()
        if self.has_ended:  # only the last joined point is left
            yield from self._evaluate(np.empty((0, len(self._base))))

    def _evaluate(self, x: Floats) -> Steps[Floats]:
        """Return the changes from the base at the rows of `x`. The joined point goes with them, if it is new."""
        view, count = self._view, len(x)
        is_new = (self._joined != self._last_joined).any()
        self._last_joined = self._joined
        if is_new:
            x = np.vstack([x, self._joined])
        if not len(x):
            return np.empty((0, len(self._weights)))
        f = yield from self._evaluator.probe(view, view.task.clip(x))
        if is_new and not self._takes_all and view.changes(f[-1], self._best_f, self._scale).sum() < 0:
            view.propose_donor(self._joined, f[-1], self._best_f)
            self._best_f = f[-1]
        return view.changes(f[:count], self._base_f, self._scale)
