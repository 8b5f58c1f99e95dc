"""Best 2016: for each problem and target, the lowest expected runtime among the 15 entries of BBOB 2016.

Its files hold no single runs, only one expected runtime (ERT) for each level 10^(k/5) of the hypervolume difference.
That ERT is over instances 1-10, and is rounded to whole evaluations.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from ..cocopp_bridge import modules
from ..reading.trees import ArchiveTree
from ..study import REFERENCE_VALUE_TOLERANCE, LoggedProblem, LoggedRun
from .runtimes import aligned

NAME = "best 2016"
INSTANCES = range(1, 11)
#: The most, in evaluations, by which an ERT in its files differs from the true one.
ROUNDING = 0.5
#: For every caption under which its ECDF stands beside an algorithm's.
CAVEAT = (
    "Best 2016, the lowest expected runtime for each function and target among the entries of BBOB 2016, is scored "
    "differently: by expected runtimes, on instances 1-10 and a coarser grid of targets. That tends to give lower "
    "fractions, so a value above it is no verdict."
)
REFERENCE_VALUES_FILE = Path(__file__).with_name("reference_values.txt")

_LEVELS_PER_DECADE = 5


def covers(suite: str, problems: Iterable[LoggedProblem]) -> bool:
    """Whether best 2016 has data on all these problems, which must not be scored from other reference values."""
    known = reference_values()
    return suite == "bbob-biobj" and all(p.has_coco_values and (p.function, p.dimension) in known for p in problems)


def runtimes(problem: LoggedProblem, targets: Sequence[float]) -> np.ndarray:
    """Its ERT to the level of each target, in evaluations; infinite where its data have none."""
    levels, erts = _table(problem.function, problem.dimension).T
    first_at_or_below = np.searchsorted(-levels, -np.asarray(targets))
    return np.append(erts, np.inf)[first_at_or_below]


def level(target: float) -> float:
    """The level that stands for a target in best 2016's data: the largest 10^(k/5) that is not above it.

    There is none for a target of 0 or below. The level is then minus infinity, which no run reaches.
    """
    if target <= 0:
        return -np.inf
    nearest = round(_LEVELS_PER_DECADE * np.log10(target))
    below, at = np.power(10.0, np.array([nearest - 1, nearest]) / _LEVELS_PER_DECADE)
    return float(at if at <= target else below)


def reference_value(problem: LoggedProblem, instance: int) -> float:
    """The hypervolume from which COCO measures targets; NaN for an instance that best 2016 lacks."""
    return reference_values()[problem.function, problem.dimension][instance - 1] if instance in INSTANCES else np.nan


def same_targets(problem: LoggedProblem, runs: Iterable[LoggedRun]) -> bool:
    """Whether no run measures its targets from another reference value than best 2016 does."""
    gaps = (abs(run.reference_value - reference_value(problem, run.instance)) for run in runs)
    return not any(gap > REFERENCE_VALUE_TOLERANCE for gap in gaps)


def comparable(problem: LoggedProblem, runs: Sequence[LoggedRun]) -> bool:
    """Whether the ERT of all these runs is like best 2016's: the same targets, and instances 1-10 equally often."""
    repetitions = Counter(run.instance for run in runs)
    balanced = set(repetitions) == set(INSTANCES) and len(set(repetitions.values())) == 1
    return balanced and same_targets(problem, runs)


@cache
def _archive() -> ArchiveTree:
    file = modules.folder() / modules.testbed().reference_algorithm_filename
    return ArchiveTree(file, str(file))


@cache
def _table(function: int, dimension: int) -> np.ndarray:
    text = _archive().text(f"best2016-bbob-biobj/bbob-bestalg_f{function:02}_d{dimension:02}.dat")
    return aligned([np.loadtxt(text.splitlines(), comments="%", usecols=(0, 1), ndmin=2)])


@cache
def reference_values() -> dict[tuple[int, int], np.ndarray]:
    """COCO's reference hypervolumes of instances 1-10, by function and dimension."""
    return {(int(row[0]), int(row[1])): row[2:] for row in np.loadtxt(REFERENCE_VALUES_FILE)}
