"""The search behind a best-known hypervolume, for `best_known.py`. It uses no observer, and keeps no variables."""

import re
import time
from dataclasses import dataclass
from typing import Any, NamedTuple

import moocore
import numpy as np

from bbob_emo._internal import postprocess
from bbob_emo.adapters.coco_objectives import CocoObjectives, hypervolume
from bbob_emo.adapters.own_algorithm import revision_of
from bbob_emo.algorithms import registry
from bbob_emo.core.arrays import Floats
from bbob_emo.core.driver import Driver
from bbob_emo.core.task import Task
from bbob_emo.reporting.best_known import rounded_down

LEADER = "HYBRID"
#: Each starts from the leader's final population, with this share of the leader's budget.
FOLLOWERS = {"MOEAD-DE": 0.5, "NSGA-II": 0.25}
#: A round that adds less hypervolume than this is a problem's last.
SMALLEST_GAIN = 1e-4

_UNIMODAL = {1, 2, 5, 6, 8, 9, 10, 11, 12, 13, 14}  # of bbob's functions; a second round adds little to a pair of them
_START_REGION = (-5.0, 5.0)
_POINTS_ON_THE_LINE = 50
_MOST_WAITING_BATCHES = 20_000
_MOST_WAITING_POINTS = 2**21


@dataclass(frozen=True)
class Procedure:
    """A round for each of the `seeds` at most, with `budget` evaluations per variable for the leader."""

    budget: int
    seeds: tuple[int, ...]
    uses_optima: bool = True

    def __str__(self) -> str:
        """All that bears on the precision, and so not the seeds themselves."""
        shares = {LEADER: 1.0, **FOLLOWERS}
        runs = [
            f"{name} (revision {revision_of(registry.algorithm(name))}) at {share * self.budget:,.0f}n"
            for name, share in shares.items()
        ]
        rounds = postprocess.wording.counted(len(self.seeds), "round")
        return f"up to {rounds} of {', '.join(runs)}, merged; {'with' if self.uses_optima else 'without'} the optima"


class Found(NamedTuple):
    """The hypervolume of all points that were evaluated on a problem, and what it cost."""

    hypervolume: float
    rounds: int
    evaluations: int
    cpu_seconds: float


class _Recorder:
    """Evaluates points, and keeps the normalised values of those that add hypervolume."""

    def __init__(self, objectives: CocoObjectives) -> None:
        self._objectives = objectives
        self._front = np.empty((0, 2))
        self._waiting: list[bytes] = []  # bytes are the cheapest copy
        self.evaluations = 0
        self._merged_at = 0

    def evaluate_batch(self, x: Floats, finished: list[Any]) -> Floats:
        return self._recorded(self._objectives.evaluate(x), len(x))

    def evaluate_one(self, x: Floats) -> Floats:
        return self._recorded(self._objectives.evaluate_one(x), 1)

    def hypervolume(self) -> float:
        self._merge()
        return hypervolume(self._front)

    def _recorded(self, f: Floats, count: int) -> Floats:
        self._waiting.append(f.tobytes())
        self.evaluations += count
        is_due = len(self._waiting) > max(_MOST_WAITING_BATCHES, len(self._front))
        if is_due or self.evaluations - self._merged_at > _MOST_WAITING_POINTS:
            self._merge()
        return f

    def _merge(self) -> None:
        new = self._objectives.normalised(np.frombuffer(b"".join(self._waiting)).reshape(-1, 2))
        points = np.vstack([self._front, new[(new < 1).all(axis=1)]])
        self._front = points[moocore.is_nondominated(points)] if len(points) else points
        self._waiting = []
        self._merged_at = self.evaluations


def search(problem: tuple[int, int, int], procedure: Procedure, is_sample: bool = False) -> Found:
    """Search on a function, dimension and instance. A sample draws other random numbers than a value of the table."""
    start = time.process_time()
    objectives = CocoObjectives(*problem)
    recorder = _Recorder(objectives)
    is_unimodal = _UNIMODAL.issuperset(map(int, re.findall(r"_f(\d+)", objectives.name)))
    value = 0.0
    rounds = 0
    for seed in procedure.seeds[:1] if is_unimodal else procedure.seeds:
        rng = np.random.default_rng([*problem, seed, is_sample])
        # Starting between the optima helps on some problems and misleads on others, so the rounds take turns.
        _run_round(objectives, recorder, procedure.budget, rng, from_optima=procedure.uses_optima and rounds % 2 == 0)
        rounds += 1
        previous, value = value, recorder.hypervolume()
        if previous > 0 and value - previous < SMALLEST_GAIN:
            break
    return Found(rounded_down(value), rounds, recorder.evaluations, round(time.process_time() - start, 3))


def _run_round(
    objectives: CocoObjectives, recorder: _Recorder, budget: int, rng: np.random.Generator, *, from_optima: bool
) -> None:
    dimension = len(objectives.lower)

    def run(name: str, share: float, start_points: Floats) -> Floats:
        task = Task(
            objectives.lower, objectives.upper, start=_START_REGION, seed=int(rng.integers(2**31)), objectives=2
        )
        task.start_points = start_points
        driver = Driver(registry.algorithm(name), task, max(1, round(share * budget * dimension)), archive=False)
        return driver.run(recorder.evaluate_batch, recorder.evaluate_one).population_x

    first, second = objectives.optima
    line = np.linspace(first, second, _POINTS_ON_THE_LINE if from_optima else 0)
    population = run(LEADER, 1.0, line)
    for name, share in FOLLOWERS.items():
        run(name, share, population)
