"""`bbob-emo report`."""

from typing import Annotated

from cyclopts import Parameter

from bbob_emo.cli.run import Text, number_of_jobs

_Flag = Annotated[bool, Parameter(negative=())]
_Repeatable = Annotated[list[str] | None, Parameter(negative=(), json_list=False)]


def report(
    *data: str,
    out: str = "report",
    suite: str | None = None,
    algorithms: _Repeatable = None,
    rename: _Repeatable = None,
    functions: str | None = None,
    dimensions: str | None = None,
    objectives: str | None = None,
    instances: str | None = None,
    exact_targets: _Flag = False,
    per_function: _Flag = False,
    target: float | None = None,
    highlight: _Repeatable = None,
    max_budget: str | None = None,
    indicators: _Repeatable = None,
    published_fronts: _Flag = False,
    reference: str | None = None,
    hardest_target: float | None = None,
    attainment_difference: _Repeatable = None,
    baseline: str | None = None,
    statistic: str = "mean",
    points: str | None = None,
    normalise: _Flag = False,
    alpha: float = 0.05,
    correction: str = "none",
    full: _Flag = False,
    jobs: Text = None,
    quiet: _Flag = False,
) -> None:
    """Make figures, tables, a page and paper.tex from logs.

    Parameters
    ----------
    data
        Campaign folders, COCO result folders, .tgz or .zip archives, or official names such as
        2016/HMO-CMA-ES or 'bbob-biobj/2016/*', which are downloaded.
    out
        The report's folder. An earlier report there is replaced.
    suite
        The suite to report on. By default a campaign on several gets a report on each, and one index.
    algorithms
        The algorithms to show, in order: A,B,C.
    rename
        OLD=NEW. Repeat it for each algorithm. Data sets that get one name are pooled.
    functions
        The functions to count, such as 1-10,46 or ZDT1-ZDT3.
    dimensions
        The numbers of variables to count, such as 2,10.
    objectives
        The numbers of objectives to count.
    instances
        The instances to count. With COCO's reference values the default is 1-10, as in cocopp; otherwise, all.
    exact_targets
        Count COCO's 58 targets at their nominal values. By default ECDFs equal cocopp's, up to 0.01 lower.
    per_function
        Add every kind of figure for each function.
    target
        The target of the scaling figures. For the hypervolume the default is 0.01.
    highlight
        The algorithms to draw in front, with the rest thin: A,B.
    max_budget
        Where the figures' budget axis ends, such as 1000n. The default is the longest of your own runs.
    indicators
        Those to compute from final points: any of igd,igd+,hv,gd,epsilon,r2, or all. The default is the first
        three. With many objectives the hypervolume takes the most time.
    published_fronts
        Measure final points against the reference sets behind papers' IGD values, where they differ from ours.
    reference
        coco, best-known or a file from `bbob-emo reference`. On bbob-biobj and bbob-biobj-ext the runs are scored again
        from that table of hypervolumes; by default they keep COCO's values, as logged. For problems with no known
        front, a file holds their reference sets; by default these are built from all runs in the report.
    hardest_target
        On COCO's suites, count no target below this one, such as 0.001. Two reports then have the same targets. The
        default is all 58, or those that the table's values can be trusted for.
    attainment_difference
        Two algorithms, A,B. Adds figures of where each attains more than the other.
    baseline
        The algorithm that indicator tables test the others against. The default is the first as you listed them.
    statistic
        mean (with standard deviation) or median (with interquartile range).
    points
        population or archive: the final points to measure and draw. The default is the population, if stored.
    normalise
        Normalise objectives by the ideal and nadir points for IGD, IGD+, GD and epsilon, as always for the others.
    alpha
        The significance level of the indicator tables, of wins and losses, and of mean ranks.
    correction
        none, holm or bonferroni: the correction for the rank-sum tests on one problem.
    full
        Add cocopp's own complete output, for the BBOB workshop's templates. It takes minutes.
    jobs
        The most processes to use, one per core by default.
    quiet
        Print no summary.
    """
    from bbob_emo import reporting

    reporting.report(
        data,
        out,
        suite=suite,
        algorithms=algorithms,
        rename=rename,
        functions=functions,
        dimensions=dimensions,
        objectives=objectives,
        instances=instances,
        exact_targets=exact_targets,
        per_function=per_function,
        target=target,
        highlight=highlight,
        max_budget=max_budget,
        indicators=indicators,
        published_fronts=published_fronts,
        reference=reference,
        hardest_target=hardest_target,
        attainment_difference=attainment_difference,
        baseline=baseline,
        statistic=statistic,
        points=points,
        normalise=normalise,
        alpha=alpha,
        correction=correction,
        full=full,
        jobs=number_of_jobs(jobs),
        quiet=quiet,
    )
