"""The script that makes the shipped table of best-known hypervolumes."""

import importlib
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from bbob_emo._internal.postprocess.reading.reference_table import ProblemInstance, coco_table, read_table

QUICK = ["--dimensions", "2", "--budget", "200n"]


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "scripts")
    for variable in "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS":
        monkeypatch.setenv(variable, "1")  # so that the script's own setting ends with the test
    parts = {part: importlib.import_module(f"best_known_{part}") for part in ("records", "search", "checks")}
    main = importlib.import_module("best_known").main
    return SimpleNamespace(main=lambda *words: main(list(map(str, words))), **parts)


def values(script, *folders):
    return sorted((r.problem, r.hypervolume) for folder in folders for r in script.records.read_records(folder))


def test_shards_and_a_resumed_run_give_the_same_table(script, tmp_path, capsys):
    chosen = [*QUICK, "--functions", "1,56", "--instances", "10,11"]
    assert script.main("run", tmp_path / "whole", *chosen) == 0
    whole = values(script, tmp_path / "whole")
    assert [problem for problem, _ in whole] == [(1, 2, 11), (56, 2, 10), (56, 2, 11)]  # COCO has f1 on instance 10
    assert 0 < 5 / 6 - whole[0][1] < 0.01

    for shard in 1, 2:
        script.main("run", tmp_path / str(shard), *chosen, "--shard", f"{shard}/2")
    (journal,) = (tmp_path / "1").iterdir()
    journal.write_bytes(journal.read_bytes()[:-20])  # as after a kill
    capsys.readouterr()
    script.main("run", tmp_path / "1", *chosen, "--shard", "1/2")
    assert "1 of 2 problems are left" in capsys.readouterr().out
    assert values(script, tmp_path / "1", tmp_path / "2") == whole

    file = tmp_path / "table.json"
    for _ in range(2):
        assert script.main("merge", tmp_path / "1", tmp_path / "2", "--table", file) == 0
        table = read_table(file)
        assert [(problem, table.entries[problem].hypervolume) for problem, _ in whole] == whole
        assert table.version == 2
    assert script.main("check", tmp_path, "--table", file) == 1  # values are lacking
    journal.write_text("damaged\n")
    assert script.main("merge", tmp_path / "1", "--table", file) == 2


def test_a_failure_costs_only_its_problem(script, tmp_path, capsys, monkeypatch):
    def search(problem, procedure, is_sample):
        return script.search.Found(0.5 / (problem.function - 1), 1, 1, 0.0)

    monkeypatch.setattr("best_known.search", search)
    assert script.main("run", tmp_path, *QUICK, "--functions", "1,2", "--instances", "11") == 1
    assert values(script, tmp_path) == [((2, 2, 11), 0.5)]
    assert "failed on f1 in 2-D, instance 11" in capsys.readouterr().err


def test_points_may_have_any_layout(script):
    objectives = script.search.CocoObjectives(2, 3, 11)
    x = np.arange(6.0).reshape(2, 3)
    by_columns = np.asfortranarray(x)
    assert np.array_equal(objectives.evaluate(by_columns), objectives.evaluate(x))
    assert np.array_equal(objectives.evaluate_one(by_columns[1]), objectives.evaluate(x)[1])


def test_a_sample_is_independent_and_smooth_pairs_get_one_round(script):
    procedure = script.search.Procedure(100, (1, 2))
    smooth, rugged = (script.search.search((function, 2, 11), procedure) for function in (2, 46))
    assert [(found.rounds, found.evaluations) for found in (smooth, rugged)] == [(1, 350), (2, 700)]
    assert script.search.search((2, 2, 11), procedure, is_sample=True).hypervolume != smooth.hypervolume


def test_gallaghers_peaks_are_scouted(script):
    procedure = script.search.Procedure(100, (1,))
    plain, scouted = (script.search.search((function, 5, 11), procedure) for function in (46, 55))
    assert plain.evaluations == 875
    assert scouted.evaluations > 875 + 250


def test_the_precision_follows_the_rule(script):
    records = script.records

    def record(problem, value, is_sample=False, procedure="P"):
        return records.Record(is_sample, ProblemInstance(*problem), procedure, "1", value, 1, 1, 0.0)

    def sample(dimension, gaps):
        problems = [ProblemInstance(2 + place % 8, dimension, 1 + place // 8) for place in range(len(gaps))]
        known = coco_table().entries
        return [record(p, known[p].hypervolume - gap, True) for p, gap in zip(problems, gaps, strict=True)]

    def precision(table, *problem):
        return table.entries[ProblemInstance(*problem)].precision

    runs = [record((2, d, 11), 0.9) for d in (5, 20, 40)] + [record((3, 5, 11), 0.9, procedure="Q")]
    gaps = [-0.001] + [1e-6] * 16 + [0.0019, 0.11, 0.11]
    table = records.merged(coco_table(), runs + sample(5, gaps) + sample(20, gaps[1:]) + sample(40, [0] * 20))
    assert precision(table, 2, 5, 11) == 0.002
    assert precision(table, 3, 5, 11) is None  # another procedure made it
    assert precision(table, 2, 20, 11) is precision(table, 2, 40, 11) is None  # 19 problems are too few
    assert table.entries[ProblemInstance(2, 5, 1)] == coco_table().entries[ProblemInstance(2, 5, 1)]

    samples = sample(5, [*gaps, 0.11]) + sample(20, gaps) + sample(40, [0] * 20)
    assert precision(records.merged(table, runs + samples), 2, 40, 11) is None  # COCO's weak values measure nothing
    runs += [found._replace(is_sample=False) for found in sample(40, [0] * 20)]
    larger = records.merged(table, runs + samples)
    assert [precision(larger, 2, d, 11) for d in (5, 20, 40)] == [0.126, 0.002, 0.002]
    assert larger.version == table.version + 1


def test_exact_runtimes(script):
    points = np.array([[4.0, 5.0], [1.1, 0.5], [0.5, 0.5], [0.25, 0.75]])  # the indicator is 5.5, 0.6, 0.25, 0.1875
    runtimes = script.checks.exact_runtimes(np.array([1, 4, 9, 20]), points, 0.5, [6, 1, 0.5, 0.25, 0.2, 0.1])
    assert runtimes.tolist() == [1, 4, 9, 9, 20, np.inf]


def test_the_shipped_table_reaches_the_values_of_2020(script):
    entries = read_table("best-known").entries
    assert len(script.records.VALUES_OF_2020) == 7
    for problem, value in script.records.VALUES_OF_2020.items():
        assert coco_table().entries[problem].hypervolume < value <= entries[problem].hypervolume
