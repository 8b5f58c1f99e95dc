"""Making the runs of a campaign that its folder lacks."""

import itertools
import queue
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import cloudpickle

from bbob_emo.campaign.planning.plan import Plan
from bbob_emo.campaign.running.cluster import DaskPool
from bbob_emo.campaign.running.messages import RunOutcome, RunRequest
from bbob_emo.campaign.running.pools import LocalPool, Pool, WorkerGroup
from bbob_emo.campaign.running.progress import Progress
from bbob_emo.campaign.storage.changed_problems import check_values
from bbob_emo.campaign.storage.ledger import Ledger, PlannedRun
from bbob_emo.campaign.storage.order import record_order
from bbob_emo.campaign.storage.survey import Survey
from bbob_emo.core import values
from bbob_emo.core.cores import available_cores
from bbob_emo.core.errors import InputError
from bbob_emo.core.wording import counted

_FAILURES_SHOWN = 5
_ATTEMPTS = 3  # for a run whose worker is lost, as when a cluster's jobs reach their wall time
_COMPILING = "Compiling kernels, once for all workers; later commands start at once."


@dataclass
class Summary:
    """What one call of `run_campaign` did.

    Attributes
    ----------
    out : pathlib.Path
        The campaign folder.
    done : int
        The number of runs that this call finished.
    already_done : int
        The number of runs that were finished before.
    failed : list of pathlib.Path
        For each run that failed, the file that says why.
    """

    out: Path
    done: int = 0
    already_done: int = 0
    failed: list[Path] = field(default_factory=list)


def run_plan(
    plan: Plan, out: Path, *, jobs: int | None, scheduler: Any, progress: bool, workers: WorkerGroup | None = None
) -> Summary:
    """Make the runs of `plan` that `out` lacks. The options are those of `run_campaign`, and a `head_start`."""
    if jobs is not None and scheduler is not None:
        raise InputError("jobs is for runs on this machine; with a scheduler, the cluster's workers set the number")
    jobs = available_cores() if jobs is None else values.whole_number(jobs, "jobs", 1)
    ledger = Ledger(plan, out)
    solvers = {id(run_set): _pickled(run_set.solver.solve, run_set.label) for run_set in plan.run_sets}
    display = Progress(progress)

    with ExitStack() as stack:

        @cache
        def open_pool() -> Pool:
            return stack.enter_context(closing(_pool(jobs, scheduler, workers, display)))

        # Whatever can refuse the command comes before the first folder is made.
        ledger.manifests()
        doubts = check_values(plan, out)
        if not all(folder.path.exists() for folder in ledger.folders.values()):
            open_pool()
        for folder in ledger.folders.values():
            stack.enter_context(folder.writing())
        manifests = ledger.manifests()  # another command may have written until now
        survey = Survey(plan, ledger)
        if survey.missing:
            open_pool()

        for warning in doubts + survey.warnings():
            display.warn(warning)
        record_order(out, [folder.path.name for folder in ledger.folders.values()])
        for folder, manifest in manifests.items():
            folder.write_manifest(manifest)
        for attic in sorted({run.folder.set_aside(run.id) for run in survey.missing if run.folder.holds(run.id)}):
            display.warn(f"Damaged runs are made again; the old ones are in {attic}.")
        for folder in manifests:
            folder.mend_copies()

        def request_for(run: PlannedRun) -> RunRequest:
            return RunRequest(
                label=run.run_set.label,
                problem=run.problem,
                instance=run.instance,
                seed=run.problem.seed(plan.seed, run.instance),
                budget=run.budget,
                solver=solvers[id(run.run_set)],
                own=run.run_set.solver.own,
                observe=run.run_set.observe,
                archives=run.run_set.archives,
                time_limit=plan.time_limit,
                checksum=run.run_set.solver.checksum,
                revision=ledger.revision(run.run_set),
                jobs=min(open_pool().jobs(), len(survey.missing)),
            )

        summary = Summary(out, already_done=survey.finished)
        if survey.missing:
            _announce(survey, display)
            stack.callback(display.stop)
            _store_all(_outcomes(open_pool(), survey.missing, request_for), summary, display)
    return summary


def _pool(jobs: int, scheduler: Any, workers: WorkerGroup | None, display: Progress) -> Pool:
    if scheduler is None:
        return LocalPool(jobs, lambda: display.say_once(_COMPILING), workers)
    return DaskPool(scheduler, display.say)


def _pickled(solve: Any, label: str) -> bytes:
    try:
        return cloudpickle.dumps(solve)
    except Exception as error:
        raise InputError(
            f"{label} cannot be sent to a worker process ({error}). Put it in a file, and name it as file.py:function."
        ) from None


def _announce(survey: Survey, display: Progress) -> None:
    earlier = f" ({survey.finished:,} done before)" if survey.finished else ""
    evaluations = sum(run.budget for run in survey.missing)
    display.say(f"{counted(len(survey.missing), 'run')} to make{earlier}, {counted(evaluations, 'evaluation')}.")
    display.start(len(survey.missing), evaluations)


def _outcomes(
    pool: Pool, runs: list[PlannedRun], request_for: Callable[[PlannedRun], RunRequest]
) -> Iterator[tuple[PlannedRun, RunOutcome]]:
    """Each run with its outcome, in the order in which they end."""
    waiting = iter(runs)
    pending: dict[Future[RunOutcome], tuple[PlannedRun, int]] = {}  # with the number of the attempt
    ended: queue.SimpleQueue[Future[RunOutcome]] = queue.SimpleQueue()

    def submit(run: PlannedRun, attempt: int) -> None:
        future = pool.submit(request_for(run))
        pending[future] = run, attempt
        future.add_done_callback(ended.put)

    while True:
        room = max(pool.capacity() - len(pending), 0)
        for run in itertools.islice(waiting, room):
            submit(run, attempt=1)
        if not pending:
            return
        try:
            future = ended.get(timeout=1)  # in between, a cluster may have grown
        except queue.Empty:
            continue
        run, attempt = pending.pop(future)
        if future.result().interrupted and attempt < _ATTEMPTS:
            submit(run, attempt + 1)
        else:
            yield run, future.result()


def _store_all(outcomes: Iterator[tuple[PlannedRun, RunOutcome]], summary: Summary, display: Progress) -> None:
    notes: Counter[tuple[str, str]] = Counter()
    for run, outcome in outcomes:
        _store(run, outcome, summary, display)
        if "note" in outcome.record:
            notes[run.run_set.label, outcome.record["note"]] += 1
        display.advance(run.budget, outcome.failed)
    for (label, note), number in notes.items():
        display.warn(f"{label} ended {counted(number, 'run')} early: {note}.")


def _store(run: PlannedRun, outcome: RunOutcome, summary: Summary, display: Progress) -> None:
    if not outcome.failed:
        run.folder.commit(outcome.record, outcome.files, outcome.shared)
        summary.done += 1
        return
    run.folder.commit_failure(outcome.record)
    summary.failed.append(run.folder.failure_file(run.id))
    if len(summary.failed) <= _FAILURES_SHOWN:
        display.say(f"{run.run_set.label} failed on {run.id}: {outcome.record['error']}")
