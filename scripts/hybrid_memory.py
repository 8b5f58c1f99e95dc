"""The memory that HYBRID takes on two spheres, which give the largest front.

python scripts/hybrid_memory.py [--dimension 20] [--budget 100000n] [--archive]

Without `--archive`, the result keeps no points but the final population, so the figure is the solver's own.
"""

import argparse
import resource
import sys

import bbob_emo


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--dimension", type=int, default=20)
    parser.add_argument("--budget", default="100000n")
    parser.add_argument("--archive", action="store_true")
    options = parser.parse_args()

    solve = bbob_emo.solver("HYBRID")
    problem = bbob_emo.problem("bbob-biobj", 1, dimension=options.dimension)
    solve(problem, "100n")
    before = peak_megabytes()
    solve(problem, options.budget, archive=options.archive)
    print(f"{peak_megabytes():.0f} MB at the peak, of which {before:.0f} MB are Python, the libraries and a short run")


if __name__ == "__main__":
    main()
