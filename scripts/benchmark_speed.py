"""CPU time per evaluation on bbob-biobj beside the bare observed evaluations, and the quality that it buys.

    python scripts/benchmark_speed.py [--dimension 10] [--budget 10000n] [--seeds 11] [--first-seed 1] [--replay]
                                      [SOLVER ...]

It needs the extra `benchmark`. A solver is one of our algorithms, a peer such as "pygmo MOEAD", or "floor"; by default
all run. The floor evaluates uniform points. As a solver it is the control, and must have a ratio of 1. Good points cost
COCO's observer more, as it archives them: `--replay` adds the bare loop over each of our solvers' own points.
`--seeds 0` leaves the quality out.
"""

import argparse
import contextlib
import math
import shutil
import tempfile
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path
from typing import Any

import cocoex
import numpy as np
from speed_peers import HIGH, LOW, Solve, peers
from speed_timing import side_by_side

import bbob_emo
from bbob_emo.core.counts import Count

FUNCTIONS = 2, 28, 46
#: The floor evaluates so many points whenever a run has had so many seconds. Shorter turns would make it look slower.
POINTS_A_TURN = 1000
INTERVAL = 0.025
#: The slow peers run this long, and everyone's quality is read here.
SHORT_BUDGET = 10_000
SLOW_PEERS = "pymoo ", "genoxide SPEA2", "genoxide SMS-EMOA"  # the starts of their names


@contextlib.contextmanager
def observed(function: int, dimension: int) -> Iterator[tuple[Any, Path]]:
    """Instance 1 of a function, and the folder of its log, which is complete once the problem is freed."""
    suite = cocoex.Suite("bbob-biobj", "instances: 1", f"dimensions: {dimension} function_indices: {function}")
    observer = cocoex.Observer("bbob-biobj", "log_nondominated: none log_decision_variables: none")
    problem = suite.get_problem(0, observer)
    yield problem, Path(observer.result_folder)
    problem.free()
    shutil.rmtree(observer.result_folder)


def uniform_points(count: int, dimension: int) -> np.ndarray:
    return np.random.default_rng(1).uniform(LOW, HIGH, (count, dimension))


def bare_loop(points: np.ndarray) -> Solve:
    def solve(problem: Any, budget: int, seed: int) -> None:
        for x in points[:budget]:
            problem(x)

    return solve


def beside_floor(solve: Solve, function: int, dimension: int, budget: int) -> tuple[float, float]:
    """Microseconds per evaluation of one run, and of the floor at the same time."""
    batches = cycle(np.split(uniform_points(50 * POINTS_A_TURN, dimension), 50))
    with observed(function, dimension) as (problem, _), observed(function, dimension) as (twin, _):

        def turn() -> int:
            for x in next(batches):
                twin(x)
            return POINTS_A_TURN

        turn()  # the first evaluations open the log, and many of them enter the archive
        seconds, floor = side_by_side(lambda: solve(problem, budget, 1), turn, INTERVAL)
        return seconds / problem.evaluations * 1e6, floor * 1e6


def indicator(solve: Solve, function: int, dimension: int, seed: int) -> float:
    """COCO's hypervolume difference after SHORT_BUDGET evaluations."""
    with observed(function, dimension) as (problem, folder):
        solve(problem, SHORT_BUDGET, seed)
        problem.free()
        (path,) = folder.rglob("*.tdat")
        log = np.loadtxt(path, comments="%", ndmin=2)
    return float(log[log[:, 0] <= SHORT_BUDGET, 1][-1])


def quality(solve: Solve, dimension: int, seeds: range) -> str:
    """The indicator's geometric mean over the functions and the seeds, with its standard error."""
    logs = np.log([[indicator(solve, f, dimension, seed) for f in FUNCTIONS] for seed in seeds])
    mean = math.exp(logs.mean())
    if len(seeds) == 1:
        return f"{mean:.4f}"
    return f"{mean:.4f} ± {mean * logs.mean(axis=1).std(ddof=1) / math.sqrt(len(seeds)):.4f}"


def replay(name: str, function: int, dimension: int, budget: int) -> Solve:
    points = []
    with observed(function, dimension) as (problem, _):

        def recorded(x: np.ndarray) -> np.ndarray:
            points.append(x)
            return problem(x)

        bbob_emo.minimize(recorded, problem.lower_bounds, problem.upper_bounds, name, budget, start=(LOW, HIGH))
    return bare_loop(np.array(points))


def costs(solves: dict[int, Solve], dimension: int, budget: int) -> tuple[float, float]:
    """The cost and the floor, as means over the functions."""
    cost, floor = np.mean([beside_floor(solve, f, dimension, budget) for f, solve in solves.items()], axis=0)
    return cost, floor


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("solvers", nargs="*")
    parser.add_argument("--dimension", type=int, default=10)
    parser.add_argument("--budget", default="10000n")
    parser.add_argument("--seeds", type=int, default=11)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--replay", action="store_true")
    arguments = parser.parse_args()
    dimension, budget = arguments.dimension, Count.parse(arguments.budget).resolve(arguments.dimension)
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.seeds)
    others = {"floor": bare_loop(uniform_points(max(budget, SHORT_BUDGET), dimension)), **peers(dimension)}

    cocoex.log_level("error")
    print(f"{'':32}{'µs':>8}{'floor':>8}{'ratio':>8}{'replay' * arguments.replay:>8}  {'quality' * bool(seeds)}")
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for name in arguments.solvers or [*bbob_emo.algorithm_names(), *others]:
            solve = others.get(name) or bbob_emo.solver(name)
            with observed(FUNCTIONS[0], dimension) as (problem, _):
                solve(problem, 1000 if name in others else 8000, 1)  # loads the kernels
            length = SHORT_BUDGET if name.startswith(SLOW_PEERS) else budget
            cost, floor = costs(dict.fromkeys(FUNCTIONS, solve), dimension, length)
            replayed = ""
            if arguments.replay and name not in others:
                replays = {function: replay(name, function, dimension, budget) for function in FUNCTIONS}
                replayed = f"{np.divide(*costs(replays, dimension, budget)):.2f}"
            found = quality(solve, dimension, seeds) if seeds else ""
            print(f"{name:32}{cost:8.2f}{floor:8.2f}{cost / floor:8.2f}{replayed:>8}  {found}", flush=True)


if __name__ == "__main__":
    main()
