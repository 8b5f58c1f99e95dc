"""The runs of several algorithms on one suite, and the sets of problems that share a figure."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import inf, isnan
from typing import Any, NamedTuple

import numpy as np

from .errors import ReportError
from .names import RunLabels, find_algorithm, no_run_labels
from .reading.trees import FileTree
from .wording import counted, ranges, some

INDICATOR_NAMES = {"hyp": "hypervolume difference", "igdp": "normalised IGD+"}
DEFAULT_INDICATORS = ("igd", "igd+", "hv")  # of final points
REFERENCE_VALUE_TOLERANCE = 1e-9  # runs whose reference values are this close have the same targets
_LONGEST_FUNCTION_LIST = 14  # characters, in a title


def is_coco(suite: str) -> bool:
    """Whether this is one of COCO's own suites, whose instances are different problems and not repetitions."""
    return suite in ("bbob-biobj", "bbob-biobj-ext", "bbob-biobj-mixint")


@dataclass(frozen=True, order=True)
class LoggedProblem:
    """A function of one size.

    `targets` is empty on COCO's suites, where cocopp defines them, and where no run has a history.
    On COCO's suites, no target below `hardest_target` counts, and best 2016 compares only if `has_coco_values`.
    """

    objectives: int
    function: int
    dimension: int
    name: str
    options: str = ""
    indicator: str = "hyp"
    group: str = field(default="", compare=False)
    targets: tuple[float, ...] = field(default=(), compare=False, repr=False)
    is_mirrored: bool = field(default=False, compare=False, repr=False)  # not of one of COCO's suites
    hardest_target: float = -inf
    has_coco_values: bool = True

    @property
    def title(self) -> str:
        name = self.name if self.is_mirrored else f"f{self.function} {self.name}".strip()
        return f"{name} ({self.options})" if self.options else name

    def has_targets_of(self, other: "LoggedProblem") -> bool:
        """Whether both name the same targets, but for the rounding of different machines."""
        if self.targets == other.targets:
            return True
        return len(self.targets) == len(other.targets) and np.allclose(self.targets, other.targets, rtol=1e-9, atol=0)

    @property
    def size(self) -> str:
        return f"{self.objectives} objectives, n = {self.dimension}" if self.is_mirrored else f"{self.dimension}-D"


@dataclass(frozen=True, eq=False, kw_only=True)
class RunSettings:
    """What a campaign ran: a registered name or "module:callable", with all `parameters` and those `given` by name."""

    algorithm: str
    seed: int
    parameters: dict[str, Any]
    given: tuple[str, ...]
    restarts: bool


@dataclass(frozen=True, kw_only=True)
class RunCost:
    """The CPU time of a run, and what it ran on. `jobs` counts the runs made at once. None means not recorded."""

    cpu_seconds: float
    evaluations: int
    cpu: str | None
    jobs: int | None
    versions: tuple[tuple[str, str], ...]


@dataclass(frozen=True, eq=False)
class LoggedRun:
    """One run, as its logs describe it.

    `hits` (the .dat) and `trace` (the .tdat) have rows of evaluations and indicator value: `hits` whenever a target
    is reached, `trace` at fixed budgets. `final_file` and `reference_file` are the paths in `tree` of the run's final
    points and of its reference set.

    An unobserved or imported run has no history: `hits` and `trace` have no rows, and only its final points count.
    """

    instance: int
    reference_value: float
    hits: np.ndarray
    trace: np.ndarray
    tree: FileTree
    final_file: str | None = None
    reference_file: str | None = None
    revision: int | None = None  # of the algorithm, where a campaign recorded it
    settings: RunSettings | None = None  # likewise
    cost: RunCost | None = None  # likewise
    recorded_evaluations: int = 0  # of a run without history
    data_file: str = ""  # the path of its .dat in `tree`
    header: str = ""  # the comment lines before its rows there

    @property
    def has_history(self) -> bool:
        return len(self.trace) > 0

    @cached_property
    def evaluations(self) -> int:
        """How many the run made. It is 0 if that is unknown, as for imported runs."""
        return int(self.trace[-1, 0]) if self.has_history else self.recorded_evaluations

    @property
    def final_value(self) -> float:
        return float(min(self.hits[-1, 1], self.trace[-1, 1]))

    def fingerprint(self) -> bytes:
        """It is equal for two runs that did the same."""
        if self.has_history or self.final_file is None:
            return self.hits.tobytes() + self.trace.tobytes()
        return b"".join(points.tobytes() for points in self.tree.arrays(self.final_file, "population_f").values())

    def values_at(self, evaluations: np.ndarray) -> np.ndarray:
        """The last indicator value in the trace at or before each number of evaluations."""
        rows = np.searchsorted(self.trace[:, 0], evaluations, side="right") - 1
        return self.trace[np.maximum(rows, 0), 1]

    def value_at(self, evaluations: float, reference_value: float) -> float:
        """One of `values_at`, as a difference from this reference value, if it and the run's own are known."""
        row = max(int(self.trace[:, 0].searchsorted(evaluations, side="right")) - 1, 0)
        shift = reference_value - self.reference_value
        return float(self.trace[row, 1]) + (0.0 if isnan(shift) else shift)


