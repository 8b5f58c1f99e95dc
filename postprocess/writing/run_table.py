"""One row for each run: runs.csv, and the data of `Results.to_frame`."""

from typing import Any

import numpy as np

from ..measures import fronts
from ..measures.hypervolume import Estimate
from ..measures.indicators import HV_REFERENCE
from ..reading.logs import NO_VALUE
from ..study import DEFAULT_INDICATORS, LoggedRun, Study, is_coco


def run_records(study: Study, points: str, normalise: bool) -> list[dict[str, Any]]:
    """The rows, in the order of the algorithms. NaN stands for what is unknown, undefined or not chosen."""
    keys = dict.fromkeys([*DEFAULT_INDICATORS, *study.indicators])
    records = []
    for algorithm in study.algorithms:
        for problem, runs in sorted(algorithm.runs.items()):
            values = fronts.indicator_values(study, algorithm, problem, points, normalise)
            for run in runs:
                measured = {key.replace("+", "_plus"): values[key].get(run, np.nan) for key in keys}
                record = {
                    "suite": study.suite,
                    "algorithm": algorithm.name,
                    "problem": problem.name if problem.is_mirrored else f"f{problem.function}",
                    "objectives": problem.objectives,
                    "dimension": problem.dimension,
                    "instance": run.instance,
                    "evaluations": run.evaluations or np.nan,
                    **{column: float(value) for column, value in measured.items()},
                    "function": problem.function,
                    "options": problem.options,
                    "points": points,
                    "hv_reference_point": HV_REFERENCE,
                    "hv_estimated": int(isinstance(measured["hv"], Estimate)),
                    "logged_indicator": problem.indicator if run.has_history else "",
                    "logged_value": _logged_value(run),
                }
                if is_coco(study.suite):
                    record |= {"hv": _coco_hypervolume(run), "points": "all", "hv_reference_point": 1.0}
                records.append(record)
    return study.labelled(records)


def _logged_value(run: LoggedRun) -> float:
    if not run.has_history:
        return np.nan
    return run.final_value if run.final_value < NO_VALUE else np.inf


def _coco_hypervolume(run: LoggedRun) -> float:
    """COCO logs the reference value less the hypervolume or, while that is 0, plus a distance."""
    return float(np.maximum(run.reference_value - run.final_value, 0.0))
