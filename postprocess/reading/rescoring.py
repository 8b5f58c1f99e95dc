"""Score the logs of bbob-biobj and bbob-biobj-ext again, from the reference values of a table.

COCO logs the reference value, less the hypervolume, plus a distance while no point dominates the nadir. So another
reference value adds one constant to all rows. A new target counts as reached at the first row of either log that
meets it, which is never before the run really did.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil, inf, isnan

import numpy as np

from ..errors import ReportError
from ..measures import best2016
from ..study import REFERENCE_VALUE_TOLERANCE, LoggedAlgorithm, LoggedProblem, LoggedRun, Study, TableInUse, is_coco
from ..topics import Topic
from ..wording import counted
from .logs import NO_VALUE, rounding_error
from .reference_table import (
    SUITES,
    WEAK_VALUES,
    Entry,
    ProblemInstance,
    ReferenceTable,
    coco_table,
    has_good_coco_value,
    is_weak,
)
from .reference_wording import places, sizes

#: A .tdat has 20 rows a decade, so a runtime is late by less than this share.
USUAL_DELAY = 0.13
_HARDEST_POSITIVE_TARGET = 1e-5
_EARLY_END = 0.95  # of the algorithm's longest run on the problem's dimension

_Entries = dict[ProblemInstance, Entry]


@dataclass(frozen=True)
class Rescoring:
    """The `table` to score from, and the `hardest_target` to count. None means as logged, and as the table allows."""

    table: ReferenceTable | None = None
    hardest_target: float | None = None

    @property
    def is_beyond_coco(self) -> bool:
        """Whether the table decides which runs count. COCO's own table, like no table, keeps to cocopp's rules."""
        return self.table is not None and self.table is not coco_table()


def rescore(study: Study, rescoring: Rescoring) -> None:
    """Give the study's runs the table's values, and its problems their targets."""
    table = rescoring.table
    if rescoring.hardest_target is not None and not is_coco(study.suite):
        raise ReportError(f"The hardest target can be chosen on COCO's suites only, not on {study.suite}.")
    if study.suite not in SUITES:
        if table and rescoring.is_beyond_coco:
            raise ReportError(f"The table {table.name} is for {' and '.join(SUITES)}, not for {study.suite}.")
        table = None
    used: _Entries = {}
    delays: list[float] = []
    if table:
        if rescoring.is_beyond_coco:
            _leave_out_unscorable(study, table)
        used = {key: table.entries[key] for *_, key in _runs(study) if key in table.entries}
        for algorithm in study.algorithms:
            delays += _score_again(algorithm, used, study)
    if rescoring.is_beyond_coco:
        _warn_of_unknown_precision(study, used)

    precisions = _precisions(used)
    without_best2016 = _dimensions_unlike_best2016(used, table) if table else set()
    problems = {problem for algorithm in study.algorithms for problem in algorithm.runs}
    if precisions or without_best2016 or rescoring.hardest_target is not None:
        marked = {p: _with_targets(p, precisions, rescoring.hardest_target, without_best2016) for p in problems}
        for algorithm in study.algorithms:
            algorithm.runs = {marked[problem]: runs for problem, runs in algorithm.runs.items()}

    study.hardest_target = rescoring.hardest_target
    sentences = list(_on_targets(precisions, rescoring.hardest_target))
    if table and (delays or rescoring.is_beyond_coco):
        sentences[:0] = _on_values(table, used, delays)
        if without_best2016 and study.suite == "bbob-biobj":
            sentences.append(f"Best 2016 has other reference values in {sizes(without_best2016)}, and is left out.")
        study.table = TableInUse(label=table.label, text=table.text(), is_coco=not rescoring.is_beyond_coco)
        _warn_of_excess(study, used, precisions)
    if sentences:
        study.scoring_note = " ".join(sentences)
        study.notes.append(study.scoring_note)


def rescored(run: LoggedRun, reference_value: float) -> LoggedRun:
    """The run as measured from another reference value. Where the log was rounded, the worst case counts."""
    shift = reference_value - run.reference_value + rounding_error(run, run.reference_value)

    def shifted(rows: np.ndarray) -> np.ndarray:
        evaluations, values = rows.T
        moved = np.where(values < NO_VALUE, values + shift + rounding_error(run, values), NO_VALUE)
        return np.column_stack([evaluations, moved])

    trace = shifted(run.trace)
    rows = np.vstack([shifted(run.hits), trace])
    rows = rows[np.lexsort((rows[:, 1], rows[:, 0]))]
    rows[:, 1] = np.minimum.accumulate(rows[:, 1])
    is_kept = np.diff(rows[:, 1], prepend=inf) < 0
    is_kept[-1] |= rows[is_kept][-1, 0] < run.evaluations  # a .dat ends with its run
    return replace(run, reference_value=reference_value, hits=rows[is_kept], trace=trace)


def largest_delay(run: LoggedRun) -> float:
    """The most, as a share of the true runtime, by which the logs can show a new target late."""
    logged = np.union1d(run.hits[:, 0], run.trace[:, 0])
    earliest = np.append(0, logged[:-1]) + 1
    return float((logged / earliest).max() - 1)


def _runs(study: Study) -> Iterator[tuple[LoggedAlgorithm, LoggedRun, ProblemInstance]]:
    for algorithm in study.algorithms:
        for problem, runs in algorithm.runs.items():
            for run in runs:
                yield algorithm, run, _key(problem, run)


def _key(problem: LoggedProblem, run: LoggedRun) -> ProblemInstance:
    return ProblemInstance(problem.function, problem.dimension, run.instance)


def _leave_out_unscorable(study: Study, table: ReferenceTable) -> None:
    if lacking := {key for *_, key in _runs(study) if key not in table.entries}:
        study.warnings.append(
            Topic.MISSING_RUNS.warning(
                f"The table {table.name} has no value for {places(lacking)}. The runs on these are left out."
            )
        )
    for algorithm in study.algorithms:
        runs = [(_key(problem, run), run) for problem, each in algorithm.runs.items() for run in each]
        if unknown := {key for key, run in runs if isnan(run.reference_value)}:
            study.warnings.append(
                Topic.MISSING_RUNS.warning(
                    f"The logs of {algorithm.name} name no reference value on {places(unknown)}. These runs cannot "
                    "be scored again, and are left out."
                )
            )
        kept = {run for key, run in runs if key in table.entries and not isnan(run.reference_value)}
        by_problem = {problem: [run for run in each if run in kept] for problem, each in algorithm.runs.items()}
        algorithm.runs = {problem: each for problem, each in by_problem.items() if each}
        if not kept:
            study.warnings.append(f"{algorithm.name} has no run that {table.name} can score, and is left out.")
    study.algorithms = [algorithm for algorithm in study.algorithms if algorithm.runs]
    if not study.algorithms:
        raise ReportError(" ".join(["No run is left to report on.", *study.warnings]))


def _score_again(algorithm: LoggedAlgorithm, entries: _Entries, study: Study) -> list[float]:
    """Replace the runs whose reference value differs, and return the `largest_delay` of each."""
    longest: dict[int, int] = {}
    for problem, runs in algorithm.runs.items():
        longest[problem.dimension] = max(longest.get(problem.dimension, 0), *(run.evaluations for run in runs))
    delays = []
    stopped = set()
    for problem, runs in algorithm.runs.items():
        for place, run in enumerate(runs):
            key = _key(problem, run)
            entry = entries.get(key)
            if entry is None or not _differs(run, entry):
                continue
            if _is_from_coco(key, entry) and not _differs(run, entry, float(rounding_error(run, run.reference_value))):
                runs[place] = replace(run, reference_value=entry.hypervolume)  # the log only shows it with few digits
                continue
            runs[place] = rescored(run, entry.hypervolume)
            delays.append(largest_delay(run))
            was_solved = run.final_value <= _HARDEST_POSITIVE_TARGET < runs[place].final_value
            if was_solved and run.evaluations < _EARLY_END * longest[problem.dimension]:
                stopped.add(key)
    if stopped:
        study.warnings.append(
            f"{algorithm.name} ended early on {places(stopped)}, with the logged targets reached. If it stopped for "
            "that reason, it had no chance to reach the new ones, and its curves are too low."
        )
    if max(delays, default=0) > USUAL_DELAY:
        study.warnings.append(
            f"The logs of {algorithm.name} have few rows, as without a .tdat. Runtimes that were scored again may be "
            f"up to {max(delays) + 1:,.1f} times too long."
        )
    return delays


def _differs(run: LoggedRun, entry: Entry, rounding: float = 0.0) -> bool:
    """Whether the log names another reference value. One that names none does not."""
    return abs(entry.hypervolume - run.reference_value) > REFERENCE_VALUE_TOLERANCE + rounding


def _warn_of_unknown_precision(study: Study, used: _Entries) -> None:
    unknown = {key for key, entry in used.items() if entry.precision is None and not has_good_coco_value(key)}
    weak = {key for key in unknown if is_weak(key, used[key])}
    if weak:
        study.warnings.append(f"{WEAK_VALUES} This table has no better ones for {places(weak)}.")
    if unknown - weak:
        study.warnings.append(
            f"The precision of the reference values for {places(unknown - weak)} was not measured. A value that is "
            "too low makes targets easy: choose those that you trust with --hardest-target."
        )


def _precisions(used: _Entries) -> dict[int, float]:
    """By dimension, the hardest target that all values can be trusted for. Curves pool the problems of a dimension."""
    precisions: dict[int, float] = {}
    for key, entry in used.items():
        if entry.precision is not None and not has_good_coco_value(key):
            precisions[key.dimension] = max(entry.precision, precisions.get(key.dimension, 0.0))
    return dict(sorted(precisions.items()))


def _is_from_coco(key: ProblemInstance, ours: Entry | None) -> bool:
    theirs = coco_table().entries.get(key)
    return bool(ours and theirs and abs(ours.hypervolume - theirs.hypervolume) <= REFERENCE_VALUE_TOLERANCE)


def _dimensions_unlike_best2016(used: _Entries, table: ReferenceTable) -> set[int]:
    """Those in which a counted function has a value that is not COCO's, on the runs' instances or on best 2016's."""
    problems = {(key.function, key.dimension) for key in used}
    theirs = {ProblemInstance(*problem, instance) for problem in problems for instance in best2016.INSTANCES}
    return {key.dimension for key in theirs | used.keys() if not _is_from_coco(key, table.entries.get(key))}


