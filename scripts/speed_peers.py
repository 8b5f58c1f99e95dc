"""Other libraries' algorithms as solvers of bbob-biobj problems, for `benchmark_speed.py`.

Each has our default population and searches [-5, 5]^n. Those of genoxide and pymoors also get our operators'
parameters, as far as they have the operators. Those of pymoo and pygmo keep their own.
"""

import math
from collections.abc import Callable
from typing import Any

import genoxide
import numpy as np
import pygmo
import pymoors
from pymoo.algorithms.moo import moead, nsga2, nsga3, rvea, sms, spea2

import bbob_emo

#: Takes a problem, a budget and a seed.
Solve = Callable[[Any, int, int], object]

LOW, HIGH = -5.0, 5.0
CROSSOVER_PROBABILITY = 0.9
INDEX = 20.0  # of SBX and of polynomial mutation
PYMOO = {
    "NSGA-II": nsga2.NSGA2,
    "SMS-EMOA": sms.SMSEMOA,
    "SPEA2": spea2.SPEA2,
    "MOEAD": moead.MOEAD,
    "NSGA-III": nsga3.NSGA3,
    "RVEA": rvea.RVEA,
}


def peers(dimension: int) -> dict[str, Solve]:
    size = math.floor(100 * math.log(dimension))
    return {
        "NSGA-II in the box": in_the_box,
        "NSGA-II with free copies": with_free_copies,
        "genoxide NSGA-II": from_genoxide(genoxide.Nsga2, size),
        "genoxide NSGA-II with free copies": from_genoxide(genoxide.Nsga2, size, eliminate_duplicates=False),
        "genoxide SPEA2": from_genoxide(genoxide.Spea2, size),
        "genoxide SMS-EMOA": from_genoxide(genoxide.SmsEmoa, size, offspring=1),
        "pygmo NSGA-II": from_pygmo(pygmo.nsga2, size - size % 4),  # it needs a multiple of 4
        "pygmo MOEAD": from_pygmo(pygmo.moead, size),
        "pymoors NSGA-II": from_pymoors(pymoors.Nsga2, size),
        **{f"pymoo {name}": bbob_emo.from_pymoo(algorithm, population=size) for name, algorithm in PYMOO.items()},
    }


def in_the_box(problem: Any, budget: int, seed: int) -> None:
    """Our NSGA-II with the peers' bounds, in place of COCO's [-100, 100]."""
    bbob_emo.minimize(problem, [LOW] * problem.dimension, HIGH, "NSGA-II", budget, seed=seed)


def with_free_copies(problem: Any, budget: int, seed: int) -> None:
    """The same, but as in genoxide, a point that was evaluated before costs no evaluation."""
    known: dict[bytes, np.ndarray] = {}

    def evaluate(x: np.ndarray) -> np.ndarray:
        if x.tobytes() not in known:
            known[x.tobytes()] = problem(x)
        return known[x.tobytes()]

    def stop_when_spent(_: object) -> None:
        if problem.evaluations >= budget:
            raise StopIteration

    lower = [LOW] * problem.dimension
    bbob_emo.minimize(evaluate, lower, HIGH, "NSGA-II", 2 * budget, seed=seed, callback=stop_when_spent)


def from_genoxide(algorithm: Any, size: int, **settings: object) -> Solve:
    def solve(problem: Any, budget: int, seed: int) -> None:
        algorithm(
            genoxide.Real((LOW, HIGH), length=problem.dimension),
            objectives=["minimize", "minimize"],
            population_size=size,
            crossover=genoxide.SimulatedBinaryCrossover(eta=INDEX),
            crossover_rate=CROSSOVER_PROBABILITY,
            mutation=genoxide.PolynomialMutation(eta=INDEX, rate=1 / problem.dimension),
            seed=seed,
            **settings,
        ).run(problem, evaluations=budget)

    return solve


def from_pymoors(algorithm: Any, size: int) -> Solve:
    # pymoors has no polynomial mutation. Its Gaussian one gets the same standard deviation.
    sigma = (HIGH - LOW) * math.sqrt(2 / ((INDEX + 2) * (INDEX + 3)))

    def solve(problem: Any, budget: int, seed: int) -> None:
        known: dict[bytes, np.ndarray] = {}

        def evaluate(x: np.ndarray) -> np.ndarray:
            """pymoors asks for the parents' values again in each generation. They must not cost it evaluations."""
            nonlocal known
            keys = [point.tobytes() for point in x]
            known = {key: known[key] if key in known else problem(point) for key, point in zip(keys, x, strict=True)}
            return np.array([known[key] for key in keys])

        algorithm(
            sampler=pymoors.RandomSamplingFloat(min=LOW, max=HIGH),
            crossover=pymoors.SimulatedBinaryCrossover(distribution_index=INDEX),
            crossover_rate=CROSSOVER_PROBABILITY,
            mutation=pymoors.GaussianMutation(gene_mutation_rate=1 / problem.dimension, sigma=sigma),
            mutation_rate=1.0,
            duplicates_cleaner=pymoors.ExactDuplicatesCleaner(),
            constraints_fn=pymoors.Constraints(lower_bound=LOW, upper_bound=HIGH),
            fitness_fn=evaluate,
            num_vars=problem.dimension,
            population_size=size,
            num_offsprings=size,
            num_iterations=math.ceil(budget / size) - 1,
            verbose=False,
            seed=seed,
        ).run()

    return solve


class PygmoProblem:
    def __init__(self, problem: Any) -> None:
        self.problem = problem

    def __deepcopy__(self, memo: object) -> "PygmoProblem":
        return self  # pygmo copies its problem, and COCO's cannot be copied

    def fitness(self, x: np.ndarray) -> np.ndarray:
        return self.problem(x)

    def get_nobj(self) -> int:
        return 2

    def get_bounds(self) -> tuple[list[float], list[float]]:
        return [LOW] * self.problem.dimension, [HIGH] * self.problem.dimension


def from_pygmo(algorithm: Any, size: int) -> Solve:
    def solve(problem: Any, budget: int, seed: int) -> None:
        population = pygmo.population(PygmoProblem(problem), size, seed=seed)
        pygmo.algorithm(algorithm(gen=math.ceil(budget / size) - 1, seed=seed)).evolve(population)

    return solve
