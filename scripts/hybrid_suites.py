"""HYBRID against eight evolutionary algorithms on the textbook suites, by hypervolume at 100n and 1,000n evaluations.

python scripts/hybrid_suites.py tuning --objectives 3 [--shifted] [--seeds N] [--cache FILE]
python scripts/hybrid_suites.py held-out --objectives 2 [--values rounded | --values noisy]

A run is scored on what `minimize` would return: the evaluated points that are non-dominated by the values which the
solver saw. Their true values count, also where it saw rounded or noisy ones. The score is their hypervolume as a share
of the reference front's, with objectives normalised to that front and the reference point at 1.1. With five objectives
both are estimated along the same 4,096 rays. No solver looks at its budget, so one run gives both budgets.

To keep it cheap, ZCAT has 10 variables in place of 30, and MaF14 and MaF15 have 8 for each objective in place of 21.

RANDOM is the control. The exit status is 1 unless it is last, and HYBRID has the best mean and is within 0.02 of the
best rival on nine problems in ten, at both budgets.
"""

import argparse
import importlib.util
import json
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

import moocore
import numpy as np

import bbob_emo
from bbob_emo._internal import suites
from bbob_emo.adapters.own_algorithm import revision_of
from bbob_emo.core.arrays import Floats
from bbob_emo.core.driver import Driver

SUITES = {"tuning": ("zdt", "uf", "dtlz"), "held-out": ("wfg", "lz09", "maf", "re", "zcat")}
RIVALS = [f"{name}:population={size}" for name in ("NSGA-II", "SMS-EMOA", "IBEA", "MOEAD-DRA") for size in (40, 100)]
CONTROL = "RANDOM"
BUDGETS = (100, 1000)  # for each variable
REFERENCE_POINT = 1.1
RAYS = 4096
MARGIN = 0.02
NEEDED_SHARE = 0.9
NOISE = 0.02
ZCAT_VARIABLES = 10
#: Each variable of ZCAT that does not move a point along the front is optimal at this share of its range.
ZCAT_OPTIMUM = 0.221
ZCAT_FRONT_SAMPLES = 3000


@dataclass(frozen=True)
class Case:
    """A problem. `evaluate` takes a point or a matrix of points, and returns all values end to end."""

    suite: str
    name: str
    objectives: int
    lower: Floats
    upper: Floats
    evaluate: Callable[[Floats], Floats]
    #: Gives the reference front, its ideal point and its nadir point.
    front: Callable[[], tuple[Floats, Floats, Floats]]
    is_textbook: bool


def mirrored_cases(suite: str, objectives: int) -> Iterator[Case]:
    for info in suites.suite_info(suite).functions:
        if objectives != info.objectives and not info.scalable:
            continue
        if objectives == 2 and info.name in ("MaF8", "MaF9", "MaF13"):  # they need three
            continue
        dimension = 8 * objectives if info.name in ("MaF14", "MaF15") else None
        problem = suites.define(suite, info.id, objectives, dimension)
        yield Case(
            suite,
            info.name,
            objectives,
            problem.lower,
            problem.upper,
            evaluate=partial(_mirrored_values, problem),
            front=partial(_mirrored_front, problem),
            is_textbook=problem.is_textbook,
        )


def _mirrored_values(problem: suites.Definition, x: Floats) -> Floats:
    return problem.evaluate_one(x.ravel())


def _mirrored_front(problem: suites.Definition) -> tuple[Floats, Floats, Floats]:
    return problem.front(), problem.ideal, problem.nadir


def zcat_cases(objectives: int) -> Iterator[Case]:
    if not importlib.util.find_spec("pymoo"):
        print("ZCAT is left out, because pymoo is not installed.")
        return
    for number in range(1, 21):
        yield _zcat_case(number, objectives)


