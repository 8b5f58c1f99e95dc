"""The search behind a best-known hypervolume, for `best_known.py`. It uses no observer, and keeps no variables."""

import re
import time
from dataclasses import dataclass
from typing import Any, NamedTuple

import moocore
import numpy as np
from scipy.optimize import minimize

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
#: The share of the leader's budget for descents from random points, on Gallagher's peaks and from this dimension on.
SCOUTING_SHARE = 0.5
SCOUTING_DIMENSION = 5

_UNIMODAL = {1, 2, 5, 6, 8, 9, 10, 11, 12, 13, 14}  # of bbob's functions; a second round adds little to a pair of them
_GALLAGHER = {21, 22}
_START_REGION = (-5.0, 5.0)
_POINTS_ON_THE_LINE = 50
_NORM = 6  # a weighted sum, with 1, would slide to an end of a concave front
_GRADIENTS_PER_DESCENT = 40
_FINITE_DIFFERENCE = 1e-6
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
        scouting = f"descents at {SCOUTING_SHARE * self.budget:,.0f}n on Gallagher's peaks from {SCOUTING_DIMENSION}-D"
        optima = "with" if self.uses_optima else "without"
        return f"up to {rounds} of {', '.join(runs)}, merged; {scouting}; {optima} the optima"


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
    functions = set(map(int, re.findall(r"_f(\d+)", objectives.name)))
    dimension = len(objectives.lower)
    value = 0.0
    rounds = 0
    for seed in procedure.seeds[:1] if functions <= _UNIMODAL else procedure.seeds:
        rng = np.random.default_rng([*problem, seed, is_sample])
        # Starting between the optima helps on some problems and misleads on others, so the rounds take turns.
        first, second = objectives.optima
        starts = np.linspace(first, second, _POINTS_ON_THE_LINE if procedure.uses_optima and rounds % 2 == 0 else 0)
        if functions & _GALLAGHER and dimension >= SCOUTING_DIMENSION:
            scouts = _scout(objectives, recorder, SCOUTING_SHARE * procedure.budget * dimension, rng)
            starts = np.vstack([starts, scouts])
        _run_round(objectives, recorder, procedure.budget, rng, starts)
        rounds += 1
        previous, value = value, recorder.hypervolume()
        if previous > 0 and value - previous < SMALLEST_GAIN:
            break
    return Found(rounded_down(value), rounds, recorder.evaluations, round(time.process_time() - start, 3))


def _scout(objectives: CocoObjectives, recorder: _Recorder, evaluations: float, rng: np.random.Generator) -> Floats:
    """The non-dominated ends of descents towards the middle of the front, each from a random point.

    That middle can lie between two minor peaks, which no search on one objective comes near.
    """
    dimension = len(objectives.lower)
    steps = np.vstack([np.zeros(dimension), _FINITE_DIFFERENCE * np.eye(dimension)])

    def value_and_gradient(x: Floats, weights: Floats) -> tuple[float, Floats]:
        scaled = (recorder.evaluate_batch(x + steps, []) - objectives.ideal) / (objectives.nadir - objectives.ideal)
        values = ((weights * scaled) ** _NORM).sum(axis=1) ** (1 / _NORM)
        return values[0], (values[1:] - values[0]) / _FINITE_DIFFERENCE

    ends = []
    last = recorder.evaluations + evaluations
    while recorder.evaluations < last:
        weight = rng.uniform(0.3, 0.7)
        descent = minimize(
            value_and_gradient,
            rng.uniform(-4, 4, dimension),  # where the peaks lie
            args=(np.array([weight, 1 - weight]),),
            method="L-BFGS-B",
            jac=True,
            options={"maxfun": _GRADIENTS_PER_DESCENT, "gtol": 1e-9},
        )
        ends.append(descent.x)
    x = np.clip(ends, objectives.lower, objectives.upper)
    return x[moocore.is_nondominated(recorder.evaluate_batch(x, []))]


def _run_round(
    objectives: CocoObjectives, recorder: _Recorder, budget: int, rng: np.random.Generator, starts: Floats
) -> None:
    dimension = len(objectives.lower)

    def run(name: str, share: float, start_points: Floats) -> Floats:
        task = Task(
            objectives.lower, objectives.upper, start=_START_REGION, seed=int(rng.integers(2**31)), objectives=2
        )
        task.start_points = start_points
        driver = Driver(registry.algorithm(name), task, max(1, round(share * budget * dimension)), archive=False)
        return driver.run(recorder.evaluate_batch, recorder.evaluate_one).population_x

    population = run(LEADER, 1.0, starts)
    for name, share in FOLLOWERS.items():
        run(name, share, population)
