"""Where data sets differ in ways that bear on a comparison."""

import posixpath
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np

from ..measures import best2016
from ..study import REFERENCE_VALUE_TOLERANCE, LoggedAlgorithm, LoggedProblem, LoggedRun, Study, is_coco
from ..topics import Topic
from ..wording import counted, ranges, rounded, some, which
from .reference_table import SUITES, WEAK_DIMENSION, WEAK_VALUES, ProblemInstance
from .reference_wording import best_known_advice

_BUDGET_TOLERANCE = 1.05  # solvers that finish a generation overshoot a little


def fairness_warnings(study: Study) -> list[str]:
    """A warning for each difference."""
    return [
        *Topic.TARGETS.warnings(_reference_values(study)),
        *Topic.TARGETS.warnings(_reference_values_of_best2016(study)),
        *_placeholders(study),
        *_weak_values(study),
        *_coverage(study),
        *Topic.MISSING_PROBLEMS.warnings(_coverage_of_histories(study)),
        *Topic.INSTANCES.warnings(_instances(study)),
        *Topic.BUDGETS.warnings(_budgets(study)),
        *Topic.DEPENDENT_RUNS.warnings(_repeats(study)),
        *Topic.MIXED_RUNS.warnings(_revisions(study)),
    ]


def describe_instances(algorithm: LoggedAlgorithm, problems: Sequence[LoggedProblem]) -> str:
    """The instances that the algorithm ran on, such as "1-10"."""
    sets = {tuple(run.instance for run in algorithm.runs[problem]) for problem in problems if problem in algorithm.runs}
    text = ranges(instance for instances in sets for instance in instances)
    if len(sets) > 1:
        return f"{text} (not the same on every problem)"
    return text if all(len(set(instances)) == len(instances) for instances in sets) else f"{text} (some repeated)"


def describe_budget(suite: str, algorithm: LoggedAlgorithm, problems: Sequence[LoggedProblem]) -> str:
    """The evaluations that the runs made: per variable, unless a mirrored suite's are more alike as totals."""
    known = [(run.evaluations, p.dimension) for p in problems for run in algorithm.runs_on([p]) if run.evaluations]
    if not known:
        return "unknown"
    totals, dimensions = np.transpose(known)
    relative = totals / dimensions
    if is_coco(suite) or relative.max() / relative.min() < totals.max() / totals.min():
        ends = [f"{rounded(value)}n" for value in (relative.min(), relative.max())]
    else:
        ends = [f"{value:,}" for value in (totals.min(), totals.max())]
    return " to ".join(dict.fromkeys(ends)) + ("" if len(known) == len(algorithm.runs_on(problems)) else " or unknown")


def describe_runs(study: Study, problems: Sequence[LoggedProblem]) -> str:
    """Instances and budgets, for a caption."""
    names = _names_by_text(
        study,
        problems,
        lambda a: f"instances {describe_instances(a, problems)}, budget {describe_budget(study.suite, a, problems)}",
    )
    if len(names) == 1:
        return f"Runs: {next(iter(names))}."
    return "Runs differ: " + "; ".join(f"{text} for {whose}" for text, whose in names.items()) + "."


def _names_by_text(
    study: Study, problems: Sequence[LoggedProblem], describe: Callable[[LoggedAlgorithm], str], every: str = "all"
) -> dict[str, str]:
    """Each different description, with the algorithms that it fits."""
    algorithms = study.algorithms_on(problems)
    fitting: dict[str, list[str]] = {}
    for algorithm in algorithms:
        fitting.setdefault(describe(algorithm), []).append(algorithm.name)
    everyone = [algorithm.name for algorithm in algorithms]
    return {text: which(names, everyone, every) for text, names in fitting.items()}


def _runs_by_problem(study: Study) -> dict[LoggedProblem, list[list[LoggedRun]]]:
    """For each problem, the runs of each algorithm that has some."""
    return {p: [algorithm.runs[p] for algorithm in study.algorithms_on([p])] for p in study.problems}


def _each(study: Study, problems: list[LoggedProblem], describe: Callable[[LoggedAlgorithm], str]) -> str:
    return "; ".join(f"{whose}: {text}" for text, whose in _names_by_text(study, problems, describe, "All").items())


