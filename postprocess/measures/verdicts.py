"""The like-for-like comparison with best 2016.

An algorithm's ECDF counts single runs, and best 2016's counts expected runtimes (ERT), so the two do not compare. Here
the algorithm is scored as best 2016 is: by the fraction of (function, target) pairs whose ERT is within the budget, on
instances 1-10 and on best 2016's levels.
"""

from collections.abc import Sequence
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

import numpy as np

from ..disk_cache import Arrays, Calculation, calculation_on, result_of
from ..study import LoggedAlgorithm, LoggedProblem, LoggedRun, Panel, Study
from . import best2016, curves
from .runtimes import ecdf_targets, first_hits

#: In evaluations per variable. Below it, an ERT rounded to whole evaluations says too little.
SMALLEST_BUDGET = 10
#: A lead must hold in this share of the resamples.
CONFIDENCE = 0.99
_RESAMPLES = 1000
_SECONDS_TO_RESAMPLE = 5e-4  # one problem


class Obstacle(Enum):
    """Why runs cannot be compared with best 2016."""

    MISSING_RUNS = auto()
    OTHER_TARGETS = auto()
    SMALL_BUDGET = auto()


class Standing(NamedTuple):
    """Both fractions at one budget, and the verdict: "ahead", "level" or "behind"."""

    evals_per_dimension: float
    ours: float
    reference: float
    verdict: str


def obstacle(algorithm: LoggedAlgorithm, panel: Panel) -> Obstacle | None:
    """What keeps the algorithm from a verdict on the panel's problems, if anything."""
    runs = {problem: _counted_runs(algorithm, problem) for problem in panel.problems}
    if any({run.instance for run in each} != set(best2016.INSTANCES) for each in runs.values()):
        return Obstacle.MISSING_RUNS
    if not all(best2016.same_targets(problem, each) for problem, each in runs.items()):
        return Obstacle.OTHER_TARGETS
    if _largest_budget(algorithm, panel) < SMALLEST_BUDGET:
        return Obstacle.SMALL_BUDGET
    return None


