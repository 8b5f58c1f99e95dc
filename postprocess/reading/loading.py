"""From the user's arguments to a `Study`: find the indexes, select, and only then read the data files."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from ..errors import ReportError, choose
from ..garbage import rare_collections
from ..study import LoggedAlgorithm, LoggedProblem, ReferenceProvider, Study, is_coco
from ..wording import some
from .batches import find_batches
from .fairness import fairness_warnings
from .grouping import Batch, group_batches, logged_name
from .index import IndexEntry
from .own_problems import Scoring, settle_own_problems
from .rescoring import Rescoring, rescore
from .runs import read_runs
from .scope import settle_scope
from .selection import Selection
from .sources import open_sources
from .trees import FolderTree

DataSets = dict[str, list[Batch]]  # the batches of each data set, by its name


@rare_collections()
def load(
    data: Sequence[str],
    selection: Selection,
    exact_targets: bool = False,
    reference_provider: ReferenceProvider | None = None,
    published_fronts: bool = False,
    *,
    scoring: Scoring | None = None,
    rescoring: Rescoring | None = None,
) -> Study:
    """Read campaign folders, result folders, archives and official archive names."""
    if not data:
        raise ReportError("Give at least one folder or archive, such as exdata.")
    study = Study(suite="", algorithms=[], exact_targets=exact_targets, run_labels=selection.run_labels)
    study.reference_provider = reference_provider
    study.published_fronts = published_fronts
    batches = find_batches(open_sources(data, study), study)
    if selection.suite is not None and batches:
        batches = _on_suite(batches, selection.suite)
    chosen = _choose_data_sets(batches, selection, study) if batches else {}
    entries = {name: _entries(data_sets) for name, data_sets in chosen.items()}
    if not any(entries.values()):
        for name, data_sets in chosen.items():
            for group in data_sets.values():
                study.warnings += _unfinished(name, group, selection, suite=None, done=[])
        raise ReportError(" ".join([f"There is no finished run in {', '.join(data)}.", *study.warnings]))
    narrowed = settle_scope(study, entries, selection)

    problems = _described_problems(entries, narrowed)
    for name, data_sets in chosen.items():
        sources = dict.fromkeys(batch.tree.name for group in data_sets.values() for batch in group)
        algorithm = LoggedAlgorithm(name=name, sources=list(sources), runs={}, origin=_origin(data_sets))
        unfinished = []
        for group in data_sets.values():
            done = _add_runs(algorithm, group, selection=narrowed, problems=problems, study=study)
            unfinished += _unfinished(name, group, selection, suite=study.suite, done=done)
        if algorithm.runs:
            study.algorithms.append(algorithm)
        else:
            study.warnings.append(f"{name} has no finished run on the selected problems and is left out.")
        study.warnings += unfinished
        if len(data_sets) > 1:
            _tell_of_pooling(algorithm, data_sets, study)
    if not study.algorithms:
        raise ReportError(" ".join(["No run is left to report on.", *study.warnings]))
    settle_own_problems(study, scoring)
    rescore(study, rescoring or Rescoring())
    if exact_targets and is_coco(study.suite):
        study.notes.append(
            "Targets are exact. cocopp counts 20 of the 58 one level late, so its ECDFs lie a little lower."
        )
    _tell_of_runs_without_history(study)
    study.warnings[:0] = fairness_warnings(study)
    return study


def _choose_data_sets(batches: list[Batch], selection: Selection, study: Study) -> dict[str, DataSets]:
    """The data sets to show under each name."""
    data_sets, notes = group_batches(batches)
    logged_names = {name: logged_name(group) for name, group in data_sets.items()}
    chosen = selection.chosen(logged_names)
    for logged, note in notes.items():
        curves = [names for names in chosen.values() if logged in map(logged_names.get, names)]
        is_pooled = len(curves) == 1 and len(curves[0]) > 1
        if not is_pooled:
            study.notes.append(note)
    return {shown: {name: data_sets[name] for name in names} for shown, names in chosen.items()}


def _origin(data_sets: DataSets) -> str:
    in_folders = [batch for group in data_sets.values() for batch in group if isinstance(batch.tree, FolderTree)]
    if any(batch.campaign for batch in in_folders):
        return "campaign"
    return "folder" if in_folders else "archive"


def _entries(data_sets: DataSets) -> list[IndexEntry]:
    return [entry for group in data_sets.values() for batch in group for entry in batch.entries]


def _described_problems(
    entries: dict[str, list[IndexEntry]], selection: Selection
) -> dict[LoggedProblem, LoggedProblem]:
    """The first description of each selected problem in a log. Only logs name targets."""
    problems: dict[LoggedProblem, LoggedProblem] = {}
    for entry in chain.from_iterable(entries.values()):
        if entry.has_history and selection.admits(entry.problem, entry.instance):
            problems.setdefault(entry.problem, entry.problem)
    return problems


def _add_runs(
    algorithm: LoggedAlgorithm,
    group: list[Batch],
    *,
    selection: Selection,
    problems: dict[LoggedProblem, LoggedProblem],
    study: Study,
) -> list[IndexEntry]:
    """Read the selected runs into `algorithm`, and return the entries of all runs that are not missing.

    `problems` holds the first description found of each problem, which all algorithms then share.
    """
    listed = [entry for batch in group for entry in batch.entries]
    done = [entry for entry in listed if not selection.admits(entry.problem, entry.instance)]
    other_targets = {}
    for entry, run in read_runs(group, selection, study):
        problem = problems.setdefault(entry.problem, entry.problem)
        if entry.has_history and not problem.has_targets_of(entry.problem):
            other_targets[problem] = f"{problem.title} in {problem.size}"
        algorithm.runs.setdefault(problem, []).append(run)
        done.append(entry)
    for runs in algorithm.runs.values():
        runs.sort(key=lambda run: run.instance)
    if other_targets:
        study.warnings.append(
            f"The logs of {algorithm.name} name other targets than the first logs on "
            f"{some(list(other_targets.values()))}. The first ones count for all."
        )
    return done


def _tell_of_runs_without_history(study: Study) -> None:
    for algorithm in study.algorithms:
        runs = algorithm.runs_on(algorithm.runs)
        if without := sum(not run.has_history for run in runs):
            which = "its runs have" if without == len(runs) else f"{without:,} of its {len(runs):,} runs have"
            study.notes.append(
                f"{algorithm.name}: {which} final points but no history, and so no part in runtime figures or tables."
            )


def _tell_of_pooling(algorithm: LoggedAlgorithm, data_sets: DataSets, study: Study) -> None:
    name = algorithm.name
    study.notes.append(f"{name} pools the runs of {' and '.join(data_sets)}.")
    settings = {batch.campaign.settings for group in data_sets.values() for batch in group if batch.campaign}
    if len(settings) > 1:
        study.warnings.append(f"{name} pools campaigns that differ in their algorithm, parameters or budget.")
    repeated = []
    uneven = []
    for problem, runs in sorted(algorithm.runs.items()):
        where = f"{problem.title} in {problem.size}"
        distinct_runs = {(run.instance, run.fingerprint()) for run in runs}
        repetitions = Counter(run.instance for run in runs)
        if len(distinct_runs) < len(runs):
            repeated.append(where)
        if is_coco(study.suite) and len(set(repetitions.values())) > 1:
            uneven.append(where)
    if repeated:
        study.warnings.append(
            f"{name} pools identical runs on {some(repeated)}. Unless it is deterministic, give each repetition its "
            "own seed: the tests take runs to be independent."
        )
    if uneven:
        study.warnings.append(f"{name} has more runs on some instances, which then weigh more, on {some(uneven)}.")


def _on_suite(batches: list[Batch], wanted: str) -> list[Batch]:
    def suites(batch: Batch) -> set[str]:
        planned = batch.campaign.suites if batch.campaign else set()
        return planned | {entry.suite for entry in batch.entries}

    suite = choose(wanted, sorted(set().union(*map(suites, batches))), "suite")
    return [
        replace(batch, entries=[entry for entry in batch.entries if entry.suite == suite])
        for batch in batches
        if suite in suites(batch)
    ]


def _unfinished(
    name: str, group: list[Batch], selection: Selection, *, suite: str | None, done: list[IndexEntry]
) -> list[str]:
    """What the campaigns among the batches lack: on `suite`, or on every suite if that is None."""
    messages = []
    for campaign in (batch.campaign for batch in group if batch.campaign):
        for planned in sorted(campaign.suites):
            if suite in (None, planned) or any(entry.suite == planned for entry in done):
                messages += campaign.unfinished(name, planned, selection, done)
    return messages
