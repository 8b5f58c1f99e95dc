"""The comparison with best 2016, as a table and in sentences."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

from ..measures import best2016, curves, verdicts
from ..measures.verdicts import Obstacle, Standing
from ..study import Panel, Study
from ..wording import ranges, rounded, which
from .table import Cell, Row, Table

COLUMNS = ("algorithm", "dimension", "evals_per_dimension", "ours", "reference", "verdict", "functions")
_MARKS = {"ahead": "▲", "level": "≈", "behind": ""}
_INSTANCES = ranges(best2016.INSTANCES)
_LOW_BAR = "In 40-D best 2016 is a low bar: only RM-MEDA, NSGA-II, SMS-EMOA and random search are in it."

#: By algorithm's name, the standings on each panel where it has a verdict.
_Standings = dict[str, dict[Panel, list[Standing]]]


class VerdictSummary(NamedTuple):
    """The table, if any algorithm has a verdict, and the sentences that give the verdicts or say how to get them."""

    table: Table | None
    findings: list[str]
    advice: list[str]

    @property
    def sentences(self) -> list[str]:
        return [*self.findings, *self.advice]


def verdict_summary(study: Study) -> VerdictSummary:
    """Compare each algorithm with best 2016 wherever that is possible. On other suites the summary is empty."""
    study = study.observed
    panels = [panel for panel in study.panels if best2016.covers(study.suite, panel.problems)]
    standings: _Standings = {}
    withheld: dict[tuple[Obstacle, tuple[Panel, ...]], list[str]] = defaultdict(list)
    for algorithm in study.algorithms:
        obstacles: dict[Obstacle, list[Panel]] = defaultdict(list)
        for panel in panels:
            if not algorithm.runs_on(panel.problems):
                continue
            if found := verdicts.known_standings(study, algorithm, panel):
                standings.setdefault(algorithm.name, {})[panel] = found
            elif obstacle := verdicts.obstacle(algorithm, panel):
                obstacles[obstacle].append(panel)
        for obstacle, where in obstacles.items():
            withheld[obstacle, tuple(where)].append(algorithm.name)

    findings = _findings(standings)
    everyone = [algorithm.name for algorithm in study.algorithms]
    advice = [
        _advice(obstacle, where, which(names, everyone, "any of the")) for (obstacle, where), names in withheld.items()
    ]
    return VerdictSummary(_table(study, panels, standings) if standings else None, findings, advice)


def _functions(panel: Panel) -> str:
    return ranges(problem.function for problem in panel.problems)


def _scope(panels: Sequence[Panel]) -> str:
    """Such as "f1-55 in 2-D, 10-D"."""
    alike = groupby(panels, _functions)
    return " and ".join(f"f{functions} in {', '.join(panel.size for panel in same)}" for functions, same in alike)


def _span(first: float, last: float) -> str:
    return " to ".join(dict.fromkeys([f"{rounded(first)}n", f"{rounded(last)}n"]))


def _findings(standings: _Standings) -> list[str]:
    """A sentence for each algorithm. Each names its scope, as it may be quoted alone."""
    findings = [f"{name} is {_outcome(by_panel)}." for name, by_panel in standings.items()]
    if any(panel.dimensions == [40] for by_panel in standings.values() for panel in by_panel):
        findings.append(_LOW_BAR)
    return findings


def _outcome(by_panel: dict[Panel, list[Standing]]) -> str:
    sizes_by_budgets: dict[str, list[str]] = defaultdict(list)
    for panel, standings in by_panel.items():
        if budgets := _budgets_ahead(standings):
            sizes_by_budgets[budgets].append(panel.size)
    places = [f"in {', '.join(sizes)} at {budgets}" for budgets, sizes in sizes_by_budgets.items()]
    outcome = f"ahead of best 2016 {'; '.join(places)}" if places else "nowhere ahead of best 2016"
    return f"{outcome} (compared on {_scope(list(by_panel))}, from {verdicts.SMALLEST_BUDGET}n to its budget)"


def _budgets_ahead(standings: list[Standing]) -> str:
    """Such as "14.1n, 20n to 398n"."""
    spans = []
    for verdict, stretch in groupby(standings, lambda standing: standing.verdict):
        if verdict == "ahead":
            budgets = [standing.evals_per_dimension for standing in stretch]
            spans.append(_span(budgets[0], budgets[-1]))
    return ", ".join(spans)


def _advice(obstacle: Obstacle, panels: Sequence[Panel], algorithms: str) -> str:
    smallest = f"{verdicts.SMALLEST_BUDGET}n"
    advice = {
        Obstacle.MISSING_RUNS: f"run and report each of these functions with --instances {_INSTANCES}",
        Obstacle.OTHER_TARGETS: "give --reference coco, as these logs have other reference values",
        Obstacle.SMALL_BUDGET: f"run with --budget {smallest} or more",
    }
    return f"No verdict against best 2016 for {algorithms} on {_scope(panels)}. To get one, {advice[obstacle]}."


def _table(study: Study, panels: list[Panel], standings: _Standings) -> Table:
    ends = sorted(each[-1].evals_per_dimension for by_panel in standings.values() for each in by_panel.values())
    budgets = [10.0**k for k in range(1, 13) if 10.0**k <= ends[-1]]
    shared_end = ends[0] == ends[-1]
    if shared_end and rounded(ends[-1]) != rounded(budgets[-1]):
        budgets.append(ends[-1])

    blocks = []
    records = []
    for panel in panels:
        block: list[Row] = []
        reference: dict[float, Cell] = {}
        for name, by_panel in standings.items():
            if panel in by_panel:
                ours = {}
                for standing in by_panel[panel]:
                    ours[standing.evals_per_dimension] = Cell(f"{standing.ours:.3f}", mark=_MARKS[standing.verdict])
                    reference[standing.evals_per_dimension] = Cell(f"{standing.reference:.3f}")
                    records.append(_record(name, panel, standing))
                block.append(_row("" if block else panel.size, name, ours, budgets))
        if block:
            blocks.append([*block, _row("", curves.reference_name(study), reference, budgets)])

    caption = (
        "The fraction of (function, target) pairs whose expected runtime is within the budget, on instances "
        f"{_INSTANCES} and on best 2016's own grid of targets. Best 2016 is the lowest expected runtime, for each "
        "pair, among the entries of BBOB 2016. ▲: ahead, by more than one step of that grid on one function, in "
        f"{verdicts.CONFIDENCE:.0%} of resamples of the instances. ≈: level, which is a smaller lead or a gap within "
        "the rounding of best 2016's data. No mark: behind. Empty: beyond the algorithm's budget."
    )
    if any(panel.dimensions == [40] for by_panel in standings.values() for panel in by_panel):
        caption += f" {_LOW_BAR}"
    header = ["", "algorithm", *(f"{rounded(budget)}n" for budget in budgets)]
    title = "Against best 2016, like for like"
    return Table("verdicts", "verdicts", title, study.captioned(caption), header, blocks, 2, study.labelled(records))


def _row(size: str, name: str, cells: dict[float, Cell], budgets: list[float]) -> Row:
    return [Cell(size), Cell(name), *(cells.get(budget, Cell("")) for budget in budgets)]


def _record(name: str, panel: Panel, standing: Standing) -> dict[str, Any]:
    budget = standing.evals_per_dimension
    plain_budget = int(budget) if budget.is_integer() else budget
    values = (name, panel.dimensions[0], plain_budget, *standing[1:], _functions(panel))
    return dict(zip(COLUMNS, values, strict=True))
