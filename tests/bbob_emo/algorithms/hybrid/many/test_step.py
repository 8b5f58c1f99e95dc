import numpy as np

from bbob_emo.algorithms.hybrid.many.step import next_samples


def test_the_next_sample_of_a_parabola_is_its_vertex():
    t = np.tile([0.0, 0.4, 1.0], (3, 1))
    vertices = np.array([0.05, 0.5, 0.9])
    places, goes_on = next_samples(t, (t - vertices[:, None]) ** 2, np.random.default_rng(1), split=False)
    np.testing.assert_allclose(places, vertices)
    assert goes_on.all()


def test_only_a_search_with_several_valleys_goes_on():
    t = np.tile(np.linspace(0, 1, 7), (4, 1))
    y = np.array([(t[0] - 0.5) ** 2, t[0], np.zeros(7), [0, 1, 2, 3, 2, 1, 0.5]])
    places, goes_on = next_samples(t, y, np.random.default_rng(1), split=False)
    assert goes_on.tolist() == [False, False, False, True]
    assert 0 < places[3] < 1 / 6  # beside the best value


def test_it_finds_the_deepest_of_many_valleys():
    rng = np.random.default_rng(1)
    optima = rng.uniform(-4, 4, (30, 1))

    def rastrigin(t):
        return (t - optima) ** 2 + 10 * (1 - np.cos(2 * np.pi * (t - optima)))

    t = np.tile([-5.0, 1.3, 5.0], (30, 1))
    for number in range(1, 81):
        places, _ = next_samples(t, rastrigin(t), rng, split=number % 4 == 0)
        t = np.sort(np.column_stack([t, places]), axis=1)
    assert rastrigin(t).min(axis=1).max() < 1e-3  # the other valleys are 1 or more
