"""The paragraphs of the experimental set-up, as LaTeX. Each sentence says only what the runs themselves show."""

import re
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ...measures import best2016
from ...measures.runtimes import ecdf_targets
from ...reading.fairness import describe_budget, describe_instances
from ...study import REFERENCE_VALUE_TOLERANCE, LoggedAlgorithm, LoggedProblem, RunSettings, Study, is_coco
from ...wording import counted, ranges
from ..latex import prose
from . import bibliography

_MOST_LISTED = 6  # numbers of variables; more are given as a range


def setup_paragraphs(study: Study, points: str) -> list[str]:
    """The problems and budgets, the algorithms, and the measures."""
    paragraphs = [[_problems(study), *_runs(study)], _algorithms(study), _measures(study, points)]
    return ["\n".join(sentences) for sentences in paragraphs]


def joined(words: Iterable[str]) -> str:
    """Write "a, b and c"."""
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last


def parameter_lists(study: Study) -> list[tuple[str, str]]:
    """Each built-in algorithm's name with all its parameters, as plain text."""
    built_in = (algorithm for algorithm in study.algorithms if _built_in_name(algorithm))
    lists = ((a.name, _parameters(a, lambda settings: settings.parameters)) for a in built_in)
    return [(name, text) for name, text in lists if text]


def _fill_in(request: str) -> str:
    return rf"\fillin{{{request}}}"


def _cite(key: str | None) -> str:
    return rf"~\cite{{{key}}}" if key else ""


def _names(algorithms: Iterable[LoggedAlgorithm]) -> str:
    return joined(prose(algorithm.name) for algorithm in algorithms)


def _grouped(
    algorithms: Iterable[LoggedAlgorithm], describe: Callable[[LoggedAlgorithm], str]
) -> dict[str, list[LoggedAlgorithm]]:
    """The algorithms that each description fits. Those with an empty one are left out."""
    groups: dict[str, list[LoggedAlgorithm]] = {}
    for algorithm in algorithms:
        if text := describe(algorithm):
            groups.setdefault(text, []).append(algorithm)
    return groups


def _numbers(text: str) -> str:
    """Set "10n to 20n" and "1-10" as a paper does."""
    return re.sub(r"(?<=\d)n\b", "$n$", re.sub(r"(?<=\d)-(?=\d)", "--", text))


def _sizes(problems: Sequence[LoggedProblem]) -> str:
    objectives = joined(map(str, sorted({problem.objectives for problem in problems})))
    dimensions = sorted({problem.dimension for problem in problems})
    few = len(dimensions) <= _MOST_LISTED
    variables = joined(map(str, dimensions)) if few else f"{dimensions[0]} to {dimensions[-1]}"
    return f"with {objectives} objectives and $n$~=~{variables} variables"


def _functions(study: Study, problems: Sequence[LoggedProblem]) -> str:
    if not is_coco(study.suite):
        by_number = sorted(problems, key=lambda problem: problem.function)
        return joined(dict.fromkeys(prose(problem.title) for problem in by_number))
    numbers = {problem.function for problem in problems}
    return f"function{'s' * (len(numbers) > 1)} {_numbers(ranges(numbers))}"


def _problems(study: Study) -> str:
    source = _cite(bibliography.suite_key(study.suite)) or " " + _fill_in("cite the problems")
    sentence = (
        f"We {'compare' if len(study.algorithms) > 1 else 'benchmark'} {counted(len(study.algorithms), 'algorithm')} "
        f"on {counted(len(study.problems), 'problem')} of the suite {prose(study.suite)}{source}: "
        f"{_functions(study, study.problems)}, {_sizes(study.problems)}."
    )
    if is_coco(study.suite):
        return f"{sentence} A problem is one function in one dimension, and its instances are variants of it."
    return f"{sentence} A problem is one function in one size, and its instances are repeated runs."


