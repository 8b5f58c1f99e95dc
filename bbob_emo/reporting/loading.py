"""`load_results`, and the routines of `suites` and of campaigns that it hands to `postprocess`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from numbers import Real
from pathlib import Path

import numpy as np

from bbob_emo._internal import postprocess, suites
from bbob_emo.core.choosing import ALL, choice, functions_in
from bbob_emo.core.errors import InputError
from bbob_emo.core.values import listed
from bbob_emo.reporting.arguments import Location, Numbers, input_errors, optional_numbers, reference_name
from bbob_emo.reporting.results import Results


def load_results(
    data: Location | Iterable[Location],
    *,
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
) -> Results:
    """Read logs, to compute and plot from them.

    Parameters
    ----------
    data
        Campaign folders, COCO result folders, .tgz or .zip archives, or names in COCO's official archive, such as
        "bbob-biobj/2016/DEMO". Only those names go to the network.
    suite
        The suite to read, where the data hold several.
    algorithms
        The algorithms to keep, in order: a list, or "A,B,C". The default is all.
    rename
        New names, as {"OLD": "NEW"} or ["OLD=NEW"]. Data sets that get one name are pooled.
    functions, dimensions, objectives
        The problems to keep: a number, several, or text such as "1-10,46". The default is all.
    instances
        The instances to keep. With COCO's reference values the default is 1-10, as in cocopp; otherwise, all.
    exact_targets
        Count COCO's 58 targets at their nominal values, which raises fractions by up to 0.01. By default ECDFs equal
        cocopp's, which through rounding counts 20 of the targets one level late.
    published_fronts
        Measure final points against the reference sets behind papers' IGD values, where they differ from ours.
    reference
        "coco", "best-known" or a file from `make_reference`. On bbob-biobj and bbob-biobj-ext the runs are scored again
        from that table of hypervolumes; by default they keep COCO's values, as logged. For problems with no known
        front, a file holds their reference sets; by default these are built from all runs that are loaded.
    hardest_target
        On COCO's suites, count no target below this one, such as 0.001. Two reports then have the same targets. The
        default is all 58, or those that the table's values can be trusted for.

    Returns
    -------
    Results
        The runs. Its `warnings` name whatever is missing or was left out.

    Raises
    ------
    InputError
        If the data are absent or damaged, mix suites, or hold no run that is selected.

    Examples
    --------
    >>> import bbob_emo
    >>> campaign = bbob_emo.Campaign("RANDOM", suite="zdt", functions=1, instances="1-3", budget=100)
    >>> _ = bbob_emo.run_campaign(campaign, "exdata", jobs=1, progress=False)
    >>> bbob_emo.load_results("exdata", rename={"RANDOM": "baseline"})
    <Results of baseline on zdt>
    """
    names = _names(data)
    file, rescoring = _chosen_reference(reference, hardest_target)
    chosen_functions = ALL if functions is None else choice(functions, "functions")
    chosen_instances = None if instances is None else choice(instances, "instances")
    by_name = chosen_functions != ALL and any(isinstance(part, str) for part in chosen_functions)
    selection = postprocess.Selection(
        suite=suite,
        algorithms=None if algorithms is None else listed(algorithms),
        rename=[rename] if isinstance(rename, str) else rename,
        dimensions=optional_numbers(dimensions, "dimensions"),
        objectives=optional_numbers(objectives, "objectives"),
        instances=optional_numbers(chosen_instances, "instances"),
        functions=None if by_name else optional_numbers(chosen_functions, "functions"),
        find_functions=partial(functions_in, chosen_functions, aliases=suites.function_aliases()) if by_name else None,
        all_instances=chosen_instances == ALL or rescoring.is_beyond_coco,
        run_labels=_run_labels,
    )
    with input_errors():
        provider = partial(_suite_reference, published=published_fronts)
        scoring = postprocess.Scoring(_replay, _thin, file)
        study = postprocess.load(
            names, selection, exact_targets, provider, published_fronts, scoring=scoring, rescoring=rescoring
        )
    return Results(study)


def load_every_run(
    data: Location | Iterable[Location], suite: str | None, algorithms: str | Sequence[str] | None
) -> "postprocess.Study":
    """The runs as they were logged, with those that a report leaves out by cocopp's rules."""
    selection = postprocess.Selection(
        suite=suite,
        algorithms=None if algorithms is None else listed(algorithms),
        all_functions=True,
        all_instances=True,
        run_labels=_run_labels,
    )
    with input_errors():
        return postprocess.load(_names(data), selection, scoring=postprocess.Scoring(_replay, _thin))


def _names(data: Location | Iterable[Location]) -> list[str]:
    locations = listed(data)
    for location in locations:
        if not isinstance(location, str | os.PathLike):
            raise InputError(f"data must be folders, archives or official names, not {location!r}")
    return [os.fspath(location) for location in locations]


def _chosen_reference(
    reference: Location | None, hardest_target: float | None
) -> tuple[Path | None, "postprocess.Rescoring"]:
    """The file of reference sets, if `reference` is one, and how to score runs on COCO's suites."""
    is_number = isinstance(hardest_target, Real) and not isinstance(hardest_target, bool)
    if hardest_target is not None and not (is_number and -1 <= hardest_target <= 1):
        raise InputError(f"hardest_target must be a number from -1 to 1, such as 0.001, not {hardest_target!r}")
    if reference is None:
        return None, postprocess.Rescoring(None, hardest_target)
    name = reference_name(reference, "reference")
    with input_errors():
        table = postprocess.reference_table.find_table(name)
    return None if table else Path(name), postprocess.Rescoring(table, hardest_target)


def _suite_reference(
    suite: str, problem: "postprocess.LoggedProblem", *, published: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray] | None:
    """The reference set, ideal point and nadir point of a built-in problem."""
    try:
        options = {name: int(value) for name, value in (option.split("=") for option in problem.options.split())}
        definition = suites.define(suite, problem.function, problem.objectives, problem.dimension, **options)
    except (suites.SuiteError, ValueError):
        return None
    return definition.published_front() if published else definition.front(), definition.ideal, definition.nadir


def _replay(
    values: np.ndarray, found_at: np.ndarray, evaluations: int, dimension: int, reference: "postprocess.UnionReference"
) -> tuple[np.ndarray, np.ndarray, float, tuple[float, ...]]:
    front = suites.ParetoFront(reference.front, reference.ideal, reference.nadir, reference.hypervolume)
    return suites.score_history(values, found_at, evaluations, dimension, front)


def _thin(normalised: np.ndarray, most: int) -> np.ndarray:
    return suites.even_subset(normalised, most)  # looked up only here, since that loads numba


def _run_labels(typed: str) -> list[str]:
    """The labels under which `bbob-emo run` stores the algorithm `typed`; none if it would refuse it."""
    from bbob_emo.campaign.planning.algorithms import algorithm_specs  # slow, and needed only for another spelling

    try:
        return [algorithm.label for algorithm in algorithm_specs(typed, Path(), restarts=False)]
    except InputError:
        return []
