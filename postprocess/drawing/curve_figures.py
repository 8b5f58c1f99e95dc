"""The figures that need the runs' histories, with their captions: ECDFs, scaling and convergence."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import isclose

from ..measures import best2016, curves
from ..measures.runtimes import ecdf_targets
from ..reading.fairness import describe_runs
from ..study import LoggedProblem, Panel, Study, function_groups, is_coco
from ..wording import counted, file_stem, which
from . import axes, layout, view
from .figure import ReportFigure, problem_slugs


def curve_figures(study: Study, per_function: bool, target: float | None) -> Iterator[ReportFigure]:
    """`study` holds only runs that have a history."""
    panels = view.panels(study)
    if not panels:
        return
    top = _shared_top(study, [*study.whole_suite_panels, *panels])
    for panel in study.whole_suite_panels:
        yield _ecdf(study, panel, top, "ecdf", "", f"ecdf_suite_{panel.slug}")
    for panel in panels:
        yield _ecdf(study, panel, top, "ecdf", "", f"ecdf_{panel.slug}")
    if len(panels) > 1:
        yield _dimensions_grid(study, panels, top)
    yield from _scaling(study, per_function, target)
    yield from _groups(study, panels)
    for panel in panels:
        yield _convergence(study, panel, "convergence", "", f"convergence_{panel.slug}")
    if per_function or not is_coco(study.suite):
        yield from _functions(study, panels, per_function)


def _shared_top(study: Study, panels: Sequence[Panel]) -> float:
    return max(axes.ecdf_top(study, [panel], view.last_budget(study, panel.problems)) for panel in panels)


def _groups(study: Study, panels: list[Panel]) -> Iterator[ReportFigure]:
    groups = {panel: found for panel in panels if (found := function_groups(panel))}
    if not groups:
        return
    top = _shared_top(study, [members for found in groups.values() for _, members in found])
    for panel, found in groups.items():
        plots = {group_title(group): members for group, members in found}
        caption = _ecdf_caption(study, f"{panel.title}, by function group", panel.problems)
        draw = partial(layout.grid, study.titled(panel.title), _ecdf_plots(study, plots, top))
        yield ReportFigure("groups", panel.size, f"ecdf_groups_{panel.slug}", caption, draw, wide=True)
        for group, members in found:
            name = f"ecdf_{panel.slug}_{file_stem(group)}"
            yield _ecdf(study, members, top, "groups", panel.size, name, group_title(group))


def group_title(group: str) -> str:
    """Write "1-separable_2-moderate" as "separable + moderate"."""
    kinds = [part.partition("-")[2] or part for part in group.split("_")]
    return f"both {kinds[0]}" if kinds == [kinds[0]] * 2 else " + ".join(kinds)


def _functions(study: Study, panels: list[Panel], with_ecdfs: bool) -> Iterator[ReportFigure]:
    alone = {problem: Panel(study.suite, (problem,)) for panel in panels for problem in panel.problems}
    top = _shared_top(study, list(alone.values())) if with_ecdfs else 1.0
    for panel in panels:
        for problem, slug in problem_slugs(panel):
            if with_ecdfs:
                yield _ecdf(study, alone[problem], top, "functions", panel.size, f"ecdf_{slug}")
            if len(panel.problems) > 1:
                yield _convergence(study, alone[problem], "function_convergence", panel.size, f"convergence_{slug}")


def _dimensions_grid(study: Study, panels: list[Panel], top: float) -> ReportFigure:
    alike = len({frozenset(problem.function for problem in panel.problems) for panel in panels}) == 1
    alike = alike and is_coco(study.suite)
    title = panels[0].title.rpartition(" in ")[0] if alike and len(panels[0].problems) > 1 else study.suite
    plots = {panel.title.removeprefix(f"{title} ").removeprefix("in ").removeprefix("with "): panel for panel in panels}
    problems = [problem for panel in panels for problem in panel.problems]
    caption = _ecdf_caption(study, f"{title}, by {'dimension' if is_coco(study.suite) else 'size'}", problems)
    draw = partial(layout.grid, study.titled(title), _ecdf_plots(study, plots, top))
    return ReportFigure("ecdf", "", "ecdf_dimensions", caption, draw, wide=True)


def _ecdf_plots(study: Study, panels: dict[str, Panel], top: float) -> dict[str, layout.DrawCurves]:
    last = max(view.last_budget(study, panel.problems) for panel in panels.values())
    draw = partial(axes.ecdf, study=study, top=top, last_budget=last)
    return {title: partial(draw, panel=panel) for title, panel in panels.items()}


def _ecdf(
    study: Study, panel: Panel, top: float, section: str, heading: str, name: str, group: str = ""
) -> ReportFigure:
    draw = partial(layout.labelled, partial(axes.ecdf, study=study, panel=panel, top=top), group)
    subject = f"{panel.title} ({group})" if group else panel.title
    return ReportFigure(section, heading, name, _ecdf_caption(study, subject, panel.problems), draw)


def _ecdf_caption(study: Study, subject: str, problems: Sequence[LoggedProblem]) -> str:
    targets = ecdf_targets(study, problems[0])
    alike = len({(problem.targets, problem.hardest_target) for problem in problems}) == 1
    shared_targets = f"{len(targets)} targets from {targets[0]:.3g} to {targets[-1]:.3g}"
    counted_targets = shared_targets if alike else "its own targets"
    indicators = " or ".join(dict.fromkeys(Panel(study.suite, (problem,)).indicator_name for problem in problems))
    caption = (
        f"{subject}: the fraction of (run, target) pairs reached within a budget, each problem having "
        f"{counted_targets} on the {indicators}. Plain runtimes, with no simulated restarts. Labels are in the order "
        "of the curves at the right edge. A cross marks an algorithm's median budget if that is before the edge, and "
        "its line is thinner where all its runs have ended. "
    ) + describe_runs(study, problems)
    if any(best2016.covers(study.suite, [problem]) for problem in problems):
        caption += f" {best2016.CAVEAT}"
    return caption


def _convergence(study: Study, panel: Panel, section: str, heading: str, name: str) -> ReportFigure:
    banded = axes.with_quartiles(study, panel)
    where = f" on {counted(len(panel.problems), 'problem')}" if len(panel.problems) > 1 else ""
    caption = (
        f"{panel.title}: the {panel.indicator_name} of all points evaluated so far, as last logged. Median "
        f"{'and quartiles (bands) ' if banded else ''}over all runs{where}. "
        "A run that has ended keeps its last value."
    )
    draw = partial(layout.labelled, partial(axes.convergence, study=study, panel=panel))
    return ReportFigure(section, heading, name, caption, draw)


def _scaling(study: Study, per_function: bool, target: float | None) -> Iterator[ReportFigure]:
    for objectives in sorted({problem.objectives for problem in study.problems}):
        problems = study.matching(None, None, objectives)
        subjects = {"": curves.scaling_problems(problems)}
        for problem in problems if per_function else ():
            subjects.setdefault(f"_f{problem.function:02}", []).append(problem)
        for suffix, chosen in subjects.items():
            if len({problem.dimension for problem in chosen}) < 2:
                continue
            level = curves.default_target(chosen) if target is None else target
            functions = len({problem.function for problem in chosen})
            caption = (
                f"Expected runtime to the target {level:.3g}, divided by the dimension, with {objectives} objectives: "
                + (
                    f"{chosen[0].title}. A point is missing where no run reached the target."
                    if functions == 1
                    else f"the median of {functions} functions. A point is missing where half or more are unsolved."
                )
            )
            caption += " ∞ marks an algorithm with no point at all."
            caption += _scaling_reference(study, chosen, level)
            name = "scaling" + ("" if is_coco(study.suite) else f"_m{objectives:02}") + suffix
            draw = partial(axes.scaling, study=study, problems=chosen, target=level)
            section, heading = ("function_scaling", f"{objectives} objectives") if suffix else ("scaling", "")
            yield ReportFigure(section, heading, name, caption, partial(layout.labelled, draw))


def _scaling_reference(study: Study, problems: list[LoggedProblem], target: float) -> str:
    """What a scaling figure's caption says of best 2016."""
    if not best2016.covers(study.suite, problems):
        return ""
    if target <= 0:
        return " Best 2016 has no data for this target."
    words = " Best 2016 is the lowest expected runtime among the entries of BBOB 2016, on instances 1-10."
    level = best2016.level(target)
    if not isclose(level, target):
        words += f" Its line is for the harder target {level:.3g}, the next in its data, and so does not compare."
    unlike = [
        algorithm.name
        for algorithm in study.algorithms
        if not all(best2016.comparable(p, algorithm.runs[p]) for p in problems if p in algorithm.runs)
    ]
    if unlike:
        names = which(unlike, [algorithm.name for algorithm in study.algorithms], "any of the")
        words += f" It does not compare with {names}, whose instances or reference values differ from its own."
    return words
