"""Curves, indicators and tests against slow, obvious versions and scipy."""

import re

import numpy as np
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

import bbob_emo
from bbob_emo import plots
from bbob_emo._internal.postprocess.cocopp_bridge import modules
from bbob_emo._internal.postprocess.measures import comparison, fronts, ranksum, runtimes


def logged_runs(file):
    return [np.loadtxt(block.splitlines(), comments="%", ndmin=2) for block in file.read_text().split("%\n")[1:]]


def first_hit(rows, target):
    return min((evaluations for evaluations, value, *_ in rows if value <= target), default=np.inf)


def populations(folder, pattern):
    return [np.load(file)["population_f"] for file in sorted(folder.glob(f"dtlz/*{pattern}*.npz"))]


def distances(points, front, plus=False):
    gaps = points[None, :, :] - front[:, None, :]
    return np.linalg.norm(np.maximum(gaps, 0) if plus else gaps, axis=2).min(axis=1).mean()


def test_exact_ecdf_counts_first_hits(coco_logs):
    targets = [10 ** (-k / 10) for k in range(51)] + [0] + [-(10 ** (-k / 10)) for k in range(40, 51, 2)]
    runs = [rows for file in (coco_logs / "fine").rglob("*d03*.dat") for rows in logged_runs(file)[:10]]
    hits = np.array([first_hit(rows, target) for rows in runs for target in targets])
    ours = plots.ecdf_data(bbob_emo.load_results(coco_logs, exact_targets=True), dimension=3)["fine"]
    assert ours.fraction == pytest.approx([np.mean(hits / 3 <= x) for x in ours.evals_per_dimension])
    assert ours.fraction[-1] == pytest.approx(np.isfinite(hits).mean())


def test_mirrored_ecdf_pools_unlike_sizes_with_their_own_targets(mirrored, mirrored_logs):
    for objectives in (2, 5):
        hits = []
        for index in (mirrored_logs / "0").glob(f"*m{objectives:02}*.info"):
            text = index.read_text()
            (rows,) = logged_runs(index.parent / "dtlz" / index.with_suffix(".dat").name)
            dimension = int(re.search(r"dim = +(\d+)", text)[1])
            hits += [first_hit(rows, float(t)) / dimension for t in re.search(r"targets = '(.*?)'", text)[1].split()]
        ours = mirrored.fractions([0.5, 2, 100], objectives=objectives)
        assert ours["A_1"] == pytest.approx([np.mean(np.array(hits) <= x) for x in (0.5, 2, 100)])
        assert ours["A_1"][-1] > 0
        assert "best 2016" not in ours


def test_unlike_things_are_never_pooled(mirrored, coco_logs):
    with pytest.raises(bbob_emo.InputError, match="Unlike indicators"):
        plots.ecdf_data(mirrored)
    with pytest.raises(bbob_emo.InputError, match="dimension="):
        plots.ecdf_data(bbob_emo.load_results(coco_logs))


def test_scaling_and_convergence(coco_logs):
    results = bbob_emo.load_results(coco_logs)
    erts = []
    for dimension in (2, 3):
        runs = logged_runs(next((coco_logs / "fine").rglob(f"*f01_d{dimension:02}*.dat")))[:10]
        hits = np.array([first_hit(rows, 0.1) for rows in runs])
        erts.append(np.minimum(hits, 100 * dimension).sum() / np.isfinite(hits).sum() / dimension)
    assert np.isfinite(erts).all()
    assert plots.scaling_data(results, functions=1, target=0.1)["fine"].ert_per_dimension == pytest.approx(erts)
    assert np.isinf(plots.scaling_data(results, target=1e-5)["fine"].ert_per_dimension).all()
    curve = plots.convergence_data(results, functions=1, dimension=3)["fine"]
    assert curve.evals_per_dimension[-1] == 100
    assert curve.median[-1] == pytest.approx(np.median([rows[-1, 1] for rows in runs]))


def test_indicator_tables_equal_plain_sums_and_scipy(mirrored_logs, mirrored_report, read_csv):
    front = bbob_emo.problem("dtlz", 2, objectives=3).pareto_front()
    for table, plus in (("igd", False), ("igdplus", True)):
        rows = read_csv(mirrored_report / f"tables/{table}_m03_d12.csv")
        samples = [[distances(f, front, plus) for f in populations(mirrored_logs / str(a), "m03")] for a in range(5)]
        for place, (row, sample) in enumerate(zip(rows, samples, strict=True)):
            assert (float(row["mean"]), float(row["sd"])) == pytest.approx((np.mean(sample), np.std(sample, ddof=1)))
            if place != 1:
                assert float(row["p_value"]) == pytest.approx(scipy.stats.mannwhitneyu(sample, samples[1]).pvalue)
        assert [row["best"] == "1" for row in rows] == [np.mean(s) == min(map(np.mean, samples)) for s in samples]
    assert [row["outcome"] for row in rows][1::3] == ["", "worse"]


