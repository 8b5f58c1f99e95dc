"""The best hypervolume that logged runs prove on each problem of COCO, and the file of a table of them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bbob_emo._internal import postprocess
from bbob_emo.adapters.coco_objectives import CocoObjectives, hypervolume
from bbob_emo.core.arrays import Floats
from bbob_emo.core.errors import InputError
from bbob_emo.core.files import replacing

_DECIMALS = 12
#: COCO sums a hypervolume up point by point, so its last digits differ from ours.
_SUMMING_ERROR = 1e-9


class _Evidence(NamedTuple):
    """A run's hypervolume at least, and its normalised points if they were kept."""

    algorithm: str
    source: str
    hypervolume: float
    points: Floats | None


class _Unusable(Exception):
    """Why a run must not count."""


def rounded_down(value: float) -> float:
    """The value with the decimals that a table keeps. Rounding up could pass the true front."""
    return math.floor(value * 10**_DECIMALS) / 10**_DECIMALS


def best_values(
    study: "postprocess.Study", warnings: list[str]
) -> Iterator[tuple["postprocess.reference_table.ProblemInstance", "postprocess.reference_table.Entry"]]:
    """The best value on each problem where a run dominates the nadir. `warnings` gets the runs that cannot count."""
    tables = postprocess.reference_table
    runs: dict[postprocess.reference_table.ProblemInstance, list[tuple[str, postprocess.LoggedRun]]] = {}
    for algorithm in study.algorithms:
        for problem, each in algorithm.runs.items():
            for run in each:
                key = tables.ProblemInstance(problem.function, problem.dimension, run.instance)
                runs.setdefault(key, []).append((algorithm.name, run))
    archives = postprocess.SolutionArchives()
    left_out = []
    for key, named_runs in sorted(runs.items()):
        tables.check_possible(key, 0.5, named_runs[0][0])  # COCO ends the process for a problem that it lacks
        objectives = CocoObjectives(*key)
        evidence = []
        for name, run in named_runs:
            try:
                found = _evidence(name, run, objectives, archives)
            except (_Unusable, postprocess.ReportError) as reason:
                left_out.append(f"{name} on {key}: {str(reason).rstrip('.')}")
                continue
            if found.hypervolume > _SUMMING_ERROR:
                tables.check_possible(key, found.hypervolume, f"{name}, in {run.tree.show(run.data_file)},")
                evidence.append(found)
        if evidence:
            yield key, _best_entry(evidence)
    if left_out:
        count = postprocess.wording.counted(len(left_out), "run")
        warnings.append(f"The table takes nothing from {count}. {postprocess.wording.some(left_out)}.")


def write_table(table: "postprocess.reference_table.ReferenceTable", file: Path) -> None:
    """Put the table in the file's place in one step. It gets the file's name, which captions then show."""
    text = replace(table, name=postprocess.wording.printable(file.stem)).text()
    try:
        with replacing(file.resolve()) as draft:
            draft.write_text(text, "utf-8", newline="\n")
    except OSError as error:
        raise InputError(f"Cannot write {file}: {error.strerror}.") from None


def _evidence(
    name: str, run: "postprocess.LoggedRun", objectives: CocoObjectives, archives: "postprocess.SolutionArchives"
) -> _Evidence:
    if math.isnan(run.reference_value):
        raise _Unusable("its log names no reference value")
    if (logged := postprocess.logs.problem_name(run)) not in (None, objectives.name):
        raise _Unusable(f"its log is of {logged}, but this problem is {objectives.name}")
    # The log's own reference value counts, since logs of different years have different ones.
    last_values = np.array([run.hits[-1, 1], run.trace[-1, 1]])
    error = float(postprocess.logs.rounding_error(run, np.array([run.reference_value, last_values[0]])).sum())
    if np.ptp(last_values) > error + _SUMMING_ERROR:
        raise _Unusable("its .dat and its .tdat end with different values")
    least, most = np.maximum(run.reference_value - last_values.max() + np.array([-error, error]), 0).tolist()
    kept = archives.points(run)
    if kept is None:
        return _Evidence(name, run.tree.stem, least, None)
    file, sets = kept
    for f in sets:
        spans = objectives.nadir - objectives.ideal
        rounding = postprocess.logs.rounding_error(run, f) / spans
        scaled = (f - objectives.ideal) / spans
        if (scaled + rounding < -_SUMMING_ERROR).any():
            raise _Unusable(f"{file} has a point beyond the optimum of an objective")
        worst = objectives.normalised(f) + rounding
        best = np.maximum(scaled - rounding, 0)
        if hypervolume(worst) <= most + _SUMMING_ERROR and hypervolume(best) >= least - _SUMMING_ERROR:
            return _Evidence(name, run.tree.stem, least, worst)
    raise _Unusable(f"the points in {file} do not have the hypervolume that its log ends with")


def _best_entry(evidence: list[_Evidence]) -> "postprocess.reference_table.Entry":
    tables = postprocess.reference_table
    ranked = sorted(evidence, key=lambda found: -found.hypervolume)
    best = ranked[0]
    value, origin = best.hypervolume, tables.Origin(best.algorithm, f"the last value of one run's log in {best.source}")
    with_points = [found for found in ranked if found.points is not None]
    if len(with_points) > 1:
        merged = hypervolume(np.vstack([found.points for found in with_points if found.points is not None]))
        if merged > value + _SUMMING_ERROR:
            names = ", ".join(sorted({f"{found.algorithm} in {found.source}" for found in with_points}))
            value, origin = merged, tables.Origin(with_points[0].algorithm, f"the merged archives of {names}")
    return tables.Entry(rounded_down(value), origin)
