"""`report`: a report on one suite, or one on each suite of a campaign."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from bbob_emo._internal import postprocess
from bbob_emo.core.cores import available_cores
from bbob_emo.core.errors import InputError
from bbob_emo.core.values import listed, whole_number
from bbob_emo.reporting.arguments import Location, Numbers, input_errors, texts, typed_focus, with_indicators
from bbob_emo.reporting.loading import load_results
from bbob_emo.reporting.results import Results


def report(
    data: Results | Location | Iterable[Location],
    out: Location = "report",
    *,
    full: bool = False,
    per_function: bool = False,
    target: float | None = None,
    highlight: str | Sequence[str] | None = None,
    max_budget: str | int | None = None,
    indicators: str | Sequence[str] | None = None,
    attainment_difference: str | Sequence[str] | None = None,
    baseline: str | None = None,
    statistic: str = "mean",
    points: str | None = None,
    normalise: bool = False,
    alpha: float = 0.05,
    correction: str = "none",
    quiet: bool = False,
    jobs: int | None = None,
    suite: str | None = None,
    algorithms: str | Sequence[str] | None = None,
    rename: Mapping[str, str] | Sequence[str] | None = None,
    functions: Numbers | None = None,
    dimensions: Numbers | None = None,
    objectives: Numbers | None = None,
    instances: Numbers | None = None,
    exact_targets: bool = False,
    published_fronts: bool = False,
    reference: Location | None = None,
    hardest_target: float | None = None,
) -> Path:
    """Write figures, tables, `paper.tex` and a page, as `bbob-emo report` does.

    Parameters
    ----------
    data
        The value of `load_results`, or whatever that function reads.
    out
        The report's folder. An earlier report there is replaced; files that you edited are kept.
    full
        Add cocopp's own complete output, for the BBOB workshop's templates. It takes minutes.
    per_function
        Add every kind of figure for each function.
    target
        The target of the scaling figures. For the hypervolume the default is 0.01.
    highlight
        The algorithms to draw in front, with the rest thin: a list, or "A,B".
    max_budget
        Where the figures' budget axis ends, such as "1000n". The default is the longest of your own runs.
    indicators
        Those to compute from final points: any of "igd", "igd+", "hv", "gd", "epsilon" and "r2", or "all". The
        default is the first three. With many objectives the hypervolume takes the most time.
    attainment_difference
        Two algorithms, as a list or "A,B". Adds figures of where each attains more than the other.
    baseline
        The algorithm that indicator tables test the others against. The default is the first as you listed them.
    statistic
        "mean" (with standard deviation) or "median" (with interquartile range).
    points
        "population" or "archive": the final points to measure and draw. The default is the population, if stored.
    normalise
        Normalise objectives by the ideal and nadir points for IGD and IGD+, as always for the hypervolume.
    alpha
        The significance level of the indicator tables.
    correction
        "none", "holm" or "bonferroni": their correction for the tests of one row.
    quiet
        Print no summary.
    jobs
        The most processes to use, one per core by default. The report is the same with any number.
    suite, algorithms, rename, functions, dimensions, objectives, instances, exact_targets, published_fronts
        As in `load_results`. They are refused if `data` is loaded already.
    reference, hardest_target
        Likewise. With "best-known", runs on bbob-biobj and bbob-biobj-ext are scored from better values than COCO's.

    Returns
    -------
    pathlib.Path
        The page, `index.html` in `out`. A campaign on several suites gets a report on each, in a folder of `out`, and
        this page leads to them.

    Raises
    ------
    InputError
        If an option is wrong, the data cannot be read, or `out` cannot be written.

    Examples
    --------
    >>> import bbob_emo
    >>> campaign = bbob_emo.Campaign("RANDOM", suite="zdt", functions=1, instances="1-3", budget=100)
    >>> _ = bbob_emo.run_campaign(campaign, "exdata", jobs=1, progress=False)
    >>> bbob_emo.report("exdata", "report", statistic="median", quiet=True).name
    'index.html'
    """
    selection: dict[str, Any] = {
        "suite": suite,
        "algorithms": algorithms,
        "rename": rename,
        "functions": functions,
        "dimensions": dimensions,
        "objectives": objectives,
        "instances": instances,
        "exact_targets": exact_targets or None,
        "published_fronts": published_fronts or None,
        "reference": reference,
        "hardest_target": hardest_target,
    }
    given = {name: value for name, value in selection.items() if value is not None}
    pair = [] if attainment_difference is None else texts(attainment_difference, "attainment_difference")
    highlighted, limit = typed_focus(highlight, max_budget)
    processes = available_cores() if jobs is None else whole_number(jobs, "jobs", 1)
    with input_errors(), postprocess.using_jobs(processes):
        settings = postprocess.IndicatorSettings(
            baseline=baseline,
            statistic=statistic,
            points=points,
            normalise=normalise,
            alpha=alpha,
            correction=correction,
        )
        if isinstance(data, Results) and given:
            raise InputError(f"Give {', '.join(given)} to load_results: these results are loaded already.")
        folder = Path(os.path.expanduser(out))
        write_report = partial(
            postprocess.write_report,
            settings=settings,
            per_function=per_function,
            target=target,
            highlight=highlighted,
            max_budget=limit,
            attainment_difference=pair,
            full=full,
            quiet=quiet,
        )

        def write(study: "postprocess.Study", place: Path) -> Path:
            return write_report(with_indicators(study, indicators), place)

        if isinstance(data, Results):
            return write(data._study, folder)
        locations = listed(data)
        try:
            study = load_results(locations, **given)._study
        except InputError as error:
            if not isinstance(error.__context__, postprocess.SeveralSuites):
                raise
            suites = error.__context__.suites
        else:
            return write(study, folder)
        return report_each_suite(
            suites, folder, lambda name, place: write(load_results(locations, suite=name, **given)._study, place), quiet
        )


def report_each_suite(suites: Iterable[str], out: Path, report_on: Callable[[str, Path], object], quiet: bool) -> Path:
    """Call `report_on` with each suite and its own folder in `out`. Then write their index, and return it."""
    with input_errors():
        folders = postprocess.suite_folders(out, suites)
    for suite, folder in folders.items():
        try:
            with input_errors():
                report_on(suite, folder)
        except InputError as error:
            raise InputError(f"On {suite}: {error} To report on one suite alone, give --suite.") from None
    with input_errors():
        return postprocess.write_index(out, folders.values(), quiet)
