"""Runs as cocopp `DataSet`s, which then give runtimes, expected runtimes and significance."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

import numpy as np

from ..cocopp_bridge import modules
from ..disk_cache import Arrays, calculation_on, results_of, split_rows
from ..study import LoggedAlgorithm, LoggedProblem, LoggedRun, Study

_SECONDS_TO_ALIGN = 1.5e-4  # one run
_TARGET_ROUNDING = 0.01  # 0.0251 and 0.025 both name the target 10^-1.6


def ecdf_targets(study: Study, problem: LoggedProblem) -> list[float]:
    """A mirrored problem's own, or those of cocopp's 58 that count.

    Rounding puts 20 of cocopp's a hair below their level 10^(k/10), so that it counts them one level late. For
    `exact_targets` they are lifted over the level.
    """
    if problem.targets:
        return list(problem.targets)
    lift = 1e-12 if study.exact_targets else 0.0
    return [target + lift * abs(target) for target in _counted(problem, modules.testbed().pprldmany_target_values())]


def table_targets(problem: LoggedProblem) -> list[float]:
    """cocopp's four for the hypervolume; otherwise the problem's own at every half decade from 1."""
    if problem.indicator == "hyp":
        return [float(target) for target in _counted(problem, modules.testbed().pptablemany_targetsOfInterest())]
    half_decades = [t for t in problem.targets if 0 < t <= 1 and round(2 * np.log10(t), 6).is_integer()]
    return half_decades or [problem.targets[-1]]


def _counted(problem: LoggedProblem, targets: Sequence[float]) -> list[float]:
    hardest = problem.hardest_target
    return [target for target in targets if target >= hardest - _TARGET_ROUNDING * abs(hardest)]


def data_set(study: Study, algorithm: LoggedAlgorithm, problem: LoggedProblem) -> Any:
    """The algorithm's runs on the problem as a cocopp `DataSet`, made once."""
    key = ("data set", algorithm, problem)
    if key not in study.cache:
        study.cache[key] = _data_set(algorithm, problem, _runtime_table(study, algorithm, problem))
    return study.cache[key]


def runtimes_to(data: Any, targets: Sequence[float]) -> np.ndarray:
    """The values of `data.detEvals`, found for all targets at once: a row for each, NaN where a run missed it."""
    table = data.evals
    highest_from_here = np.maximum.accumulate(table[::-1, 0])[::-1]
    first_at_or_below = np.searchsorted(-highest_from_here, -np.asarray(targets))
    return np.vstack([table[:, 1:], np.full(table.shape[1] - 1, np.nan)])[first_at_or_below]


def align_all(study: Study) -> None:
    """Make every `aligned` table that a whole report needs, from the disk cache or with the workers."""
    keys = []
    calculations = []
    for algorithm in study.algorithms:
        for panel in study.panels:
            problems = [p for p in panel.problems if p in algorithm.runs and not _has_exact_targets(study, p)]
            if not problems or all(("aligned", algorithm, problem) in study.cache for problem in problems):
                continue
            hits = [run.hits for run in algorithm.runs_on(problems)]
            lengths = np.array([len(each) for each in hits])
            runs = np.array([len(algorithm.runs[problem]) for problem in problems])
            seconds = len(hits) * _SECONDS_TO_ALIGN
            calculations.append(calculation_on(_aligned_by_problem, [np.concatenate(hits), lengths, runs], seconds))
            keys.append([("aligned", algorithm, problem) for problem in problems])
    for some_keys, tables in zip(keys, results_of(calculations), strict=True):
        assert tables is not None
        numbers = split_rows(tables["numbers"], tables["shapes"].prod(axis=1))
        study.cache.update(zip(some_keys, map(np.reshape, numbers, tables["shapes"]), strict=True))


def _aligned_by_problem(rows: np.ndarray, lengths: np.ndarray, runs: np.ndarray) -> Arrays:
    """The `aligned` tables of several problems, from all hits, the rows of each run and the runs of each problem."""
    hits = iter(split_rows(rows, lengths))
    tables = [aligned(list(islice(hits, count))) for count in runs]
    return {
        "numbers": np.concatenate([table.ravel() for table in tables]),
        "shapes": np.array([table.shape for table in tables]),
    }


