"""Small convex quadratic programmes, solved as least-distance problems.

The reduction to non-negative least squares is that of Lawson and Hanson, "Solving Least Squares Problems".
"""

import numpy as np

from bbob_emo.core.arrays import Floats

_LEAST_RESIDUAL = 1e-12
#: The largest of the aim's terms is a variable of the programme, which needs a little curvature of its own.
_LEVEL_CURVATURE = 0.05
#: Where the linearised constraints cannot all be met, a step removes one of these shares of the violation.
_SHARES_REMOVED = (1.0, 0.5, 0.1, 0.01)


def shortest(A: Floats, b: Floats) -> tuple[Floats, Floats] | None:
    """The shortest u with A u <= b and the Lagrange multipliers, or None if there is no such u."""
    from scipy.optimize import nnls  # slow to import, and only constraints need it

    if (b >= 0).all():
        return np.zeros(A.shape[1]), np.zeros(len(b))
    norms = np.sqrt((A * A).sum(axis=1))
    norms[norms == 0] = 1.0
    distances = b / norms
    scale = -distances.min()  # so that the solution has a length near 1, where the method is exact
    system = -np.vstack([A.T / norms, distances / scale])
    if not np.isfinite(system).all():
        return None
    target = np.zeros(len(system))
    target[-1] = 1.0
    try:
        weights, _ = nnls(system, target)
    except (RuntimeError, np.linalg.LinAlgError):  # it did not converge
        return None
    residual = system @ weights - target
    if -residual[-1] < _LEAST_RESIDUAL:
        return None
    factor = -scale / residual[-1]
    return factor * residual[:-1], factor * weights / norms


def bound_rows(x: Floats, bounds: Floats) -> tuple[Floats, Floats]:
    """A and b, such that A d <= b keeps x + d within the bounds."""
    identity = np.eye(len(x))
    return np.vstack([identity, -identity]), np.concatenate([bounds[1] - x, x - bounds[0]])


def sqp_step(
    terms: Floats, term_slopes: Floats, g: Floats, g_slopes: Floats, B: Floats, x: Floats, bounds: Floats
) -> tuple[Floats, Floats] | None:
    """The d that minimises max(terms + term_slopes d) + d B d / 2, subject to g + g_slopes d <= 0 and the bounds.

    Returns d and the multipliers of the terms and then of the constraints, or None if there is no step.
    """
    try:
        whitening = np.linalg.inv(np.linalg.cholesky(B)).T  # d = whitening u makes d B d the squared length of u
    except np.linalg.LinAlgError:
        return None
    box, room = bound_rows(x, bounds)
    # With t for the change of the largest term and c for its curvature, t + c t^2 / 2 is a square in (c t + 1).
    level = np.zeros(len(terms) + len(g) + len(box))
    level[: len(terms)] = -1 / np.sqrt(_LEVEL_CURVATURE)
    A = np.column_stack([np.vstack([term_slopes, g_slopes, box]) @ whitening, level])
    for share in _SHARES_REMOVED:
        b = np.concatenate([terms.max() - terms - 1 / _LEVEL_CURVATURE, -np.where(g > 0, share * g, g), room])
        if solution := shortest(A, b):
            u, multipliers = solution
            return whitening @ u[:-1], multipliers[: len(terms) + len(g)]
    return None
