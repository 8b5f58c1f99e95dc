"""The first `minimize` after installing, beside the same call in a new process once the kernels are cached.

python scripts/benchmark_start.py [--repeats 3] [ALGORITHM ...]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time

import numpy as np

ALGORITHMS = ("BC-SPX-NS", "HYBRID", "BCE-MOEAD-TCH", "MOEAD-IR-BAOS")

#: Prints a checksum of the result. The log shows any kernel that was left to numba's own, slower compiler.
RUN = """
import logging, os, sys, zlib, bbob_emo
logging.basicConfig(level=logging.INFO, format="%(message)s")
result = bbob_emo.minimize(lambda x: [x @ x, (x - 1) @ (x - 1)], [-5] * 10, 5, sys.argv[1], 5000)
print(zlib.crc32(result.f.tobytes()), flush=True)
os._exit(0)  # the user has the result, and does not wait for Python to tidy up
"""


def timed_run(name: str, cache: str) -> tuple[list[float], "subprocess.CompletedProcess[str]"]:
    """The wall time and the CPU time of a new process, and the process."""
    wall_start, before = time.perf_counter(), os.times()
    environment = os.environ | {"NUMBA_CACHE_DIR": cache}
    process = subprocess.run([sys.executable, "-c", RUN, name], env=environment, capture_output=True, text=True)
    wall_time, after = time.perf_counter() - wall_start, os.times()
    if process.returncode:
        sys.exit(process.stderr)
    cpu_time = after.children_user + after.children_system - before.children_user - before.children_system
    return [wall_time, cpu_time], process


def cold_and_warm(name: str) -> np.ndarray:
    """A row of times for the first process, and one with the means of the next two."""
    with tempfile.TemporaryDirectory() as cache:
        times, (cold, *warm) = zip(*(timed_run(name, cache) for _ in range(3)), strict=True)
    if len(cold.stderr.splitlines()) != 1:
        print(f"{name}: the first run should print one line, but printed:\n{cold.stderr}", file=sys.stderr)
    if any(process.stderr or process.stdout != cold.stdout for process in warm):
        sys.exit(f"{name}: a warm start printed something, or had another result.")
    return np.array([times[0], np.mean(times[1:], axis=0)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("algorithms", nargs="*", default=ALGORITHMS)
    parser.add_argument("--repeats", type=int, default=3, help="the figures are medians of so many")
    arguments = parser.parse_args()
    for name in arguments.algorithms:
        times = np.array([cold_and_warm(name) for _ in range(arguments.repeats)])
        cold, warm = np.median(times, axis=0)
        ratio = np.median(times[:, 0] / times[:, 1], axis=0)
        for column, clock in enumerate(("wall", "CPU")):
            print(f"{name}, {clock}: cold {cold[column]:.1f} s, warm {warm[column]:.2f} s, {ratio[column]:.1f} times")


if __name__ == "__main__":
    main()