def _has_exact_targets(study: Study, problem: LoggedProblem) -> bool:
    return study.exact_targets or bool(problem.targets)


def _runtime_table(study: Study, algorithm: LoggedAlgorithm, problem: LoggedProblem) -> np.ndarray:
    runs = algorithm.runs[problem]
    if _has_exact_targets(study, problem):
        return _exact_table(runs)
    known = study.cache.get(("aligned", algorithm, problem))
    return aligned([run.hits for run in runs]) if known is None else known


def aligned(hits: Sequence[np.ndarray]) -> np.ndarray:
    """cocopp's table of runtimes: a row per level 10^(k/10), holding the level and each run's first hit."""
    modules.testbed()
    readalign = modules.module("readalign")
    return readalign.align_data(readalign.HMultiReader(hits), 0, 1)[0]


def first_hits(run: LoggedRun, targets: np.ndarray) -> np.ndarray:
    """The evaluation at which the run first logged a value at or below each target; infinite if it never did."""
    best_so_far = np.minimum.accumulate(run.hits[:, 1])
    return np.append(run.hits[:, 0], np.inf)[np.searchsorted(-best_so_far, -targets)]


def expected_runtime(runs: Sequence[LoggedRun], target: float) -> float:
    """The ERT to exactly this target, which need not be one of cocopp's levels."""
    hits = np.concatenate([first_hits(run, np.array([target])) for run in runs])
    successes = np.isfinite(hits).sum()
    spent = np.minimum(hits, [run.evaluations for run in runs]).sum()
    return float(spent / successes) if successes else np.inf


def _exact_table(runs: Sequence[LoggedRun]) -> np.ndarray:
    """The table of `aligned` with a row per logged value, so that it is exact for any target."""
    levels = np.unique(np.concatenate([run.hits[:, 1] for run in runs]))[::-1]
    hits = np.column_stack([first_hits(run, levels) for run in runs])
    return np.column_stack([levels, np.where(np.isfinite(hits), hits, np.nan)])


def _data_set(algorithm: LoggedAlgorithm, problem: LoggedProblem, table: np.ndarray) -> Any:
    # DataSet's constructor reads files, one index at a time, and merging its results takes quadratic time.
    modules.testbed()
    runs = algorithm.runs[problem]
    data = object.__new__(modules.module("pproc").DataSet)
    data.algId = algorithm.name
    data.funcId = problem.function
    data.dim = problem.dimension
    data.indicator = problem.indicator
    data.instancenumbers = [run.instance for run in runs]
    data._evals = table
    data._maxevals = np.array([run.evaluations for run in runs], dtype=float)
    data.finalfunvals = np.array([run.final_value for run in runs])
    budgets = np.unique(np.concatenate([run.trace[:, 0] for run in runs]))
    data.funvals = np.column_stack([budgets, *(run.values_at(budgets) for run in runs)])
    _set_expected_runtimes(data)
    return data


def _set_expected_runtimes(data: Any) -> None:
    """Give a `DataSet` the ERT to each level that some run reached. It would find them itself, but row by row."""
    levels, hits = data._evals[:, 0], data._evals[:, 1:]
    successes = np.isfinite(hits).sum(axis=1)
    spent = np.where(np.isfinite(hits), hits, data._maxevals).sum(axis=1)
    reached = np.minimum.accumulate(successes) > 0
    data._target = levels[reached]
    data._ert = spent[reached] / successes[reached]
    data._ert_nb_of_data = hits.shape[1]


def expected_runtimes(data: Any, targets: Sequence[float]) -> np.ndarray:
    """All evaluations until each target or the end of a run, over the number of runs that reached it."""
    successes = np.isfinite(runtimes_to(data, targets)).sum(axis=1)
    with np.errstate(divide="ignore"):
        return data.detAverageEvals(targets) * data.nbRuns() / successes
