"""Krause, Glasmachers, Hansen and Igel, "Unbounded Population MO-CMA-ES for the Bi-Objective BBOB Test Suite"."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from bbob_emo.algorithms.indicator.up_mo_cma_es_steps import TARGET_SUCCESS_RATE, ChildSteps, Individuals, breed, select
from bbob_emo.algorithms.indicator.up_mo_cma_es_tree import empty_tree, insert
from bbob_emo.core.algorithm import Algorithm, Search
from bbob_emo.core.compiling import bind
from bbob_emo.core.errors import InputError
from bbob_emo.core.objectives.scaling import extent, widths
from bbob_emo.core.objectives.staircase import evenly_spaced
from bbob_emo.core.parameters import Natural, Range
from bbob_emo.core.task import Task

_FIRST_POINTS = 5
#: The default capacity is as many points as take this many numbers, up to a limit.
_MOST_NUMBERS = 2**25
_BOOKKEEPING_PER_POINT = 8
_GREATEST_DEFAULT_CAPACITY = 2**18 - 1
#: An iteration, which ends with a published population, is one part in so many of the evaluations so far.
_ITERATION_PARTS = 25


@dataclass(frozen=True, kw_only=True)
class UPMOCMAES(Algorithm):
    """Every non-dominated point has its own (1+1)-CMA-ES. `population` evenly spaced ones form the final set.

    `sigma` is the first step size, as a share of the start region. Beyond `capacity` points, by default as many as fit
    in 256 MB, a point of small contribution leaves for each that enters.
    """

    population: Natural = 100
    sigma: Annotated[float, Range(1e-12, 1)] = 0.2
    capacity: Annotated[int, Range(_FIRST_POINTS, 10**7)] | None = None

    def check(self, dimension: int, objectives: int | None = None) -> None:
        if objectives not in (None, 2):
            raise InputError(f"UP-MO-CMA-ES needs exactly 2 objectives; the problem has {objectives}.")

    def search(self, task: Task) -> Search:
        n = task.dimension
        task.final_size = self.population
        first_x = task.sample(_FIRST_POINTS)
        first_f = yield first_x
        self.check(n, task.objectives)

        slots = (self.capacity or _default_capacity(n)) + 1  # the spare one is the child's
        tree = empty_tree(slots, scales=widths(*extent(first_f)))
        x = np.empty((slots, n))
        individuals = Individuals(
            x, sigma=np.empty(slots), success_rate=np.empty(slots), factor=np.empty((slots, n, n))
        )
        order = tree.order
        count = 0
        for point, values in zip(first_x, first_f, strict=True):
            slot = order[count]
            x[slot], tree.f[slot] = point, values
            individuals.sigma[slot] = self.sigma
            individuals.success_rate[slot] = TARGET_SUCCESS_RATE
            individuals.factor[slot] = np.eye(n)
            count = insert(tree, count) or count

        steps = ChildSteps(to_child=np.empty(n), to_neighbours=np.empty((2, n)))
        breed_child = bind(breed, individuals, tree, steps, task.box, task.stream, rest=(0,))
        offer_child = bind(select, individuals, tree, steps, task.stream, rest=(0, 0, first_f[0]))
        while True:
            members = order[:count]
            final = members[evenly_spaced(tree.f.take(members, axis=0), self.population)]
            task.publish(x[final], tree.f[final], front=count)
            for _ in range(1 + task.evaluations // _ITERATION_PARTS):
                parent = breed_child(count)
                child_f = yield x[order[count]]
                count = offer_child(count, parent, child_f)


def _default_capacity(n: int) -> int:
    fitting = _MOST_NUMBERS // (n * n + n + _BOOKKEEPING_PER_POINT)
    return min(max(fitting, _FIRST_POINTS), _GREATEST_DEFAULT_CAPACITY)
