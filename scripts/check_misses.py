"""Check three explanations in docs/reproduction.md, on the runs that `bbob-emo reproduce` has made.

    python scripts/check_misses.py reproduction

The BCE paper's IGD on SCH2 and WFG2 is computed on the customary reference set, and on the one that the paper seems to
have used. For MaOEA-CS on MaF5 with 5 objectives, it counts the runs that have lost an objective. No run is made.
"""

import argparse
from pathlib import Path

import moocore
import numpy as np

import bbob_emo
from bbob_emo.core.arrays import Floats
from bbob_emo.reproduction.evidence import Evidence
from bbob_emo.reproduction.findings import examine
from bbob_emo.reproduction.papers import bce, maoea_cs

MOST_RUNS = 300
#: A population has lost an objective if no member reaches this share of the front's extent in it.
LOST_BELOW = 0.01


def sch2_with_equal_steps() -> Floats:
    """SCH2's front from equal steps of x on its two intervals. The customary set has equal steps along the front."""
    problem = bbob_emo.problem("SCH2")
    steps = np.linspace(0, 1, 1000, endpoint=False)
    return np.array([problem([x]) for x in np.concatenate([1 + steps, 4 + steps])])


def without_last_piece(front: Floats) -> Floats:
    """A front of two objectives, up to its last gap in the first objective."""
    front = front[np.argsort(front[:, 0])]
    steps = np.diff(front[:, 0])
    gaps = np.flatnonzero(steps > 0.02 * np.ptp(front[:, 0]))
    return front[: gaps[-1] + 1]


def compare_reference_sets(evidence: Evidence, problem: str, other: Floats) -> None:
    """Print each algorithm's mean IGD over the published one, on both sets."""
    print(f"{problem:14} runs  published  ours over it: customary set  other set")
    for algorithm in bce.PAIRED:
        populations = evidence.populations(algorithm, problem).values()
        published = bce.TABLE_III.printed.cells[algorithm, problem].value
        if not populations or published is None:
            print(f"{algorithm:14}    0")
            continue
        customary, ours = (
            np.mean([moocore.igd(f, points) for f in populations]) / published
            for points in (evidence.reference(problem).points, other)
        )
        print(f"{algorithm:14} {len(populations):4} {published:10.4f} {customary:28.2f} {ours:10.2f}")


def count_lost_objectives(evidence: Evidence, algorithm: str, problem: str) -> None:
    populations = evidence.populations(algorithm, problem)
    reference = evidence.reference(problem)
    failed = [run for run, f in sorted(populations.items()) if (f.max(axis=0) < LOST_BELOW * reference.nadir).any()]
    print(f"{algorithm} on {problem}: {len(failed)} of {len(populations)} runs have lost an objective: runs {failed}.")
    if values := sorted(moocore.igd(f, reference.points) for f in populations.values()):
        worst = ", ".join(f"{value:.2f}" for value in values[-3:])
        print(f"The median IGD is {np.median(values):.2f}, and the worst are {worst}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="the --out of `bbob-emo reproduce`")
    folder = parser.parse_args().folder

    evidence = examine(bce.PAPER, folder / bce.PAPER.name).evidence
    compare_reference_sets(evidence, "SCH2", sch2_with_equal_steps())
    compare_reference_sets(evidence, "WFG2", without_last_piece(evidence.reference("WFG2").points))

    evidence = examine(maoea_cs.PAPER, folder / maoea_cs.PAPER.name, runs=MOST_RUNS).evidence
    count_lost_objectives(evidence, "MaOEA-CS", "MaF5(5)")


if __name__ == "__main__":
    main()
