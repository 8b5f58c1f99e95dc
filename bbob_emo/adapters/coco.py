"""Our algorithms as solvers of COCO problems, real or mirrored."""

from dataclasses import dataclass
from functools import partial
from io import BytesIO
from itertools import starmap
from typing import Any

import numpy as np

from bbob_emo.adapters.description import Described, Description
from bbob_emo.adapters.own_algorithm import label_of
from bbob_emo.adapters.start_region import start_region
from bbob_emo.algorithms import registry
from bbob_emo.core.algorithm import Algorithm
from bbob_emo.core.arrays import Floats
from bbob_emo.core.counts import Count
from bbob_emo.core.driver import Driver, EvaluateBatch, evaluate_each
from bbob_emo.core.errors import InputError
from bbob_emo.core.known_front import KnownFront
from bbob_emo.core.result import Result
from bbob_emo.core.task import Callback, Task


def solver(algorithm: str | Algorithm, /, **parameters: object) -> "Solver":
    """Make one of our algorithms a solver of COCO problems, real or mirrored.

    Parameters
    ----------
    algorithm : str or Algorithm
        A name such as "BC-SPX-NS", perhaps with parameters, as in "NSGA-II:population=100".
    **parameters
        More parameters of the algorithm.

    Returns
    -------
    callable
        `solve(problem, budget, seed=1, *, callback=None, archive=True)`, which returns a `Result`.

    Raises
    ------
    InputError
        If the name or a parameter is unknown, or a value cannot be used.

    Examples
    --------
    >>> import bbob_emo
    >>> solve = bbob_emo.solver("NSGA-II", population=20)
    >>> solve(bbob_emo.problem("ZDT1"), "10n", seed=3).population_f.shape
    (20, 2)
    """
    return Solver(registry.algorithm(algorithm, **parameters))


@dataclass(frozen=True)
class Solver(Described):
    """An algorithm, called as `solve(problem, budget, seed)`."""

    algorithm: Algorithm

    def __call__(
        self,
        problem: Any,
        budget: int | str | Count,
        seed: int | None = 1,
        *,
        callback: Callback | None = None,
        archive: bool = True,
    ) -> Result:
        """Spend exactly `budget` further evaluations on `problem`.

        Any exception that ends the run, Ctrl-C included, has a `result` with the evaluations that were finished.

        Parameters
        ----------
        problem : cocoex.Problem or Problem
            It must have no constraints but its bounds.
        budget : int or str
            A total, or so many per variable, as in "1000n".
        seed : int or None
            None draws a fresh seed.
        callback : callable, optional
            It is given an `Iteration` after the initial population and after each iteration. It stops the run by
            raising `StopIteration`.
        archive : bool
            False saves keeping the result's `x` and `f`.

        Returns
        -------
        Result
        """
        if not hasattr(problem, "lower_bounds"):
            raise InputError(f"Expected a COCO problem, got {problem!r}. For a plain function, use bbob_emo.minimize.")
        if getattr(problem, "number_of_constraints", 0):
            raise InputError(f"{problem.id} has constraints, which a solver would ignore. Use bbob_emo.minimize.")
        objectives = int(problem.number_of_objectives)
        task = Task(
            problem.lower_bounds,
            problem.upper_bounds,
            start=start_region(problem),
            seed=seed,
            objectives=objectives,
            unknown_scales=not is_textbook_problem(problem),
            callback=callback,
        )
        returns_vectors = objectives > 1 and _is_plain_problem(problem)
        driver = Driver(self.algorithm, task, budget, archive=archive, front=known_front(problem))
        result = driver.run(_batch_evaluator(problem, returns_vectors), problem if returns_vectors else None)
        if hasattr(problem, "record_population"):
            problem.record_population(result.population_x, result.population_f)
        return result

    def description(self) -> Description:
        """What a campaign records of this solver."""
        return Description(label_of(self.algorithm), self.algorithm.parameters(), algorithm=self.algorithm)


def _batch_evaluator(problem: Any, returns_vectors: bool) -> EvaluateBatch:
    if not hasattr(problem, "evaluate_batch"):
        return _RowByRow(problem) if returns_vectors else partial(evaluate_each, problem)
    if returns_vectors:
        return partial(_evaluate_mirrored, problem)
    return lambda x, finished: problem.evaluate_batch(x.copy())  # someone else's code may change its argument


def _evaluate_mirrored(problem: Any, x: Floats, finished: list[Any]) -> Floats:
    try:
        return problem.evaluate_batch(x)
    except BaseException as error:
        finished.extend(getattr(error, "finished_values", ()))
        raise


class _RowByRow:
    """Evaluates a batch on a problem that returns float64 vectors and keeps no argument.

    Making a view of each row and stacking the results with numpy would add a tenth to a cheap evaluation.
    """

    def __init__(self, problem: Any) -> None:
        self._problem = problem
        self._objectives = int(problem.number_of_objectives)
        self._points = np.empty((0, problem.dimension))
        self._arguments: list[tuple[Floats]] = []

    def __call__(self, x: Floats, finished: list[Any]) -> Floats:
        if len(x) > len(self._points):
            self._points = np.empty_like(x)
            self._arguments = [(row,) for row in self._points]
        self._points[: len(x)] = x
        values = BytesIO()  # it copies each small array at once, so that numpy can use that memory again
        try:
            values.writelines(starmap(self._problem, self._arguments[: len(x)]))
        except BaseException:
            finished.extend(self._rows_of(values))
            raise
        return self._rows_of(values)

    def _rows_of(self, values: BytesIO) -> Floats:
        return np.frombuffer(values.getvalue()).reshape(-1, self._objectives)


def _is_plain_problem(problem: Any) -> bool:
    """Whether it is a problem of cocoex or a mirrored one. A subclass or a wrapper may return anything."""
    if hasattr(problem, "pareto_front"):
        from bbob_emo._internal import suites  # not needed, and so not imported, for COCO's own problems

        return type(problem) is suites.Problem
    import cocoex

    return type(problem) is cocoex.interface.Problem


def known_front(problem: Any) -> KnownFront | None:
    """The front of a mirrored or a custom problem. It keeps no hold on the problem, whose log ends when that goes."""
    source = getattr(getattr(problem, "_definition", None), "front", None)
    return KnownFront(source) if callable(source) else None


def is_textbook_problem(problem: Any) -> bool:
    """Whether it is of a mirrored suite, on which the published algorithms use the objectives as they are."""
    if not hasattr(problem, "pareto_front"):
        return False
    from bbob_emo._internal import suites  # not needed, and so not imported, for COCO's own problems

    return getattr(problem, "suite", None) in suites.suite_names() and getattr(problem, "is_textbook", True)
