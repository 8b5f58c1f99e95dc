"""HYBRID, UP-MO-CMA-ES and BFC on problems whose fronts are known."""

import moocore
import numpy as np
import pytest

import bbob_emo
from bbob_emo.algorithms.hybrid.anchors import Anchor, Anchors
from bbob_emo.algorithms.hybrid.bandit import Arm, record_turn
from bbob_emo.algorithms.hybrid.front import SortedFront
from bbob_emo.algorithms.hybrid.prospects import Explorer
from bbob_emo.algorithms.hybrid.workspace import Workspace

pytestmark = pytest.mark.filterwarnings("error")


def spheres(x):
    """With both values in [0, 1] on the front, where sqrt(f1) + sqrt(f2) = 1."""
    return np.column_stack([((x - 0.2) ** 2).mean(axis=1), ((x - 0.9) ** 2).mean(axis=1)]) / 0.49


def gap(f):
    """The hypervolume that is missing to the front of `spheres`."""
    return 5 / 6 - moocore.hypervolume(f, ref=[1, 1])


def solve(function, n, budget, algorithm="HYBRID", lower=0.0, upper=1.0, **options):
    return bbob_emo.minimize(function, np.full(n, lower), upper, algorithm, budget, vectorized=True, **options)


def points_of(algorithm, budget, function=spheres):
    seen = []
    solve(lambda x: seen.append(x) or function(x), 4, budget, algorithm)
    return np.concatenate(seen)


@pytest.mark.parametrize(("n", "budget"), [(1, 2000), (10, 2000), (200, 8000)])
def test_hybrid_is_near_the_limit_of_a_finite_set(n, budget):
    # N points leave a gap of about 0.44 / N at best, so this takes 500 well-placed points of the true front.
    assert gap(solve(spheres, n, budget).f) < 0.44 / 500


@pytest.mark.parametrize("algorithm", ["HYBRID", "UP-MO-CMA-ES"])
@pytest.mark.parametrize(("shift", "width"), [(1e9, 1.0), (-3e-120, 1e-120), (0.0, 1e140)])
@pytest.mark.parametrize("scales", [(1e-80, 1e140), (1.0, 1.0)])
def test_units_do_not_matter(algorithm, shift, width, scales):
    result = solve(lambda x: spheres((x - shift) / width) * scales, 3, 2000, algorithm, shift, shift + width)
    assert gap(result.f / scales) < 3e-3


def test_rotated_ill_conditioned_ellipsoids():
    rotation = np.linalg.qr(np.random.default_rng(1).normal(size=(8, 8)))[0] * np.logspace(0, 3, 8)
    length = ((np.full(8, 0.7) @ rotation) ** 2).sum()

    def ellipsoids(x):
        return np.column_stack([(((x - centre) @ rotation) ** 2).sum(axis=1) / length for centre in (0.2, 0.9)])

    assert gap(solve(ellipsoids, 8, 4000).f) < 1e-3


@pytest.mark.parametrize("function", [1, 2, 3, 6])
def test_optima_on_the_bounds_and_concave_or_broken_fronts(function):
    problem = bbob_emo.problem("zdt", function)
    result = bbob_emo.solver("HYBRID")(problem, 15_000)
    assert len(result.population_f) == 100
    assert moocore.igd(result.population_f, problem.pareto_front()) < 0.01  # 100 ideal points give about 0.004


@pytest.mark.parametrize(
    "spoiled",
    [
        lambda x: spheres(x).astype(np.float32),
        lambda x: spheres(x) + 1e-4 * np.sin(1e12 * x[:, :2]),
        lambda x: spheres(x) + 1e140 * (x[:, :1] > x[:, 1:2] + 0.01),
    ],
    ids=["single precision", "noise", "penalty"],
)
def test_useless_gradients_do_not_stop_it(spoiled):
    assert gap(spheres(solve(spoiled, 5, 5000).x)) < 0.01


