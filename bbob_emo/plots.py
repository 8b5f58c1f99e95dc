"""A report's figures on your own matplotlib `Axes`, and their data as arrays.

A `plot_` function draws a figure, and a `_data` function returns its arrays, which are yours to change. No restarts
are simulated.

Examples
--------
The examples of all functions go on from here.

>>> import bbob_emo
>>> from bbob_emo import plots
>>> campaign = bbob_emo.Campaign(["NSGA-II"], suite="zdt", functions=1, instances="1-3", budget=1000)
>>> summary = bbob_emo.run_campaign(campaign, "zdt1", jobs=1, progress=False)
>>> results = bbob_emo.load_results("zdt1")
"""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from bbob_emo._internal import postprocess
from bbob_emo.core.choosing import as_ranges
from bbob_emo.core.errors import InputError
from bbob_emo.core.result import Result
from bbob_emo.reporting import Results
from bbob_emo.reporting.arguments import Numbers, input_errors, typed_focus, typed_problems

__all__ = [
    "attainment_data",
    "attainment_difference_data",
    "convergence_data",
    "ecdf_data",
    "front_data",
    "plot_attainment",
    "plot_attainment_difference",
    "plot_convergence",
    "plot_ecdf",
    "plot_front",
    "plot_scaling",
    "scaling_data",
]


@input_errors()
def ecdf_data(
    results: Results, *, functions: Numbers | None = None, dimension: int | None = None, objectives: int | None = None
) -> dict[str, "postprocess.curves.Ecdf"]:
    """The runtime distributions: the fraction of (run, target) pairs reached within each budget.

    On bbob-biobj they include "best 2016". Its curve counts expected runtimes, so a curve above it is no verdict.

    Parameters
    ----------
    results
        The value of `bbob_emo.load_results`.
    functions
        The functions to count, such as "1-10,46". The default is all.
    dimension, objectives
        The number of variables and of objectives. Needed where the results hold several.

    Returns
    -------
    dict
        By algorithm, every step as the arrays `evals_per_dimension` and `fraction`. Its `at` takes any budgets.

    Raises
    ------
    InputError
        If no run matches, or `dimension` or `objectives` is needed.

    Examples
    --------
    >>> curve = plots.ecdf_data(results)["NSGA-II"]
    >>> curve.at([10, 100]).shape
    (2,)
    """
    return postprocess.curves.ecdf(*_panel(results, functions, dimension, objectives))


@input_errors()
def plot_ecdf(
    results: Results,
    ax: Axes | None = None,
    *,
    functions: Numbers | None = None,
    dimension: int | None = None,
    objectives: int | None = None,
    highlight: str | Sequence[str] | None = None,
    max_budget: str | int | None = None,
    label_ends: bool = False,
) -> Axes:
    """Draw the fraction of targets reached over the budget, as `ecdf_data` gives it.

    Parameters
    ----------
    results
        The value of `bbob_emo.load_results`.
    ax
        The axes to draw on. The default is those of a new figure.
    functions
        The functions to count, such as "1-10,46". The default is all.
    dimension, objectives
        The number of variables and of objectives. Needed where the results hold several.
    highlight
        The algorithms to draw in front, with the rest thin: a list, or "A,B".
    max_budget
        Where the budget axis ends, such as "1000n". The default is the longest of your own runs.
    label_ends
        Name the curves at their right ends, as a report does, and not in a legend. The names need room beside
        `ax`, which a figure with `layout="constrained"` makes.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If no run matches, or `dimension` or `objectives` is needed.

    Examples
    --------
    >>> plots.plot_ecdf(results).get_ylabel()
    'fraction of targets reached'
    """
    study, panel = _panel(results, functions, dimension, objectives)
    return _curves(postprocess.axes.ecdf, ax, _focused(study, highlight, max_budget), panel, label_ends=label_ends)


