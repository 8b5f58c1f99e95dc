"""cocopp's comparison of runtimes on one problem: expected runtimes, and its two kinds of mark."""

import warnings
from dataclasses import dataclass
from math import ceil
from typing import Any

import numpy as np

from ..cocopp_bridge import modules
from ..study import LoggedProblem, Panel, Study
from . import best2016, verdicts
from .runtimes import data_set, expected_runtimes, table_targets

LEVEL = 0.05
_MOST_STARS = 9
_SHARE_FASTER = 0.9  # of the runs, for cocopp's arrow


@dataclass(frozen=True)
class RuntimeComparison:
    """One algorithm on one target, beside the other algorithms and best 2016.

    Attributes
    ----------
    ert, reference_ert
        Its expected runtime, and best 2016's. The latter is None unless the runs are comparable with it.
    successes, runs
        The runs that reached the target, and all runs.
    leader
        Whether it has the lowest expected runtime or, if none reached the target, the best median final value.
    p_value
        Uncorrected: an algorithm's against the leader, and the leader's largest against any other.
    stars
        k where the leader's corrected p-value is at most 10^-k, and at least 1 where it is below the level.
    cocopp_slower_runs
        The runs that are not faster than best 2016, where cocopp prints an arrow.
    slower_runs
        The same, but None unless the algorithm's verdict on the panel is "ahead" at some budget. cocopp's arrow is
        no test, and one of a table's many cells can earn it by luck.
    """

    algorithm: str
    target: float
    ert: float
    reference_ert: float | None
    successes: int
    runs: int
    leader: bool
    p_value: float | None
    stars: int
    slower_runs: int | None
    cocopp_slower_runs: int | None


def compare_runtimes(study: Study, panel: Panel, problem: LoggedProblem) -> list[list[RuntimeComparison]]:
    """A row per algorithm, a column per target. The Bonferroni correction counts the panel's problems."""
    algorithms = study.algorithms_on([problem])
    data_sets = [data_set(study, algorithm, problem) for algorithm in algorithms]
    targets = table_targets(panel.problems[0])
    erts = [expected_runtimes(data, targets) for data in data_sets]
    covered = best2016.covers(study.suite, panel.problems)
    rows = []
    with modules.random_state_kept(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Instance counts")  # our own warning on instances covers it
        leaders, p_values = _rank_sum_tests(data_sets, targets, erts)
        for i, (algorithm, data) in enumerate(zip(algorithms, data_sets, strict=True)):
            comparable = covered and best2016.comparable(problem, algorithm.runs[problem])
            reference_erts = best2016.runtimes(problem, targets).tolist() if comparable else [None] * len(targets)
            row = []
            for j, (target, hits) in enumerate(zip(targets, data.detEvals(targets), strict=True)):
                p_value = p_values.get((i, j))
                leads = p_value is not None and i == leaders[j]
                slower_runs = _slower_runs(data, target, erts[i][j], reference_erts[j])
                has_arrow = slower_runs is not None and verdicts.is_ever_ahead(study, algorithm, panel)
                row.append(
                    RuntimeComparison(
                        algorithm=algorithm.name,
                        target=target,
                        ert=float(erts[i][j]),
                        reference_ert=reference_erts[j],
                        successes=int(np.isfinite(hits).sum()),
                        runs=len(hits),
                        leader=leads,
                        p_value=p_value,
                        stars=_stars(p_values[i, j] * len(panel.problems)) if leads else 0,
                        slower_runs=slower_runs if has_arrow else None,
                        cocopp_slower_runs=slower_runs,
                    )
                )
            rows.append(row)
    return rows


def _rank_sum_tests(
    data_sets: list[Any], targets: list[float], erts: list[np.ndarray]
) -> tuple[list[int], dict[tuple[int, int], float]]:
    """The index of each target's leader, and the p-values by the indices of algorithm and target.

    A single algorithm has no p-values.
    """
    stats = modules.module("toolsstats")
    leaders = stats.best_alg_indices(erts, [np.median(data.finalfunvals) for data in data_sets])
    p_values: dict[tuple[int, int], float] = {}
    for leader in dict.fromkeys(leaders):
        led = [j for j in range(len(targets)) if leaders[j] == leader]  # one call for all is quicker
        by_rival = {
            i: stats.significancetest(data, data_sets[leader], [targets[j] for j in led])
            for i, data in enumerate(data_sets)
            if i != leader
        }
        for j, tests in zip(led, zip(*by_rival.values(), strict=True), strict=False):
            p_values |= {(i, j): float(p_value) for i, (_, p_value) in zip(by_rival, tests, strict=True)}
            ranks_first = all(z < 0 for z, _ in tests)
            p_values[leader, j] = max(p_values[i, j] for i in by_rival) if ranks_first else 1.0
    return leaders, p_values


def _slower_runs(data: Any, target: float, ert: float, reference_ert: float | None) -> int | None:
    """The number beside cocopp's arrow: the runs that are not faster than best 2016. None where there is no arrow."""
    if reference_ert is None or ert >= reference_ert - best2016.ROUNDING:
        return None
    runs = data.nbRuns()
    faster = data._number_of_better_runs(target, reference_ert)  # a tie counts half
    return ceil(runs - faster) if faster > _SHARE_FASTER * runs else None


def _stars(corrected_p_value: float) -> int:
    if corrected_p_value < LEVEL:
        exponent = -np.ceil(np.log10(max(corrected_p_value, 1e-300)))
        return int(np.clip(exponent, 1, _MOST_STARS))
    return 0


def can_star(runs: list[int], problems: int) -> bool:
    """Whether samples of these sizes could earn a star at all."""
    if len(runs) < 2:
        return True
    fewest = min(runs)
    most = max(runs)
    _, p_value = modules.module("toolsstats").ranksumtest(np.arange(most), np.arange(most, most + fewest))
    return bool(p_value * problems < LEVEL)
