"""The papers' worked examples and rules, and parts that a user plugs in."""

from dataclasses import dataclass

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bbob_emo
from bbob_emo import parts
from bbob_emo.algorithms.ensemble.credit import allocate
from bbob_emo.algorithms.maoea_cs import corner_solutions
from bbob_emo.algorithms.moead.allocation import updated_utility
from bbob_emo.algorithms.moead.baos import choose_strategy, harmonic_average_distance
from bbob_emo.algorithms.moead.frrmab import Bandit
from bbob_emo.algorithms.moead.subproblems import Decomposition, Subproblems
from bbob_emo.algorithms.simple_emoa import BestAll, BestChildren, BestFamily
from bbob_emo.selection.ranking import CrowdingRanking
from bbob_emo.selection.weights import neighbourhoods, weight_vectors


def solve(algorithm, budget=3000, problem=("zdt", 1), callback=None, objectives=None, **parameters):
    problem = bbob_emo.problem(*problem, objectives=objectives)
    result = bbob_emo.solver(algorithm, **parameters)(problem, budget, callback=callback)
    result.igd = moocore.igd(result.population_f, problem.pareto_front())
    return result


@pytest.mark.parametrize(
    ("selection", "expected"), [(BestAll, [0, 1, 4, 5]), (BestFamily, [0, 2, 3, 4]), (BestChildren, [2, 3, 4, 5])]
)
def test_ba_bf_and_bc(selection, expected):
    # Parents 0 and 1; rows 4 to 6 are the children. Each row dominates all with a greater value.
    f = np.array([0.0, 2.0, 8.0, 9.0, 1.0, 3.0, 4.0])[:, None].repeat(2, axis=1)
    assert sorted(selection()(bbob_emo.Task(0, 1), CrowdingRanking(), f, 4, np.array([0, 1]))) == expected


def test_had_is_equation_15():
    f = np.array([[0.0, 0.0], [3.0, 4.0], [0.0, 2.0], [-1.0, 0.0]])
    had = harmonic_average_distance(f, np.array([[0, 1, 2, 3]]), np.ones(2), 0)
    assert had == pytest.approx(3 / (1 / 5 + 1 / 2 + 1 / 1))


def test_baos_picks_the_pool_by_dominance_and_the_strategy_by_crowding():
    rng, neighbours = np.random.default_rng(0), neighbourhoods(weight_vectors(30, 2), 5)
    f, memory, stream = rng.random((30, 2)), np.full((30, 3), np.nan), bbob_emo.Task(0, 1).stream
    for i in list(range(30)) * 2:
        f[rng.integers(30)] = rng.random(2)
        had = np.array([4 / (1 / np.linalg.norm(f[row[1:]] - f[row[0]], axis=1)).sum() for row in neighbours])
        pool = 0 if moocore.is_nondominated(f)[i] else 2
        average, first, second = (
            choose_strategy(f, neighbours, np.ones(2), mode, memory, stream, i) for mode in (2, 3, 4)
        )
        assert (average, first, second) == (pool + (had[i] < had.mean()), pool, pool + 1)
    seconds = [choose_strategy(f, neighbours, np.ones(2), 0, memory, stream, i) - pool for _ in range(4000)]
    assert np.mean(seconds) == pytest.approx((had > had[i]).mean() + 0.5 / 30, abs=0.03)


def test_frrmab_follows_its_formula():
    rng, history = np.random.default_rng(0), []
    bandit = Bandit(4, 20, 0.5, 0.6, False, bbob_emo.Task(0, 1).stream)
    informed = 0
    for _ in range(400):
        arm = bandit.pull()
        uses = np.bincount([a for a, _ in history[-20:]], minlength=4)
        if uses.all():
            reward = np.bincount(*zip(*history[-20:], strict=True), minlength=4)
            decayed = reward * 0.6 ** (reward[:, None] < reward).sum(axis=1)
            bound = decayed / (decayed.sum() or 1) + 0.5 * np.sqrt(2 * np.log(uses.sum()) / uses)
            assert bound[arm] == pytest.approx(bound.max())
            informed += 1
        history.append((arm, rng.random() * (rng.random() < 0.1 * (arm + 1))))
        bandit.reward(history[-1][1])
    assert informed > 200


def test_dra_utility():
    assert updated_utility(np.full(3, 0.5), np.array([0.002, 0.0005, 0.0])) == pytest.approx([1, 0.4875, 0.475])


@pytest.mark.parametrize(("name", "most"), [("MOEAD-DE", 2), ("MOEAD-DE:replacements=5", 5), ("MOEAD-IRA", 1)])
def test_moead_is_steady_state_with_limited_replacement(name, most):
    task, algorithm = bbob_emo.Task([0] * 2, 1, objectives=2), bbob_emo.algorithm(name)
    x = task.sample(40)
    evolution = algorithm.start(task, x, 1 + x)
    steps = evolution.generation()
    child = next(steps).copy()
    assert steps.send(np.zeros(2)).shape == (2,)
    assert (evolution.x == child).all(axis=1).sum() == (evolution.f == 0).all(axis=1).sum() == most


def test_ranked_mating_prefers_near_neighbours():
    task = bbob_emo.Task(0, 1)
    x = task.sample(40)
    acceptance = Subproblems(Decomposition(mating="ranked"), parts.Variation(), task, x, x.repeat(2, axis=1)).mating[1]
    assert acceptance[[0, 14, 19]] == pytest.approx([1, 0.05 + 0.95 * 0.05 / 1.05, 0.05], abs=1e-3)


