"""A Gaussian process that predicts one objective from a few hundred points.

Names follow Rasmussen and Williams, "Gaussian Processes for Machine Learning". The covariance is Matérn's with
nu = 5/2, plus that of a separable quadratic trend. The values pass through a power transform, which tames functions
that rise steeply. Points are in units of the start region's width.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri, dtrtrs

from bbob_emo.core.arrays import Floats
from bbob_emo.core.objectives.scaling import SMALLEST_WIDTH

# The settings from which `choose_settings` takes the likeliest.
_LENGTHS = (0.25, 1.0)
_TREND_WEIGHTS = (0.03, 10.0)
_POWERS = (1.0, 0.5, 0.0)  # 0 stands for the logarithm

#: The variance of noise, which also keeps the covariance matrix positive definite.
_NUGGET = 1e-6
#: Before the transform, the least value is moved to this, and the median one to 1 more.
_SHIFT = 0.3
_LEAST_UNIT = 1e-12  # of the values' range
_LARGEST_EXPONENT = 30.0
#: The variances of the trend's constant and of its squares, where its other terms have 1.
_CONSTANT_VARIANCE = 10.0
_SQUARES_VARIANCE = 4.0


class Settings(NamedTuple):
    """The hyperparameters."""

    #: The distance, as a root mean square, over which values are alike.
    length: float
    trend_weight: float
    power: float


class GaussianProcess:
    """A model of one objective. The variables are multiplied by `scales`, so that all matter about equally."""

    def __init__(self, scales: Floats) -> None:
        self._scales = scales
        #: A uniform point of the start region has a squared length of n / 12. Times this, it has 1.
        self._c = 12 / len(scales)
        self.settings = Settings(_LENGTHS[0], _TREND_WEIGHTS[0], _POWERS[0])

    def choose_settings(self, x: Floats, y: Floats) -> None:
        """Take the settings with the greatest marginal likelihood (equation 5.8, at the best signal variance)."""
        x = x * self._scales
        distances = _distances(x, x)
        features = self._features(x)
        trend = features @ features.T
        u = _positive(y)[0]
        z = np.array([_transformed(u, power) for power in _POWERS]).T
        z -= z.mean(axis=0)
        log_jacobians = (np.array(_POWERS) - 1) * np.log(u).sum()

        least_cost = math.inf
        for length, trend_weight in itertools.product(_LENGTHS, _TREND_WEIGHTS):
            L = _cholesky(_matern(distances / length) + trend_weight * trend)
            whitened = dtrtrs(L, z, lower=True)[0]
            fit = np.log((whitened**2).sum(axis=0) + SMALLEST_WIDTH)
            costs = len(x) / 2 * fit + np.log(L.diagonal()).sum() - log_jacobians
            if costs.min() < least_cost:
                least_cost = costs.min()
                self.settings = Settings(length, trend_weight, _POWERS[costs.argmin()])

    def fit(self, x: Floats, y: Floats) -> None:
        """Learn the values `y` of the points `x` (algorithm 2.1)."""
        self._x = x * self._scales
        self._x_features = self._features(self._x)
        u, self._least, self._unit = _positive(y)
        z = _transformed(u, self.settings.power)
        self._mean = z.mean()
        self._L_inverse = dtrtri(_cholesky(self._covariances(self._x)), lower=True)[0]
        whitened = self._L_inverse @ (z - self._mean)
        self._signal_variance = whitened @ whitened / len(x)
        self._alpha = whitened @ self._L_inverse

    def predict(self, x: Floats) -> tuple[Floats, Floats]:
        """The median value at each point, and how far below it one standard deviation reaches."""
        x = x * self._scales
        k = self._covariances(x)
        z = self._mean + k @ self._alpha
        prior_variance = 1 + self.settings.trend_weight * (self._features(x) ** 2).sum(axis=1)
        explained = ((k @ self._L_inverse.T) ** 2).sum(axis=1)
        deviation = np.sqrt(self._signal_variance * np.maximum(prior_variance - explained, 0.0))
        median = _restored(z, self.settings.power)
        below = _restored(z - deviation, self.settings.power)
        return self._least + self._unit * (median - _SHIFT), self._unit * (median - below)

    def gradients(self, x: Floats) -> Floats:
        """The gradient of the predicted value at each point."""
        length, trend_weight, power = self.settings
        x = x * self._scales
        n = x.shape[1]
        q = math.sqrt(5) * _distances(x, self._x) / length
        pulls = -5 / (3 * n * length**2) * (1 + q) * np.exp(-q) * self._alpha
        of_matern = pulls.sum(axis=1, keepdims=True) * x - pulls @ self._x

        coefficients = trend_weight * self._alpha @ self._x_features
        slopes = math.sqrt(self._c) * coefficients[:n]
        bends = math.sqrt(_SQUARES_VARIANCE * self._c) * coefficients[n : 2 * n] + self._c * coefficients[2 * n]
        of_trend = slopes + 2 * bends * x

        u = _restored(self._mean + self._covariances(x) @ self._alpha, power)
        of_transform = self._unit * np.abs(u) ** (1 - power)
        return (of_matern + of_trend) * self._scales * of_transform[:, None]

    def _covariances(self, x: Floats) -> Floats:
        """Between these scaled points and those that were learnt."""
        trend = self._features(x) @ self._x_features.T
        return _matern(_distances(x, self._x) / self.settings.length) + self.settings.trend_weight * trend

    def _features(self, x: Floats) -> Floats:
        """The terms of the trend: each variable, each square, the sum of the squares, and a constant."""
        n = x.shape[1]
        squares = x * x
        features = np.empty((len(x), 2 * n + 2))
        features[:, :n] = math.sqrt(self._c) * x
        features[:, n : 2 * n] = math.sqrt(_SQUARES_VARIANCE * self._c) * squares
        features[:, 2 * n] = self._c * squares.sum(axis=1)
        features[:, -1] = math.sqrt(_CONSTANT_VARIANCE)
        return features


def _distances(a: Floats, b: Floats) -> Floats:
    """The root mean square difference between each row of `a` and each row of `b`."""
    squared = (a * a).sum(axis=1)[:, None] + (b * b).sum(axis=1) - 2 * a @ b.T
    return np.sqrt(np.maximum(squared, 0.0) / a.shape[1])


def _matern(r: Floats) -> Floats:
    """Equation 4.17."""
    q = math.sqrt(5) * r
    return (1 + q + q * q / 3) * np.exp(-q)


def _cholesky(K: Floats) -> Floats:
    """The lower factor of K plus the nugget. Where rounding makes that fail, a greater nugget is taken."""
    nugget = _NUGGET
    while True:
        L, failed = dpotrf(K + nugget * np.eye(len(K)), lower=True)
        if not failed:
            return L
        nugget *= 100


def _positive(y: Floats) -> tuple[Floats, float, float]:
    """The values as the transform takes them, and the least value and the unit that lead there."""
    least = y.min()
    unit = max(np.sort(y)[len(y) // 2] - least, _LEAST_UNIT * (y.max() - least), SMALLEST_WIDTH)
    return (y - least) / unit + _SHIFT, least, unit


def _transformed(u: Floats, power: float) -> Floats:
    """Box and Cox's transform, without its constant."""
    return u**power / power if power else np.log(u)


def _restored(z: Floats, power: float) -> Floats:
    """The inverse of `_transformed`. A prediction may leave its range, which scipy's inverse would not allow."""
    if power == 1:
        return z
    return np.maximum(power * z, 0.0) ** (1 / power) if power else np.exp(np.minimum(z, _LARGEST_EXPONENT))