def test_six_digits_cost_little_with_many_variables():
    def rounded(x):
        return np.array([[float(f"{value:.6g}") for value in row] for row in twisted(x)])

    def twisted(x):  # not separable, so that the opening's quadratics do not solve it
        return spheres(0.55 + np.cumsum(x - 0.55, axis=1) / np.sqrt(np.arange(1, 31)))

    exact, inexact = (gap(twisted(solve(f, 30, 4000, lower=-2, upper=3).x)) for f in (twisted, rounded))
    without_gradients = gap(solve(twisted, 30, 4000, "HYBRID:opening=off,refinement=off,restarts=off", -2, 3).f)
    assert inexact < 2 * exact < without_gradients


def test_separable_local_optima_are_left_one_variable_at_a_time():
    def rugged(x):
        z = 10 * (x[:, 1:] - np.linspace(0.15, 0.8, 9))
        ripples = (z**2 + 10 - 10 * np.cos(2 * np.pi * z)).sum(axis=1, keepdims=True)
        return spheres(x[:, :1]) + ripples

    assert gap(solve(rugged, 10, 10_000).f) < 0.01 < gap(solve(rugged, 10, 10_000, "HYBRID:coordinates=off").f)


def test_values_of_any_size_and_order_raise_no_warning():
    rng = np.random.default_rng(1)

    def wild(x):
        return 10 ** rng.uniform(-300, 149, (len(x), 2)) * rng.choice([-1, 1, 1, 1], (len(x), 2))

    for algorithm in ("HYBRID", "UP-MO-CMA-ES"):
        result = solve(wild, 3, 3000, algorithm)
        assert result.evaluations == 3000 and moocore.is_nondominated(result.population_f).all()


def test_it_leaves_the_start_region_and_copes_with_a_start_point():
    for start in [(3, 4), (3, 3)]:
        assert gap(solve(spheres, 3, 2000, lower=-10, upper=10, start=start).f) < 2e-3


def test_one_objective_is_minimised():
    result = solve(
        lambda x: (100 * (x[:, 1:] - x[:, :-1] ** 2) ** 2 + (1 - x[:, :-1]) ** 2).sum(axis=1), 3, 5000, upper=3
    )
    assert result.population_f.shape == (1, 1) and result.population_f[0, 0] < 1e-6


@pytest.mark.parametrize("algorithm", ["HYBRID", "UP-MO-CMA-ES"])
def test_neither_budget_nor_population_changes_the_search(algorithm):
    assert (points_of(algorithm, 900)[:317] == points_of(f"{algorithm}:population=7", 317)).all()


def test_the_population_is_never_far_behind():
    published = []
    solve(spheres, 50, 3000, callback=lambda iteration: published.append(iteration.evaluations))
    published = np.array([*published, 3000])
    assert published[0] == 1 and (np.diff(published) <= 1 + 0.17 * published[:-1]).all()  # 4%, then a piece of 1/8


@pytest.mark.parametrize(
    "part",
    [
        "opening",
        "surrogate",
        "refinement",
        "restarts",
        "evolution",
        "interpolation",
        "mutation",
        "coordinates",
        "sharing",
        "bandit",
    ],
)
def test_each_switch_changes_the_search(part):
    assert (points_of("HYBRID", 1500) != points_of(f"HYBRID:{part}=off", 1500)).any()


def test_some_part_must_remain():
    with pytest.raises(bbob_emo.InputError, match="at least one"):
        points_of("HYBRID:refinement=off,restarts=off,evolution=off,interpolation=off,mutation=off", 10)


def test_the_front_keeps_points_with_their_values_when_it_compacts_and_thins():
    rng, front = np.random.default_rng(1), SortedFront(2)
    front.capacity = 400
    for _ in range(60):
        x = rng.random((100, 1)) + [0, 1e-3] * rng.random((100, 2))
        front.add(x, spheres(x))
        assert len(front) <= 500 and (spheres(front.x(np.arange(len(front)))) == front.f).all()
    assert gap(front.f) < 0.005


