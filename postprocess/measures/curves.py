"""The data of ECDF, scaling and convergence figures. All are plain: nothing is resampled or restarted."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import ReportError
from ..study import LoggedAlgorithm, LoggedProblem, Panel, Study
from . import best2016
from .runtimes import data_set, ecdf_targets, expected_runtime, runtimes_to, table_targets

#: 20 budgets a decade, in evaluations per variable.
BUDGET_GRID = (10 ** (np.arange(0, 20 * 12 + 1) / 20)).round(4)

_OVERSHOOT = 1.05  # solvers that finish a generation go a little beyond their budget


class Ecdf(NamedTuple):
    """A runtime distribution: the fraction of targets reached, as a step function of the budget.

    Attributes
    ----------
    evals_per_dimension
        The budgets at which it steps up, ascending, in evaluations per variable.
    fraction
        Its value from each of these budgets on.
    """

    evals_per_dimension: np.ndarray
    fraction: np.ndarray

    def at(self, evals_per_dimension: ArrayLike) -> np.ndarray:
        """The fraction reached within each budget.

        Parameters
        ----------
        evals_per_dimension
            One budget or several, in evaluations per variable.

        Returns
        -------
        numpy.ndarray
            A fraction for each budget.
        """
        steps = np.searchsorted(self.evals_per_dimension, np.asarray(evals_per_dimension, dtype=float), side="right")
        return np.append(0.0, self.fraction)[steps]


class Scaling(NamedTuple):
    """How the expected runtime to one target grows with the number of variables.

    Attributes
    ----------
    dimension
        The numbers of variables, ascending.
    ert_per_dimension
        The expected runtime in each, in evaluations per variable. It is infinite where the target was not reached.
    """

    dimension: np.ndarray
    ert_per_dimension: np.ndarray


class Convergence(NamedTuple):
    """The logged indicator over the budget.

    Attributes
    ----------
    evals_per_dimension
        The budgets, ascending, in evaluations per variable.
    lower_quartile, median, upper_quartile
        These statistics of the runs' indicator values at each budget.
    """

    evals_per_dimension: np.ndarray
    lower_quartile: np.ndarray
    median: np.ndarray
    upper_quartile: np.ndarray


def reference_name(study: Study) -> str:
    """The key of best 2016 among the algorithms' names."""
    taken = {algorithm.name for algorithm in study.algorithms}
    return best2016.NAME if best2016.NAME not in taken else f"{best2016.NAME} (COCO)"


def label(study: Study, name: str, problems: Sequence[LoggedProblem]) -> str:
    """The name, with the number of problems that it has runs on if that is not all.

    Figures and tables travel without the page's warnings, so they name their own gaps.
    """
    for algorithm in study.algorithms:
        covered = sum(problem in algorithm.runs for problem in problems)
        if algorithm.name == name and covered < len(problems):
            return f"{name} ({covered} of {len(problems)} problems)"
    return name


def budgets(algorithm: LoggedAlgorithm, problems: Sequence[LoggedProblem]) -> np.ndarray:
    """The evaluations per variable that each run made."""
    return np.array([run.evaluations / p.dimension for p in problems for run in algorithm.runs.get(p, ())])


def last_decade(study: Study, problems: Sequence[LoggedProblem]) -> int:
    """The exponent of the first power of ten that covers every budget, give or take a last generation."""
    largest = max(budgets(algorithm, problems).max() for algorithm in study.algorithms_on(problems))
    return max(1, int(np.ceil(np.log10(largest / _OVERSHOOT))))


def ecdf(study: Study, panel: Panel) -> dict[str, Ecdf]:
    """The fraction of (run, target) pairs reached, as in cocopp: problems weigh alike; a missing one is unsolved."""
    curves = {}
    for algorithm in study.algorithms_on(panel.problems):
        runtimes = [_runtimes(study, algorithm, problem) for problem in panel.problems if problem in algorithm.runs]
        curves[algorithm.name] = _pooled(runtimes, len(panel.problems))
    if best2016.covers(study.suite, panel.problems):
        runtimes = [_runtimes(study, None, problem) for problem in panel.problems]
        curves[reference_name(study)] = _pooled(runtimes, len(panel.problems))
    return curves