def _runs(study: Study) -> list[str]:
    def describe(algorithm: LoggedAlgorithm) -> str:
        problems = sorted(algorithm.runs)
        where = "every problem"
        if len(problems) < len(study.problems):
            where = f"{len(problems):,} of the problems (from {_functions(study, problems)}, {_sizes(problems)})"
        budget = describe_budget(study.suite, algorithm, problems)
        length = "an unknown number of" if budget == "unknown" else _numbers(budget)
        instances = _numbers(describe_instances(algorithm, problems))
        return f"runs on {where}, on instances {instances}, with {length} evaluations each"

    groups = _grouped(study.algorithms, describe)
    sentences = []
    for text, members in groups.items():
        subject = "All algorithms" if len(groups) == 1 and len(members) > 1 else _names(members)
        sentences.append(f"{subject} {'have' if len(members) > 1 else 'has'} {text}.")
    if len(groups) > 1:
        sentences.append(
            "Where two algorithms differ in their problems, instances or budgets, their final values and expected "
            "runtimes do not compare like with like."
        )
    return sentences


def _settings(algorithm: LoggedAlgorithm) -> list[RunSettings]:
    """The different settings of its runs; none unless every run has them."""
    found = dict.fromkeys(run.settings for run in algorithm.runs_on(sorted(algorithm.runs)))
    return [] if None in found else [settings for settings in found if settings]


def _built_in_name(algorithm: LoggedAlgorithm) -> str | None:
    names = {settings.algorithm for settings in _settings(algorithm)}
    return next(filter(bibliography.is_built_in, names), None) if len(names) == 1 else None


def _parameters(algorithm: LoggedAlgorithm, chosen: Callable[[RunSettings], Iterable[str]]) -> str:
    """Such as "population = 50 or 100, scale = 0.5": the values of the chosen parameters over all runs."""
    every = _settings(algorithm)
    texts = []
    for name in dict.fromkeys(name for settings in every for name in chosen(settings)):
        values = (settings.parameters[name] for settings in every if name in settings.parameters)
        shown = dict.fromkeys("automatic" if value is None else str(value) for value in values)
        texts.append(f"{name} = {' or '.join(shown)}")
    return ", ".join(texts)


def _set_by_user(algorithm: LoggedAlgorithm) -> str:
    """The parameters that the user set, as far as the algorithm's name does not show them."""
    return _parameters(algorithm, lambda settings: _given(settings, algorithm.name))


def _given(settings: RunSettings, label: str) -> list[str]:
    """The full names of the parameters that the user set, who may write "scale" for "variation.scale"."""
    names = []
    in_label = re.findall(r"[:,]([\w.-]+)=", label)
    for word in (word for word in settings.given if word not in in_label):
        matches = [name for name in settings.parameters if f".{name}".endswith(f".{word.replace('-', '_')}")]
        names += sorted(matches, key=lambda name: name.count("."))[:1]
    return names


def _algorithms(study: Study) -> list[str]:
    built_in = {algorithm: name for algorithm in study.algorithms if (name := _built_in_name(algorithm))}
    sentences = []
    if built_in:
        cited = joined(
            prose(a.name)
            + ("" if a.name.partition(":")[0] == name else f" (which is {prose(name)})")
            + _cite(bibliography.algorithm_key(name))
            for a, name in built_in.items()
        )
        sentences.append(rf"We use {cited} as implemented in bbob-emo~\cite{{bbob-emo}}.")
        for text, members in _grouped(built_in, _set_by_user).items():
            sentences.append(f"For {_names(members)} we set {prose(text)}.")
        if parameter_lists(study):
            sentences.append("The supplement lists their parameters.")
    for algorithm in study.algorithms:
        if algorithm not in built_in:
            sentences.append(_outsider(algorithm))
    if restarted := [a for a in study.algorithms if (every := _settings(a)) and all(s.restarts for s in every)]:
        sentences.append(f"A run of {_names(restarted)} restarts whenever it ends before its budget does.")
    seeds = _grouped(study.algorithms, lambda a: " or ".join(map(str, sorted({s.seed for s in _settings(a)}))))
    for seed, members in seeds.items():
        whose = "" if len(members) == len(study.algorithms) else f" of {_names(members)}"
        sentences.append(f"Each run{whose} is given a seed made from its problem, its instance and the number {seed}.")
    return sentences