def _zcat_case(number: int, objectives: int) -> Case:
    from pymoo.problems import get_problem

    problem = get_problem(f"zcat{number}", n_var=ZCAT_VARIABLES, n_obj=objectives)

    def evaluate(x: Floats) -> Floats:
        out: dict[str, Floats] = {}
        problem._evaluate(np.atleast_2d(x), out)  # pymoo's public call takes longer than the problem itself
        return out["F"].ravel()

    def front() -> tuple[Floats, Floats, Floats]:
        """Sampled, since pymoo downloads its fronts. One variable or m - 1 move along it; objective i spans i²."""
        rng = np.random.default_rng(number)
        shares = np.full((ZCAT_FRONT_SAMPLES, ZCAT_VARIABLES), ZCAT_OPTIMUM)
        shares[:, : objectives - 1] = rng.uniform(-0.05, 1.05, (len(shares), objectives - 1)).clip(0, 1)
        shares[::4, 1:] = ZCAT_OPTIMUM
        f = evaluate(problem.xl + shares * (problem.xu - problem.xl)).reshape(-1, objectives)
        return f, np.zeros(objectives), np.arange(1.0, objectives + 1) ** 2

    return Case("zcat", f"ZCAT{number}", objectives, problem.xl, problem.xu, evaluate, front, is_textbook=False)


def shifted(case: Case) -> Case:
    """The same front, with each variable's range bent smoothly: its middle moves to a place between 20% and 80%."""
    width = case.upper - case.lower
    middle = np.random.default_rng(zlib.crc32(case.name.encode())).uniform(0.2, 0.8, len(width))
    odds = middle / (1 - middle)

    def evaluate(x: Floats) -> Floats:
        return case.evaluate(case.lower + width * (x / (x + odds * (1 - x))))

    return replace(case, lower=np.zeros(len(width)), upper=np.ones(len(width)), evaluate=evaluate)


def run(solver: str, case: Case, values: str, seed: int) -> tuple[Floats, Floats]:
    """The true values of each evaluation in turn, and those that the solver saw."""
    budget = BUDGETS[-1] * len(case.lower)
    true = np.empty(budget * case.objectives)
    seen = np.empty_like(true)
    noise = 1 + NOISE * np.random.default_rng([seed, 2]).standard_normal(len(true) if values == "noisy" else 0)
    end = 0

    def evaluate(x: Floats) -> Floats:
        nonlocal end
        f = case.evaluate(x)
        start, end = end, end + len(f)
        true[start:end] = f
        if values == "noisy":
            f = f * noise[start:end]
        elif values == "rounded":
            f = np.array([float(f"{value:.5g}") for value in f.tolist()])
        seen[start:end] = f
        return f

    task = bbob_emo.Task(
        case.lower, case.upper, seed=seed, objectives=case.objectives, unknown_scales=not case.is_textbook
    )
    driver = Driver(bbob_emo.algorithm(solver), task, budget, archive=False)
    driver.run(lambda x, finished: evaluate(x).reshape(len(x), -1), evaluate)
    return true[:end].reshape(-1, case.objectives), seen[:end].reshape(-1, case.objectives)


def hypervolume(f: Floats, ideal: Floats, nadir: Floats) -> float:
    scaled = (f - ideal) / (nadir - ideal)
    inside = scaled[(scaled < REFERENCE_POINT).all(axis=1)]
    if not len(inside):
        return 0.0
    if f.shape[1] <= 3:
        return float(moocore.hypervolume(inside, ref=REFERENCE_POINT))
    return float(moocore.hv_approx(inside, ref=REFERENCE_POINT, nsamples=RAYS))


@cache
def yardstick(front: Callable[[], tuple[Floats, Floats, Floats]]) -> tuple[Floats, Floats, float]:
    """The ideal point, the nadir point and the hypervolume of a reference front."""
    points, ideal, nadir = front()
    return ideal, nadir, hypervolume(points, ideal, nadir)


def scores(solver: str, case: Case, values: str, seed: int) -> list[float]:
    """The share of the reference front's hypervolume at each budget."""
    true, seen = run(solver, case, values, seed)
    ideal, nadir, whole = yardstick(case.front)
    ends = [budget * len(case.lower) for budget in BUDGETS]
    return [hypervolume(true[:end][moocore.is_nondominated(seen[:end])], ideal, nadir) / whole for end in ends]


class Cache:
    """Scores of earlier runs, in a file with a JSON pair on each line. Without a file, nothing is kept."""

    def __init__(self, file: Path | None) -> None:
        self._file = file
        lines = file.read_text().splitlines() if file and file.exists() else []
        self._known: dict[str, list[float]] = dict(map(json.loads, lines))

    def get(self, key: str, compute: Callable[[], list[float]]) -> list[float]:
        if key not in self._known:
            self._known[key] = compute()
            if self._file:
                with self._file.open("a") as stream:
                    stream.write(json.dumps([key, self._known[key]]) + "\n")
        return self._known[key]