def _runtimes(study: Study, algorithm: LoggedAlgorithm | None, problem: LoggedProblem) -> np.ndarray:
    """The evaluations per variable to each target, of an algorithm's runs or else of best 2016, found once."""
    key = ("runtimes", algorithm, problem)
    if key not in study.cache:
        targets = ecdf_targets(study, problem)
        if algorithm is None:
            evaluations = best2016.runtimes(problem, targets)
        else:
            evaluations = runtimes_to(data_set(study, algorithm, problem), targets).ravel()
        study.cache[key] = evaluations / problem.dimension
    return study.cache[key]


def _pooled(by_problem: list[np.ndarray], problems: int) -> Ecdf:
    """The ECDF of the runtimes, in which each of so many problems has the same weight."""
    runtimes = np.concatenate(by_problem)
    weights = np.concatenate([np.full(len(each), 1 / (len(each) * problems)) for each in by_problem])
    reached = np.isfinite(runtimes)
    steps, step_of = np.unique(runtimes[reached], return_inverse=True)
    # Rounding keeps equal fractions equal, whatever the order of summation.
    return Ecdf(steps, np.cumsum(np.bincount(step_of, weights[reached])).round(10).astype(float))


def scaling_problems(problems: Sequence[LoggedProblem]) -> list[LoggedProblem]:
    """The problems of those functions that come in the most dimensions, so that every dimension has the same ones."""
    if len({problem.objectives for problem in problems}) > 1:
        raise ReportError("Runtime scaling needs one number of objectives: give objectives=.")
    dimensions: dict[int, tuple[int, ...]] = {}
    for problem in problems:
        dimensions[problem.function] = (*dimensions.get(problem.function, ()), problem.dimension)
    widest = max(dimensions.values(), key=len)
    return [problem for problem in problems if dimensions[problem.function] == widest]


def default_target(problems: Sequence[LoggedProblem]) -> float:
    """The target of the scaling figures: the second hardest of the runtime tables, unless it does not count on all."""
    strictest = max(problems, key=lambda problem: problem.hardest_target)
    targets = table_targets(replace(strictest, hardest_target=-np.inf))
    usual = targets[-2] if len(targets) > 1 else targets[0]
    return max(usual, table_targets(strictest)[-1])


def scaling(study: Study, problems: Sequence[LoggedProblem], target: float) -> dict[str, Scaling]:
    """Expected runtime to `target`: the median over the functions. An algorithm's gaps count as unsolved."""
    if not np.isfinite(target):
        raise ReportError(f"The target must be a finite number, not {target}.")
    by_dimension = {d: [p for p in problems if p.dimension == d] for d in sorted({p.dimension for p in problems})}

    def curve(erts: dict[LoggedProblem, float]) -> Scaling:
        present = [d for d, same in by_dimension.items() if any(p in erts for p in same)]
        medians = [np.median([erts.get(p, np.inf) for p in by_dimension[d]]) / d for d in present]
        return Scaling(np.array(present), np.array(medians))

    curves = {}
    for algorithm in study.algorithms_on(problems):
        erts = {p: expected_runtime(algorithm.runs[p], target) for p in problems if p in algorithm.runs}
        curves[algorithm.name] = curve(erts)
    if best2016.covers(study.suite, problems) and target > 0:  # its data say nothing of other targets
        curves[reference_name(study)] = curve({p: best2016.runtimes(p, [target])[0] for p in problems})
    return curves


def convergence(study: Study, panel: Panel, last_budget: float = np.inf) -> dict[str, Convergence]:
    """Quartiles over all runs on the panel's problems, up to `last_budget`. An ended run keeps its last value."""
    curves = {}
    for algorithm in study.algorithms_on(panel.problems):
        end = min(budgets(algorithm, panel.problems).max(), last_budget)
        grid = 10 ** (np.arange(np.ceil(20 * np.log10(end))) / 20)
        grid = np.append(grid[grid < end], end)
        values = [
            run.values_at(grid * problem.dimension + 1e-6)  # a product that should be whole may fall just short
            for problem in panel.problems
            for run in algorithm.runs.get(problem, ())
        ]
        lower, median, upper = np.percentile(values, [25, 50, 75], axis=0)
        curves[algorithm.name] = Convergence(grid, lower, median, upper)
    return curves
