"""Checks of a table of best-known hypervolumes, and of runtimes that are scored from it, for `best_known.py`."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from best_known_records import VALUES_OF_2020

import bbob_emo
from bbob_emo._internal import postprocess
from bbob_emo.adapters.coco_objectives import CocoObjectives, hypervolume
from bbob_emo.core.arrays import Floats

tables = postprocess.reference_table

LARGEST_DIFFERENCE = 0.03  # between the fractions on instances 11-15 and 1-10
_NEW_INSTANCES = range(11, 16)


class Runs(NamedTuple):
    """The runs that a check makes. The `budget` is per variable."""

    dimension: int
    functions: Sequence[int]
    budget: int
    jobs: int


def check_two_spheres(table: tables.ReferenceTable) -> bool:
    """Whether f1's values, where COCO has no good ones, are within their precision of 5/6. None can be above it."""
    print("f1 against 5/6, where COCO has no good value")
    passes = True
    for dimension in tables.DIMENSIONS:
        problems = [tables.ProblemInstance(1, dimension, instance) for instance in range(1, 16)]
        entries = [table.entries.get(problem) for problem in problems if not tables.has_good_coco_value(problem)]
        rated = [(tables.TWO_SPHERES - e.hypervolume, e.precision) for e in entries if e and e.precision is not None]
        if len(rated) < len(entries):
            print(f"{dimension:4}-D  {len(entries) - len(rated)} of {len(entries)} lack a value or a precision: FAILS")
            passes = False
            continue
        gaps, precisions = np.transpose(rated)
        holds = bool(((gaps >= 0) & (gaps <= precisions)).all())
        passes &= holds
        spread = f"{gaps.min():.1e} to {gaps.max():.1e}"
        print(f"{dimension:4}-D  {spread} below, with the precision {precisions.max():.3g}: {_verdict(holds)}")
    return passes


def show_values_of_2020(table: tables.ReferenceTable) -> None:
    print(f"\n{'':26}{'COCO':>10}{'2020':>10}{'table':>10}{'2020 - table':>14}  origin")
    for problem, theirs in VALUES_OF_2020.items():
        entry = table.entries[problem]
        values = f"{tables.coco_table().entries[problem].hypervolume:10.6f}{theirs:10.6f}{entry.hypervolume:10.6f}"
        print(f"{problem!s:26}{values}{theirs - entry.hypervolume:+14.1e}  {entry.origin.algorithm}")


def check_new_instances(table: tables.ReferenceTable, file: Path, folder: Path, runs: Runs) -> bool:
    """Whether NSGA-II reaches as many targets on instances 11-15 as on 1-10. The placeholders are the control."""
    dimension, functions, budget, jobs = runs
    print(f"\nNSGA-II in {dimension}-D at {budget:,}n, on {len(functions)} functions")
    entries = [table.entries.get(tables.ProblemInstance(f, dimension, i)) for f in functions for i in _NEW_INSTANCES]
    precisions = [entry.precision for entry in entries if entry and entry.precision is not None]
    if len(precisions) < len(entries):
        print(f"  {len(entries) - len(precisions)} of {len(entries)} values of 11-15, or their precision, lack: FAILS")
        return False
    out = folder / f"check-{dimension}D-{budget}n"
    campaign = bbob_emo.Campaign(
        "NSGA-II", functions=functions, dimensions=dimension, instances="1-15", budget=f"{budget}n"
    )
    bbob_emo.run_campaign(campaign, out, jobs=jobs, progress=False)

    def fraction(instances: str, reference: Path | None, hardest: float) -> float:
        results = bbob_emo.load_results(
            out, functions=functions, instances=instances, reference=reference, hardest_target=hardest
        )
        return float(results.fractions(budget)["NSGA-II"])

    trusted = max(precisions)
    differences = []
    for title, reference, hardest in (
        (f"targets down to {trusted:.3g}", file, trusted),
        ("all 58 targets", file, -1),
        (f"control: COCO's placeholder, down to {trusted:.3g}", None, trusted),
    ):
        old, new = fraction("1-10", reference, hardest), fraction("11-15", reference, hardest)
        differences.append(new - old)
        print(f"  {title:48} 1-10: {old:.3f}  11-15: {new:.3f}  difference: {new - old:+.3f}")
    holds = abs(differences[0]) <= LARGEST_DIFFERENCE
    print(f"  The first difference is within {LARGEST_DIFFERENCE}: {_verdict(holds)}")
    return holds


def exact_runtimes(evaluations: Floats, points: Floats, reference_value: float, targets: Sequence[float]) -> Floats:
    """When each target was really reached, from the normalised `points` of an archive and when each was found."""

    @cache
    def indicator(count: int) -> float:
        distance = np.linalg.norm(np.maximum(points[:count] - 1, 0), axis=1).min()
        return reference_value - hypervolume(points[:count]) + distance

    counts = range(1, len(points) + 1)
    firsts = [bisect_left(counts, -target, key=lambda count: -indicator(count)) for target in targets]
    return np.append(evaluations, np.inf)[firsts]


def show_resolution(file: Path, folder: Path, runs: Runs) -> None:
    """Compare runtimes that were scored again on instances 11-15 with the exact ones from the runs' archives."""
    dimension, functions, budget, jobs = runs
    out = folder / f"resolution-{dimension}D-{budget}n"
    campaign = bbob_emo.Campaign(
        ["HYBRID", "NSGA-II"],
        functions=functions,
        dimensions=dimension,
        instances=_NEW_INSTANCES,
        budget=f"{budget}n",
        archives=True,
    )
    bbob_emo.run_campaign(campaign, out, jobs=jobs, progress=False)
    study = bbob_emo.load_results(out, functions=functions, reference=file, hardest_target=-1)._study
    budgets = dimension * np.geomspace(1, budget, 1000)
    round_budgets = dimension * 10.0 ** np.arange(1, int(np.log10(budget)) + 1)
    for algorithm in study.algorithms:
        pairs = [_runtimes(study, problem, run) for problem, each in algorithm.runs.items() for run in each]
        logged, exact = np.hstack(pairs)
        reached = np.isfinite(exact)
        delays = logged[reached] / exact[reached] - 1

        def loss(at: Floats, logged: Floats = logged, exact: Floats = exact) -> Floats:
            return (exact[:, None] <= at).mean(axis=0) - (logged[:, None] <= at).mean(axis=0)

        print(
            f"{algorithm.name}: {reached.sum():,} runtimes, of which {(logged < exact).sum()} are early. Late by "
            f"{delays.mean():.1%} on average and {delays.max():.1%} at most. The ECDF is lower by "
            f"{loss(budgets).mean():.4f} on average, {loss(budgets).max():.4f} at most, and "
            f"{loss(round_budgets).max():.4f} at 10n, 100n and so on."
        )


def _runtimes(study: postprocess.Study, problem: postprocess.LoggedProblem, run: postprocess.LoggedRun) -> Floats:
    """Two rows: the runtimes from the logs, and the exact ones."""
    rows = np.loadtxt(next(Path(run.data_file).parents[1].glob("archive/*.adat")), comments="%", usecols=(0, 1, 2))
    rows = rows.reshape(-1, 3)
    points = CocoObjectives(problem.function, problem.dimension, run.instance).normalised(rows[:, 1:])
    targets = postprocess.runtimes.ecdf_targets(study, problem)
    exact = exact_runtimes(rows[:, 0], points, run.reference_value, targets)
    return np.array([postprocess.runtimes.first_hits(run, np.array(targets)), exact])


def _verdict(holds: bool) -> str:
    return "holds" if holds else "FAILS"