@input_errors()
def convergence_data(
    results: Results, *, functions: Numbers | None = None, dimension: int | None = None, objectives: int | None = None
) -> dict[str, "postprocess.curves.Convergence"]:
    """The logged indicator over the budget, summarised over all runs on the functions.

    Parameters
    ----------
    results
        The value of `bbob_emo.load_results`.
    functions
        The functions to count, such as "1-10,46". The default is all.
    dimension, objectives
        The number of variables and of objectives. Needed where the results hold several.

    Returns
    -------
    dict
        By algorithm, the arrays `lower_quartile`, `median` and `upper_quartile` at `evals_per_dimension`.

    Raises
    ------
    InputError
        If no run matches, or `dimension` or `objectives` is needed.

    Examples
    --------
    >>> curve = plots.convergence_data(results)["NSGA-II"]
    >>> bool(curve.median[-1] < curve.median[0])
    True
    """
    return postprocess.curves.convergence(*_panel(results, functions, dimension, objectives))


@input_errors()
def plot_convergence(
    results: Results,
    ax: Axes | None = None,
    *,
    functions: Numbers | None = None,
    dimension: int | None = None,
    objectives: int | None = None,
    highlight: str | Sequence[str] | None = None,
    max_budget: str | int | None = None,
    label_ends: bool = False,
) -> Axes:
    """Draw the median and the quartiles of the logged indicator over the budget.

    Of more than five algorithms, only highlighted ones get their quartiles.

    Parameters
    ----------
    results
        The value of `bbob_emo.load_results`.
    ax
        The axes to draw on. The default is those of a new figure.
    functions
        The functions to count, such as "1-10,46". The default is all.
    dimension, objectives
        The number of variables and of objectives. Needed where the results hold several.
    highlight
        The algorithms to draw in front, with the rest thin: a list, or "A,B".
    max_budget
        Where the budget axis ends, such as "1000n". The default is the longest of your own runs.
    label_ends
        Name the curves at their right ends, as a report does, and not in a legend. The names need room beside
        `ax`, which a figure with `layout="constrained"` makes.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If no run matches, or `dimension` or `objectives` is needed.

    Examples
    --------
    >>> plots.plot_convergence(results).get_ylabel()
    'hypervolume difference'
    """
    study, panel = _panel(results, functions, dimension, objectives)
    return _curves(
        postprocess.axes.convergence, ax, _focused(study, highlight, max_budget), panel, label_ends=label_ends
    )


@input_errors()
def scaling_data(
    results: Results, *, functions: Numbers | None = None, target: float | None = None, objectives: int | None = None
) -> dict[str, "postprocess.curves.Scaling"]:
    """The expected runtime to one target in each dimension, as the median over the functions.

    Only the functions that come in the most dimensions count.

    Parameters
    ----------
    results
        The value of `bbob_emo.load_results`.
    functions
        The functions to count, such as "1-10,46". The default is all.
    target
        The indicator value to reach. On the hypervolume the default is 0.01.
    objectives
        The number of objectives. Needed where the results hold several.

    Returns
    -------
    dict
        By algorithm, the arrays `dimension` and `ert_per_dimension`. The latter is infinite where half of the
        functions or more are unsolved.

    Raises
    ------
    InputError
        If no run matches, `objectives` is needed, or the target is not finite.

    Examples
    --------
    >>> plots.scaling_data(results, target=1)["NSGA-II"].dimension
    array([30])
    """
    return postprocess.curves.scaling(*_scaling(results, functions, target, objectives))


@input_errors()
def plot_scaling(
    results: Results,
    ax: Axes | None = None,
    *,
    functions: Numbers | None = None,
    target: float | None = None,
    objectives: int | None = None,
    highlight: str | Sequence[str] | None = None,
    label_ends: bool = False,
) -> Axes:
    """Draw the expected runtime to one target over the dimension, as `scaling_data` gives it.

    Parameters
    ----------
    results
        The value of `bbob_emo.load_results`.
    ax
        The axes to draw on. The default is those of a new figure.
    functions
        The functions to count, such as "1-10,46". The default is all.
    target
        The indicator value to reach. On the hypervolume the default is 0.01.
    objectives
        The number of objectives. Needed where the results hold several.
    highlight
        The algorithms to draw in front, with the rest thin: a list, or "A,B".
    label_ends
        Name the curves at their right ends, as a report does, and not in a legend. The names need room beside
        `ax`, which a figure with `layout="constrained"` makes.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If no run matches, `objectives` is needed, or the target is not finite.

    Examples
    --------
    >>> plots.plot_scaling(results, target=1).get_xlabel()
    'dimension'
    """
    study, *subject = _scaling(results, functions, target, objectives)
    return _curves(postprocess.axes.scaling, ax, _focused(study, highlight, None), *subject, label_ends=label_ends)