def _outsider(algorithm: LoggedAlgorithm) -> str:
    name = prose(algorithm.name)
    every = _settings(algorithm)
    if not every:
        return _fill_in(f"describe and cite {name}, and say where its data come from")
    request = _fill_in(f"describe and cite {name}, with its parameters")
    if all(settings.algorithm.startswith(("pymoo:", "pymoo.")) for settings in every):
        return rf"{name} comes from pymoo~\cite{{blank2020pymoo}}. {request}"
    return request


def _measures(study: Study, points: str) -> list[str]:
    sentences = [
        r"Figures and tables are made by bbob-emo~\cite{bbob-emo}, which builds on COCO~\cite{hansen2021coco}."
    ]
    observed = study.observed
    if observed.problems:
        counts = {len(ecdf_targets(observed, panel.problems[0])) for panel in observed.panels}
        count = f"{counts.pop()} " if is_coco(study.suite) and len(counts) == 1 else ""
        sentences.append(
            f"A runtime is the number of evaluations until all evaluated points together reach one of a problem's "
            rf"{count}targets~\cite{{hansen2022anytime}}. The targets are values of {_logged_indicators(observed)}. "
            "An empirical cumulative distribution function (ECDF) gives the fraction of (run, target) pairs reached "
            "within a budget, with no simulated restarts."
        )
        sentences += _caveats(study)
    if not is_coco(study.suite):
        sentences.append(f"Indicator tables measure the final {points} of each run that stored one.")
    if study.reference_note:
        sentences.append(prose(study.reference_note))
    return sentences


def _logged_indicators(study: Study) -> str:
    """Their names, and the numbers of objectives for each if there are several."""
    objectives: dict[str, set[int]] = {}
    for panel in study.panels:
        objectives.setdefault(f"the {prose(panel.indicator_name)}", set()).update(panel.objectives)
    if len(objectives) == 1:
        return next(iter(objectives))
    each = (f"{name} with {joined(map(str, sorted(numbers)))} objectives" for name, numbers in objectives.items())
    return ", and of ".join(each)


def _caveats(study: Study) -> list[str]:
    observed = study.observed
    sentences = []
    if absent := [algorithm for algorithm in observed.algorithms if not algorithm.runs]:
        sentences.append(f"There are no runtimes for {_names(absent)}, of which only final points are stored.")
    pooled = [*observed.panels, *observed.whole_suite_panels]
    counted_in = ((algorithm, panel) for panel in pooled for algorithm in observed.algorithms_on(panel.problems))
    if any(problem not in algorithm.runs for algorithm, panel in counted_in for problem in panel.problems):
        sentences.append("In an ECDF, a problem on which an algorithm has no runtimes counts as unsolved.")
    if study.exact_targets and is_coco(study.suite):
        sentences.append("Targets count at their nominal values, so ECDFs lie a little higher than those of cocopp.")
    references: dict[tuple[LoggedProblem, int], list[float]] = {}
    for algorithm in observed.algorithms:
        for problem, runs in algorithm.runs.items():
            for run in runs:
                references.setdefault((problem, run.instance), []).append(run.reference_value)
    if unlike := {problem for (problem, _), values in references.items() if np.ptp(values) > REFERENCE_VALUE_TOLERANCE}:
        sentences.append(
            f"On {counted(len(unlike), 'problem')} the logs have different reference values, so the targets are not "
            "the same for all algorithms."
        )
    if is_coco(study.suite) and any(1 in values for values in references.values()):
        sentences.append("For some instances COCO has no reference hypervolume, which makes their targets far harder.")
    if any(best2016.covers(study.suite, panel.problems) for panel in observed.panels):
        sentences.append(_numbers(prose(best2016.CAVEAT)))
    return sentences
