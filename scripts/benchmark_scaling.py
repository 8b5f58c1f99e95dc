"""Observed runs on the mirrored suites beside pymoo's, and the cost of a tenfold budget.

python scripts/benchmark_scaling.py [mirrored] [budget]
"""

import contextlib
import subprocess
import sys
import tempfile
import time
from typing import Any

import moocore
import numpy as np
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga3 import NSGA3

import bbob_emo

#: Prints the CPU time, the peak memory in kB (Linux only) and the archive's size for one run of 1,000,000 evaluations,
#: then the mean time and the same figures for ten of 100,000: half before it and half after, as the machine drifts.
LONG_RUN = """
import pathlib, sys, time, cocoex, bbob_emo
cocoex.log_level("error")
suite = cocoex.Suite("bbob-biobj", "instances: 1", "dimensions: 10 function_indices: 28")
observer = cocoex.Observer("bbob-biobj", "log_nondominated: none") if sys.argv[2] == "observed" else None
def run(budget):
    problem = suite.get_problem(0, observer)
    start = time.process_time()
    kept = len(bbob_emo.solver(sys.argv[1])(problem, budget).f)
    problem.free()
    # getrusage's peak would start at that of the parent process
    peak = pathlib.Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]
    return time.process_time() - start, peak, kept
run(8000)
before, long, after = [run(100_000) for _ in range(5)], run(1_000_000), [run(100_000) for _ in range(5)]
print(*long, sum(short[0] for short in before + after) / 10, *before[-1][1:])
"""


def observed(solve: Any, suite: str, objectives: int, budget: int) -> tuple[float, float]:
    """Microseconds per evaluation on function 1, and the IGD of the final population."""
    start = time.process_time()
    with bbob_emo.problem(suite, 1, objectives=objectives).observe_with(bbob_emo.Observer(suite, "")) as problem:
        final = solve(problem, budget).population_f
    return (time.process_time() - start) / budget * 1e6, moocore.igd(final, problem.pareto_front())


def mirrored() -> None:
    # pymoo's MOEA/D would take minutes. Its cost per evaluation does not depend on the budget, so it gets a tenth.
    for ours, theirs, suite, objectives, size, budget, their_budget in [
        ("MOEAD-DE", MOEAD, "uf", 2, 600, 300_000, 30_000),
        ("MaOEA-CS", NSGA3, "maf", 10, 250, 190_000, 190_000),
    ]:
        our_solver, their_solver = bbob_emo.solver(ours, population=size), bbob_emo.from_pymoo(theirs, population=size)
        for solve in (our_solver, their_solver):  # loads the kernels, and makes pymoo's reference directions
            observed(solve, suite, objectives, 2000)
        cost, igd = observed(our_solver, suite, objectives, budget)
        their_cost, their_igd = observed(their_solver, suite, objectives, their_budget)
        print(
            f"{suite} 1: {ours} {cost:.1f} µs, IGD {igd:.4f} at {budget}; pymoo's {theirs.__name__} "
            f"{their_cost:.1f} µs, IGD {their_igd:.4f} at {their_budget}; {their_cost / cost:.1f} times faster"
        )


def tenfold(name: str, mode: str) -> list[float]:
    """The factor on the time, the added MB and the added points, as medians of three processes."""
    outputs = [subprocess.check_output([sys.executable, "-c", LONG_RUN, name, mode]).split() for _ in range(3)]
    long, short = np.split(np.array(outputs, dtype=float).T, 2)
    return np.median([long[0] / short[0], (long[1] - short[1]) / 1024, long[2] - short[2]], axis=1).tolist()


def budget() -> None:
    for name in ("BC-SPX-NS", "NSGA-II", "MOEAD-DE", "SMS-EMOA", "EF-PD", "BCE-MOEAD-TCH"):
        (times, memory, points), (unobserved, _, _) = (tenfold(name, mode) for mode in ("observed", "bare"))
        print(
            f"{name}: ten times the budget takes {times:.1f} times the time ({unobserved:.1f} without COCO's observer) "
            f"and {memory:.0f} MB more, for {points:.0f} more points in the archive",
            flush=True,
        )


if __name__ == "__main__":
    parts = {"mirrored": mirrored, "budget": budget}
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for part in sys.argv[1:] or parts:
            parts[part]()