def test_larger_hypervolume_is_better_and_friedman_equals_scipy(mirrored_report, read_csv):
    rows = read_csv(mirrored_report / "tables/hv_m02.csv")
    means = np.array([float(row["mean"]) for row in rows]).reshape(2, 5)
    assert rows[-1]["outcome"] == "worse"
    assert means[1, 4] < means[1, 1]
    assert [float(row["friedman_rank"]) for row in rows[:5]] == list(scipy.stats.rankdata(-means, axis=1).mean(axis=0))
    assert float(rows[0]["friedman_p_value"]) == pytest.approx(scipy.stats.friedmanchisquare(*means.T).pvalue)


@pytest.mark.parametrize(("objectives", "tolerance"), [(2, 1e-12), (4, 1e-12), (5, 1e-12), (10, 1e-12), (40, 1e-12)])
def test_hypervolume_of_one_box(objectives, tolerance):
    known = fronts.ReferenceSet(np.empty((0, objectives)), np.ones(objectives), np.full(objectives, 5.0))
    points = np.array([[3.0] * objectives, [0.0] * (objectives - 1) + [6.0]])  # the second lies outside
    assert fronts.indicators(points, known, False) == {"hv": pytest.approx(0.6**objectives, rel=tolerance)}
    assert fronts.indicators(points[1:], known, False) == {"hv": 0}


def test_normalised_igd():
    known = fronts.ReferenceSet(np.array([[0.0, 100], [1, 0]]), np.zeros(2), np.array([1.0, 100]))
    assert fronts.indicators(np.array([[1.0, 100]]), known, True)["igd"] == 1
    assert fronts.indicators(np.array([[1.0, 100]]), known, False)["igd"] == 50.5


def test_the_median_run_and_attainment(mirrored, mirrored_logs):
    runs = populations(mirrored_logs / "4", "f02*m02")
    front = plots.front_data(mirrored, 2, objectives=2)["=cmd"]
    median = np.argsort([distances(f, front.true_front) for f in runs])[2]
    assert front.instance == median + 1
    np.testing.assert_array_equal(front.points, runs[median])
    corners = plots.attainment_data(mirrored, 2, objectives=2)["=cmd"]

    def attaining(point):
        return sum((f <= point).all(axis=1).any() for f in runs)

    assert len(corners) > 3
    for corner in corners:
        assert attaining(corner) >= 3 > max(attaining(corner - [1e-12, 0]), attaining(corner - [0, 1e-12]))


samples = st.lists(st.integers(0, 8), min_size=1, max_size=12).map(np.array)


@given(samples, samples)
def test_verdicts_mirror_each_other(first, second):
    (ours,), (theirs,) = (
        comparison.against_baseline([a], b, comparison.IndicatorSettings())
        for a, b in ((first, second), (second, first))
    )
    assert ours.p_value == pytest.approx(theirs.p_value)
    assert {"better": "worse", "worse": "better"}.get(ours.outcome, ours.outcome) == theirs.outcome


def test_ties_have_no_winner_and_few_runs_no_test():
    settings = comparison.IndicatorSettings()
    assert comparison.against_baseline([np.zeros(9)], np.zeros(9), settings) == [("tie", 1, 1)]
    assert comparison.winners([2.0, 2.0]) == [False, False]
    assert comparison.friedman(np.ones((4, 3))).p_value is None
    assert comparison.against_baseline([np.zeros(3)], np.ones(3), settings)[0].outcome == "untested"
    assert comparison.against_baseline([np.arange(4)], 4 + np.arange(4), settings)[0].outcome == "better"


def test_corrections():
    assert comparison.corrected([0.04, 0.01, 0.03], "holm") == pytest.approx([0.06, 0.03, 0.06])
    assert comparison.corrected([0.04, 0.01, 0.5], "bonferroni") == pytest.approx([0.12, 0.03, 1])


@pytest.mark.parametrize("exact_targets", [False, True])
def test_runtimes_and_the_leaders_p_values_are_those_of_cocopps_own_routines(coco_logs, exact_targets):
    study = bbob_emo.load_results(coco_logs, exact_targets=exact_targets)._study
    stats = modules.module("toolsstats")
    seen = set()
    for problem in study.problems:
        data_sets = [runtimes.data_set(study, algorithm, problem) for algorithm in study.algorithms]
        for data in data_sets:
            targets = [*runtimes.ecdf_targets(study, problem), *data.evals[:, 0], np.inf, -np.inf]
            assert np.array_equal(runtimes.runtimes_to(data, targets), data.detEvals(targets), equal_nan=True)
        targets = runtimes.table_targets(problem)
        erts = [runtimes.expected_runtimes(data, targets) for data in data_sets]
        leaders, p_values = ranksum._rank_sum_tests(data_sets, targets, erts)
        tests, _ = stats.significance_all_best_vs_other(data_sets, targets, leaders)
        assert [p_values[leader, j] for j, leader in enumerate(leaders)] == [p_value for _, p_value in tests]
        seen |= {p_value == 1 for _, p_value in tests}
    assert seen == {False, True}