def _coverage(study: Study) -> list[str]:
    warnings = []
    for algorithm in study.algorithms:
        absent = []
        gaps = []
        for panel in study.panels:
            lacking = [problem.function for problem in panel.problems if problem not in algorithm.runs]
            if len(lacking) == len(panel.problems):
                absent.append(panel.size)
            elif lacking:
                gaps.append(f"f{ranges(lacking)} in {panel.size}")
        if absent:
            warnings.append(Topic.MISSING_SIZES.warning(f"{algorithm.name} has no runs in {some(absent, 6)}."))
        lowers_an_ecdf = algorithm.observed().runs and not algorithm.runs.keys() >= set(study.observed.problems)
        if gaps and not lowers_an_ecdf:
            warnings.append(Topic.MISSING_SIZES.warning(f"{algorithm.name} has no runs on {some(gaps, 6)}."))
        elif gaps:
            warnings.append(
                Topic.MISSING_PROBLEMS.warning(
                    f"{algorithm.name} has no runs on {some(gaps, 6)}. As in cocopp, ECDFs count these problems as "
                    "unsolved; select the shared ones with --functions for a fair comparison."
                )
            )
    return warnings


def _coverage_of_histories(study: Study) -> list[str]:
    warnings = []
    for algorithm, observed in zip(study.algorithms, study.observed.algorithms, strict=True):
        lacking = [p for p in study.observed.problems if p in algorithm.runs and p not in observed.runs]
        if observed.runs and lacking:
            warnings.append(
                f"The runs of {algorithm.name} on {some([f'{p.title} in {p.size}' for p in lacking])} have no history. "
                "ECDFs that pool these problems with others count them as unsolved."
            )
    return warnings


def _instances(study: Study) -> list[str]:
    warnings = []
    sets = {
        problem: {tuple(run.instance for run in runs) for runs in runs_of_each}
        for problem, runs_of_each in _runs_by_problem(study).items()
    }
    if unlike := [problem for problem, instances in sets.items() if len(instances) > 1]:
        each = _each(study, unlike, lambda algorithm: describe_instances(algorithm, unlike))
        warnings.append(f"The instances differ on {counted(len(unlike), 'problem')}. {each}.")
    if covered := [instances for problem, instances in sets.items() if best2016.covers(study.suite, [problem])]:
        others = {i for instances in covered for i in instances if set(i) != set(best2016.INSTANCES)}
        if others:
            used = ranges(instance for instances in others for instance in instances)
            which = used if len({frozenset(instances) for instances in others}) == 1 else f"several subsets of {used}"
            warnings.append(
                f"Best 2016 covers instances {ranges(best2016.INSTANCES)}, but runs here cover {which}. "
                "Instances differ in difficulty, so these runs get no verdict against it."
            )
    return warnings


def _budgets(study: Study) -> list[str]:
    unlike = []
    for problem, runs_of_each in _runs_by_problem(study).items():
        budgets = [np.median([run.evaluations for run in runs]) for runs in runs_of_each]
        budgets = [budget for budget in budgets if budget]  # an imported run's may be unknown
        if budgets and max(budgets) > _BUDGET_TOLERANCE * min(budgets):
            unlike.append(problem)
    if not unlike:
        return []
    each = _each(study, unlike, lambda algorithm: describe_budget(study.suite, algorithm, unlike))
    return [f"The budgets differ, so final values and expected runtimes do not compare like with like. {each}."]


def _repeats(study: Study) -> list[str]:
    if is_coco(study.suite):  # its instances are different problems
        return []
    warnings = []
    for algorithm in study.algorithms:
        identical = [
            problem.title
            for problem, runs in sorted(algorithm.runs.items())
            if len(runs) > 1 and all(run.fingerprint() == runs[0].fingerprint() for run in runs[1:])
        ]
        if identical:
            warnings.append(
                f"All runs of {algorithm.name} are identical on {some(identical)}. Unless it is deterministic, give "
                "each instance its own seed: the tests take runs to be independent."
            )
    return warnings


