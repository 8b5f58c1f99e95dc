"""Time `bbob-emo report` and stock cocopp on the same logs, and check that their ECDFs and marks agree.

The logs are made here: 3 algorithms x 55 functions x 15 instances in 5-D, in COCO's usual layout, which cocopp reads
faster than a campaign's folder per run. cocopp runs unchanged, but offline, and with best 2016 unpacked in a scratch
folder. It takes a few minutes.

With `--again DATA...` it times a report on all but the last of these archives, from an empty cache, and then on all.
"""

import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np

ALGORITHMS = ("BC-SPX-NS:population=20", "NSGA-II:population=20", "RANDOM")
DIMENSION, BUDGET = 5, 200
BUDGETS = (1, 10, 100, 1_000, 10_000, 100_000)

Marks = dict[tuple[int, int, int, int], tuple[int, int | None]]  # by dimension, function, algorithm and target


def make_logs() -> list[str]:
    import cocoex

    import bbob_emo

    cocoex.log_level("error")
    folders = []
    for algorithm in ALGORITHMS:
        name, solve = algorithm.partition(":")[0], bbob_emo.solver(algorithm)
        observer = cocoex.Observer("bbob-biobj", f"result_folder: {name} algorithm_name: {name} log_nondominated: none")
        for problem in cocoex.Suite("bbob-biobj", "instances: 1-15", f"dimensions: {DIMENSION}"):
            solve(problem.observe_with(observer), BUDGET * DIMENSION, seed=problem.index, archive=False)
        folders.append(observer.result_folder)
    return folders


def stock_cocopp(arguments: list[str]) -> None:
    """Do what `python -m cocopp` does, and keep the values of its whole-suite ECDFs in ecdf.json."""
    jobs = import_module("bbob_emo._internal.postprocess.cocopp_bridge.jobs")
    cocopp = jobs.import_cocopp(os.path.abspath("cache"))
    jobs.unpack_reference_here(cocopp, "bbob-biobj")
    module = cocopp.compall.pprldmany
    draw_figure, draw_curve = module.main, module.plotdata
    figures: dict[str, dict[str, list[float]]] = {}

    def figure(*args: Any, **options: Any) -> None:
        figures[options["info"]] = {}
        draw_figure(*args, **options)

    def curve(runtimes: np.ndarray, *args: Any, **options: Any) -> Any:
        latest = figures[next(reversed(figures))]
        latest[os.path.basename(options["label"])] = [float(np.mean(runtimes <= budget)) for budget in BUDGETS]
        return draw_curve(runtimes, *args, **options)

    module.main, module.plotdata = figure, curve
    cocopp.main(["--no-interactive", *arguments])
    whole = {int(name.partition("D")[0]): curves for name, curves in figures.items() if name.endswith("D_noiselessall")}
    Path("ecdf.json").write_text(json.dumps(whole))


def ecdf_differences(stock: Path, report: Path) -> list[float]:
    with (report / "ecdf.csv").open(encoding="utf-8") as file:
        ours = {(r["dimension"], r["algorithm"], float(r["evals_per_dimension"])): r for r in csv.DictReader(file)}
    return [
        abs(float(ours[dimension, name, budget]["fraction"]) - fraction)
        for dimension, curves in json.loads((stock / "ecdf.json").read_text()).items()
        for name, fractions in curves.items()
        for budget, fraction in zip(BUDGETS, fractions, strict=True)
    ]


def stock_marks(stock: Path) -> Marks:
    """The stars and arrows in cocopp's LaTeX tables."""
    marks: Marks = {}
    for file in stock.glob("ppdata/*/pptables_f*.tex"):
        function, dimension = map(int, re.findall(r"\d+", file.name))
        for algorithm, row in enumerate(re.findall(r"(?m)^\\alg\w+tables.*", file.read_text())):
            cells = iter(row.split("&")[1:-2])
            for target, cell in enumerate(cells):
                text = cell if "multicolumn" in cell else cell + next(cells)
                star, arrow = re.search(r"\\star(\d?)", text), re.search(r"\\uparrow(\d+)", text)
                marks[dimension, function, algorithm, target] = (
                    int(star[1] or 1) if star else 0,
                    int(arrow[1]) if arrow else None,
                )
    return marks


