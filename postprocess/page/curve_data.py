"""The ECDFs that the page can draw: of each size of problem, by all functions, by group and by function."""

from collections.abc import Container, Iterator
from typing import Any

import numpy as np

from ..drawing import view
from ..drawing.curve_figures import group_title
from ..drawing.figure import problem_slugs
from ..measures import best2016, curves
from ..study import Panel, Study, function_groups
from ..wording import file_stem
from ..writing.overview import ecdf_budgets

_CSV_DECIMALS = 10  # a curve of ecdf.csv keeps all its digits
_SHOWN_DECIMALS = 4  # the far more numerous others keep those that the page shows


def ecdf_sizes(study: Study, figures: Container[str]) -> list[dict[str, Any]]:
    """A record for each panel, with the curves on each of its subjects. `figures` names the static figures."""
    pooled = [(panel, list(_whole_suite(panel))) for panel in study.whole_suite_panels]
    sizes = []
    for panel, subjects in [*((panel, list(_subjects(panel))) for panel in view.panels(study)), *pooled]:
        end = view.last_budget(study, panel.problems)
        budgets = ecdf_budgets(study, panel)
        budgets = np.append(budgets[(budgets >= 1) & (budgets < end)], end)
        records = [
            {
                "kind": kind,
                "name": name,
                "figure": figure if figure in figures else None,
                **_ecdf(study, part, budgets, _CSV_DECIMALS if part == panel else _SHOWN_DECIMALS),
            }
            for kind, name, figure, part in subjects
        ]
        caption = (
            f"The fraction of (run, target) pairs reached on the {panel.indicator_name}, with no simulated restarts. "
            "A cross marks an algorithm's median budget if that is before the right edge, and its line is thin where "
            "all its runs have ended."
        )
        if best2016.covers(study.suite, panel.problems):
            caption += f" {best2016.CAVEAT}"
        caption = study.captioned(caption)
        sizes.append({"name": panel.size, "budgets": budgets.tolist(), "caption": caption, "subjects": records})
    return sizes


def _whole_suite(panel: Panel) -> Iterator[tuple[str, str, str, Panel]]:
    yield "", "All functions", f"ecdf_suite_{panel.slug}", panel


def _subjects(panel: Panel) -> Iterator[tuple[str, str, str, Panel]]:
    """The kind, the name, the static figure and the problems of each choice that the reader has."""
    only = panel.problems[0].title if len(panel.problems) == 1 else None
    yield "", only or "All functions", f"ecdf_{panel.slug}", panel
    for group, members in function_groups(panel):
        yield "Groups", group_title(group), f"ecdf_{panel.slug}_{file_stem(group)}", members
    for problem, slug in [] if only else problem_slugs(panel):
        yield "Functions", problem.title, f"ecdf_{slug}", Panel(panel.suite, (problem,))


def _ecdf(study: Study, panel: Panel, budgets: np.ndarray, decimals: int) -> dict[str, Any]:
    """Each curve is stored as its rises, in whole numbers of its last decimal, since most of them are short."""
    algorithms = {algorithm.name: algorithm for algorithm in study.algorithms}
    records = []
    for name, curve in curves.ecdf(study, panel).items():
        rises = np.diff(np.rint(curve.at(budgets) * 10**decimals).astype(np.int64), prepend=0)
        last_rise = np.flatnonzero(rises).max(initial=-1)
        record: dict[str, Any] = {"name": name, "rises": rises[: last_rise + 1].tolist()}
        if name in algorithms:
            spent = curves.budgets(algorithms[name], panel.problems)
            median = float(np.median(spent))
            record["end"] = float(spent.max())
            if median * view.NEAR_END < budgets[-1]:
                record["cross"] = [round(median, 2), round(float(curve.at(median)), _SHOWN_DECIMALS)]
            if gaps := curves.label(study, name, panel.problems).removeprefix(name):
                record["gaps"] = gaps
        records.append(record)
    return {"title": study.titled(panel.title), "scale": 10**decimals, "curves": records}
