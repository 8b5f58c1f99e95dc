"""Making and storing traced runs: one file `traces/PROBE/ALGORITHM/RUN.npz` for each.

A traced run has the seed of the campaign's run with the same number, so both are the same run.
"""

import io
import json
import multiprocessing
import pickle
import time
import zipfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import cloudpickle
import numpy as np

from bbob_emo.adapters.own_algorithm import revision_of, unwrapped
from bbob_emo.campaign.planning.plan import Plan, RunSet
from bbob_emo.campaign.planning.problems import ProblemSpec
from bbob_emo.campaign.running.progress import Progress
from bbob_emo.campaign.storage.differences import changes
from bbob_emo.campaign.storage.store import folder_name
from bbob_emo.core.cores import available_cores
from bbob_emo.core.errors import InputError
from bbob_emo.core.wording import counted
from bbob_emo.problems import problem as make_problem
from bbob_emo.reproduction.files import write_whole
from bbob_emo.reproduction.probes import Probe, Trace

FORMAT_VERSION = 1
_NOT_SERIES = ("format_version", "settings", "cpu_time")


class TracedRun(NamedTuple):
    """One run under a probe, and the file that it belongs in."""

    run_set: RunSet
    problem: ProblemSpec
    instance: int
    seed: int
    file: Path

    @property
    def budget(self) -> int:
        return self.run_set.budget.resolve(self.problem.dimension)

    @property
    def settings(self) -> dict[str, Any]:
        revision = revision_of(unwrapped(self.run_set.solver.solve))
        return self.run_set.solver.parameters | {"budget": self.budget, "seed": self.seed, "revision": revision}

    def read(self) -> Trace:
        """The stored trace. Raises `InputError` if it is damaged, or was made with other settings."""
        try:
            with np.load(self.file) as arrays:
                version = int(arrays["format_version"])
                stored = json.loads(str(arrays["settings"]))
                trace = {name: arrays[name] for name in arrays if name not in _NOT_SERIES}
        except (ValueError, KeyError, EOFError, zipfile.BadZipFile) as error:
            raise InputError(f"{self.file} is damaged ({error}). Remove it, and it is made again.") from None
        if version > FORMAT_VERSION:
            raise InputError(f"{self.file} is from a newer bbob-emo; upgrade to read it.")
        settings = self.settings
        if differences := changes(stored, settings, sorted(stored.keys() & settings.keys())):
            raise InputError(
                f"{self.file.parent} holds runs with other settings ({'; '.join(differences)}). "
                "Move that folder away, or choose another --out."
            )
        return trace


def traced_runs(plan: Plan, probe: Probe, folder: Path) -> Iterator[TracedRun]:
    """All runs of the plan, finished or not."""
    for run_set in plan.run_sets:
        home = folder / "traces" / probe.name / folder_name(run_set.label)
        for problem in run_set.problems:
            for instance in run_set.instances:
                seed = problem.seed(plan.seed, instance)
                yield TracedRun(run_set, problem, instance, seed, home / f"{problem.run_id(instance)}.npz")


def make_traces(plan: Plan, probe: Probe, folder: Path, *, jobs: int | None, progress: bool) -> None:
    """Make the traced runs that the folder lacks, on this machine."""
    missing = []
    for run in sorted(traced_runs(plan, probe, folder), key=lambda run: run.instance):
        if run.file.exists():
            run.read()  # refuses unlike settings before any run is added
        else:
            missing.append(run)
    if not missing:
        return
    display = Progress(progress)
    evaluations = sum(run.budget for run in missing)
    display.say(f"{counted(len(missing), 'traced run')} to make, {counted(evaluations, 'evaluation')}.")
    display.start(len(missing), evaluations)
    requests = [cloudpickle.dumps((probe, run)) for run in missing]
    workers = min(jobs or available_cores(), len(missing))
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) if workers > 1 else None
    try:
        for run, content in zip(missing, (pool.map if pool else map)(_perform, requests), strict=True):
            write_whole(run.file, content)
            display.advance(run.budget, False)
    finally:
        display.stop()
        if pool:
            pool.shutdown(cancel_futures=True)


def _perform(request: bytes) -> bytes:
    """The content of the run's file."""
    probe, run = pickle.loads(request)
    spec = run.problem
    sizes = {"objectives": spec.objectives, "dimension": spec.dimension, **dict(spec.options)}
    problem = make_problem(spec.suite, spec.function, instance=run.instance, **sizes)
    start = time.process_time()
    trace = probe.record(unwrapped(run.run_set.solver.solve), problem, run.budget, run.seed)
    cpu_time = time.process_time() - start
    stream = io.BytesIO()
    np.savez(stream, format_version=FORMAT_VERSION, settings=json.dumps(run.settings), cpu_time=cpu_time, **trace)
    return stream.getvalue()