def our_marks(report: Path) -> Marks:
    with (report / "ranksum.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    algorithms, targets = (list(dict.fromkeys(row[column] for row in rows)) for column in ("algorithm", "target"))
    return {
        (
            int(row["dimension"]),
            int(row["function"]),
            algorithms.index(row["algorithm"]),
            targets.index(row["target"]),
        ): (
            int(row["stars"]),
            int(row["cocopp_slower_runs"]) if row["cocopp_slower_runs"] else None,
        )
        for row in rows
    }


def cpu_seconds(*arguments: str) -> float:
    before = os.times()
    environment = os.environ | {"BBOB_EMO_REPORT_CACHE": "off"}
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True, env=environment)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def report_seconds(folders: list[str]) -> list[float]:
    """A report is short, so that one timing of it is noisy. Each writes a new folder, and the last one "report"."""
    command = ["-c", "import sys; from bbob_emo.cli import main; sys.exit(main())", "report", "--jobs=1", *folders]
    return [cpu_seconds(*command, "--out", out) for out in ("first", "second", "report")]


def timed_report(arguments: list[str]) -> None:
    """Make a report, and print the CPU times of this process, of its workers, and of this process while it had help."""
    from bbob_emo import cli

    workers = import_module("bbob_emo._internal.postprocess.workers")
    shared_out = workers.shared_out
    with_help = 0.0

    @contextmanager
    def timed(*args: Any) -> Iterator[Any]:
        nonlocal with_help
        with shared_out(*args) as results:
            start = time.process_time()
            yield results
            if (pool := workers._current_pool.get()) and pool._workers:
                with_help += time.process_time() - start

    with mock.patch.object(workers, "shared_out", timed):  # before the modules that use it are imported
        if status := cli.main(["report", "--quiet", *arguments]):
            sys.exit(status)
    times = os.times()
    print(json.dumps([time.process_time(), times.children_user + times.children_system, with_help]))


def first_and_again(data: list[str]) -> None:
    if len(data) < 2:
        sys.exit("Give two archives or more. The last is the one that is added.")
    print("        archives  wall time  CPU time: own  workers  in parallel  cores busy")
    times = []
    with tempfile.TemporaryDirectory() as scratch:
        environment = os.environ | {"BBOB_EMO_REPORT_CACHE": os.path.join(scratch, "cache")}
        for name, chosen in ("first", data[:-1]), ("again", data):
            command = [sys.executable, __file__, "--timed", *chosen, "--out", os.path.join(scratch, "report")]
            start = time.perf_counter()
            own, workers, with_help = json.loads(subprocess.check_output(command, env=environment))
            wall, cpu = time.perf_counter() - start, own + workers
            parallel = (workers + with_help) / cpu
            seconds = f"{wall:8.1f} s {own:12.1f} s {workers:6.1f} s"
            print(f"{name} {len(chosen):10} {seconds} {parallel:12.0%} {cpu / wall:11.2f}")
            times.append([wall, cpu])
    wall_ratio, cpu_ratio = np.divide(times[1], times[0])
    print(f"again over first: {wall_ratio:.2f} of the wall time, {cpu_ratio:.2f} of the CPU time")


def main() -> None:
    script = str(Path(__file__).resolve())
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        folders = make_logs()
        times = report_seconds(folders)
        theirs = cpu_seconds(script, "--stock", *folders)
        differences = ecdf_differences(Path(), Path("report"))
        expected, found = stock_marks(Path()), our_marks(Path("report"))
    wrong = sum(expected.get(key) != found.get(key) for key in expected.keys() | found.keys())
    stars, arrows = sum(bool(s) for s, _ in expected.values()), sum(a is not None for _, a in expected.values())
    print(f"ECDFs: {len(differences)} values differ by at most {max(differences):.1e}")
    print(f"marks: {wrong} of {len(expected)} cells differ ({stars} stars and {arrows} arrows in cocopp's tables)")
    ours = float(np.median(times))
    print(f"bbob-emo report: {', '.join(f'{seconds:.1f}' for seconds in times)} s, of which the median counts")
    print(f"CPU time: cocopp {theirs:.1f} s, bbob-emo report {ours:.1f} s, ratio {theirs / ours:.1f}")
    sys.exit(bool(wrong) or max(differences) > 1e-6)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--stock"]:
        stock_cocopp(sys.argv[2:])
    elif sys.argv[1:2] == ["--timed"]:
        timed_report(sys.argv[2:])
    elif sys.argv[1:2] == ["--again"]:
        first_and_again(sys.argv[2:])
    else:
        main()