def standings(study: Study, algorithm: LoggedAlgorithm, panel: Panel) -> list[Standing]:
    """The verdicts from 10n to the algorithm's budget, at 20 budgets a decade. There must be no `obstacle`.

    The algorithm is behind where its fraction is lower, however best 2016's ERTs were rounded. It is ahead where its
    fraction is higher by more than one level of one function, again however they were rounded, and stays so when the
    instances are resampled. On a few functions, random search is otherwise ahead now and then by luck.
    """
    end = _largest_budget(algorithm, panel)
    grid = curves.BUDGET_GRID
    budgets = np.append(grid[(grid >= SMALLEST_BUDGET) & (grid < end)], end)
    dimension = panel.dimensions[0]
    targets = ecdf_targets(study, panel.problems[0])
    levels, targets_at_level = np.unique([best2016.level(t) for t in targets if t > 0], return_counts=True)

    counts = result_of(_resampling(algorithm, panel, levels, targets_at_level, budgets))
    ours = counts["ours"]

    their_erts = np.concatenate([best2016.runtimes(problem, targets) for problem in panel.problems])
    roundings = np.array([their_erts, their_erts + best2016.ROUNDING, their_erts - best2016.ROUNDING])
    theirs, theirs_at_least, theirs_at_most = _count_within(roundings / dimension, budgets, np.ones(len(their_erts)))
    ahead = np.minimum(ours, counts["unlucky"]) > theirs_at_most + targets_at_level.max()
    verdicts = np.select([ahead, ours < theirs_at_least], ["ahead", "behind"], "level")

    pairs = len(their_erts)
    columns = (budgets, ours / pairs, theirs / pairs, verdicts)
    return [Standing(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def known_standings(study: Study, algorithm: LoggedAlgorithm, panel: Panel) -> list[Standing]:
    """The `standings`, computed once for a study. There are none where there is an `obstacle`."""
    key = ("standings", algorithm, panel)
    if key not in study.cache:
        study.cache[key] = [] if obstacle(algorithm, panel) else standings(study, algorithm, panel)
    return study.cache[key]


def is_ever_ahead(study: Study, algorithm: LoggedAlgorithm, panel: Panel) -> bool:
    """Whether the verdict on the panel's problems together is "ahead" at some budget."""
    return any(standing.verdict == "ahead" for standing in known_standings(study, algorithm, panel))


def _counted_runs(algorithm: LoggedAlgorithm, problem: LoggedProblem) -> Sequence[LoggedRun]:
    return [run for run in algorithm.runs.get(problem, ()) if run.instance in best2016.INSTANCES]


def _largest_budget(algorithm: LoggedAlgorithm, panel: Panel) -> float:
    return max(run.evaluations / p.dimension for p in panel.problems for run in _counted_runs(algorithm, p))


def _resampling(
    algorithm: LoggedAlgorithm, panel: Panel, levels: np.ndarray, targets_at_level: np.ndarray, budgets: np.ndarray
) -> Calculation:
    """The call of `_pairs_within`. It depends on no other algorithm, so the next report finds it in the cache."""
    runs = [(problem, run) for problem in panel.problems for run in _counted_runs(algorithm, problem)]
    arrays = [
        np.array([(problem.function, problem.dimension) for problem, _ in runs]),
        np.array([run.instance for _, run in runs]),
        np.array([run.evaluations for _, run in runs]),
        np.array([first_hits(run, levels) for _, run in runs]),
    ]
    return calculation_on(
        _pairs_within, [*arrays, targets_at_level, budgets], _SECONDS_TO_RESAMPLE * len(panel.problems)
    )


def _pairs_within(
    problems: np.ndarray,
    instances: np.ndarray,
    evaluations: np.ndarray,
    hits: np.ndarray,
    targets_at_level: np.ndarray,
    budgets: np.ndarray,
) -> Arrays:
    """The (function, target) pairs whose ERT is within each budget: "ours", and those of an "unlucky" resample.

    The first four arrays have a row for each run. `problems` holds its function and dimension.
    """
    counts = np.zeros((1 + _RESAMPLES, len(budgets)))
    for function, dimension in np.unique(problems, axis=0).tolist():
        own = (problems == (function, dimension)).all(axis=1)
        reached = np.isfinite(hits[own]).any(axis=0)
        erts = _resampled_erts(hits[own][:, reached], evaluations[own], instances[own], _resamples(function, dimension))
        counts += _count_within(erts / dimension, budgets, targets_at_level[reached])
    return {"ours": counts[0], "unlucky": np.quantile(counts[1:], 1 - CONFIDENCE, axis=0)}


def _resampled_erts(
    hits: np.ndarray, evaluations: np.ndarray, instances: np.ndarray, resamples: np.ndarray
) -> np.ndarray:
    """The ERTs on one problem, with a row for each of the `resamples` and a column for each of the `hits`' levels."""
    spent = np.minimum(hits, evaluations[:, None])

    # Repetitions share their instance's weight, so that all instances weigh alike.
    instance_of = np.searchsorted(best2016.INSTANCES, instances)
    weights = resamples[:, instance_of] / np.bincount(instance_of)[instance_of]
    with np.errstate(divide="ignore"):
        return (weights @ spent) / (weights @ np.isfinite(hits))


@cache
def _resamples(function: int, dimension: int) -> np.ndarray:
    """How often each instance counts: once in the first row, and as it was drawn in each other row."""
    instances = len(best2016.INSTANCES)
    rng = np.random.default_rng([function, dimension])
    draws = rng.multinomial(instances, np.full(instances, 1 / instances), _RESAMPLES)
    return np.vstack([np.ones(instances), draws]).astype(np.uint8)


def _count_within(runtimes: np.ndarray, budgets: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """For each row and each of the ascending budgets, how many of the row's runtimes are at most that budget.

    A runtime counts as often as its column's weight says.
    """
    first_budget = np.searchsorted(budgets, runtimes)
    columns = len(budgets) + 1  # the last is for runtimes beyond all budgets
    cells = first_budget + columns * np.arange(len(runtimes))[:, None]
    counts = np.bincount(cells.ravel(), np.tile(weights, len(runtimes)), minlength=len(runtimes) * columns)
    return counts.reshape(-1, columns)[:, :-1].cumsum(axis=1)