def _revisions(study: Study) -> list[str]:
    warnings = []
    for algorithm in study.algorithms:
        revisions = Counter(run.revision for run in algorithm.runs_on(algorithm.runs) if run.revision is not None)
        if len(revisions) > 1:
            mix = ", ".join(
                f"{counted(runs, 'run')} of revision {number}" for number, runs in sorted(revisions.items())
            )
            warnings.append(
                f"{algorithm.name} mixes revisions of the algorithm, which compute different results: {mix}. "
                "Run it again into a new folder, with one release of bbob-emo."
            )
    return warnings


def _reference_values(study: Study) -> list[str]:
    warnings = []
    for first, second in combinations(study.algorithms, 2):
        unlike = []
        for problem in sorted(first.runs.keys() & second.runs.keys()):
            theirs = {run.instance: run for run in second.runs[problem]}
            pairs = [(run, theirs[run.instance]) for run in first.runs[problem] if run.instance in theirs]
            if not is_coco(study.suite):
                pairs = [(first.runs[problem][0], second.runs[problem][0])]
            if not all(_same_reference(*pair) for pair in pairs):
                unlike.append(f"{problem.title} in {problem.size}")
        if unlike:
            warnings.append(
                f"The reference values of {first.name} and {second.name} differ, so their targets are not the same, "
                f"on {some(unlike)}."
            )
    return warnings


def _reference_values_of_best2016(study: Study) -> list[str]:
    if not best2016.covers(study.suite, study.problems):
        return []
    warnings = []
    for algorithm in study.algorithms:
        unlike = [
            f"{problem.title} in {problem.size}"
            for problem, runs in sorted(algorithm.runs.items())
            if not best2016.same_targets(problem, runs)
        ]
        if unlike:
            warnings.append(
                f"The reference values of {algorithm.name} differ from COCO's current ones, which best 2016 uses, "
                f"on {some(unlike)}. To score the runs from the current ones, give --reference coco."
            )
    return warnings


def _placeholders(study: Study) -> list[str]:
    """COCO logs 1, which no set can reach, where it knows no reference value."""
    affected = [
        ProblemInstance(problem.function, problem.dimension, run.instance)
        for algorithm in study.algorithms
        for problem, runs in algorithm.runs.items()
        for run in runs
        if run.reference_value == 1
    ]
    if not affected or not is_coco(study.suite):
        return []
    functions, _, instances = zip(*affected, strict=True)
    return [
        f"COCO has no reference hypervolume for {counted(len(affected), 'run')} (on f{ranges(functions)}, instance "
        f"{ranges(instances)}) and logs the placeholder 1. Their targets are far harder, or out of reach, which "
        f"lowers the ECDFs of all algorithms.{best_known_advice(study.suite, set(affected))}"
    ]


def _weak_values(study: Study) -> list[str]:
    """A table other than COCO's has its own warning, for the values that it has not improved."""
    has_other_table = study.table is not None and not study.table.is_coco
    if study.suite not in SUITES or has_other_table:
        return []
    affected = {
        ProblemInstance(problem.function, problem.dimension, run.instance)
        for algorithm in study.algorithms
        for problem, runs in algorithm.runs.items()
        if problem.dimension == WEAK_DIMENSION
        for run in runs
        if run.reference_value != 1  # a placeholder makes fractions too low
    }
    return [WEAK_VALUES + best_known_advice(study.suite, affected)] if affected else []


def _same_reference(first: LoggedRun, second: LoggedRun) -> bool:
    gap = abs(first.reference_value - second.reference_value)
    if gap > REFERENCE_VALUE_TOLERANCE:  # an unknown value, NaN, differs from none
        return False
    if not first.reference_file or not second.reference_file:
        return True
    if posixpath.basename(first.reference_file) == posixpath.basename(second.reference_file):
        return True  # the name is a digest of the content
    keys = ("front", "ideal", "nadir")
    ours = first.tree.arrays(first.reference_file, *keys)
    theirs = second.tree.arrays(second.reference_file, *keys)
    return all(
        ours[key].shape == theirs[key].shape and np.allclose(ours[key], theirs[key])
        for key in ours.keys() & theirs.keys()
    )
