"""Which suite, functions and instances a report covers, once the data are known."""

from dataclasses import replace

from ..cocopp_bridge import modules
from ..errors import ReportError, SeveralSuites
from ..study import Study, is_coco
from ..wording import ranges
from .index import IndexEntry
from .reference_table import ProblemInstance
from .reference_wording import best_known_advice
from .selection import Selection

_BIOBJ_FUNCTIONS = frozenset(range(1, 56))
_SUITES_THAT_JOIN = {"bbob-biobj", "bbob-biobj-ext"}


def settle_scope(study: Study, entries: dict[str, list[IndexEntry]], selection: Selection) -> Selection:
    """Set the study's suite, check the selection against the data, and narrow it as cocopp would.

    `entries` holds the runs of each algorithm.
    """
    listed = [entry for group in entries.values() for entry in group]
    suites = _suites(listed)
    study.suite = min(suites)
    if selection.find_functions:
        named = {(entry.problem.function, entry.problem.name) for entry in listed}
        selection = replace(selection, functions=selection.find_functions(named))
    _check_numbers(listed, selection, study)
    if len(suites) > 1 and not selection.all_functions:
        study.notes.append("Beside bbob-biobj, data on bbob-biobj-ext count on the shared functions 1-55 only.")
        functions = _BIOBJ_FUNCTIONS if selection.functions is None else selection.functions
        selection = replace(selection, functions=_BIOBJ_FUNCTIONS.intersection(functions))
    if is_coco(study.suite) and selection.instances is None and not selection.all_instances:
        selection = _with_usual_instances(entries, selection, study)
    return selection


def _suites(listed: list[IndexEntry]) -> set[str]:
    first_entries = {entry.suite: entry for entry in reversed(listed)}
    suites = set(first_entries)
    if len(suites) > 1 and suites != _SUITES_THAT_JOIN:
        places = [f"{suite} in {entry.tree.show(entry.index_file)}" for suite, entry in sorted(first_entries.items())]
        message = f"The data mix suites: {' and '.join(places)}. Choose one with --suite."
        for tree in {entry.tree for entry in listed}:
            if {entry.suite for entry in listed if entry.tree is tree} == suites:
                raise SeveralSuites(message, suites)
        raise ReportError(message)
    return suites


def _check_numbers(listed: list[IndexEntry], selection: Selection, study: Study) -> None:
    """Warn of selected numbers that the data lack. If they lack all of one kind, that is an error."""
    for kind, wanted, present in (
        ("function", selection.functions, {entry.problem.function for entry in listed}),
        ("dimension", selection.dimensions, {entry.problem.dimension for entry in listed}),
        ("number of objectives", selection.objectives, {entry.problem.objectives for entry in listed}),
        ("instance", selection.instances, {entry.instance for entry in listed}),
    ):
        if wanted is None or present.issuperset(wanted):
            continue
        message = f"There are no runs with {kind} {ranges(set(wanted) - present)}; the data have {ranges(present)}."
        if present.isdisjoint(wanted):
            raise ReportError(message)
        study.warnings.append(message)


def _with_usual_instances(entries: dict[str, list[IndexEntry]], selection: Selection, study: Study) -> Selection:
    """Select only the instances that cocopp reads, unless that would leave an algorithm without runs."""
    usual = modules.usual_instances(study.suite)
    instances_of_each = [
        {entry.instance for entry in group if selection.admits(entry.problem, entry.instance)}
        for group in entries.values()
    ]
    logged = set().union(*instances_of_each)
    would_lose_all = any(instances and usual.isdisjoint(instances) for instances in instances_of_each)
    if logged <= usual or would_lose_all:
        return selection
    left_out = {
        ProblemInstance(entry.problem.function, entry.problem.dimension, entry.instance)
        for group in entries.values()
        for entry in group
        if entry.instance not in usual and selection.admits(entry.problem, entry.instance)
    }
    study.notes.append(
        f"Instances {ranges(logged - usual)} are left out, as in cocopp, which uses instances "
        f"{ranges(usual)} only. To count them with COCO's placeholder, give "
        f"--instances {ranges(logged).replace(' ', '')}.{best_known_advice(study.suite, left_out)}"
    )
    return replace(selection, instances=usual)
