"""The campaigns, tables and figure of docs/hybrid.md.

python scripts/hybrid_results.py run OUT [CAMPAIGN ...] [--jobs N]
python scripts/hybrid_results.py show OUT [--archives TPB.tgz MO-DIRECT.tgz] [--figure docs/figures/hybrid.png]
"""

import argparse
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import moocore
import numpy as np

import bbob_emo
from bbob_emo import plots
from bbob_emo._internal import postprocess

BUDGETS = [10, 100, 1000, 10_000]
PARTS = ["opening", "refinement", "interpolation", "evolution", "restarts", "mutation", "sharing", "bandit"]
# Functions 1-55 are the pairs of ten functions, of which the last four have many local optima. Schwefel's are shallow
# beside the slope around them, so that its pairs behave like the unimodal ones.
_PAIRS = [{first, second} for first in range(10) for second in range(first, 10)]
GROUPS = {
    "smooth": [number for number, pair in enumerate(_PAIRS, 1) if not pair & {6, 7, 9}],
    "rugged": [number for number, pair in enumerate(_PAIRS, 1) if pair & {6, 7} and 9 not in pair],
    "peaks": [number for number, pair in enumerate(_PAIRS, 1) if 9 in pair],
}
#: Every fifth function, for comparisons that would take a day on all.
SAMPLE = list(range(3, 56, 5))
EVERYONE = [name for name in bbob_emo.algorithm_names() if name != "HYBRID"]
#: The best of everyone in each dimension, and some that gain most in long runs.
LEADERS = ["UP-MO-CMA-ES", "MOEAD-MUP", "MOEAD-IRA", "MOEAD-DRA", "EAG-MOEAD", "BFC-SPX-NS", "BF-SPX-NS", "NSGA-II"]
CAMPAIGNS: dict[str, tuple[list[str], dict[str, Any]]] = {
    "held-out": (["HYBRID"], {"dimensions": "5,10,20,40", "instances": "6-10"}),
    "everyone": (EVERYONE, {"functions": SAMPLE, "dimensions": "20,40", "instances": "6", "budget": "1000n"}),
    "everyone-long": (EVERYONE, {"functions": SAMPLE, "dimensions": "5,10", "instances": "6"}),
    "leaders": (LEADERS, {"functions": SAMPLE, "dimensions": "20,40", "instances": "6"}),
    "ablation": ([f"HYBRID:{part}=off" for part in PARTS], {"dimensions": "5", "instances": "6-8"}),
    "sharing": (["HYBRID:sharing=off"], {"dimensions": "20", "instances": "6-10", "budget": "1000n"}),
    "extended": (
        ["HYBRID", *LEADERS],
        {"suite": "bbob-biobj-ext", "functions": "56-92", "dimensions": "10", "instances": "6-10", "budget": "1000n"},
    ),
    "uf": (
        ["HYBRID", *LEADERS],
        {"suite": "uf", "functions": "1-7", "instances": "1-5", "budget": "1000n", "observe": False},
    ),
}


def row(*cells: object, values: Iterable[float] = ()) -> None:
    print("|", " | ".join([*map(str, cells), *(f"{value:.3f}" for value in values)]), "|")


def by_expected_runtime(results: bbob_emo.Results, dimension: int, budgets: list[int]) -> list[float]:
    """The fraction of (function, target) pairs whose expected runtime is within each budget, as best 2016 is scored."""
    study, curves = results._study, postprocess.curves
    runtimes = [
        curves.data_set(study, study.algorithm("HYBRID"), problem).detERT(curves.ecdf_targets(study, problem))
        for problem in study.algorithm("HYBRID").runs
        if problem.dimension == dimension
    ]
    return [float(np.mean(np.array(runtimes) <= budget * dimension)) for budget in budgets]


def show_held_out(results: bbob_emo.Results) -> None:
    for dimension in results.dimensions:
        for group, functions in {"all": None, **GROUPS}.items():
            for name, fractions in results.fractions(BUDGETS, dimension=dimension, functions=functions).items():
                row(dimension, group, name, values=fractions)
        row(dimension, "all", "HYBRID by expected runtime", values=by_expected_runtime(results, dimension, BUDGETS))


def show_rivals(results: bbob_emo.Results, up_to: int, budgets: list[int]) -> None:
    """Each curve at `budgets`, after the last budget at which it has reached a target and is not behind HYBRID."""
    for dimension in results.dimensions:
        curves = plots.ecdf_data(results, dimension=dimension)
        every = np.arange(1, up_to * dimension + 1) / dimension
        ours = curves["HYBRID"].at(every)
        for name, curve in sorted(curves.items(), key=lambda item: -item[1].at(up_to)):
            theirs = curve.at(every)
            level = every[(theirs >= ours) & (theirs > 0)]
            row(dimension, name, f"{level.max(initial=0):g}n", values=curve.at(budgets))


