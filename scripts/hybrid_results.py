"""The campaigns, tables and figure of docs/hybrid.md on COCO's suites.

python scripts/hybrid_results.py run OUT [CAMPAIGN ...] [--jobs N]
python scripts/hybrid_results.py show OUT [CAMPAIGN ...] [--figure docs/figures/hybrid.png]
"""

import argparse
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

import bbob_emo
from bbob_emo import plots
from bbob_emo._internal import postprocess

BUDGETS = [10, 100, 1000, 10_000, 100_000]
# The fractions of targets at these budgets in each dimension, on instances 1-10 and counted as cocopp does. They were
# read off the figures that COCO's authors publish in numbbo/ppdata-archive.
#: For each function and budget, the best of the 39 official entrants.
ENVELOPE = {
    2: [0.147, 0.296, 0.507, 0.731, 0.872],
    3: [0.145, 0.274, 0.447, 0.610, 0.776],
    5: [0.140, 0.263, 0.423, 0.557, 0.719],
    10: [0.145, 0.259, 0.410, 0.527, 0.676],
    20: [0.153, 0.255, 0.404, 0.521, 0.665],
}
HMO_CMA_ES = {
    2: [0.138, 0.281, 0.459, 0.621, 0.858],
    3: [0.138, 0.264, 0.395, 0.517, 0.758],
    5: [0.138, 0.258, 0.382, 0.507, 0.690],
    10: [0.145, 0.256, 0.371, 0.498, 0.650],
    20: [0.153, 0.250, 0.369, 0.511, 0.639],
}
PARTS = [
    "opening",
    "surrogate",
    "refinement",
    "interpolation",
    "evolution",
    "restarts",
    "coordinates",
    "mutation",
    "sharing",
    "bandit",
]
# Functions 1-55 are the pairs of ten functions, of which the last four have many local optima. Schwefel's are shallow
# beside the slope around them, so that its pairs behave like the unimodal ones.
_PAIRS = [{first, second} for first in range(10) for second in range(first, 10)]
GROUPS = {
    "smooth": [number for number, pair in enumerate(_PAIRS, 1) if not pair & {6, 7, 9}],
    "rugged": [number for number, pair in enumerate(_PAIRS, 1) if pair & {6, 7} and 9 not in pair],
    "peaks": [number for number, pair in enumerate(_PAIRS, 1) if 9 in pair],
}
CAMPAIGNS: dict[str, tuple[list[str], dict[str, Any]]] = {
    "main": (["HYBRID"], {"dimensions": "2,3,5,10,20", "instances": "1-10", "budget": "10000n"}),
    "long": (["HYBRID"], {"dimensions": "3,5,10", "instances": "8,9", "budget": "100000n"}),
    "40-D": (["HYBRID"], {"dimensions": "40", "instances": "1-10", "budget": "1000n"}),
    "parts": (
        ["HYBRID", "RANDOM", *(f"HYBRID:{part}=off" for part in PARTS)],
        {"dimensions": "5", "instances": "6-8", "budget": "1000n"},
    ),
    "extended": (
        ["HYBRID", "NSGA-II:population=40", "RANDOM"],
        {"suite": "bbob-biobj-ext", "functions": "56-92", "dimensions": "10", "instances": "6-10", "budget": "1000n"},
    ),
}


def row(*cells: object) -> None:
    print("|", " | ".join(f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in cells), "|")


def show_main(folder: Path) -> None:
    print("HYBRID on instances 1-10 (on 6-10) / the envelope / HMO-CMA-ES; then each group at the last budget")
    results, held_out = (bbob_emo.load_results(folder, instances=instances) for instances in ("1-10", "6-10"))
    for n in results.dimensions:
        ours, apart = (each.fractions(BUDGETS[:4], dimension=n)["HYBRID"] for each in (results, held_out))
        columns = zip(ours, apart, ENVELOPE[n], HMO_CMA_ES[n], strict=False)
        cells = ["{:.3f} ({:.3f}) / {:.3f} / {:.3f}".format(*column) for column in columns]
        groups = [results.fractions([10_000], dimension=n, functions=group)["HYBRID"][0] for group in GROUPS.values()]
        row(n, *cells, *groups)
    show_verdicts(folder)


def show_long(folder: Path) -> None:
    print("At 100,000n: HYBRID on each instance, the envelope and HMO-CMA-ES")
    by_instance = [bbob_emo.load_results(folder, instances=instance) for instance in (8, 9)]
    for n in by_instance[0].dimensions:
        ours = [each.fractions(BUDGETS[-1:], dimension=n)["HYBRID"][0] for each in by_instance]
        row(n, *ours, ENVELOPE[n][-1], HMO_CMA_ES[n][-1])


