import hashlib
import json
import os
import random
import subprocess
import sys
import tempfile

import cocoex
import numpy as np
import pytest

import bbob_emo
from bbob_emo import Campaign, InputError, run_campaign

SMALL = {"functions": "1-2", "dimensions": 2, "instances": "1-2", "budget": 50}


def test_logs_are_those_of_a_plain_coco_loop_with_any_number_of_jobs(tmp_path, logged, monkeypatch):
    campaign = Campaign("NSGA-II", **SMALL | {"budget": "150n"})
    for jobs in 1, 2:
        assert run_campaign(campaign, tmp_path / str(jobs), jobs=jobs).done == 4
    assert logged(tmp_path / "1") == logged(tmp_path / "2")

    monkeypatch.chdir(tmp_path)
    run = list(campaign.results("1"))[-1]
    suite, observer = cocoex.Suite("bbob-biobj", "instances: 2", "dimensions: 2"), cocoex.Observer("bbob-biobj", "")
    with suite.get_problem_by_function_dimension_instance(2, 2, 2, observer) as problem:
        result = bbob_emo.solver("NSGA-II")(problem, 300, run.seed)
    (ours,), (theirs,) = run.folder.rglob("*.dat"), (tmp_path / "exdata").rglob("*.dat")
    assert ours.read_text().splitlines()[2:] == theirs.read_text().splitlines()[2:]
    assert np.array_equal(run.population_x, result.population_x)
    assert (run.evaluations, run.budget) == (300, 300) and run.cpu_time > 0
    assert not list(run.folder.rglob("*.adat"))
    record = json.loads((run.folder / "run.json").read_text())
    assert record["checksums"] == {
        name: hashlib.sha256((run.folder / name).read_bytes()).hexdigest() for name in record["files"]
    }
    in_parallel = json.loads((tmp_path / "2" / "NSGA-II" / run.folder.name / "run.json").read_text())
    assert (record["machine"]["jobs"], in_parallel["machine"]["jobs"]) == (1, 2) and record["machine"]["cpu"]
    versions = record["versions"]
    assert (versions["bbob_emo"], versions["cocoex"]) == (bbob_emo.__version__, cocoex.__version__)


def test_mirrored_runs_share_a_reference_set_and_observing_changes_no_result(tmp_path):
    groups = [{"functions": 1}, {"functions": 2, "observe": False, "archives": True}]
    campaign = Campaign("NSGA-II:population=10", suite="zdt", instances="1-2", budget=100, problems=groups)
    run_campaign(campaign, tmp_path, jobs=1)
    runs = list(campaign.results(tmp_path))
    assert [(run.name, len(list(run.folder.glob("*.info")))) for run in runs] == [("ZDT1", 1), ("ZDT2", 0)] * 2
    assert len(list(tmp_path.glob("*/references/*"))) == 2  # one for each problem, not for each run
    for run in runs:
        problem = bbob_emo.problem(run.name)
        result = bbob_emo.solver("NSGA-II", population=10)(problem, 100, run.seed)
        assert np.array_equal(run.population_f, result.population_f)
        assert np.array_equal(run.pareto_front(), problem.pareto_front())
        assert np.array_equal(np.unique(run.archive_f, axis=0), np.unique(result.f, axis=0))


def test_archives_on_request(tmp_path, sampler):
    groups = [{"suite": "bbob-biobj"}, {"suite": "zdt"}]
    campaign = Campaign(sampler, budget=50, instances=1, functions=1, dimensions=2, archives=True, problems=groups)
    assert run_campaign(campaign, tmp_path, jobs=1).done == 2
    coco, mirrored = campaign.results(tmp_path)
    assert len(list(coco.folder.rglob("*.adat"))) == 1
    assert len(mirrored.archive_f) > 0