@input_errors()
def front_data(
    results: Results,
    function: int,
    *,
    points: str | None = None,
    dimension: int | None = None,
    objectives: int | None = None,
) -> dict[str, "postprocess.fronts.MedianFront"]:
    """The final points of each algorithm's median run on one problem.

    Parameters
    ----------
    results
        The value of `bbob_emo.load_results`.
    function
        The function's number.
    points
        "population" or "archive". The default is the population, unless an algorithm stored none.
    dimension, objectives
        The number of variables and of objectives. Needed where the results hold several.

    Returns
    -------
    dict
        By algorithm, the run's `points` and `instance`, and the problem's `true_front`.

    Raises
    ------
    InputError
        If not exactly one problem matches, or no run stored these points.

    Examples
    --------
    >>> plots.front_data(results, 1)["NSGA-II"].points.shape[1]
    2
    """
    return postprocess.fronts.median_fronts(*_final(results, function, points, dimension, objectives))


@input_errors()
def plot_front(
    results: Results | Result,
    function: int | None = None,
    ax: Axes | None = None,
    *,
    algorithm: str | None = None,
    points: str | None = None,
    dimension: int | None = None,
    objectives: int | None = None,
) -> Axes:
    """Draw the points of a single result, or of each algorithm's median run, over the true front where there is one.

    Two objectives give a scatter plot, three a 3-D one, and more give parallel coordinates, as do three on flat axes.
    These span the true front from 0 to 1, or a single result's own points if it has none. Of a large set it draws a
    random sample: 1,500 points, or 250 lines.

    Parameters
    ----------
    results
        The value of `bbob_emo.load_results`, or the `Result` of one run. That takes only `ax` and `points`.
    function
        The function's number. Needed where the results hold several.
    ax
        The axes to draw on. The default is those of a new figure.
    algorithm
        The one algorithm to draw. The default is all.
    points
        "population" or "archive". The default is the population, unless an algorithm stored none. For a `Result`
        it is the archive, unless the run kept none.
    dimension, objectives
        The number of variables and of objectives. Needed where the results hold several.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If not exactly one problem matches, or no run stored these points.

    Examples
    --------
    >>> plots.plot_front(results, 1).get_title()
    'ZDT1, 2 objectives, n = 30'
    >>> result = bbob_emo.solver("NSGA-II")(bbob_emo.problem("ZDT1"), 2000)
    >>> plots.plot_front(result).get_title()
    'after 2,000 evaluations'
    """
    if isinstance(results, Result):
        choices = {"function": function, "algorithm": algorithm, "dimension": dimension, "objectives": objectives}
        if given := [name for name, value in choices.items() if value is not None]:
            raise InputError(f"A single result has no {given[0]} to choose. It takes only ax= and points=.")
        return _plot_result(results, ax, points)
    if function is None:
        functions = sorted({problem.function for problem in _study(results).problems})
        if len(functions) > 1:
            raise InputError(f"Give the function to draw, one of {as_ranges(functions)}.")
        function = functions[0]
    study, problem, points = _final(results, function, points, dimension, objectives)
    shown = postprocess.fronts.median_fronts(study, problem, points)
    if algorithm is not None:
        name = study.algorithm(algorithm).name
        if name not in shown:
            raise InputError(f"{name} stored no final {points} on {problem.title}.")
        shown = {name: shown[name]}
    projection = "3d" if problem.objectives == 3 else None
    return _draw(postprocess.objective_space.front, ax, study, problem, shown, projection=projection)


@input_errors()
def attainment_data(
    results: Results,
    function: int,
    *,
    percentile: float = 50,
    points: str | None = None,
    dimension: int | None = None,
    objectives: int | None = None,
) -> dict[str, np.ndarray]:
    """The attainment surfaces: the boundary of the region that a given share of the runs dominates.

    Parameters
    ----------
    results
        The value of `bbob_emo.load_results`.
    function
        The function's number.
    percentile
        The share of the runs, in percent: above 0 and at most 100.
    points
        "population" or "archive". The default is the population, unless an algorithm stored none.
    dimension, objectives
        The number of variables and of objectives. Needed where the results hold several.

    Returns
    -------
    dict
        By algorithm, the corners of that region, one a row.

    Raises
    ------
    InputError
        If not exactly one problem matches, or no run stored these points. Also on COCO's suites, whose
        instances are different problems, and with more than 3 objectives.

    Examples
    --------
    >>> plots.attainment_data(results, 1)["NSGA-II"].shape[1]
    2
    """
    return postprocess.fronts.attainment(*_final(results, function, points, dimension, objectives), percentile)