def test_anchors_stay_a_bounded_staircase():
    rng, anchors, offered = np.random.default_rng(1), Anchors(1), []
    for first in rng.integers(30, size=200):
        offered.append([first, 30.0 - first + rng.integers(4)])
        anchors.add(Anchor(np.array([first * 2.0]), np.array(offered[-1]), None, None), np.ones(2))
        assert anchors.f.tolist() == sorted(moocore.filter_dominated(np.array(offered)).tolist())
    anchors.capacity, ends = len(anchors), anchors.f[[0, -1]]
    anchors.add(Anchor(np.array([21.0]), np.array([10.5, 19.5]), None, None), np.ones(2))
    assert len(anchors) == anchors.capacity and (anchors.f[[0, -1]] == ends).all()
    front = SortedFront(1)
    front.add(np.array([[30.0]]), np.array([[15.0, 0.0]]))
    kept = anchors.f[anchors.f[:, 0] < 15].tolist()
    anchors.follow(front)
    assert anchors.f.tolist() == [*kept, [15, 0]] and (anchors.x[:, 0] == 2 * anchors.f[:, 0]).all()
    assert [anchor.f.tolist() for anchor in anchors.members] == anchors.f.tolist()


@pytest.mark.parametrize(("adaptive", "expected"), [(True, [0.9, 0.1]), (False, [0.475, 0.525])])
def test_the_bandit_gives_the_winner_all_but_the_floors(adaptive, expected):
    arms, spent = [Arm(iter(()), floor, forgetting=2) for floor in (0.05, 0.1)], np.zeros(2)
    for turn in range(1, 1001):
        chosen = int(arms[1].credit > arms[0].credit)
        record_turn(arms, arms[chosen], gain=1.0 - chosen, cost=10, evaluations=10 * turn, adaptive=adaptive)
        spent[chosen] += 1
    np.testing.assert_allclose(spent / 1000, expected, atol=0.005)


@pytest.mark.parametrize(("lag", "is_promising"), [(0.0, False), (0.05, True), (1.0, False)])
def test_only_near_misses_earn_a_part_more_evaluations(lag, is_promising):
    task = bbob_emo.Task([0, 0], 1, objectives=2)
    space = Workspace(task, population=10)
    space.record(np.array([[-0.3, -0.3], [0.4, 0.4]]), np.array([[0.0, 1.0], [1.0, 0.0]]))
    explorer = Explorer(space, end_probability=1)
    for _ in range(20):
        place, aim = explorer.choose(softness=1)
        explorer.record(place, aim, aim.level + lag * aim.unit)

    arms = [Arm(iter(()), 0.1, forgetting=2), Arm(iter(()), 0.1, forgetting=2, prospect=explorer.prospect)]
    record_turn(arms, arms[0], gain=1.0, cost=100, evaluations=100, adaptive=True)
    assert arms[0].credit + arms[1].credit == pytest.approx(0)
    assert arms[1].credit > 60 if is_promising else arms[1].credit < 11


def test_up_mo_cma_es_keeps_every_non_dominated_point_up_to_its_capacity():
    last = []
    result = solve(spheres, 3, 3000, "UP-MO-CMA-ES", callback=last.append)
    seen = []
    solve(lambda x: seen.append(x) or spheres(x), 3, last[-1].evaluations, "UP-MO-CMA-ES")
    assert last[-1].details["front"] == len(moocore.filter_dominated(spheres(np.concatenate(seen)))) > 500
    assert len(result.population_f) == 100

    result = solve(spheres, 3, 3000, "UP-MO-CMA-ES:capacity=40")
    assert len(result.population_f) == 40 and gap(result.population_f) < 2 * 0.44 / 40


def test_up_mo_cma_es_refuses_three_objectives():
    with pytest.raises(bbob_emo.InputError, match="exactly 2 objectives; the problem has 3"):
        solve(lambda x: x, 3, 100, "UP-MO-CMA-ES")


def test_bfc_is_bf_until_that_stalls_and_then_bc_between_probes():
    def flat_after_a_while(x):
        calls.append(len(x))
        return spheres(x) + 10 * (len(calls) > 30)

    assert (points_of("BFC-SPX-NS:threshold=0", 2000) == points_of("BF-SPX-NS", 2000)).all()
    calls, details = [], []
    solve(flat_after_a_while, 4, 3000, "BFC-SPX-NS", callback=lambda iteration: details.append(iteration.details))
    assert all(each["elitist"] for each in details[:31])
    switched = [each for each in details if not each["elitist"]]
    assert switched and all(each["replaced"] == 5 for each in switched)
    assert all(each["elitist"] for each in details[::10])
