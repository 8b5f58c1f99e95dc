import json
import os
import subprocess
import sys
import tarfile
from pathlib import Path

import cocoex
import numpy as np
import pytest

from bbob_emo.cli import main

SOLVER = """
import os
import numpy as np

def solve(problem, budget, seed):
    if problem.id_triple == (2, 2, 3) and os.path.exists("bug"):
        raise ArithmeticError("a bug")
    for x in np.random.default_rng(seed).uniform(-5, 5, (budget, problem.dimension)):
        problem(x)
"""
RUN = ["run", "s.py:solve", "--functions", "1-2, 55", "--dimensions", "2,3", "--instances", "1-3", "--budget", "50n"]
STOCK_COCOPP = """
import json, socket, sys, warnings

def offline(*arguments, **keywords):
    raise OSError("offline")

socket.socket.connect = socket.getaddrinfo = offline
warnings.simplefilter("ignore")
import cocopp

def runtimes(data):
    rows = data.detEvals([1, 0.5, 0.3, 0.1])
    return sorted([instance, *(repr(float(row[i])) for row in rows)] for i, instance in enumerate(data.instancenumbers))

loaded = map(cocopp.pproc.DataSetList, sys.argv[1:])
print(json.dumps([{f"{data.funcId} {data.dim}": runtimes(data) for data in each} for each in loaded]))
"""