@input_errors()
def plot_attainment(
    results: Results,
    function: int,
    ax: Axes | None = None,
    *,
    percentile: float = 50,
    points: str | None = None,
    dimension: int | None = None,
    objectives: int | None = None,
) -> Axes:
    """Draw the attainment surfaces of `attainment_data` over the true front.

    Parameters
    ----------
    results
        The value of `bbob_emo.load_results`.
    function
        The function's number.
    ax
        The axes to draw on. The default is those of a new figure.
    percentile
        The share of the runs, in percent: above 0 and at most 100.
    points
        "population" or "archive". The default is the population, unless an algorithm stored none.
    dimension, objectives
        The number of variables and of objectives. Needed where the results hold several.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If not exactly one problem matches, or no run stored these points. Also on COCO's suites, whose
        instances are different problems, and with more than 2 objectives.

    Examples
    --------
    >>> plots.plot_attainment(results, 1).get_title()
    'ZDT1, 2 objectives, n = 30: 50% attainment'
    """
    return _draw(
        postprocess.objective_space.attainment,
        ax,
        *_final(results, function, points, dimension, objectives),
        percentile,
    )


@input_errors()
def attainment_difference_data(
    results: Results,
    function: int,
    first: str,
    second: str,
    *,
    points: str | None = None,
    dimension: int | None = None,
    objectives: int | None = None,
) -> "postprocess.attainment_difference.AttainmentDifference":
    """The difference of two algorithms' attainment functions: where more of the runs of one dominate.

    Parameters
    ----------
    results
        The value of `bbob_emo.load_results`.
    function
        The function's number.
    first, second
        The two algorithms.
    points
        "population" or "archive". The default is the population, unless an algorithm stored none.
    dimension, objectives
        The number of variables and of objectives. Needed where the results hold several.

    Returns
    -------
    AttainmentDifference
        Rectangles, as the arrays `lower` and `upper` of their corners. In each, `difference` is the share of the first
        algorithm's runs that attain it, less the share of the second's. Everywhere else the shares are equal.

    Raises
    ------
    InputError
        If not exactly one problem matches, or an algorithm stored no such points. Also on COCO's suites, whose
        instances are different problems, and with more than 2 objectives.

    Examples
    --------
    >>> campaign = bbob_emo.Campaign(["NSGA-II", "IBEA"], suite="zdt", functions=1, instances="1-3", budget=300)
    >>> summary = bbob_emo.run_campaign(campaign, "pair", jobs=1, progress=False)
    >>> plots.attainment_difference_data(bbob_emo.load_results("pair"), 1, "NSGA-II", "IBEA").lower.shape[1]
    2
    """
    chosen = _final(results, function, points, dimension, objectives)
    return postprocess.attainment_difference.between(*chosen, first, second)


@input_errors()
def plot_attainment_difference(
    results: Results,
    function: int,
    first: str,
    second: str,
    ax: Axes | None = None,
    *,
    points: str | None = None,
    dimension: int | None = None,
    objectives: int | None = None,
) -> Axes:
    """Draw `attainment_difference_data`: blue where the first algorithm attains more, orange where the second does.

    Each of five shades adds a fifth of the runs. The lines are the median attainment surfaces.

    Parameters
    ----------
    results
        The value of `bbob_emo.load_results`.
    function
        The function's number.
    first, second
        The two algorithms.
    ax
        The axes to draw on. The default is those of a new figure.
    points
        "population" or "archive". The default is the population, unless an algorithm stored none.
    dimension, objectives
        The number of variables and of objectives. Needed where the results hold several.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If not exactly one problem matches, or an algorithm stored no such points. Also on COCO's suites, whose
        instances are different problems, and with more than 2 objectives.

    Examples
    --------
    >>> campaign = bbob_emo.Campaign(["NSGA-II", "IBEA"], suite="zdt", functions=1, instances="1-3", budget=300)
    >>> summary = bbob_emo.run_campaign(campaign, "pair", jobs=1, progress=False)
    >>> plots.plot_attainment_difference(bbob_emo.load_results("pair"), 1, "NSGA-II", "IBEA").get_title()
    'ZDT1, 2 objectives, n = 30: attainment difference'
    """
    chosen = _final(results, function, points, dimension, objectives)
    return _draw(postprocess.draw_attainment_difference, ax, *chosen, first, second)