def _with_targets(
    problem: LoggedProblem, precisions: dict[int, float], chosen: float | None, without_best2016: set[int]
) -> LoggedProblem:
    hardest = precisions.get(problem.dimension, -inf) if chosen is None else chosen
    has_coco_values = problem.dimension not in without_best2016
    return replace(problem, hardest_target=hardest, has_coco_values=has_coco_values)


def _on_values(table: ReferenceTable, used: _Entries, delays: list[float]) -> Iterator[str]:
    yield f"Reference values are from {table.title}."
    new = [entry for key, entry in used.items() if not _is_from_coco(key, entry)]
    if new:
        ((maker, made),) = Counter(entry.origin.algorithm for entry in new).most_common(1)
        who = f"{maker} made most of them, which favours {maker}"
        if 2 * made <= len(new):
            who = "several algorithms made them, which favours those algorithms"
        yield f"Values that are not COCO's: {len(new):,} of the {len(used):,} in use; {who}."
    if any(entry.precision is None and not has_good_coco_value(key) for key, entry in used.items()):
        yield "The precision of some values is unknown."
    if delays:
        yield f"Runtimes that were scored again are never too short, and at most {ceil(100 * max(delays)):,}% too long."


def _on_targets(precisions: dict[int, float], chosen: float | None) -> Iterator[str]:
    if precisions:
        limits = ", ".join(f"{precision:.3g} in {dimension}-D" for dimension, precision in precisions.items())
        counts = "; ECDFs and runtime tables count no harder target" if chosen is None else ""
        yield f"The values can be trusted for differences down to {limits}{counts}."
    if chosen is not None:
        is_beyond = any(chosen < precision for precision in precisions.values())
        yield f"ECDFs and runtime tables count the targets down to {chosen:.3g}" + (
            ", and so some that cannot be trusted." if is_beyond else "."
        )


def _warn_of_excess(study: Study, used: _Entries, precisions: dict[int, float]) -> None:
    beaten: dict[str, set[ProblemInstance]] = {}
    for algorithm, run, key in _runs(study):
        if key in used and key.dimension in precisions and run.final_value < -precisions[key.dimension]:
            beaten.setdefault(algorithm.name, set()).add(key)
    for name, keys in beaten.items():
        study.warnings.append(
            f"{name} beats {counted(len(keys), 'reference value')} by more than the table's precision, on "
            f"{places(keys)}. The targets there are too easy: improve the table with `bbob-emo reference`."
        )
