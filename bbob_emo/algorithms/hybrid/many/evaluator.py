"""Evaluates what the parts ask for, tells every view of it, and publishes the final set."""

import numpy as np

from bbob_emo.algorithms.hybrid.many.population import Population
from bbob_emo.algorithms.hybrid.many.view import View
from bbob_emo.core.algorithm import Search, Steps, joined
from bbob_emo.core.arrays import Floats
from bbob_emo.core.task import Task

_FIRST_POINTS = 20
#: The final set is published each time that the evaluations have grown by this share.
_PUBLISHING = 0.04
_MOST_WAITING_BATCHES = 32
#: Failed probes get a second try until so many more of those have failed than have worked.
_PATIENCE = 3
#: Violations from exp(-this) to exp(this) take up half of the stand-ins' range.
_LOG_SPREAD = 10.0


class Evaluator:
    """The final set is a population of its own, so that the search does not depend on its size."""

    def __init__(self, task: Task, final_size: int) -> None:
        self._task = task
        #: The first view sees stand-ins for the values of infeasible points, and so follows the feasibility rules.
        self.views = [View(task)]
        if task.constrained:
            self.views.append(View(task, ignores_constraints=True))
        self._final_size = final_size
        self._final = Population(task.dimension, task.objectives, final_size)
        self._waiting: list[tuple[Floats, Floats]] = []  # batches that the final set has not been offered yet
        self._published_at = 0
        self._retry_credit = _PATIENCE
        self._knows_feasible = False

    def whole_batches(self, count: int) -> int:
        """The next number of points that keeps all workers busy."""
        return count + -count % self._task.batch

    def start(self) -> Search:
        """Evaluate the user's start points and random ones, until one has not failed."""
        count = self.whole_batches(max(_FIRST_POINTS, len(self._task.start_points)))
        while not len(self.views[0].population):
            yield from self.evaluate(self.views[0], self._task.sample(count))

    def evaluate(self, view: View, x: Floats, *, only_front: bool = False) -> Steps[Floats]:
        """Return the values of points within the bounds, as `view` sees them. Those of a failed point are NaN.

        With `only_front`, a point joins no population in which it would have no merit.
        """
        task = self._task
        count = len(x)
        if idle := self.whole_batches(count) - count:
            x = joined(x, view.moved_along_front(view.population.x[view.parents(idle)]))
        told = yield x  # with stand-ins for the values of infeasible points
        real = told
        worked: slice | np.ndarray = slice(None)  # all rows, without a copy
        shown = worked
        if task.measured is not None:
            real, _, violation = task.measured
            worked = np.isfinite(violation)
            if task.constrained:
                told = self._under_constraints(told, real, violation)
            told = np.where(worked[:, None], told, np.nan)
            shown = violation == 0 if self._knows_feasible else worked
        if len(x[worked]):
            for each in self.views:
                each.record(x[worked], (real if each.ignores_constraints else told)[worked], only_front=only_front)
            self._show(x[shown], told[shown])
        return (real if view.ignores_constraints else told)[:count]

    def probe(self, view: View, x: Floats) -> Steps[Floats]:
        """Evaluate points that differ little, and would crowd the population out if the dominated ones could join.

        A search is misled by a point that fails by chance, so it is tried again, for as long as that tends to work.
        """
        f = yield from self.evaluate(view, x, only_front=True)
        if self._task.measured is not None:
            failed = np.flatnonzero(np.isnan(f[:, 0]))[: max(self._retry_credit, 0)]
            if len(failed):
                f = f.copy()
                f[failed] = yield from self.evaluate(view, x[failed], only_front=True)
                failed_again = int(np.isnan(f[failed, 0]).sum())
                recovered = len(failed) - failed_again
                self._retry_credit += recovered - failed_again
        return f

    def _under_constraints(self, told: Floats, real: Floats, violation: Floats) -> Floats:
        """The real values of feasible points, and for the others stand-ins behind the front, by their violation.

        The run's own stand-ins serve only until a point is feasible. Their scale is fixed by the first points, and
        they squeeze all feasible values beyond it, which may be most of the front.
        """
        feasible = violation == 0
        population = self.views[0].population
        if not self._knows_feasible:
            if not feasible.any():
                return told
            self._knows_feasible = True
            # What was ranked by the run's stand-ins does not compare with real values.
            self._waiting = []
            for each in (population, self._final):
                each.clear(self.views[1].population.scale)
        front = joined(population.f[population.front()], real[feasible])
        levels = 1.5 + np.arctan(np.log(violation[~feasible]) / _LOG_SPREAD) / np.pi  # from 1 to 2
        values = real.copy()
        values[~feasible] = front.max(axis=0) + population.scale * levels[:, None]
        return values

    def _show(self, x: Floats, f: Floats) -> None:
        """Offer points to the final set, and publish it if that is due."""
        task, final = self._task, self._final
        self._waiting.append((x.copy(), f.copy()))
        is_due = task.evaluations >= self._published_at * (1 + _PUBLISHING)
        if is_due or len(self._waiting) >= _MOST_WAITING_BATCHES:
            x, f = map(np.concatenate, zip(*self._waiting, strict=True))
            self._waiting = []
            final.offer(x, f, self._final_size, only_front=True)
        if is_due:
            self._published_at = task.evaluations
            rows = final.front()
            task.publish(final.x[rows], final.f[rows])
