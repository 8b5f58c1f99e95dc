"""Steps an algorithm's generator: the exact budget and the archive live here."""

import sys
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bbob_emo.core.algorithm import Algorithm
from bbob_emo.core.archive import Archive
from bbob_emo.core.arrays import Floats
from bbob_emo.core.checks import ObjectiveError, all_within, checked, shaped, store_if_usable
from bbob_emo.core.compiling import bind
from bbob_emo.core.counts import Count
from bbob_emo.core.errors import InputError
from bbob_emo.core.known_front import KnownFront
from bbob_emo.core.objectives.representatives import front_of_at_most
from bbob_emo.core.result import BUDGET_IS_SPENT, CALLBACK_STOPPED, Result
from bbob_emo.core.task import CallbackStop, Task

Evaluate = Callable[[Floats], Floats]
#: Returns the values of the rows of a matrix. If it works row by row, it appends each row's values to the list that it
#: is given, so that an exception does not lose them.
EvaluateBatch = Callable[[Floats, list[Any]], ArrayLike]

_BLOCK = 1024  # single points reach the archive this many at a time
_MOST_EMPTY_REQUESTS = 1024


class Driver:
    """One run. An algorithm yields a matrix of points or a single point, and is sent the values in the same form."""

    def __init__(
        self,
        algorithm: Algorithm,
        task: Task,
        budget: int | str | Count,
        *,
        archive: bool = True,
        front: KnownFront | None = None,
    ) -> None:
        self.task = task
        #: Why the run has ended before its budget, if it has.
        self.ending = ""
        self._front = front
        task.budget = Count.parse(budget, "budget").resolve(task.dimension)
        algorithm.check(task.dimension, task.objectives or None)
        self._keeps_archive = archive
        self._archive: Archive | None = None
        self._unpublished: list[tuple[Floats, Floats]] = []  # all that was evaluated before the first `publish`
        self._search = algorithm.search(task)
        self._request = np.empty((0, task.dimension))  # what the algorithm last yielded
        self._search_is_broken = False
        self._advance(None)

    @property
    def done(self) -> bool:
        return self.task.evaluations >= self.task.budget

    def ask(self, *, whole: bool = False) -> Floats:
        """The points that wait for their values, cut to the budget unless they are wanted `whole`."""
        if self._search_is_broken:
            raise InputError("An exception stopped the algorithm, and it cannot go on. result() has what it found.")
        x = self._request if self._request.ndim > 1 else self._request[None]
        left = self.task.budget - self.task.evaluations
        if len(x) > left and not whole:
            x = x[:left]
        if x.shape[1:] != (self.task.dimension,) or not all_within(x, sys.float_info.max):
            raise InputError(f"The algorithm proposed points that are not {self.task.dimension} finite numbers: {x}")
        return x

    def tell(self, x: Floats, values: ArrayLike) -> None:
        """Take the values of `ask()`. Unusable values raise an error and change nothing."""
        self._accept(x, checked(x, values, self.task.objectives))

    def run(self, evaluate_batch: EvaluateBatch, evaluate_one: Evaluate | None = None) -> Result:
        """Spend the budget. Any exception, Ctrl-C included, leaves with the result so far as its `result`.

        `evaluate_one` is a short cut for problems that surely return a float64 vector.
        """
        task = self.task
        try:
            while task.evaluations < task.budget:
                if evaluate_one and self._request.shape == (task.dimension,) and task.population:
                    self._run_single_points(evaluate_one)
                else:
                    self._run_batch(evaluate_batch)
        except BaseException as error:
            attach_result(self.result(), error)
            raise
        return self.result()

    def result(self) -> Result:
        """The result so far."""
        task = self.task
        population = task.population or self._first_population()
        archive = self._archive.snapshot() if self._archive else Archive(task.dimension, task.objectives)
        return Result(
            archive if self._keeps_archive else None,
            population,
            task.populations,
            task.evaluations,
            message=self.ending or (BUDGET_IS_SPENT if self.done else ""),
            front=self._front,
        )

    def stop(self, cause: BaseException) -> None:
        """End the run here, because of the callback or because a user's algorithm has finished early."""
        self.task.budget = self.task.evaluations
        self.ending = CALLBACK_STOPPED if isinstance(cause, CallbackStop) else "The algorithm has finished."

    def final_set(self, x: Floats, f: Floats) -> tuple[Floats, Floats]:
        """What to report of these points in the algorithm's place: all, unless it has set `task.final_size`."""
        if self.task.final_size is None or not len(f):
            return x, f
        rows = front_of_at_most(f, self.task.final_size)
        return x[rows], f[rows]

    def _first_population(self) -> tuple[Floats, Floats]:
        """Until the algorithm has published a population, the points evaluated stand in for it."""
        empty = np.empty((0, self.task.dimension)), np.empty((0, self.task.objectives))
        x, f = zip(empty, *self._unpublished, strict=True)
        return self.final_set(np.concatenate(x), np.concatenate(f))

    @cached_property
    def _block(self) -> tuple[Floats, Floats, Callable[[Floats, Floats, int], bool]]:
        """Room for a block of points and of their values, and a function that checks and stores one row."""
        x, f = np.empty((_BLOCK, self.task.dimension)), np.empty((_BLOCK, self.task.objectives))
        return x, f, bind(store_if_usable, x, f, rest=(x[0], f[0], 0))

    def _run_batch(self, evaluate: EvaluateBatch) -> None:
        x = self.ask()
        finished: list[Any] = []
        try:
            values = evaluate(x, finished)
        except BaseException:
            self._record_usable(x, finished)
            raise
        try:
            f = checked(x, values, self.task.objectives)
        except ObjectiveError:
            self._record_usable(x, finished or list(shaped(x, values, self.task.objectives)))
            raise
        self._accept(x, f)

    def _run_single_points(self, evaluate: Evaluate) -> None:
        """`ask` and `tell` for a block of a steady-state algorithm's points, at a twentieth of their cost."""
        task = self.task
        send = self._search.send
        x = self._request
        block_x, block_f, store = self._block
        spent = task.evaluations
        try:
            for row in range(1, min(_BLOCK, task.budget - spent) + 1):
                f = evaluate(x)
                if not store(x, f, row - 1):
                    checked(self.ask(), [f], task.objectives)  # one of the two raises an error that names the cause
                task.evaluations = spent + row
                previous = x
                try:
                    x = send(f)
                except (StopIteration, CallbackStop) as cause:
                    self.stop(cause)
                    break
                if x is not previous:  # `store` relies on the array's type, so another object is looked at first
                    x = self._request = np.ascontiguousarray(x, dtype=float)
                    if x.shape != previous.shape:
                        break
        finally:
            stored = task.evaluations - spent
            if self._archive:
                self._archive.add(block_x[:stored], block_f[:stored])
        if not len(self._request):
            self._advance(np.empty((0, task.objectives)))

    def _accept(self, x: Floats, f: Floats) -> None:
        self._search_is_broken = True  # until the end of this method: a generator does not survive an exception
        self._record(x, f)
        if self._request.ndim == 1:
            self._advance(f[0])
        elif len(x) == len(self._request):  # a batch that the budget cut short goes to the archive only
            self._advance(f)
        self._search_is_broken = False

    def _advance(self, f: Floats | None) -> None:
        """Send the values, or with None start the algorithm, and take its next request for at least one point."""
        try:
            request = next(self._search) if f is None else self._search.send(f)
            for _ in range(_MOST_EMPTY_REQUESTS):
                if len(request):
                    self._request = np.ascontiguousarray(request, dtype=float)
                    return
                request = self._search.send(np.empty((0, self.task.objectives)))
        except (StopIteration, CallbackStop) as cause:
            self.stop(cause)
            return
        raise InputError(f"The algorithm proposed no point {_MOST_EMPTY_REQUESTS} times in a row.")

    def _record(self, x: Floats, f: Floats) -> None:
        task = self.task
        task.objectives = f.shape[1]
        task.evaluations += len(x)
        if self._keeps_archive:
            self._archive = self._archive or Archive(task.dimension, task.objectives)
            self._archive.add(x, f)
        if task.population is None:
            self._unpublished.append((x.copy(), f.copy()))

    def _record_usable(self, x: Floats, values: list[Any]) -> None:
        """Keep what can be kept of a batch that failed. `values` are those of its first rows."""
        for point, value in zip(x[:, None], values, strict=False):
            with suppress(ObjectiveError):
                self._record(point, checked(point, [value], self.task.objectives))


def evaluate_each(function: Callable[[Floats], Any], x: Floats, finished: list[Any]) -> list[Any]:
    """Call a user's function on each row. It may change its argument, or return the same buffer every time."""
    for point in x.copy():
        finished.append(copy(function(point)))
    return finished


def attach_result(result: Result, error: BaseException) -> None:
    """Let an exception carry what its run had found."""
    name = "result"
    if not isinstance(getattr(error, name, None), Result | None):  # the exception's own attribute must not be lost
        name = "partial_result"
        vars(error).setdefault("__notes__", []).append(f"What the run had found is in this exception's `{name}`.")
    vars(error)[name] = result  # setattr and add_note would fail on a frozen dataclass
