"""Steps an algorithm's generator: the exact budget, the checks on objective values and the archive live here."""

import math
import sys
from collections.abc import Callable
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bbob_emo.algorithms.base import Algorithm
from bbob_emo.archive import Archive
from bbob_emo.arrays import Floats
from bbob_emo.compiling import bind, leaf
from bbob_emo.counts import Count
from bbob_emo.errors import InputError
from bbob_emo.result import Result
from bbob_emo.task import Task

Evaluate = Callable[[Floats], Floats]

_BLOCK = 1024
# Differences of objective values are squared and summed, which must not overflow.
LARGEST_VALUE = 1e150


class ObjectiveError(InputError):
    """The objective function returned something unusable. `result` holds what the run had found until then."""

    result: Result | None = None


class Driver:
    """One run. An algorithm yields a matrix of points or a single point, and is sent the values in the same form."""

    def __init__(self, algorithm: Algorithm, task: Task, budget: int | str | Count, *, archive: bool = True) -> None:
        self.task = task
        task.budget = Count.parse(budget, "budget").resolve(task.dimension)
        algorithm.check(task.dimension, task.objectives or None)
        self._keeps_archive = archive
        self._archive: Archive | None = None
        self._unpublished: list[tuple[Floats, Floats]] = []
        self._search = algorithm.search(task)
        self._request = np.empty((0, task.dimension))
        self._advance(None)

    @property
    def done(self) -> bool:
        return self.task.evaluations >= self.task.budget

    def ask(self) -> Floats:
        """The points that wait for their values, cut to the budget."""
        x = self._request if self._request.ndim > 1 else self._request[None]
        x = x[: self.task.budget - self.task.evaluations]
        if x.shape[1:] != (self.task.dimension,) or not _all_within(x, sys.float_info.max):
            raise InputError(f"The algorithm proposed points that are not {self.task.dimension} finite numbers: {x}")
        return x

    def tell(self, x: Floats, values: ArrayLike) -> None:
        """Take the values of `ask()`. Unusable values raise an error and change nothing."""
        f = self._checked(x, values)
        self._record(x, f)
        if self._request.ndim == 1:
            self._advance(f[0])
        elif len(x) == len(self._request):  # a batch that the budget cut short goes to the archive only
            self._advance(f)

    def run(self, evaluate_batch: Callable[[Floats], ArrayLike], evaluate_one: Evaluate | None = None) -> Result:
        """Spend the budget. `evaluate_one` is a short cut for problems that surely return a float64 vector."""
        try:
            while not self.done:
                if evaluate_one and self._request.shape == (self.task.dimension,) and self.task.population:
                    self._run_single_points(evaluate_one)
                else:
                    x = self.ask()
                    self._tell_or_keep_usable(x, evaluate_batch(x))
        except ObjectiveError as error:
            error.result = self.result()
            raise
        return self.result()

    def result(self) -> Result:
        task = self.task
        empty = np.empty((0, task.dimension)), np.empty((0, task.objectives))
        x, f = zip(empty, *self._unpublished, strict=True)
        population = task.population or (np.concatenate(x), np.concatenate(f))
        archive = self._archive.snapshot() if self._archive else Archive(task.dimension, task.objectives)
        return Result(archive if self._keeps_archive else None, population, task.populations, task.evaluations)

    @cached_property
    def _block(self) -> tuple[Floats, Floats, Callable[[Floats, Floats, int], bool]]:
        x, f = np.empty((_BLOCK, self.task.dimension)), np.empty((_BLOCK, self.task.objectives))
        return x, f, bind(_store_if_usable, x, f, rest=(x[0], f[0], 0))

    def _run_single_points(self, evaluate: Evaluate) -> None:
        """`ask` and `tell` for a block of a steady-state algorithm's points, at a twentieth of their cost."""
        task, send, x = self.task, self._search.send, self._request
        block_x, block_f, store = self._block
        spent, row = task.evaluations, 0
        try:
            for row in range(1, min(_BLOCK, task.budget - spent) + 1):
                f = evaluate(x)
                if not store(x, f, row - 1):
                    self._checked(self.ask(), [f])
                task.evaluations = spent + row
                previous, x = x, send(f)
                if x is not previous:  # `store` relies on the array's type, so another object is looked at first
                    x = self._request = np.ascontiguousarray(x, dtype=float)
                    if x.shape != previous.shape:
                        break
        except StopIteration:
            task.budget = task.evaluations
        finally:
            stored = task.evaluations - spent
            if self._archive:
                self._archive.add(block_x[:stored], block_f[:stored])
        if not len(self._request):
            self._advance(np.empty((0, task.objectives)))

    def _advance(self, f: Floats | None) -> None:
        try:
            request = next(self._search) if f is None else self._search.send(f)
            for _ in range(_BLOCK):
                if len(request):
                    self._request = np.ascontiguousarray(request, dtype=float)
                    return
                request = self._search.send(np.empty((0, self.task.objectives)))
        except StopIteration:  # a user's algorithm may finish early
            self.task.budget = self.task.evaluations
            return
        raise InputError(f"The algorithm proposed no point {_BLOCK} times in a row.")

    def _record(self, x: Floats, f: Floats) -> None:
        task = self.task
        task.objectives = f.shape[1]
        task.evaluations += len(x)
        if self._keeps_archive:
            self._archive = self._archive or Archive(task.dimension, task.objectives)
            self._archive.add(x, f)
        if task.population is None:
            self._unpublished.append((x.copy(), f.copy()))

    def _tell_or_keep_usable(self, x: Floats, values: ArrayLike) -> None:
        try:
            self.tell(x, values)
        except ObjectiveError:
            f = self._shaped(x, values)
            usable = (np.abs(f) <= LARGEST_VALUE).all(axis=1)
            if usable.any():
                self._record(x[usable], f[usable])
            raise

    def _shaped(self, x: Floats, values: ArrayLike) -> Floats:
        objectives = self.task.objectives
        wanted = f"{len(x)} row(s) of {objectives or 'the same number of'} objective values, one row per point"
        try:
            f = np.asarray(values)
            if f.dtype.kind not in "fiub":
                raise TypeError(f"got {f.flat[0]!r}" if f.size else "got nothing")
        except (TypeError, ValueError) as error:
            raise ObjectiveError(f"Expected {wanted}, all real numbers: {error}") from None
        if f.ndim == 1 and len(x) in (1, len(f)):  # one point, or one objective
            f = f.reshape(len(x), -1)
        if f.ndim != 2 or not f.size or f.shape != (len(x), objectives or f.shape[1]):
            raise ObjectiveError(f"Expected {wanted}; got shape {f.shape}.")
        return np.array(f, dtype=float, order="C")

    def _checked(self, x: Floats, values: ArrayLike) -> Floats:
        f = self._shaped(x, values)
        if not _all_within(f, LARGEST_VALUE):
            row = np.argmin((np.abs(f) <= LARGEST_VALUE).all(axis=1))
            raise ObjectiveError(
                f"The objective values at x = {x[row]} are {f[row]}. NaN, infinity and sizes above "
                f"{LARGEST_VALUE:g} cannot be ranked: return a large finite penalty for an infeasible point."
            )
        return f


def evaluate_each(function: Callable[[Floats], Any], x: Floats) -> list[Any]:
    """Call a user's function on each row. It may change its argument, or return the same buffer every time."""
    return [copy(function(point)) for point in x.copy()]


@leaf
def _all_within(values: Floats, limit: float) -> bool:
    """False for NaN too."""
    within = True
    for value in values.flat:
        within &= bool(abs(value) <= limit)
    return within


@leaf
def _store_if_usable(block_x: Floats, block_f: Floats, x: Floats, f: Floats, row: int) -> bool:
    usable = len(x) == block_x.shape[1] and len(f) == block_f.shape[1]
    if usable:
        for j in range(len(x)):
            block_x[row, j] = x[j]
            usable &= math.isfinite(x[j])
        for k in range(len(f)):
            block_f[row, k] = f[k]
            usable &= abs(f[k]) <= LARGEST_VALUE
    return usable
