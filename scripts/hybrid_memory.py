"""HYBRID's peak memory in 40-D at 10,000n, observed and with the result's archive.

python scripts/hybrid_memory.py
"""

import resource
import sys
import tempfile
from contextlib import chdir

import cocoex

import bbob_emo


def main() -> None:
    cocoex.log_level("error")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        # Two spheres give the largest front.
        suite = cocoex.Suite("bbob-biobj", "instances: 1", "dimensions: 40 function_indices: 1")
        observer = cocoex.Observer("bbob-biobj", "log_nondominated: none")
        problem = suite.get_problem(0, observer)
        points = len(bbob_emo.solver("HYBRID")(problem, "10000n").x)
        problem.free()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    print(f"{peak:.0f} MB at the peak, for {points:,} points in the archive")


if __name__ == "__main__":
    main()
