"""Figures of curves, drawn on a given `Axes`.

Lines carry the algorithms' full names. Each function returns the ends of its curves from the top down, for
`end_labels`; the labels or the legend are the caller's.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..measures import curves
from ..study import LoggedProblem, Panel, Study
from . import ticks, view
from .end_labels import CurveEnd
from .style import line_style, text_colour
from .text import literal

#: More algorithms than this get no bands of quartiles, which would hide each other.
MOST_BANDS = 5

_STEPS_PER_DECADE = 60
_REFERENCE_KEY = "B"


def ecdf(
    ax: Axes, study: Study, panel: Panel, top: float | None = None, last_budget: float | None = None
) -> list[CurveEnd]:
    """Figures that share their axes are given one `top` and one `last_budget`."""
    last = last_budget or view.last_budget(study, panel.problems)
    grid = np.geomspace(1, last, int(np.log10(last) * _STEPS_PER_DECADE) + 2)
    data = view.in_order(study, curves.ecdf(study, panel))
    algorithms = {algorithm.name: algorithm for algorithm in study.algorithms}
    for place, (name, curve) in enumerate(data.items()):
        style = line_style(study, name)
        if name not in algorithms:
            ax.plot(grid, curve.at(grid), label=name, **style)
            continue
        budgets = curves.budgets(algorithms[name], panel.problems)
        stop = min(budgets.max(), last)
        x = np.append(grid[grid < stop], stop)
        label = literal(curves.label(study, name, panel.problems))
        ax.plot(x, curve.at(x), label=label, markevery=_markers(len(x), len(grid), place, len(data)), **style)
        _level_line(ax, stop, last, float(curve.at(stop)), style)
        if (median := np.median(budgets)) * view.NEAR_END < last:
            cross = {"markersize": style["markersize"] + 3, "markeredgewidth": style["linewidth"] + 0.2}
            ax.plot([median], curve.at([median]), "x", color=style["color"], zorder=style["zorder"], **cross)
    top = top or ecdf_top(study, [panel], last)
    ax.set_ylim(-0.025 * top, top)  # a curve at zero stays in sight
    ax.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    ticks.budget_axis(ax, last)
    _finish(ax, study.titled(panel.title), "fraction of targets reached")
    return _ranked_ends(study, panel, last, {name: float(curve.at(last)) for name, curve in data.items()})


def ecdf_top(study: Study, panels: Iterable[Panel], last_budget: float) -> float:
    """A round upper limit for the ECDFs of all these panels."""
    highest = max(float(curve.at(last_budget)) for panel in panels for curve in curves.ecdf(study, panel).values())
    step = 0.1 if highest > 0.2 else 0.02
    return min(1.02, step * np.ceil(highest / step + 0.1))


def convergence(ax: Axes, study: Study, panel: Panel) -> list[CurveEnd]:
    last = view.last_budget(study, panel.problems)
    data = view.in_order(study, curves.convergence(study, panel, last))
    longest = max(len(curve.median) for curve in data.values())
    drawn = []
    for place, (name, curve) in enumerate(data.items()):
        style = line_style(study, name)
        x = curve.evals_per_dimension
        label = literal(curves.label(study, name, panel.problems))
        ax.plot(x, curve.median, label=label, markevery=_markers(len(x), longest, place, len(data)), **style)
        _level_line(ax, x[-1], last, curve.median[-1], style)
        drawn.append(curve.median)
        if name in with_quartiles(study, panel):
            band = (curve.lower_quartile, curve.upper_quartile)
            ax.fill_between(x, *band, color=style["color"], alpha=0.13, linewidth=0)
            drawn += band
    ticks.log_axis(ax, min(map(np.min, drawn)), max(map(np.max, drawn)))
    ticks.budget_axis(ax, last)
    _finish(ax, study.titled(panel.title), panel.indicator_name)
    return _ranked_ends(study, panel, last, {name: curve.median[-1] for name, curve in data.items()})


def with_quartiles(study: Study, panel: Panel) -> list[str]:
    """The algorithms whose quartiles a convergence figure shows: the highlighted ones, or all if they are few."""
    names = [algorithm.name for algorithm in study.algorithms_on(panel.problems)]
    chosen = [name for name in names if name in study.highlight] or names
    return chosen if len(chosen) <= MOST_BANDS else []


def scaling(ax: Axes, study: Study, problems: Sequence[LoggedProblem], target: float) -> list[CurveEnd]:
    data = view.in_order(study, curves.scaling(study, problems, target))
    dimensions = sorted({problem.dimension for problem in problems})
    ranked = []
    for name, curve in data.items():
        solved = np.isfinite(curve.ert_per_dimension)
        style: dict[str, Any] = {"marker": "o", "markersize": 3} | line_style(study, name)
        own_problems = [problem for problem in problems if problem.dimension in curve.dimension]
        label = literal(curves.label(study, name, own_problems)) + ("" if solved.any() else " (not reached)")
        ax.plot(curve.dimension, np.where(solved, curve.ert_per_dimension, np.nan), label=label, **style)
        dimension, ert = (curve.dimension[solved][-1], curve.ert_per_dimension[solved][-1]) if solved.any() else (0, 0)
        end = _end(study, name, own_problems, (dimension, ert) if dimension == dimensions[-1] else None)
        ranked.append(((dimension, -ert), end._replace(remark=end.remark + ("" if solved.any() else " (∞)"))))
    finite = [value for curve in data.values() for value in curve.ert_per_dimension if np.isfinite(value)] or [1.0]
    ticks.log_axis(ax, min(finite) / 1.2, max(finite) * 1.2)
    ticks.dimension_axis(ax, dimensions)
    functions = len({problem.function for problem in problems})
    subject = problems[0].title if functions == 1 else f"{study.suite}, median of {functions} functions"
    _finish(ax, study.titled(f"{subject}, target {target:.3g}"), "expected runtime / dimension")
    return [end for _, end in sorted(ranked, key=lambda pair: pair[0])]


def _markers(length: int, full_length: int, place: int, curves_drawn: int) -> slice:
    """Which points of a curve get markers: a few across the figure, staggered between algorithms."""
    step = max(1, full_length // 4)
    start = int(step * ((0.5 + 0.382 * place) % 1))
    if curves_drawn > 10:  # at small budgets they would only hide each other
        start += max(0, length - 2 * step)
    return slice(min(start, length - 1), None, step)


def _level_line(ax: Axes, stop: float, last: float, value: float, style: dict[str, Any]) -> None:
    """Carry a curve on from where its runs have ended."""
    if stop < last:
        ax.plot([stop, last], [value, value], color=style["color"], linewidth=style["linewidth"] * 0.45, alpha=0.7)


def _ranked_ends(study: Study, panel: Panel, x: float, values: dict[str, float]) -> list[CurveEnd]:
    ranked = sorted(values, key=lambda name: -values[name])
    return [_end(study, name, panel.problems, (x, values[name])) for name in ranked]


def _end(study: Study, name: str, problems: Sequence[LoggedProblem], point: tuple[float, float] | None) -> CurveEnd:
    looks = view.looks(study)
    gaps = curves.label(study, name, problems).removeprefix(name)
    if name not in looks:
        return CurveEnd(name, _REFERENCE_KEY, point, line_style(study, name), text_colour(study, name))
    key = str(list(looks).index(name) + 1)
    return CurveEnd(looks[name].label, key, point, line_style(study, name), text_colour(study, name), gaps)


def _finish(ax: Axes, title: str, ylabel: str) -> None:
    ax.set_title(literal(title))
    ax.set_ylabel(literal(ylabel))
    ax.grid(True, color="#e4e4e4", linewidth=0.5)
    ax.set_axisbelow(True)
