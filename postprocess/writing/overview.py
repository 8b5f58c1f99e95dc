"""What a report opens with: the fraction of targets reached, and what the data are."""

from typing import Any

import numpy as np

from ..measures import best2016, curves
from ..measures.comparison import winners
from ..reading.fairness import describe_budget, describe_instances
from ..study import LoggedAlgorithm, Panel, Study, is_coco
from ..wording import ranges, some
from .table import Cell, Row, Table

_COCO_DECADES = 7  # the width of cocopp's ECDFs


def panel_fields(panel: Panel) -> dict[str, Any]:
    """A pooled panel has objectives such as "2+3" and the dimension "all"."""
    dimension = panel.dimensions[0] if len(panel.dimensions) == 1 else "all"
    return {"objectives": "+".join(map(str, panel.objectives)), "dimension": dimension}


def _records(panel: Panel, name: str, curve: curves.Ecdf, budgets: np.ndarray) -> list[dict[str, Any]]:
    shared = {"suite": panel.suite, "algorithm": name, **panel_fields(panel)}
    return [
        shared | {"evals_per_dimension": int(x) if x.is_integer() else x, "fraction": y}
        for x, y in zip(budgets.tolist(), curve.at(budgets).tolist(), strict=True)
    ]


def ecdf_budgets(study: Study, panel: Panel) -> np.ndarray:
    """20 budgets a decade, and the algorithms' largest budgets, in evaluations per variable."""
    decades = max(curves.last_decade(study, panel.problems) + 1, _COCO_DECADES if is_coco(study.suite) else 0)
    ends = [curves.budgets(algorithm, panel.problems).max() for algorithm in study.algorithms_on(panel.problems)]
    return np.unique([*curves.BUDGET_GRID[: 20 * decades + 1], *ends])


def ecdf_records(study: Study) -> list[dict[str, Any]]:
    """The rows of ecdf.csv: each ECDF at its `ecdf_budgets`."""
    records = []
    for panel in [*study.panels, *study.whole_suite_panels]:
        budgets = ecdf_budgets(study, panel)
        for name, curve in curves.ecdf(study, panel).items():
            records += _records(panel, name, curve, budgets)
    return study.labelled(records)


def targets_table(study: Study) -> Table:
    budgets = 10.0 ** np.arange(1, curves.last_decade(study, study.problems) + 1)
    blocks = []
    records = []
    for panel in [*study.panels, *study.whole_suite_panels]:
        data = curves.ecdf(study, panel)
        algorithms = study.algorithms_on(panel.problems)
        reference = data.get(curves.reference_name(study))
        leading = np.transpose([winners([-float(data[a.name].at(budget)) for a in algorithms]) for budget in budgets])
        block: list[Row] = []
        for algorithm, leads in zip(algorithms, leading, strict=True):
            fractions = data[algorithm.name].at(budgets)
            beyond = budgets > curves.budgets(algorithm, panel.problems).max()
            cells = [
                Cell(f"{fraction:.3f}", bool(bold), bool(italic))
                for fraction, bold, italic in zip(fractions, leads, beyond, strict=True)
            ]
            block.append(
                [Cell("" if block else panel.size), Cell(curves.label(study, algorithm.name, panel.problems)), *cells]
            )
        if reference:
            block.append(
                [Cell(""), Cell(curves.reference_name(study)), *(Cell(f"{y:.3f}") for y in reference.at(budgets))]
            )
        blocks.append(block)
        records += [record for name, curve in data.items() for record in _records(panel, name, curve, budgets)]
    caption = (
        "The fraction of (run, target) pairs reached, with no simulated restarts; n is the number of variables. Bold: "
        "the highest among the algorithms, unless all are equal. Italics: beyond the algorithm's budget, so the "
        "fraction at its end."
    )
    if any(best2016.covers(study.suite, panel.problems) for panel in study.panels):
        caption += f" {best2016.CAVEAT}"
    header = ["", "algorithm", *(f"{budget:,.0f}n" for budget in budgets)]
    return Table(
        "targets", "targets", f"Fraction of targets reached on {study.suite}", caption, header, blocks, 2, records
    )


def data_table(study: Study) -> Table:
    records = [_data_record(study, algorithm) for algorithm in study.algorithms]
    header = list(records[0])
    rows = [[Cell(str(value)) for value in record.values()] for record in records]
    caption = "The runs that this report counts. The budget is the number of evaluations that one run made."
    return Table("data", "data", "Data sets", caption, header, [rows], len(header), records, page_only=1)


def _data_record(study: Study, algorithm: LoggedAlgorithm) -> dict[str, Any]:
    problems = sorted(algorithm.runs)
    dimensions = [str(dimension) for dimension in sorted({problem.dimension for problem in problems})]
    record = {
        "algorithm": algorithm.name,
        "functions": ranges(problem.function for problem in problems),
        "objectives": ranges(problem.objectives for problem in problems),
        "dimensions": ", ".join(dimensions) if len(dimensions) <= 6 else f"{dimensions[0]} to {dimensions[-1]}",
        "instances": describe_instances(algorithm, problems),
        "budget": describe_budget(study.suite, algorithm, problems),
        "runs": len(algorithm.runs_on(problems)),
        "source": some(algorithm.sources),
    }
    if is_coco(study.suite):
        del record["objectives"]
    return record
