"""HYBRID with three objectives and more, as a user calls it. No optimum is at the centre of the box."""

import moocore
import numpy as np
import pytest

import bbob_emo

pytestmark = pytest.mark.filterwarnings("error")

N = 8
OPTIMUM = np.linspace(0.15, 0.8, N - 2)
ROTATION = np.linalg.qr(np.random.default_rng(1).standard_normal((N - 2, N - 2)))[0]
#: Of the eighth of the unit sphere, with the reference point at 1.1.
WHOLE_HYPERVOLUME = 1.1**3 - np.pi / 6


def squares(z):
    return (z**2).sum(axis=1)


def rastrigin(z):
    return (100 * z**2 + 10 * (1 - np.cos(20 * np.pi * z))).sum(axis=1)


def rotated_ellipsoid(z):
    return (z @ ROTATION) ** 2 @ np.logspace(0, 3, N - 2)


def sphere(x, distance=squares):
    first, second = x[:, :2].T * np.pi / 2
    unit = np.column_stack([np.cos(first) * np.cos(second), np.cos(first) * np.sin(second), np.sin(first)])
    return (1 + distance(x[:, 2:] - OPTIMUM))[:, None] * unit


def solve(fun=sphere, algorithm="HYBRID", budget=1000, lower=(0.0,) * N, upper=1.0, **keywords):
    """The result, and the batches that were evaluated."""
    batches = []

    def recording(x):
        batches.append(x.copy())
        return fun(x)

    return bbob_emo.minimize(recording, lower, upper, algorithm, budget, vectorized=True, **keywords), batches


def points_of(algorithm, budget):
    return np.concatenate(solve(algorithm=algorithm, budget=budget)[1])


def share(f):
    return moocore.hypervolume(f, ref=1.1) / WHOLE_HYPERVOLUME


@pytest.mark.parametrize(
    ("distance", "without"), [(rastrigin, "opening=off,restarts=off"), (rotated_ellipsoid, "refinement=off")]
)
def test_scans_solve_many_local_optima_and_descents_a_rotated_valley(distance, without):
    def median_share(algorithm):
        results = [solve(lambda x: sphere(x, distance), algorithm, 1500, seed=seed)[0] for seed in (1, 2, 3)]
        return np.median([share(result.f) for result in results])

    assert median_share("HYBRID") > 0.9 > median_share(f"HYBRID:{without}")


@pytest.mark.parametrize("objectives", [3, 5])
def test_it_is_ahead_of_ibea_at_100n(objectives):
    problem = bbob_emo.problem("dtlz", 7, objectives=objectives)
    ours, theirs = (
        moocore.hypervolume((f - problem.ideal) / (problem.nadir - problem.ideal), ref=1.1)
        for f in (bbob_emo.solver(name)(problem, "100n").population_f for name in ("HYBRID", "IBEA:population=40"))
    )
    assert ours > 1.2 * theirs


def test_neither_budget_nor_population_changes_the_search():
    assert (points_of("HYBRID", 700)[:317] == points_of("HYBRID:population=7", 317)).all()


@pytest.mark.parametrize(
    "part", ["opening", "refinement", "restarts", "evolution", "interpolation", "mutation", "sharing", "bandit"]
)
def test_each_switch_changes_the_search(part):
    assert (points_of("HYBRID", 400) != points_of(f"HYBRID:{part}=off", 400)).any()


@pytest.mark.parametrize("size", [1, 30, 150])
def test_the_final_set_has_its_size_and_beats_a_random_choice(size):
    result, _ = solve(algorithm=f"HYBRID:population={size}", budget=2000)
    f = result.population_f
    assert len(f) == size and moocore.is_nondominated(f).all()
    np.testing.assert_allclose(f, sphere(result.population_x))
    rng = np.random.default_rng(1)
    assert size == 1 or share(f) > max(share(rng.choice(result.f, size, replace=False)) for _ in range(20))


def test_the_final_set_is_never_far_behind():
    published = []
    _, batches = solve(callback=lambda iteration: published.append(iteration.evaluations))
    published = np.array([*published, 1000])
    assert (np.diff(published) <= 0.04 * published[:-1] + max(map(len, batches))).all()


def test_start_points_are_used_however_many():
    x0 = np.random.default_rng(1).random((40, N))
    x0[-1] = 0.3, 0.6, *OPTIMUM
    steps = []
    solve(budget=60, x0=x0, callback=steps.append)
    assert x0[-1].tolist() in steps[0].x.tolist()


def test_every_batch_fills_the_workers():
    result, batches = solve(batch=8)
    assert all(len(batch) % 8 == 0 for batch in batches[1:-1])  # the first tells the number of objectives
    assert share(result.f) > 0.93