@dataclass(eq=False)
class LoggedAlgorithm:
    """The runs that a report shows under one name. `sources` names their folders and archives.

    `origin` is "campaign" if some are from a campaign folder, "archive" if all are from archives, and else "folder".
    """

    name: str
    sources: list[str]
    runs: dict[LoggedProblem, list[LoggedRun]]
    origin: str = "folder"

    def runs_on(self, problems: Iterable[LoggedProblem]) -> list[LoggedRun]:
        return [run for problem in problems for run in self.runs.get(problem, ())]

    def observed(self) -> "LoggedAlgorithm":
        """The algorithm with only the runs that have a history."""
        kept = {problem: [run for run in runs if run.has_history] for problem, runs in self.runs.items()}
        return replace(self, runs={problem: runs for problem, runs in kept.items() if runs})


@dataclass(frozen=True)
class Panel:
    """Problems with one indicator whose runtimes are pooled."""

    suite: str
    problems: tuple[LoggedProblem, ...]

    @property
    def objectives(self) -> list[int]:
        return sorted({problem.objectives for problem in self.problems})

    @property
    def dimensions(self) -> list[int]:
        return sorted({problem.dimension for problem in self.problems})

    @property
    def indicator_name(self) -> str:
        indicator = self.problems[0].indicator
        return INDICATOR_NAMES.get(indicator, indicator)

    @property
    def size(self) -> str:
        dimensions = self.dimensions
        if is_coco(self.suite):
            return f"{dimensions[0]}-D"
        variables = str(dimensions[0]) if len(dimensions) == 1 else f"{dimensions[0]}-{dimensions[-1]}"
        return f"{' + '.join(map(str, self.objectives))} objectives, n = {variables}"

    @property
    def title(self) -> str:
        if len(self.problems) == 1:
            return f"{self.problems[0].title}, {self.size}"
        functions = ranges(problem.function for problem in self.problems)
        shown = (
            f"f{functions}"
            if len(functions) <= _LONGEST_FUNCTION_LIST
            else f"({counted(len(self.problems), 'problem')})"
        )
        return f"{self.suite} {shown} {'in' if is_coco(self.suite) else 'with'} {self.size}"

    @property
    def slug(self) -> str:
        """The panel's part in file names, such as "d05" or "m03_d12"."""
        dimension = f"d{self.dimensions[0]:02}" if len(self.dimensions) == 1 else ""
        if is_coco(self.suite):
            return dimension
        objectives = "m" + "-".join(f"{number:02}" for number in self.objectives)
        return f"{objectives}_{dimension}" if dimension else objectives


class BudgetLimit(NamedTuple):
    """A number of evaluations: in total, or for each variable."""

    evaluations: float
    per_variable: bool

    def per_dimension(self, dimension: int) -> float:
        return self.evaluations if self.per_variable else self.evaluations / dimension


class ProblemIdentity(NamedTuple):
    """What a saved reference set belongs to. `version` is a campaign's checksum of the problem, or empty."""

    suite: str
    name: str
    objectives: int
    dimension: int
    version: str


@dataclass(frozen=True, eq=False, kw_only=True)
class UnionReference:
    """A reference set that was built from `runs` runs of `algorithms`, for a problem with no known front.

    `hypervolume` is that of all their points, normalised, for 2 or 3 objectives. `is_saved` if it comes from a file.
    """

    front: np.ndarray
    ideal: np.ndarray
    nadir: np.ndarray
    hypervolume: float | None
    algorithms: tuple[str, ...]
    runs: int
    is_saved: bool = False


