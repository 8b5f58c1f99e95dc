"""CPU time per evaluation on MaF1 with a population of 250, over that of our NSGA-II at the same time.

    python scripts/benchmark_maf.py [--objectives 3 5 10] [--budget 25000] [--seeds 5] [ALGORITHM ...]

Nothing is observed, so the times are those of the algorithms and of a very cheap problem. NSGA-II over itself is the
control, and must be near 1.
"""

import argparse

import numpy as np
from speed_timing import side_by_side

import bbob_emo

POPULATION = 250
#: NSGA-II makes a whole run whenever the other has had so many seconds.
INTERVAL = 0.2


def beside_nsga2(name: str, objectives: int, budget: int, seed: int) -> tuple[float, float]:
    """Microseconds per evaluation of one run, and of NSGA-II."""

    def run(algorithm: str) -> int:
        problem = bbob_emo.problem("maf", 1, objectives=objectives)
        return bbob_emo.solver(algorithm, population=POPULATION)(problem, budget, seed).evaluations

    seconds, yardstick = side_by_side(lambda: run(name), lambda: run("NSGA-II"), INTERVAL)
    return seconds / budget * 1e6, yardstick * 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("algorithms", nargs="*", default=["NSGA-II", "SPEA2", "SMS-EMOA"])
    parser.add_argument("--objectives", type=int, nargs="+", default=[3, 5, 10])
    parser.add_argument("--budget", type=int, default=25_000)
    parser.add_argument("--seeds", type=int, default=5)
    arguments = parser.parse_args()
    print(f"{'':24}{'objectives':>10}{'µs':>8}{'NSGA-II':>9}{'ratio':>8}")
    for objectives in arguments.objectives:
        for name in arguments.algorithms:
            beside_nsga2(name, objectives, 4 * POPULATION, 0)  # loads the kernels
            runs = [beside_nsga2(name, objectives, arguments.budget, seed) for seed in range(1, arguments.seeds + 1)]
            cost, yardstick = np.mean(runs, axis=0)
            print(f"{name:24}{objectives:10}{cost:8.2f}{yardstick:9.2f}{cost / yardstick:8.2f}", flush=True)


if __name__ == "__main__":
    main()