def show_verdicts(folder: Path) -> None:
    print("HYBRID / best 2016 by expected runtimes, and the budgets at which HYBRID is not ahead")
    study = bbob_emo.load_results(folder, algorithms="HYBRID", exact_targets=True)._study
    hybrid = study.algorithm("HYBRID")
    for panel in study.panels:
        if len(panel.problems) < len(_PAIRS) or postprocess.verdicts.obstacle(hybrid, panel):
            print(f"{panel.size} is incomplete, and left out.")
            continue
        standings = postprocess.verdicts.standings(study, hybrid, panel)
        cells = [f"{s.ours:.3f} / {s.reference:.3f}" for s in standings if s.evals_per_dimension in BUDGETS]
        exceptions = [f"{s.verdict} at {s.evals_per_dimension:.3g}n" for s in standings if s.verdict != "ahead"]
        row(panel.dimensions[0], *cells, ", ".join(exceptions) or "ahead throughout")


def show_parts(folder: Path) -> None:
    print(f"The change from HYBRID at 10n, 100n and 1,000n, with its standard error; then on {', '.join(GROUPS)}")
    results = bbob_emo.load_results(folder)
    fractions = [results.fractions(BUDGETS[:3], functions=function) for function in results.functions]
    for name in results.algorithms:
        change = np.array([each[name] - each["HYBRID"] for each in fractions])
        errors = change.std(axis=0, ddof=1) / np.sqrt(len(change))
        overall = [f"{mean:+.3f} ± {error:.3f}" for mean, error in zip(change.mean(axis=0), errors, strict=True)]
        row(name, *overall, *(change[np.isin(results.functions, group), -1].mean() for group in GROUPS.values()))


def show_extended(folder: Path) -> None:
    """COCO has no reference values for these functions, and logs 1 minus the hypervolume."""
    print("The mean of the functions' median hypervolumes, and the functions on which a solver is 0.02 ahead of HYBRID")
    results = bbob_emo.load_results(folder)
    volumes: dict[str, list[float]] = defaultdict(list)
    for function in results.functions:
        for name, curve in plots.convergence_data(results, functions=function).items():
            volumes[name].append(max(1 - curve.median[-1], 0.0))
    for name, theirs in volumes.items():
        leads = zip(results.functions, np.subtract(theirs, volumes["HYBRID"]), strict=True)
        ahead = [f"f{function} {lead:+.3f}" for function, lead in leads if lead > 0.02]
        row(name, float(np.mean(theirs)), ", ".join(ahead))


TABLES: dict[str, Callable[[Path], None]] = {
    "main": show_main,
    "long": show_long,
    "40-D": show_verdicts,
    "parts": show_parts,
    "extended": show_extended,
}


def draw(folder: Path, path: Path) -> None:
    results = bbob_emo.load_results(folder)
    budgets = np.logspace(0, 4, 81)
    plt.rcParams["font.size"] = 9
    figure, panels = plt.subplots(1, 3, figsize=(8, 2.9), sharey=True, layout="constrained")
    for ax, n in zip(panels, (2, 5, 20), strict=True):
        ax.plot(budgets, results.fractions(budgets, dimension=n)["HYBRID"], color="#0072b2", label="HYBRID")
        ax.plot(BUDGETS[:4], ENVELOPE[n][:4], "o", color="#d55e00", markersize=4, label="the envelope")
        ax.plot(BUDGETS[:4], HMO_CMA_ES[n][:4], "x", color="#444444", markersize=4, label="HMO-CMA-ES")
        ax.set(title=f"{n}-D", xscale="log", ylim=(0, 0.85))
        ax.grid(color="#e4e4e4")
    panels[0].legend(frameon=False, loc="upper left")
    panels[0].set_ylabel("fraction of targets reached")
    figure.supxlabel("evaluations / dimension (f1-f55, instances 1-10)", fontsize=9)
    figure.savefig(path, dpi=130)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("command", choices=("run", "show"))
    parser.add_argument("out", type=Path)
    parser.add_argument("names", nargs="*", default=list(CAMPAIGNS), help=", ".join(CAMPAIGNS))
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--figure", type=Path)
    options = parser.parse_args()
    if unknown := set(options.names) - set(CAMPAIGNS):
        parser.error(f"unknown campaign {', '.join(sorted(unknown))}; choose from {', '.join(CAMPAIGNS)}")

    for name in options.names:
        if options.command == "show":
            print(f"\n{name}")
            TABLES[name](options.out / name)
            continue
        algorithms, settings = CAMPAIGNS[name]
        campaign = bbob_emo.Campaign(algorithms, **settings)
        summary = bbob_emo.run_campaign(campaign, options.out / name, jobs=options.jobs)
        if summary.failed:
            raise SystemExit(f"Runs failed: see {summary.failed[0]}")
    if options.figure:
        draw(options.out / "main", options.figure)


if __name__ == "__main__":
    main()