def test_awkward_labels_and_paths(tmp_path, sampler, monkeypatch):
    labels = ["MOEA/D 'à la' \"carte\"", "result_folder: ../x", "report", "進化"]
    out, temporary = tmp_path / "rés 'ul\"tats: 100%", tmp_path / "tempo räry"
    temporary.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    campaign = Campaign([{"name": sampler, "label": label} for label in labels], **SMALL)
    assert run_campaign(campaign, out, jobs=1).done == 16
    assert [run.label for run in campaign.results(out)] == labels * 4
    assert len(list(out.glob("*/*/*.info"))) == 16 and not (out / "report").exists()
    assert not list(temporary.iterdir())
    with pytest.raises(InputError, match="would share the folder"):
        run_campaign(Campaign([{"name": sampler, "label": label} for label in ("a/b", "A b")]), out)


def test_solvers_get_one_thread_and_seeded_global_generators(tmp_path, monkeypatch):
    def solve(problem, budget, seed):
        print(os.environ["OPENBLAS_NUM_THREADS"], os.environ["OMP_NUM_THREADS"], os.environ["NUMBA_NUM_THREADS"])
        x = [np.random.rand(), random.random()]  # noqa: NPY002
        return [x], [problem(x)]

    monkeypatch.setenv("OMP_NUM_THREADS", "64")
    campaign = Campaign(solve, **SMALL)
    run_campaign(campaign, tmp_path, jobs=1)
    for run in campaign.results(tmp_path):
        assert run.population_x.tolist() == [[np.random.RandomState(run.seed).rand(), random.Random(run.seed).random()]]
    assert [file.read_text() for file in tmp_path.rglob("output.txt")] == ["1 1 1\n"] * 4


def test_a_generator_of_a_module_gives_each_run_the_same_numbers_after_a_break(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.path", list(sys.path))
    (tmp_path / "helper_with_generator.py").write_text("import random\nshared = random.Random(1)")
    (tmp_path / "stateful.py").write_text("""
import numpy as np
from helper_with_generator import shared

np.random.seed(0)
rng, legacy = np.random.default_rng(1), np.random.RandomState(1)

def solve(problem, budget, seed):
    x = [rng.random(), legacy.rand(), shared.random(), np.random.rand(), 0]
    return [x], [problem(x)]
""")
    solver = f"{tmp_path}/stateful.py:solve"
    algorithms = [solver, {"name": solver, "label": "again", "restarts": True}]
    campaign = Campaign(algorithms, functions=1, dimensions=5, instances="1-2", budget=1)
    run_campaign(campaign, tmp_path / "calm", jobs=1)
    run_campaign(campaign.select(algorithms="again", instances=2), tmp_path / "broken", jobs=1)
    run_campaign(campaign, tmp_path / "broken", jobs=1)
    calm, broken = (
        [run.population_x[0].tolist() for run in campaign.results(tmp_path / o)] for o in ("calm", "broken")
    )
    assert calm == broken
    assert len({*calm[0][:4], *calm[2][:4]}) == 8  # no two generators or instances share their numbers


@pytest.mark.slow
def test_a_script_needs_no_main_guard_and_its_algorithm_is_compiled_once_for_all_workers(tmp_path):
    (tmp_path / "kernels.py").write_text("""
import numba
from numba.extending import overload

def mark(): pass

@overload(mark)
def _mark():
    with open("compilations", "a") as file:
        file.write("x")
    return lambda: None

@numba.njit(cache=True)
def halved(x):
    mark()
    return x / 2
""")
    (tmp_path / "script.py").write_text("""
from dataclasses import dataclass
import bbob_emo
from bbob_emo.core.algorithm import Algorithm

@dataclass(frozen=True, kw_only=True)
class Halves(Algorithm):
    def search(self, task):
        import kernels
        while True:
            yield task.sample(1) * kernels.halved(1.0)

bbob_emo.register("Halves", Halves())
campaign = bbob_emo.Campaign("halves", functions="1-2", dimensions=2, instances=1, budget=5)
print(bbob_emo.run_campaign(campaign, jobs=2).done)
""")
    ended = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert ended.stdout == "2\n", ended.stderr
    assert (tmp_path / "compilations").read_text() == "x"