class TableInUse(NamedTuple):
    """The table of reference values that a study is scored from: its short `label`, and the `text` of its file."""

    label: str
    text: str
    is_coco: bool  # whether it has only put COCO's current values in the place of older ones


#: Given a suite's name and a problem, it returns the reference set, the ideal point and the nadir point, or None.
ReferenceProvider = Callable[[str, LoggedProblem], tuple[np.ndarray, np.ndarray, np.ndarray] | None]


@dataclass(eq=False)
class Study:
    """All that a report is made from: the runs of several algorithms on one suite.

    `warnings` bear on whether the comparison is fair; `notes` only inform. `cache` holds derived values.
    `highlight` and `max_budget` change only how it is drawn.
    Whatever needs runtimes or logged values takes `observed`, and not the study itself.
    """

    suite: str
    algorithms: list[LoggedAlgorithm]
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    exact_targets: bool = False
    cache: dict[Any, Any] = field(default_factory=dict, repr=False)
    run_labels: RunLabels = field(default=no_run_labels, repr=False)
    highlight: tuple[str, ...] = ()
    max_budget: BudgetLimit | None = None
    reference_provider: ReferenceProvider | None = field(default=None, repr=False)
    published_fronts: bool = False  # whether the provider gives papers' reference sets, to use in place of stored ones
    indicators: tuple[str, ...] = DEFAULT_INDICATORS  # those that are computed from final points
    built_references: dict[LoggedProblem, UnionReference] = field(default_factory=dict, repr=False)  # those in use
    union_references: dict[ProblemIdentity, UnionReference] = field(default_factory=dict, repr=False)  # those to save
    table: TableInUse | None = field(default=None, repr=False)
    hardest_target: float | None = None  # if the user chose one
    scoring_note: str = ""  # on COCO's suites, how the reference values or targets differ from the usual ones

    def __getstate__(self) -> dict[str, Any]:
        """A copy, as for a worker, goes without cocopp's objects: only this process has loaded their classes."""
        return vars(self) | {"cache": {key: value for key, value in self.cache.items() if key[0] != "data set"}}

    @property
    def reference_note(self) -> str:
        """What every caption must say if reference sets or values are not the usual ones; else it is empty."""
        if not self.built_references:
            return self.scoring_note
        problems = {problem for algorithm in self.algorithms for problem in algorithm.runs}
        by_origin: dict[str, list[LoggedProblem]] = {}
        for problem, reference in self.built_references.items():
            earlier = f"earlier runs of {', '.join(reference.algorithms)}, and were saved"
            by_origin.setdefault(earlier if reference.is_saved else "all runs in this report", []).append(problem)
        sentences = []
        for origin, some_problems in by_origin.items():
            titles = list(dict.fromkeys(problem.title for problem in some_problems))
            where = "" if len(some_problems) == len(problems) else f" for {some(titles, 6)}"
            sentences.append(f"No true front is given{where}:")
            sentences.append(f"the reference set, ideal and nadir point come from the union of {origin}.")
        return " ".join(sentences)

    def captioned(self, caption: str) -> str:
        """The caption, with the `reference_note` if there is one."""
        return f"{caption} {self.reference_note}" if self.built_references or self.scoring_note else caption

    def titled(self, title: str) -> str:
        """A figure's title, with the table of reference values and the chosen targets. Figures travel alone."""
        remarks = [self.table.label] if self.table else []
        if self.hardest_target is not None:
            remarks.append(f"hardest target {self.hardest_target:.3g}")
        return f"{title} ({', '.join(remarks)})" if remarks else title

    def labelled(self, records: list[dict[str, Any]]) -> list[dict[str, Any]]:
        """The rows of a CSV file, with the table of reference values and the chosen targets in last columns."""
        columns: dict[str, Any] = {"reference_table": self.table.label} if self.table else {}
        if self.hardest_target is not None:
            columns["hardest_target"] = self.hardest_target
        return [record | columns for record in records] if columns else records

    def front_name(self, problem: LoggedProblem) -> str:
        """What figures call the problem's reference set."""
        return "reference set" if problem in self.built_references else "true front"

    @cached_property
    def observed(self) -> "Study":
        """The study with only the runs that have a history. It has no `problems` if there are none.

        An algorithm without such runs keeps its place, and so its colour. Warnings and notes are shared.
        """
        if all(run.has_history for algorithm in self.algorithms for run in algorithm.runs_on(algorithm.runs)):
            return self
        return replace(self, algorithms=[algorithm.observed() for algorithm in self.algorithms], cache={})

    def require_observed(self) -> "Study":
        """Return `observed`, or raise a `ReportError` if it has no runs."""
        if not self.observed.problems:
            raise ReportError(
                "These runs have final points but no history, as they were imported or made with observe = false. "
                "They give indicator tables and fronts, but no runtimes."
            )
        return self.observed

    @cached_property
    def problems(self) -> list[LoggedProblem]:
        return sorted({problem for algorithm in self.algorithms for problem in algorithm.runs})

    @cached_property
    def panels(self) -> list[Panel]:
        """One per number of objectives, and per dimension too where a function comes in several."""
        panels = []
        for _, problems in _grouped(self.problems, "objectives", "indicator"):
            sizes = {(problem.function, problem.dimension) for problem in problems}
            functions = {problem.function for problem in problems}
            if is_coco(self.suite) or len(sizes) > len(functions):
                panels += [Panel(self.suite, same) for _, same in _grouped(problems, "dimension")]
            else:
                panels.append(Panel(self.suite, problems))
        return panels

    @cached_property
    def whole_suite_panels(self) -> list[Panel]:
        """On mirrored suites, one per indicator whose problems `panels` divides."""
        pooled = [Panel(self.suite, problems) for _, problems in _grouped(self.problems, "indicator")]
        return [] if is_coco(self.suite) else [panel for panel in pooled if panel not in self.panels]

    def algorithms_on(self, problems: Iterable[LoggedProblem]) -> list[LoggedAlgorithm]:
        wanted = list(problems)
        return [algorithm for algorithm in self.algorithms if any(problem in algorithm.runs for problem in wanted)]

    def algorithm(self, name: str) -> LoggedAlgorithm:
        by_name = {algorithm.name: algorithm for algorithm in self.algorithms}
        return by_name[find_algorithm(name, by_name, self.run_labels)]

    def matching(
        self, functions: Iterable[int] | None, dimension: int | None, objectives: int | None
    ) -> list[LoggedProblem]:
        """The problems with these values, each of which must occur."""
        problems = self.problems
        for kind, wanted in (
            ("objectives", None if objectives is None else [objectives]),
            ("dimension", None if dimension is None else [dimension]),
            ("function", None if functions is None else list(functions)),
        ):
            if wanted is None:
                continue
            present = {getattr(problem, kind) for problem in problems}
            absent = [value for value in wanted if value not in present]
            if absent or not wanted:
                raise ReportError(f"There are no runs with {kind} {absent}; the data have {ranges(present)}.")
            problems = [problem for problem in problems if getattr(problem, kind) in wanted]
        return problems

    def panel(
        self, functions: Iterable[int] | None = None, dimension: int | None = None, objectives: int | None = None
    ) -> Panel:
        """The problems with these values, if their runtimes may be pooled."""
        panel = Panel(self.suite, tuple(self.matching(functions, dimension, objectives)))
        if is_coco(self.suite) and len(panel.dimensions) > 1:
            raise ReportError(f"Dimensions are never pooled on {self.suite}: give dimension= from {panel.dimensions}.")
        if len({problem.indicator for problem in panel.problems}) > 1:
            raise ReportError(f"Unlike indicators are never pooled: give objectives= from {panel.objectives}.")
        return panel

    def problem(self, function: int, dimension: int | None = None, objectives: int | None = None) -> LoggedProblem:
        """The one problem with these values."""
        problems = self.matching([function], dimension, objectives)
        if len(problems) > 1:
            found = "; ".join(f"{problem.title}, {problem.size}" for problem in problems)
            raise ReportError(f"Give dimension= or objectives= to choose one of: {found}.")
        return problems[0]


def _grouped(
    problems: Iterable[LoggedProblem], *fields: str
) -> list[tuple[tuple[Any, ...], tuple[LoggedProblem, ...]]]:
    groups: dict[tuple[Any, ...], list[LoggedProblem]] = {}
    for problem in problems:
        groups.setdefault(tuple(getattr(problem, name) for name in fields), []).append(problem)
    return [(key, tuple(members)) for key, members in sorted(groups.items())]


def function_groups(panel: Panel) -> list[tuple[str, Panel]]:
    """The panel by COCO's function groups, if it has several."""
    groups = [(key[0], Panel(panel.suite, problems)) for key, problems in _grouped(panel.problems, "group")]
    return groups if is_coco(panel.suite) and len(groups) > 1 else []