def show_ablation(results: bbob_emo.Results, budgets: list[int]) -> None:
    """The change from HYBRID with its standard error over the functions, then by group at the last budget."""
    fractions = {function: results.fractions(budgets, functions=function) for function in results.functions}
    for name in results.algorithms:
        change = np.array([each[name] - each["HYBRID"] for each in fractions.values()])
        errors = change.std(axis=0, ddof=1) / np.sqrt(len(change))
        overall = [f"{mean:+.3f} ± {error:.3f}" for mean, error in zip(change.mean(axis=0), errors, strict=True)]
        row(name, *overall, values=[change[np.isin(results.functions, group), -1].mean() for group in GROUPS.values()])


def show_extended(results: bbob_emo.Results) -> None:
    """COCO has no reference values for these functions, and logs 1 minus the hypervolume."""
    final: dict[str, list[float]] = defaultdict(list)
    for function in results.functions:
        for name, curve in plots.convergence_data(results, functions=function).items():
            final[name].append(1 - curve.median[-1])
    highest = np.max(list(final.values()), axis=0)
    for name, volumes in final.items():
        row(name, f"best on {np.sum(volumes == highest)} of {len(highest)}", values=[float(np.mean(volumes))])


def show_igd(out: Path, campaign: str) -> None:
    igd: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    algorithms, settings = CAMPAIGNS[campaign]
    for run in bbob_emo.Campaign(algorithms, **settings).results(out / campaign):
        igd[run.label][run.function].append(moocore.igd(run.population_f, run.pareto_front()))
    for name, functions in igd.items():
        row(name, values=[float(np.median(functions[function])) for function in sorted(functions)])


def draw(results: bbob_emo.Results, path: Path) -> None:
    plt.rcParams["font.size"] = 9
    figure, axes = plt.subplots(2, 2, figsize=(8, 6), layout="constrained")
    for dimension, ax in zip(results.dimensions, axes.flat, strict=False):
        plots.plot_ecdf(results, ax, dimension=dimension)
        ax.set(title=f"{dimension}-D, f1-f55, instances 6-10", xlim=(1, 10_000), ylim=(0, 1))
        ax.legend(frameon=False, loc="upper left")
    figure.savefig(path, dpi=130)


def show(out: Path, archives: list[Path], figure: Path | None) -> None:
    def load(*names: str | Path, **selection: Any) -> bbob_emo.Results:
        return bbob_emo.load_results([out / name for name in names], exact_targets=True, **selection)

    held_out = load("held-out")
    print("\nInstances 6-10, at 10n, 100n, 1000n and 10000n")
    show_held_out(held_out)
    print("\nThe last budget at which a curve is level with HYBRID's; its values at 10n, 100n, 1000n and 10000n")
    show_rivals(held_out, 10_000, BUDGETS)
    for campaign, up_to in (("everyone-long", 10_000), ("everyone", 1000), ("leaders", 10_000)):
        print(f"\nThe same for {campaign}, up to {up_to}n")
        selection = {key: CAMPAIGNS[campaign][1][key] for key in ("functions", "dimensions", "instances")}
        show_rivals(load("held-out", campaign, **selection), up_to, [each for each in BUDGETS if each <= up_to])
    for archive in archives:
        print(f"\nThe same for {archive.name}, with 20n after 10n")
        dimensions = sorted({*load(archive.resolve()).dimensions} & {5, 10, 20, 40})
        results = load("held-out", archive.resolve(), instances="6-10", dimensions=dimensions)
        show_rivals(results, 10_000, [10, 20, *BUDGETS[1:]])
    print(f"\nAblation in 5-D, at 10n, 100n, 1000n and 10000n; then {', '.join(GROUPS)}")
    show_ablation(load("held-out", "ablation", dimensions=5, instances="6-8"), BUDGETS)
    print("\nAblation in 20-D, up to 1000n")
    show_ablation(load("held-out", "sharing", dimensions=20), BUDGETS[:3])
    print("\nFunctions 56-92: mean hypervolume")
    show_extended(load("extended"))
    print("\nUF1-UF7: median IGD")
    show_igd(out, "uf")
    if figure:
        draw(held_out, figure)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    commands = parser.add_subparsers(dest="command", required=True)
    running, showing = commands.add_parser("run"), commands.add_parser("show")
    for command in (running, showing):
        command.add_argument("out", type=Path)
    running.add_argument("names", nargs="*", default=list(CAMPAIGNS))
    running.add_argument("--jobs", type=int)
    showing.add_argument("--archives", nargs="*", type=Path, default=[])
    showing.add_argument("--figure", type=Path)
    options = parser.parse_args()
    if options.command == "show":
        show(options.out, options.archives, options.figure)
        return
    if unknown := set(options.names) - set(CAMPAIGNS):
        parser.error(f"unknown campaign {', '.join(sorted(unknown))}; choose from {', '.join(CAMPAIGNS)}")
    for name in options.names:
        algorithms, settings = CAMPAIGNS[name]
        campaign = bbob_emo.Campaign(algorithms, **settings)
        summary = bbob_emo.run_campaign(campaign, options.out / name, jobs=options.jobs)
        if summary.failed:
            raise SystemExit(f"Runs failed: see {summary.failed[0]}")


if __name__ == "__main__":
    main()