def measure(cases: list[Case], options: argparse.Namespace) -> dict[str, Floats]:
    """For each solver, the means over the seeds: a row for each problem and a column for each budget."""
    kept = Cache(options.cache)

    def one_run(solver: str, case: Case, seed: int) -> list[float]:
        compute = partial(scores, solver, case, options.values, seed)
        if solver in options.solvers:
            return compute()
        revision = revision_of(bbob_emo.algorithm(solver))
        problem = f"{case.name} m={case.objectives} n={len(case.lower)} shifted={options.shifted} {options.values}"
        return kept.get(f"{solver} revision={revision} {problem} seed={seed}", compute)

    seeds = range(1, options.seeds + 1)
    return {
        solver: np.array([[one_run(solver, case, seed) for seed in seeds] for case in cases]).mean(axis=1)
        for solver in (*options.solvers, *RIVALS, CONTROL)
    }


def report(cases: list[Case], means: dict[str, Floats], ours: list[str], *, each: bool) -> bool:
    """Print the results at one budget, and return whether the first of `ours` meets the bar."""
    names = list(dict.fromkeys(case.suite for case in cases))
    suite_of = np.array([case.suite for case in cases])
    print(f"| Solver | All {len(cases)} | " + " | ".join(names) + " |\n" + "| --- " * (len(names) + 2) + "|")
    order = sorted(means, key=lambda solver: -means[solver].mean())
    for solver in order:
        cells = [means[solver].mean(), *(means[solver][suite_of == name].mean() for name in names)]
        print(f"| {solver} | " + " | ".join(f"{cell:.3f}" for cell in cells) + " |")

    rivals = np.array([means[rival] for rival in RIVALS])
    best = rivals.max(axis=0)
    passed = []
    for solver in ours:
        cells_of = [
            f"{case.name} {mine:.3f} / {theirs:.3f} ({RIVALS[rival]})"
            for case, mine, theirs, rival in zip(cases, means[solver], best, rivals.argmax(axis=0), strict=True)
        ]
        close = means[solver] >= best - MARGIN
        print(f"\n{solver} is within {MARGIN} of the best rival on {close.sum()} of {len(cases)} problems.")
        for cell, is_close in zip(cells_of, close, strict=True):
            if each or not is_close:
                print(f"  {'      ' if is_close else 'behind'} {cell}")
        passed.append(close.mean() >= NEEDED_SHARE and means[solver].mean() > rivals.mean(axis=1).max())
    if order[-1] != CONTROL:
        print(f"The control is not last: {order[-1]} is.")
    return bool(passed[0]) and order[-1] == CONTROL


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("suites", nargs="+", help="tuning, held-out, or names of suites")
    parser.add_argument("--objectives", type=int, choices=(2, 3, 5), default=2)
    parser.add_argument("--problems", nargs="+", help="only these, such as UF5")
    parser.add_argument(
        "--values",
        choices=("exact", "rounded", "noisy"),
        default="exact",
        help="what solvers see: five significant digits, or each value times a normal factor of 1 ± 0.02",
    )
    parser.add_argument("--shifted", action="store_true", help="move the optima away from the centre of the box")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--solvers", nargs="+", default=["HYBRID"], help="what is judged; these are never cached")
    parser.add_argument("--cache", type=Path, help="a file that keeps the scores of the rivals and the control")
    parser.add_argument("--each", action="store_true", help="print every problem")
    options = parser.parse_args()

    cases: list[Case] = []
    for suite in (name for word in options.suites for name in SUITES.get(word, (word,))):
        cases += zcat_cases(options.objectives) if suite == "zcat" else mirrored_cases(suite, options.objectives)
    if options.problems:
        wanted = {name.lower() for name in options.problems}
        if unknown := wanted - {case.name.lower() for case in cases}:
            parser.error(f"these suites have no {', '.join(sorted(unknown))} with {options.objectives} objectives")
        cases = [case for case in cases if case.name.lower() in wanted]
    if not cases:
        parser.error(f"these suites have no problem with {options.objectives} objectives")
    if options.shifted:
        cases = [shifted(case) for case in cases]

    means = measure(cases, options)
    passed = []
    for column, budget in enumerate(BUDGETS):
        print(f"\n{options.objectives} objectives, {options.values} values, {budget:,}n, {options.seeds} seeds\n")
        at_budget = {solver: table[:, column] for solver, table in means.items()}
        passed.append(report(cases, at_budget, options.solvers, each=options.each))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    raise SystemExit(main())
