"""The measurement of noise and rounding."""

import numpy as np
import pytest

from bbob_emo.algorithms.hybrid.failures import FAILED
from bbob_emo.algorithms.hybrid.noise import Noise

BOUNDS = np.array([[-0.5] * 4, [0.5] * 4])


def smooth(x):
    return np.column_stack([1 + ((x - 0.3) ** 2).sum(axis=1), 1 + np.abs(x).sum(axis=1)])


def measured(function, x, seed=1):
    noise = Noise(np.random.default_rng(seed), BOUNDS, continuous=np.ones(4, dtype=bool))
    steps = noise.measure(np.full(4, x), evaluations=10, front_size=np.ones(2))
    points = next(steps)
    with pytest.raises(StopIteration):
        while True:
            assert (np.abs(points) <= 0.5).all()
            points = steps.send(function(points))
    return noise


@pytest.mark.parametrize("x", [0.0, 0.5, -0.5], ids=["on a kink", "upper bound", "lower bound"])
def test_exact_values_keep_the_steps_short(x):
    assert measured(smooth, x).step < 1e-7


def test_the_level_is_the_standard_deviation():
    rng = np.random.default_rng(2)
    levels = [
        measured(lambda x: smooth(x) + rng.normal(0, [1e-3, 0.1], (len(x), 2)), 0.1, seed).level for seed in range(200)
    ]
    np.testing.assert_allclose(np.mean(levels, axis=0), [1e-3, 0.1], rtol=0.15)


def test_rounding_counts_as_uniform_noise():
    levels = [measured(lambda x: smooth(x).round(4), 0.1, seed).level for seed in range(100)]
    np.testing.assert_allclose(np.mean(levels, axis=0), 1e-4 / np.sqrt(12), rtol=0.3)


def test_a_failure_measures_nothing_and_is_not_tried_again_at_once():
    noise = measured(lambda x: np.full((len(x), 2), FAILED), 0.1)
    assert noise.step == 0 and not noise.is_due(20) and noise.is_due(21)