def test_normalisation_makes_moead_blind_to_scale():
    problem = bbob_emo.problem("zdt", 1, dimension=5)
    runs = [bbob_emo.minimize(lambda x, s=s: problem(x) * [1, s], [0] * 5, 1, "MOEAD-DRA", 3000) for s in (1, 2**30)]
    assert (runs[0].x == runs[1].x).all()


def test_normalised_pbi_does_not_collapse_with_many_objectives():
    result = solve("MOEAD-PBI", 30_000, ("dtlz", 2), objectives=10, population=220, normalise=True)
    assert result.igd < 0.6  # all in one corner is 1.24; the BCE paper has 0.49


@pytest.mark.parametrize(
    ("de", "sbx", "expected"), [(3, 1, [75, 25]), (1, 2, [33, 67]), (1, 0, [99, 1]), (0, 1, [1, 99]), (0, 0, [50, 50])]
)
def test_equation_8(de, sbx, expected):
    assert allocate([de, sbx], 100) == expected


@given(st.lists(st.floats(0, 1e9), min_size=2, max_size=6), st.integers(6, 500))
def test_every_population_gets_a_child(credits, total):
    counts = allocate(credits, total)
    assert sum(counts) == total and min(counts) >= 1


@pytest.mark.parametrize("ratio", [0, 0.25, 1])
def test_fixed_ratios(ratio):
    seen = []
    solve("EF-PD", 1000, population=40, ratio=ratio, callback=seen.append)
    assert {step.details["ratio"] for step in seen} == {ratio}


def test_all_populations_are_in_the_result():
    assert list(solve("EF-PDI").populations) == ["decomposition", "pareto", "indicator"]
    result = solve("BCE-MOEAD-TCH", 6000, population=20)
    assert (result.populations["pareto"][1] == result.population_f).all() and len(result.population_f) == 20
    assert moocore.is_nondominated(result.population_f).all() and result.populations["non_pareto"][0].shape == (20, 30)


@pytest.mark.parametrize("maintenance", ["niche", "crowding", "distance", "hypervolume"])
def test_bce_mends_moead_on_a_degenerate_front(maintenance):
    settings = {"budget": 6000, "problem": ("dtlz", 5), "population": 45}
    assert solve("BCE-MOEAD-TCH", maintenance=maintenance, **settings).igd < 0.6 * solve("MOEAD-TCH", **settings).igd


def test_corner_solutions():
    # On an inverted triangle the points nearest the axes are mid-edge; the vertices minimise objectives.
    vertices, edges = 1 - np.eye(3), 0.5 + 0.5 * np.eye(3)
    assert corner_solutions(np.vstack([edges, vertices]), 1.5).tolist() == [0, 1, 2]
    front = np.array([[0.6, 0.1, 0.1], [0.1, 0.6, 0.1], [0.1, 0.1, 0.6], [0.0, 0.5, 0.7], [0.3, 0.3, 0.3], [9, 0, 9]])
    assert corner_solutions(front, 1.5).tolist() == [0, 1, 2, 3]


def test_maoea_cs_switches_to_exploration_once_the_nadir_settles():
    seen = []
    solve("MaOEA-CS", 15_000, ("maf", 1), objectives=3, callback=seen.append)
    deltas = [step.details["exploitation"] for step in seen]
    assert deltas[:51] == [0.9] * 51 and deltas[-1] == pytest.approx(0.1) and deltas == sorted(deltas, reverse=True)


class PlainTchebycheff(parts.Scalarising):
    def __call__(self, offsets, weights):
        return (offsets * (1 / np.maximum(weights, 1e-6))).max(axis=-1)


class FirstHalf(parts.Allocation):
    def start(self, subproblems):
        while True:
            yield np.arange(len(subproblems) // 2)


class AlwaysDE(parts.OperatorChoice):
    def start(self, subproblems):
        return parts.Breeder(lambda i: subproblems.vary(i, 0))


class OwnOnly(parts.Replacement):
    def start(self, subproblems):
        def offer(child_f, i, local):
            if subproblems.child_values[i] < subproblems.values[i]:
                subproblems.put(i, child_f)
            return 0.0

        return parts.Replacer(offer)


@pytest.mark.parametrize("host", ["MOEAD-DRA", "MOEAD-IR"])
def test_plugged_in_parts_equal_to_ours_give_our_run(host):
    assert (solve(host, scalarising=PlainTchebycheff(), operators=AlwaysDE()).f == solve(host).f).all()


def test_plugged_in_allocation_and_replacement():
    seen = []
    solve("MOEAD-DE", 600, population=20, allocation=FirstHalf(), replacement=OwnOnly(), callback=seen.append)
    assert (seen[0].x != seen[-1].x).any(axis=1).tolist() == [True] * 10 + [False] * 10


def test_a_plugged_in_ensemble_member():
    @dataclass(frozen=True, kw_only=True)
    class LeastSum(parts.Member):
        def select(self, f, size, rng):
            return f.sum(axis=1).argsort()[:3]

    result = solve("EF-PD", 2000, population=40, members=(parts.ParetoMember(), LeastSum()), final=2)
    assert len(result.population_f) == 3 and result.population_f.sum(axis=1).min() == result.f.sum(axis=1).min()


@pytest.mark.parametrize("name", ["BF-SPX-NS", "BC-SPX-NS"])
def test_a_ranking_that_drops_rows_is_refused(name):
    class OnlyTheFirst(parts.Ranking):
        def __call__(self, f, rng):
            return np.arange(1)

    with pytest.raises(bbob_emo.InputError, match="every row"):
        bbob_emo.solver(name, ranking=OnlyTheFirst(), population=40)(bbob_emo.problem("ZDT1"), 500)
