"""The part for rugged problems: restarts of CMA-ES with slowly growing populations, each finished by a descent."""

import math

import numpy as np
from scipy.linalg.lapack import dpotrf

from bbob_emo.algorithms.hybrid.aim import Aim, inherited_models, keep_result
from bbob_emo.algorithms.hybrid.anchors import Anchor
from bbob_emo.algorithms.hybrid.cma_es import CMAState, adapt, initial_state, mirrored_steps, place_samples
from bbob_emo.algorithms.hybrid.local_search import descend
from bbob_emo.algorithms.hybrid.prospects import Explorer
from bbob_emo.algorithms.hybrid.soft_maximum import soft_maxima
from bbob_emo.algorithms.hybrid.workspace import Workspace
from bbob_emo.core.algorithm import Search, Steps
from bbob_emo.core.arrays import Floats

# How a run starts.
_SOFTNESS = 4.0
_FIRST_SIGMA_RANGE = (0.08, 0.2)
_ROUNDNESS = 0.02  # the identity's share in an inherited covariance matrix
_PAIRS_PER_ROOT_OF_AGE = 0.4

#: At this sigma a run has chosen its basin, and a descent is the faster way down.
_HANDOVER_SIGMA = 0.035
#: Beyond this age the handover may come later, for functions that are rugged at every scale.
_AGE_OF_PATIENCE = 500

#: C is factorised anew when its learning rates, times n, add up to this since the last time.
_FACTOR_STALENESS = 0.5

# When a run stops. The spread is a moving average of how far the best sample is ahead of the median one.
_SMALLEST_SIGMA = 1e-15
_LARGEST_SIGMA = 1e3
_PATIENCE = 10  # generations without a better point...
_PATIENCE_PER_VARIABLE = 7  # ...and so many evaluations more
_LEAST_GENERATIONS = 4
_SPREAD_KEPT, _SPREAD_RENEWED = 0.7, 0.3
_LEAST_SPREAD_IN_TOLERANCES = 3
_LEAST_SPREAD_IN_LAGS = 0.2  # of the best point behind the front


def evolution(space: Workspace, explorer: Explorer, share_models: bool) -> Search:
    """Run CMA-ES on one aim after another, with the covariance learnt nearby or else with the latest one."""
    latest = identity = np.eye(space.n)
    default_pairs = 2.2 + 1.65 * math.log(space.n)  # a little over half of the tutorial's population (its equation 48)
    while True:
        place, aim = explorer.choose(softness=_SOFTNESS)
        curvature, covariance = inherited_models(space, aim)
        if not share_models:
            covariance = identity
        elif covariance is None:
            covariance = latest
        mean = (aim.sides[0].x + aim.sides[1].x) / 2 if aim.sides else aim.x.copy()
        pairs = int(max(default_pairs, _PAIRS_PER_ROOT_OF_AGE * math.sqrt(space.age) * space.rng.random()))
        state = initial_state(mean, (1 - _ROUNDNESS) * covariance + _ROUNDNESS * identity, pairs)

        handover = _HANDOVER_SIGMA * min(1, _AGE_OF_PATIENCE / space.age) ** space.rng.random()
        if handover < 2 * space.noise.step:  # finite differences would be no finer than the samples
            handover = 0.0
        x, f, learnt, sigma = yield from _run(space, aim, state, handover)
        if sigma < handover:
            x, f, curvature = yield from descend(space, aim, x, f, curvature)
        explorer.record(place, aim, aim(f))
        if learnt is not None:
            latest = learnt
        keep_result(space, aim, Anchor(x, f, curvature, learnt))


def _run(
    space: Workspace, aim: Aim, state: CMAState, handover: float
) -> Steps[tuple[Floats, Floats, Floats | None, float]]:
    """One run of CMA-ES, until sigma is below `handover`, or it converges, stalls or cannot catch up with the front.

    Returns the best point, its values, the covariance unless that has degenerated, and the last sigma.
    """
    n = space.n
    size = len(state.weights)
    mu = size // 2
    factor_lifetime = max(1, int(_FACTOR_STALENESS / (n * (state.c_1 + state.c_mu))))
    patience = _PATIENCE + _PATIENCE_PER_VARIABLE * n / size
    y = np.empty((size, n))
    outside = np.empty(size)
    smallest, largest = _FIRST_SIGMA_RANGE
    sigma = smallest * (largest / smallest) ** space.rng.random()
    best_x, best_f, best_value = aim.x, aim.f, math.inf
    spread = 0.0
    generation = improved_at = 0
    while generation - improved_at <= patience and max(handover, _SMALLEST_SIGMA) <= sigma < _LARGEST_SIGMA:
        if generation % factor_lifetime == 0:
            lower_factor, failed = dpotrf(state.C, lower=True)
            if failed or not math.isfinite(lower_factor[-1, -1]):
                return best_x, best_f, None, sigma
        z = space.rng.standard_normal((mu, n))
        mirrored_steps(z, lower_factor.T, y)
        x = np.empty((size, n))
        any_outside = place_samples(state.mean, sigma, y, space.bounds, x, outside)
        f = yield x
        generation += 1

        values = soft_maxima(aim.terms, f)
        ranked = values.argsort(kind="stable")
        leader, median = ranked[0], ranked[mu]
        if values[leader] < best_value:
            best_x, best_f, best_value = x[leader], f[leader], values[leader]
            improved_at = generation
        lead = values[median] - values[leader]
        spread = _SPREAD_KEPT * spread + _SPREAD_RENEWED * lead if generation > 1 else lead
        lag = best_value - aim.level
        least_spread = max(_LEAST_SPREAD_IN_TOLERANCES * aim.tolerance, _LEAST_SPREAD_IN_LAGS * lag)
        if generation >= _LEAST_GENERATIONS and spread < least_spread:
            break

        if any_outside:  # the penalty keeps the mean near the bounds, beyond which all points look alike
            ranked = (values + spread * outside).argsort(kind="stable")
        sigma = adapt(state, sigma, z, y, ranked)
    return best_x, best_f, state.C * (n / state.C.trace()), sigma