def test_fixed_and_integer_variables():
    def fun(x):
        return sphere(x / [1, 1, 1, 1, 1, 1, 100, 10])

    lower, upper = np.zeros(N), np.array([1, 1, 1, 1, 1, 1, 100, 10.0])
    lower[2] = upper[2] = OPTIMUM[0]
    result, batches = solve(fun, lower=lower, upper=upper, integrality=np.arange(N) >= 6)
    assert (np.concatenate(batches)[:, 2] == OPTIMUM[0]).all()
    assert np.median(result.population_x[:, 6:], axis=0).tolist() == [67, 8]
    assert share(result.f) > 0.93


@pytest.mark.parametrize("failing", ["by chance", "near the bounds", "at first"])
def test_failures_cost_little(failing):
    rng = np.random.default_rng(1)
    calls = 0

    def fun(x):
        nonlocal calls
        calls += len(x)
        fails = {
            "by chance": rng.random(len(x)) < 0.1,
            "near the bounds": (abs(x[:, 2:] - 0.5) > 0.45).any(axis=1),
            "at first": np.full(len(x), 1 < calls < 45),
        }
        return np.where(fails[failing][:, None], np.nan, sphere(x))

    result, _ = solve(fun, on_failure="skip")
    assert result.failures and share(result.f) > 0.93


def test_constraints_that_cut_the_front_and_hide_it():
    def limits(x):
        radius = np.linalg.norm(sphere(x), axis=1)
        return np.column_stack([0.5 - x[:, 0], (radius - 1.02) * (1.6 - radius)])  # a shell around it is infeasible

    result, _ = solve(budget=1500, constraints=limits)
    assert (limits(result.population_x) <= 0).all()
    grid = np.array([[a, b, *OPTIMUM] for a in np.linspace(0.5, 1, 60) for b in np.linspace(0, 1, 60)])
    assert share(result.f) > 0.93 * share(sphere(grid))


def test_a_small_feasible_region_far_from_the_unconstrained_front():
    result, _ = solve(constraints=lambda x: np.linalg.norm(x[:, 2:] - 0.9, axis=1, keepdims=True) - 0.05)
    assert result.feasible and len(result.f) > 20


@pytest.mark.parametrize("factor", [1e-140, 1.0, 1e140])
def test_feasible_points_that_are_worse_than_all_others(factor):
    def fun(x):
        return factor * sphere(x) * np.where(x[:, [2]] > 0.99, 1000, 1)

    ours, theirs = (solve(fun, name, constraints=lambda x: 0.995 - x[:, [2]])[0] for name in ("HYBRID", "NSGA-II"))
    least_radius = 1000 * factor * (1 + (0.995 - OPTIMUM[0]) ** 2)
    assert len(ours.population_f) > 50 and share(ours.f / least_radius) > share(theirs.f / least_radius) + 0.2


def test_a_checkpoint_gives_the_undisturbed_result(tmp_path):
    calls = 0

    def interrupted(x):
        nonlocal calls
        calls += 1
        if calls == 20:
            raise KeyboardInterrupt
        return sphere(x)

    with pytest.raises(KeyboardInterrupt):
        solve(interrupted, budget=400, checkpoint=tmp_path / "run")
    resumed, batches = solve(interrupted, budget=400, checkpoint=tmp_path / "run")
    assert sum(map(len, batches)) < 400
    assert (resumed.population_x == solve(budget=400)[0].population_x).all()


@pytest.mark.parametrize("factors", [[1e-140, 1.0, 1e140], [1e-300, 1e-300, 1.0]])
def test_extreme_sizes_of_values_raise_no_warning(factors):
    result, _ = solve(lambda x: sphere(x) * factors, budget=600)
    assert result.evaluations == 600 and np.isfinite(result.population_f).all()


@pytest.mark.parametrize(
    ("variables", "factors"), [(1, [1, 1, 1]), (2, [1] * 15), (200, [1, 1, 1]), (4, [1, 1, 0]), (4, [0, 0, 0])]
)
def test_awkward_sizes_and_constant_objectives(variables, factors):
    centres = np.random.default_rng(1).uniform(0.1, 0.9, (len(factors), variables))

    def fun(x):
        return ((x[:, None] - centres) ** 2).sum(axis=2) * factors

    result, _ = solve(fun, budget=600, lower=np.zeros(variables))
    assert result.evaluations == 600 and moocore.is_nondominated(result.population_f).all()
    np.testing.assert_allclose(result.population_f, fun(result.population_x))


def test_the_units_of_objectives_and_variables_do_not_matter():
    factors, widths = np.array([2.0**-60, 1.0, 2.0**60]), 2.0 ** np.arange(-12, 20, 4)
    plain, scaled = solve(budget=600)[0], solve(lambda x: sphere(x / widths) * factors, budget=600, upper=widths)[0]
    np.testing.assert_allclose(scaled.f / factors, plain.f)