def _plot_result(result: Result, ax: Axes | None, points: str | None) -> Axes:
    if points not in (None, "archive", "population"):
        raise InputError(f"points must be 'archive' or 'population', not {points!r}.")
    try:
        kind, f = ("population", result.population_f) if points == "population" else ("archive", result.f)
    except InputError:  # the run kept no archive
        if points is not None:
            raise
        kind, f = "population", result.population_f
    finite = f[np.isfinite(f).all(axis=1)]
    if not len(finite):
        raise InputError(f"There is nothing to draw: the result's {kind} has no point with finite objective values.")
    if f.shape[1] < 2:
        raise InputError("A front needs at least 2 objectives, but this result has 1.")
    count = f"{len(f):,}" if len(finite) == len(f) else f"the finite {len(finite):,} of {len(f):,}"
    label = f"{kind} ({count} point{'' if len(f) == 1 else 's'})"
    true_front = result.problem_front()
    projection = "3d" if f.shape[1] == 3 else None
    ax = _draw(postprocess.objective_space.one_set, ax, finite, label, true_front, projection=projection)
    ax.legend(framealpha=0.9)  # parallel coordinates leave no free corner
    ax.set_title(f"after {result.evaluations:,} evaluations{'' if result.feasible else ': NOT FEASIBLE'}")
    return ax


def _study(results: Results) -> "postprocess.Study":
    if not isinstance(results, Results):
        raise InputError(f"Expected the value of bbob_emo.load_results(...), not {results!r}")
    return results._study


def _panel(
    results: Results, functions: Numbers | None, dimension: int | None, objectives: int | None
) -> tuple[Any, Any]:
    study = _study(results).require_observed()
    return study, study.panel(*typed_problems(study, functions, dimension, objectives))


def _scaling(
    results: Results, functions: Numbers | None, target: float | None, objectives: int | None
) -> tuple[Any, Any, float]:
    study = _study(results).require_observed()
    matching = study.matching(*typed_problems(study, functions, None, objectives))
    problems = postprocess.curves.scaling_problems(matching)
    if target is None:
        target = postprocess.curves.default_target(problems)
    return study, problems, target


def _final(
    results: Results, function: int, points: str | None, dimension: int | None, objectives: int | None
) -> tuple[Any, Any, str]:
    study = _study(results)
    functions, dimension, objectives = typed_problems(study, function, dimension, objectives)
    if functions is None or len(functions) > 1:
        raise InputError(f"function must be one function, not {function!r}")
    problem = study.problem(functions.pop(), dimension, objectives)
    if points is None and (warning := postprocess.fronts.fallback_warning(study)):
        warnings.warn(warning, stacklevel=4)
    return study, problem, postprocess.fronts.choose_points(study, points)


def _focused(study: "postprocess.Study", highlight: str | Sequence[str] | None, max_budget: str | int | None) -> Any:
    return postprocess.view.focused(study, *typed_focus(highlight, max_budget))


def _curves(draw: Any, ax: Axes | None, *arguments: Any, label_ends: bool) -> Axes:
    if not label_ends:
        return _draw(draw, ax, *arguments)
    ax = ax or _new_axes(None)
    postprocess.end_labels.draw_fitted(ax, draw(ax, *arguments))
    return ax


def _draw(draw: Any, ax: Axes | None, *arguments: Any, projection: str | None = None) -> Axes:
    ax = ax or _new_axes(projection)
    draw(ax, *arguments)
    ax.legend(frameon=False)
    return ax


def _new_axes(projection: str | None) -> Axes:
    import matplotlib.pyplot as plt

    return plt.figure(layout="constrained").add_subplot(projection=projection)