@pytest.fixture
def bbob_emo(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.py").write_text(SOLVER)

    def call(*arguments):
        status = main(arguments)
        printed = capsys.readouterr()
        return status, " ".join((printed.out + printed.err).split())

    return call


def test_from_a_failure_to_an_archive_that_stock_cocopp_reads(bbob_emo, tmp_path):
    (tmp_path / "bug").touch()
    status, printed = bbob_emo(*RUN, "--jobs", "1")
    assert status == 1 and "17 runs done" in printed and "1 run failed" in printed
    status, printed = bbob_emo("status", "exdata")
    assert "s.solve bbob-biobj 17 1 0" in printed and "failed in 1 run: ArithmeticError: a bug" in printed
    status, printed = bbob_emo("pack", "exdata")
    assert status == 2 and "bbob-biobj_f02_i03_d02" in printed and not list(tmp_path.glob("*.tgz"))
    assert bbob_emo("pack", "exdata", "--partial", "--out", "early")[0] == 0

    (tmp_path / "bug").unlink()
    status, printed = bbob_emo(*RUN)
    assert status == 0 and "18 runs done (17 from before)" in printed
    assert "s.solve 18 2,250 18" in bbob_emo(*RUN, "--dry-run")[1]
    status, printed = bbob_emo("pack", "exdata/s.solve")
    assert status == 0 and "lacks functions 3-54; dimensions 5,10,20; instances 4-15" in printed

    # The same runs, made in a plain COCO loop with one observer.
    with tarfile.open("s.solve_bbob-biobj.tgz") as archive:
        packed = {name.partition("/")[2]: archive.extractfile(name).read() for name in archive.getnames()}
    seeds = {run["id"]: run["seed"] for run in json.loads(packed["runs.json"])["runs"]}
    observer = cocoex.Observer("bbob-biobj", "outer_folder: plain algorithm_name: s.solve log_nondominated: none")
    for problem in cocoex.Suite("bbob-biobj", "instances: 1-3", "function_indices: 1,2,55 dimensions: 2,3"):
        problem.observe_with(observer)
        for x in np.random.default_rng(seeds[problem.id]).uniform(-5, 5, (50 * problem.dimension, problem.dimension)):
            problem(x)
        problem.free()
    indexes = list((tmp_path / observer.result_folder).glob("*.info"))
    assert len(indexes) == 2
    for index in indexes:
        assert sorted(packed[index.name].splitlines()) == sorted(index.read_bytes().splitlines())

    paths = [observer.result_folder, "exdata/s.solve", "s.solve_bbob-biobj.tgz"]
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache"), "MPLCONFIGDIR": _matplotlib_cache()}
    stock = subprocess.run(
        [sys.executable, "-c", STOCK_COCOPP, *paths], env=environment, capture_output=True, text=True
    )
    plain, folder, archive = json.loads(stock.stdout.splitlines()[-1])
    assert [[run[0] for run in runs] for runs in folder.values()] == [[1, 2, 3]] * 6
    assert plain == folder == archive


def _matplotlib_cache():
    import matplotlib

    return matplotlib.get_cachedir()


def test_a_report_for_each_suite_of_an_unfinished_campaign(bbob_emo, tmp_path, monkeypatch):
    calls = []
    monkeypatch.setattr("bbob_emo.report", lambda data, out, suite, quiet, jobs: calls.append((data, out, suite, jobs)))
    (tmp_path / "bug").touch()
    groups = '[[problems]]\nsuite = "bbob-biobj"\n[[problems]]\nsuite = "bbob-biobj-ext"\nfunctions = 56'
    (tmp_path / "c.toml").write_text(f'algorithms = "s.py:solve"\nfunctions = "1-2"\ndimensions = 2\n{groups}')
    assert bbob_emo("run", "c.toml", "--instances", "3", "--budget", "5", "--jobs", "1", "--report")[0] == 1
    out = Path("exdata")
    assert calls == [([out], out / "report" / suite, suite, 1) for suite in ("bbob-biobj", "bbob-biobj-ext")]


def test_a_dry_run_counts_and_writes_nothing(bbob_emo, tmp_path):
    (tmp_path / "c.toml").write_text('algorithms = [{name = "BA-SPX-NS", children = ["1n", "3n", "5n", "8n", "10n"]}]')
    status, printed = bbob_emo("run", "c.toml", "--dry-run", "--dimensions", "10")
    assert status == 0 and "4,125 runs, 412,500,000 evaluations" in printed
    assert not (tmp_path / "exdata").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["rnu"], "run"),
        (["run"], "at least one algorithm"),
        (["run", "NSAG-II"], "Did you mean 'NSGA-II'"),
        (["run", "RANDOM", "--budgte", "5"], "--budget"),
        (["run", "RANDOM", "--jobs", "0"], "jobs must be"),
        (["run", "RANDOM", "--jobs", "many"], "--jobs"),
        (["run", "RANDOM", "--seed", "1.5"], "seed must be a whole number"),
        (["run", "RANDOM", "--instances", "1-99999999999"], "outside 1-15"),
        (["run", "RANDOM", "--suite", "maf", "--functions", "MaF99"], "MaF99"),
        (["run", "RANDOM", "--out", "s.py"], "is a file"),
        (["run", "RANDOM", "--out", "s.py/out"], "Cannot write"),
        (["run", "RANDOM", "--dimensions", "2", "10"], "commas"),
        (["run", "absent.toml"], "Cannot read the campaign file"),
        (["run", "c.toml", "RANDOM"], "stands alone"),
        (["status", "absent"], "not a folder"),
        (["pack", "."], "holds no campaign"),
        (["list", "problems"], "suites"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(bbob_emo, tmp_path, arguments, cause):
    status, printed = bbob_emo(*arguments)
    assert status == 2 and cause in printed and printed.startswith("bbob-emo: ")
    assert [file.name for file in tmp_path.iterdir()] == ["s.py"]


def test_list(bbob_emo):
    algorithms, suites = bbob_emo("list", "algorithms")[1], bbob_emo("list", "suites")[1]
    assert "BC-SPX-NS" in algorithms and "zdt 1-4,6 2" in suites and "zdt" not in algorithms
    assert bbob_emo("list") == (0, f"{algorithms} {suites}")


@pytest.mark.parametrize("command", [[], ["run"], ["status"], ["pack"], ["list"]])
def test_help_imports_nothing_heavy(command):
    arguments = [sys.executable, "-X", "importtime", "-m", "bbob_emo", *command, "--help"]
    ended = subprocess.run(arguments, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in ended.stderr.splitlines()}
    assert "Usage: bbob-emo" in ended.stdout and "cyclopts" in imported
    assert not imported & {"numpy", "numba", "matplotlib", "cocoex", "cocopp"}


def test_only_errors_of_bad_input_become_a_message(monkeypatch, capsys):
    from bbob_emo._internal import suites
    from bbob_emo.cli import listing, main

    monkeypatch.setattr(listing, "_print_suites", lambda: suites.suite_info("dltz"))
    assert main(["list", "suites"]) == 2
    assert "Did you mean 'dtlz'" in capsys.readouterr().err
    monkeypatch.setattr(listing, "_print_suites", lambda: int("a bug"))
    with pytest.raises(ValueError, match="a bug"):
        main(["list", "suites"])
