"""The choice of points by their expected hypervolume."""

import moocore
import numpy as np
import pytest

import bbob_emo
from bbob_emo.algorithms.hybrid.opening.surrogate import expected_improvement

FRONT = np.array([[0.1, 0.7], [0.3, 0.4], [0.8, 0.1]])


@pytest.mark.parametrize("mean", [(0.25, 0.3), (0.6, 0.6), (-0.1, 0.95)])
def test_the_expected_improvement_is_the_mean_of_sampled_ones(mean):
    deviation = np.array([0.1, 0.2])
    before = moocore.hypervolume(FRONT, ref=1)
    samples = np.random.default_rng(1).normal(mean, deviation, (3000, 2))
    gains = np.array([moocore.hypervolume(np.vstack([FRONT, sample]), ref=1) - before for sample in samples])
    (expected,) = expected_improvement(FRONT, np.array([mean]), deviation[None])
    assert abs(expected - gains.mean()) < 4 * gains.std() / np.sqrt(len(gains))


def test_the_models_halve_what_is_missing_after_10n_evaluations():
    def missing(algorithm):
        problem = bbob_emo.problem("bbob-biobj", 1, dimension=10)
        ideal = np.array([394.48, -152.04])  # the least values of its two spheres
        f = bbob_emo.solver(algorithm)(problem, "10n").f
        return 5 / 6 - moocore.hypervolume((f - ideal) / (problem.largest_fvalues_of_interest - ideal), ref=1)

    assert 0 < missing("HYBRID") < missing("HYBRID:surrogate=off") / 2
