"""The one shape that every algorithm has."""

import math
from abc import ABC, abstractmethod
from collections.abc import Generator
from dataclasses import dataclass
from typing import Literal, Protocol, TypeVar

import numpy as np

from bbob_emo.core.arrays import Floats
from bbob_emo.core.errors import InputError
from bbob_emo.core.parameters import Natural, Parameters
from bbob_emo.core.task import Task

Outcome = TypeVar("Outcome")
#: Yields points and is sent their objective values: a matrix for a matrix, a vector for a single float64 point.
Steps = Generator[Floats, Floats, Outcome]
Search = Steps[None]


@dataclass(frozen=True, kw_only=True)
class Algorithm(Parameters, ABC):
    """The base of every algorithm: a frozen dataclass whose fields are its parameters, with one generator.

    `search` yields points and is sent their objective values. The caller keeps the budget and the archive, and simply
    stops resuming the generator when the budget is spent.

    Examples
    --------
    >>> import bbob_emo
    >>> from dataclasses import dataclass
    >>> @dataclass(frozen=True, kw_only=True)
    ... class Sampling(bbob_emo.Algorithm):
    ...     batch: int = 10
    ...
    ...     def search(self, task):
    ...         while True:
    ...             x = task.sample(self.batch)
    ...             f = yield x
    ...             task.publish(x, f)
    >>> bbob_emo.solver(Sampling(batch=25))(bbob_emo.problem("ZDT1"), 100).population_f.shape
    (25, 2)
    """

    @abstractmethod
    def search(self, task: Task) -> Search:
        """Yield points and receive their objective values, for as long as the generator is resumed.

        Parameters
        ----------
        task : Task
            The bounds and the randomness. Call `task.publish` at the end of each iteration.

        Yields
        ------
        ndarray
            A matrix with one point a row, which is answered with a matrix, or one point, answered with a vector.
        """

    def check(self, dimension: int, objectives: int | None = None) -> None:
        """Raise `InputError` if the parameters cannot work on a problem of this size.

        Parameters
        ----------
        dimension : int
            The number of variables.
        objectives : int, optional
            Their number, if it is known before the first evaluation.
        """


@dataclass(frozen=True, kw_only=True)
class Evolutionary(Algorithm):
    """The base of an algorithm with a population.

    Parameters
    ----------
    population : int, optional
        The number of individuals. By default it is floor(100 ln n) for n variables, where n = 1 counts as 2.
    initial_region : {"start", "bounds"}
        Where the first points lie. With "bounds", the whole bounds are the start region, so mutation scales with
        them too. On bbob-biobj that is [-100, 100] in place of [-5, 5].

    Examples
    --------
    >>> import bbob_emo
    >>> class Walk(bbob_emo.Evolutionary):
    ...     def search(self, task):
    ...         x, f = yield from self.initial_population(task)
    ...         while True:
    ...             task.publish(x, f)
    ...             x = task.clip(x + task.rng.normal(0, 0.1, x.shape))
    ...             f = yield x
    >>> bbob_emo.solver(Walk(population=8))(bbob_emo.problem("ZDT1"), 100).population_x.shape
    (8, 30)
    """

    population: Natural | None = None
    initial_region: Literal["start", "bounds"] = "start"

    def default_population(self, dimension: int, objectives: int) -> int:
        """The number of individuals when `population` is not given. A subclass may follow its own paper."""
        return math.floor(100 * math.log(max(dimension, 2)))

    def parents_needed(self, dimension: int) -> int:
        """The least population with which the algorithm can breed."""
        return 2

    def size(self, dimension: int, objectives: int) -> int:
        """The number of individuals on a problem of this size."""
        return self.population or max(self.default_population(dimension, objectives), self.parents_needed(dimension))

    def check(self, dimension: int, objectives: int | None = None) -> None:
        needed = self.parents_needed(dimension)
        if self.population is not None and self.population < needed:
            raise InputError(
                f"population={self.population} is smaller than the {needed} parents needed with {dimension} variables."
            )

    def initial_population(self, task: Task) -> Steps[tuple[Floats, Floats]]:
        """Evaluate uniform points of the start region: `x, f = yield from self.initial_population(task)`.

        They are one batch, unless a first evaluation must tell how many objectives there are, and so how many points.

        Parameters
        ----------
        task : Task

        Returns
        -------
        x, f : ndarray
            The points and their objective values.
        """
        if self.initial_region == "bounds":
            task.start_within_bounds()
        few, many = 2, 100  # objectives
        if task.objectives or self.size(task.dimension, few) == self.size(task.dimension, many):
            x = task.sample(self.size(task.dimension, task.objectives or few))
            f = yield x
            return x, f
        first = task.sample(1)
        first_f = yield first
        rest = task.sample(self.size(task.dimension, task.objectives) - 1)
        rest_f = yield rest
        return np.vstack([first, rest]), np.vstack([first_f, rest_f])


class Evolution(Protocol):
    """A population that can be stepped from outside, as BCE does with its non-Pareto part."""

    x: Floats
    f: Floats

    def generation(self) -> Search:
        """Breed, evaluate and select once."""

    def absorb(self, x: Floats, f: Floats) -> None:
        """Let evaluated points from elsewhere compete for a place."""


@dataclass(frozen=True, kw_only=True)
class Embeddable(Evolutionary):
    """The base of an algorithm that runs alone, or inside another such as BCE.

    A subclass writes `start` in place of `search`. It takes `population`, as `Evolutionary` does.

    Examples
    --------
    >>> import bbob_emo
    >>> class Resampling:
    ...     def __init__(self, task, x, f):
    ...         self.task, self.x, self.f = task, x, f
    ...
    ...     def generation(self):
    ...         x = self.task.sample(len(self.x))
    ...         self.absorb(x, (yield x))
    ...
    ...     def absorb(self, x, f):
    ...         for row in range(min(len(x), len(self.x))):
    ...             if (f[row] <= self.f[row]).all():
    ...                 self.x[row], self.f[row] = x[row], f[row]
    >>> class Resampler(bbob_emo.Embeddable):
    ...     def start(self, task, x, f):
    ...         return Resampling(task, x, f)
    >>> bbob_emo.solver(Resampler(population=8))(bbob_emo.problem("ZDT1"), 100).population_f.shape
    (8, 2)
    """

    @abstractmethod
    def start(self, task: Task, x: Floats, f: Floats) -> Evolution:
        """Begin with an evaluated population.

        Parameters
        ----------
        task : Task
        x, f : ndarray
            The population and its objective values, which the evolution may change in place.

        Returns
        -------
        Evolution
            An object with the population as `x` and `f`, a generator `generation()`, and `absorb(x, f)`.
        """

    def search(self, task: Task) -> Search:
        x, f = yield from self.initial_population(task)
        evolution = self.start(task, x, f)
        while True:
            task.publish(evolution.x, evolution.f)
            yield from evolution.generation()


def joined(first: Floats, second: Floats) -> Floats:
    """The rows of both, as of parents and their children."""
    return np.concatenate((first, second))
