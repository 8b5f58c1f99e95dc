"""The updates of active CMA-ES with mirrored samples.

Names and equation numbers follow Hansen, "The CMA Evolution Strategy: A Tutorial". A generation has mu pairs of
samples: row k is made from the normal vector z[k], and row mu + k from -z[k].
"""

import math
from typing import NamedTuple

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.box import LOWER, UPPER
from bbob_emo.core.compiling import leaf

# With the tutorial's damping (1), the short runs of a restart scheme converge later to no better optima.
_DAMPING = 0.4


class CMAState(NamedTuple):
    """The constants of one run, and its arrays, which change in place."""

    #: The weight of each rank, negative for the worse half.
    weights: Floats
    #: The variance effective selection mass, corrected for the mirroring.
    mu_eff: float
    #: The learning rates of the rank-one update, the rank-mu update and the two evolution paths.
    c_1: float
    c_mu: float
    c_sigma: float
    c_c: float
    #: The damping of the step size.
    d_sigma: float

    mean: Floats
    #: The covariance matrix.
    C: Floats
    #: The evolution paths of the step size and of the covariance matrix.
    p_sigma: Floats
    p_c: Floats


def initial_state(mean: Floats, C: Floats, mu: int) -> CMAState:
    """The tutorial's default settings for `mu` pairs, and paths of zero. `mean` and `C` are not copied."""
    n = len(mean)
    size = 2 * mu  # lambda
    weights = math.log((size + 1) / 2) - np.log(np.arange(1, size + 1))  # equation 49
    positive, negative = weights[:mu], weights[mu:]
    positive /= positive.sum()
    mu_eff = 1 / float(positive @ positive)
    c_1 = 2 / ((n + 1.3) ** 2 + mu_eff)
    c_mu = min(1 - c_1, 2 * (mu_eff - 1.75 + 1 / mu_eff) / ((n + 2) ** 2 + mu_eff))
    alpha = min(1 + c_1 / c_mu, (1 - c_1 - c_mu) / (n * c_mu))  # equations 50 and 52; the bound of 51 is not used
    negative *= alpha / -negative.sum()  # equation 53
    c_sigma = (mu_eff + 2) / (n + mu_eff + 5)  # equation 55
    return CMAState(
        weights=weights,
        # Mirror images cancel in the mean, so under random selection it varies less than that of independent samples.
        mu_eff=1 / (1 / mu_eff - (1 - 1 / mu_eff) / (size - 1)),
        c_1=c_1,
        c_mu=c_mu,
        c_sigma=c_sigma,
        c_c=(4 + mu_eff / n) / (n + 4 + 2 * mu_eff / n),  # equation 56
        d_sigma=_DAMPING * (1 + c_sigma + 2 * max(0, math.sqrt((mu_eff - 1) / (n + 1)) - 1)),
        mean=mean,
        C=C,
        p_sigma=np.zeros(n),
        p_c=np.zeros(n),
    )


@leaf
def mirrored_steps(z: Floats, factor: Floats, y: Floats) -> None:
    """Fill `y` with z @ factor and then with its negative. `factor` is the upper Cholesky factor of C."""
    mu, n = z.shape
    for row in range(mu):
        for j in range(n):
            y[row, j] = 0.0
        for i in range(n):
            weight = z[row, i]
            for j in range(n):
                y[row, j] += weight * factor[i, j]
        for j in range(n):
            y[mu + row, j] = -y[row, j]


@leaf
def place_samples(mean: Floats, sigma: float, y: Floats, bounds: Floats, x: Floats, outside: Floats) -> bool:
    """Fill `x` with mean + sigma y, cut to the bounds, and return whether anything was cut.

    `outside` receives the mean square of what was cut from each row, in units of sigma.
    """
    size, n = y.shape
    any_outside = False
    for row in range(size):
        cut = 0.0
        for j in range(n):
            wanted = mean[j] + sigma * y[row, j]
            x[row, j] = min(max(wanted, bounds[LOWER, j]), bounds[UPPER, j])
            cut += (x[row, j] - wanted) ** 2
        outside[row] = cut / (sigma * sigma * n)
        any_outside |= outside[row] != 0.0
    return any_outside


@leaf
def adapt(state: CMAState, sigma: float, z: Floats, y: Floats, ranked: Indices) -> float:
    """Update the mean, the two evolution paths and C in place, and return the next sigma. `ranked` is best first."""
    weights, mu_eff, c_1, c_mu, c_sigma, c_c, d_sigma, mean, C, p_sigma, p_c = state
    mu, n = z.shape

    squared_norm = 0.0  # of p_sigma
    for i in range(n):
        z_w = 0.0
        for rank in range(mu):
            row = ranked[rank]
            z_w += weights[rank] * (z[row, i] if row < mu else -z[row - mu, i])
        p_sigma[i] = (1 - c_sigma) * p_sigma[i] + math.sqrt(c_sigma * (2 - c_sigma) * mu_eff) * z_w
        squared_norm += p_sigma[i] ** 2

    h_sigma = 1.0 if squared_norm / n < 2 + 4 / (n + 1) else 0.0  # p_c stalls while sigma grows fast
    for i in range(n):
        y_w = 0.0
        for rank in range(mu):
            y_w += weights[rank] * y[ranked[rank], i]  # equation 41
        mean[i] += sigma * y_w
        p_c[i] = (1 - c_c) * p_c[i] + h_sigma * math.sqrt(c_c * (2 - c_c) * mu_eff) * y_w  # equation 45

    # Equation 47: what C keeps and the rank-one update, then the rank-mu update.
    kept = 1 - c_1
    for rank in range(2 * mu):
        kept -= c_mu * weights[rank]
    for i in range(n):
        weight = c_1 * p_c[i]
        for j in range(n):
            C[i, j] = kept * C[i, j] + weight * p_c[j]
    for rank in range(2 * mu):
        row = ranked[rank]
        rate = c_mu * weights[rank]
        if rate < 0:  # equation 46
            squared_z = 0.0
            for i in range(n):
                squared_z += z[row % mu, i] ** 2
            rate *= n / squared_z
        for i in range(n):
            weight = rate * y[row, i]
            for j in range(n):
                C[i, j] += weight * y[row, j]

    chi_n = math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n))  # the expected norm of a standard normal vector
    return sigma * math.exp(min(1.0, c_sigma / d_sigma * (math.sqrt(squared_norm) / chi_n - 1)))
