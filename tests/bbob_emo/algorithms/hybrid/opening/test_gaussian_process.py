"""The opening's model, against the textbook formulas written out slowly."""

import numpy as np
import pytest

from bbob_emo.algorithms.hybrid.opening.gaussian_process import GaussianProcess, Settings

SCALES = np.array([0.5, 1.0, 1.3])


def bumpy(x):
    return np.exp(2 * ((x - 0.1) ** 2).sum(axis=1)) + 0.1 * np.sin(9 * x[:, 0])


def points(count, seed):
    return np.random.default_rng(seed).uniform(-0.5, 0.5, (count, 3))


def fitted(settings):
    model = GaussianProcess(SCALES)
    model.settings = settings
    model.fit(points(25, 1), bumpy(points(25, 1)))
    return model


def test_predictions_are_those_of_the_textbook():
    def covariance(a, b):
        a, b = a * SCALES, b * SCALES
        r = np.sqrt(5 * np.mean((a - b) ** 2)) / 0.25
        trend = 10 + 4 * a @ b + 16 * a**2 @ b**2 + 16 * (a @ a) * (b @ b)
        return (1 + r + r**2 / 3) * np.exp(-r) + 0.03 * trend

    x, new = points(25, 1), points(4, 2)
    y = bumpy(x) - bumpy(x).mean()
    inverse = np.linalg.inv([[covariance(a, b) for b in x] for a in x] + 1e-6 * np.eye(25))
    k = np.array([[covariance(a, b) for b in x] for a in new])
    variances = [covariance(a, a) for a in new] - np.diag(k @ inverse @ k.T)

    median, deviation = fitted(Settings(0.25, 0.03, power=1.0)).predict(new)
    np.testing.assert_allclose(median, bumpy(x).mean() + k @ inverse @ y, rtol=1e-8)
    np.testing.assert_allclose(deviation, np.sqrt(variances * (y @ inverse @ y) / 25), rtol=1e-6)


@pytest.mark.parametrize("power", [1.0, 0.5, 0.0])
def test_gradients_are_those_of_the_prediction(power):
    model, x = fitted(Settings(0.25, 10.0, power)), points(5, 3)
    differences = [model.predict(x + step)[0] - model.predict(x - step)[0] for step in 1e-5 * np.eye(3)]
    np.testing.assert_allclose(model.gradients(x), np.array(differences).T / 2e-5, rtol=1e-4, atol=1e-6)


@pytest.mark.parametrize(("transform", "is_plain"), [(lambda q: q, True), (lambda q: np.exp(12 * q), False)])
def test_only_steep_values_are_transformed(transform, is_plain):
    x, model = points(40, 4), GaussianProcess(np.ones(3))
    model.choose_settings(x, transform(((x - 0.1) ** 2).sum(axis=1)))
    assert (model.settings.power == 1) == is_plain


def test_equal_points_and_equal_values_can_be_learnt():
    x, model = np.zeros((9, 3)), GaussianProcess(SCALES)
    model.choose_settings(x, np.full(9, 7.0))
    model.fit(x, np.full(9, 7.0))
    assert model.predict(points(2, 5))[0].tolist() == [7, 7]
