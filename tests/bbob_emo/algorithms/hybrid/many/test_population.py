import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from bbob_emo.algorithms.hybrid.many.population import TRADE_OFF, Population


def slow_merits(f, scale):
    leads = np.linalg.norm(np.maximum(f[None] - f[:, None], 0) / scale, axis=2)
    margins = leads - TRADE_OFF * np.where(leads > 0, np.minimum(leads.T, 1), leads.T)
    np.fill_diagonal(margins, np.inf)
    return margins.min(axis=1)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.integers(3, 6), st.integers(1, 12), st.booleans())
def test_each_step_drops_the_least_merit_and_rates_the_rest(seed, objectives, capacity, only_front):
    points = np.random.default_rng(seed).random((40, objectives)) * np.logspace(0, 3, objectives)
    population = Population(objectives, objectives, capacity)
    for point in points[:, None]:
        expected = np.vstack([population.f, point])
        merits = slow_merits(expected, population.scale)
        if only_front and merits[-1] <= 0:
            expected = expected[:-1]
        elif len(expected) > capacity:
            expected = np.delete(expected, merits.argmin(), axis=0)
        population.offer(-point, point, capacity, only_front=only_front)
        assert sorted(population.f.tolist()) == sorted(expected.tolist())
        assert (population.x == -population.f).all()
        np.testing.assert_allclose(population.merit, slow_merits(population.f, population.scale), atol=1e-12)


def test_a_batch_leaves_every_member_rated():
    f = np.random.default_rng(1).dirichlet(np.ones(4), 300)
    population = Population(4, 4, 20)
    population.offer(f, f, 20)
    np.testing.assert_allclose(population.merit, slow_merits(population.f, population.scale), atol=1e-12)


def test_a_twin_replaces_its_elder():
    population = Population(1, 3, 5)
    population.offer(np.array([[0.0], [1.0], [2.0]]), np.eye(3)[[0, 1, 0]], 5)
    assert population.x.tolist() == [[2.0], [1.0]] and (population.merit > 0).all()


def test_a_dominance_resistant_point_does_not_set_the_scale():
    front = 0.001 + np.eye(3)
    for winning_by, scale in ((0.001, 1.0), (0.1, 1000.0)):  # the second is a real trade-off
        population = Population(3, 3, 10)
        population.offer(front, front, 10)
        far = np.array([[0.001 - winning_by, 0.001, 1000.0]])
        population.offer(far, far, 10)
        np.testing.assert_allclose(population.scale[2], scale, rtol=0.01)
