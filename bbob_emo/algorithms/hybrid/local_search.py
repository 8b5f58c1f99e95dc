"""One descent on an aim: finite-difference gradients, a quasi-Newton step and a line search, in turn."""

from collections.abc import Callable

import numpy as np

from bbob_emo.algorithms.hybrid.aim import Aim
from bbob_emo.algorithms.hybrid.failures import without_failures
from bbob_emo.algorithms.hybrid.quasi_newton import bfgs_update, forward_slopes, line_minimum, newton_step, place_probes
from bbob_emo.algorithms.hybrid.workspace import Workspace
from bbob_emo.core.algorithm import Steps
from bbob_emo.core.arrays import Floats
from bbob_emo.core.objectives.scaling import SMALLEST_WIDTH

#: A descent may take more iterations as the run grows older.
_FIRST_ITERATIONS = 4
_ITERATIONS_PER_AGE = 0.15
#: A step is not tried if it promises no more than this share of the aim's tolerance.
_LEAST_PROMISE = 0.04
#: A descent ends after a step that makes up less than this share of the lag behind the front.
_LEAST_CATCHING_UP = 0.035
#: A descent that has failed at once is made again if the noise calls for probes so many times as long.
_MUCH_LONGER = 10
#: Without a known curvature, the first step is about one part in so many of the start region, in each variable.
_FIRST_STEP_PARTS = 10
_MOST_TRIALS = 8
#: A line search ends when its estimate of the best length is within this factor of the last length.
_NEAR_ENOUGH = 0.82


def descend(
    space: Workspace,
    aim: Aim,
    x: Floats,
    f: Floats,
    known_curvature: Floats | None,
    *,
    iterations: int | None = None,
    give_up: Callable[[Floats, float], bool] | None = None,
) -> Steps[tuple[Floats, Floats, Floats | None]]:
    """BFGS until its progress is too small to matter or to catch up with the front. Returns x, f and the curvature.

    It also ends when `give_up(x, value)` is true.
    """
    n = space.n
    value = aim(f)
    step = np.empty(n)
    scratch = np.empty((2, n))
    last_x, last_slopes = x, np.empty((2, n))
    lengths = space.probe
    for iteration in range(iterations or int(_FIRST_ITERATIONS + _ITERATIONS_PER_AGE * space.age)):
        slopes = yield from _measure_slopes(space, x, f, lengths)
        if iteration == 0:
            curvature = _guessed_curvature(slopes) if known_curvature is None else known_curvature.copy()
        else:
            is_guess = known_curvature is None and iteration == 1
            bfgs_update(curvature, x - last_x, slopes - last_slopes, is_guess, scratch)
        promise = newton_step(aim.terms, x, f, slopes, curvature, space.bounds, step)
        if promise <= _LEAST_PROMISE * aim.tolerance:
            slopes_misled = promise == 0 or not slopes.any(axis=1).all()
            break

        last_x, last_slopes, last_value = x, slopes, value
        x, f, value = yield from _line_search(space, aim, (x, f, value), slopes, step)
        slopes_misled = value == last_value
        if last_value - value <= max(aim.tolerance, _LEAST_CATCHING_UP * (value - aim.level)):
            break
        if give_up and give_up(x, value):
            break

    if iteration == 0 and slopes_misled and space.noise.is_due(space.task.evaluations):
        yield from space.noise.measure(x, space.task.evaluations, space.front.size)
        if space.noise.step > _MUCH_LONGER * lengths.min():
            return (yield from descend(space, aim, x, f, known_curvature, iterations=iterations, give_up=give_up))
    # A cliff or a plateau can wreck the matrices, which must then not be handed on.
    return x, f, curvature if promise > 0 else None


def _measure_slopes(space: Workspace, x: Floats, f: Floats, lengths: Floats) -> Steps[Floats]:
    """The gradient of each objective, by forward differences."""
    probes = np.empty((space.n, space.n))
    place_probes(x, lengths, space.bounds, probes)
    probes_f = yield probes
    if space.task.measured:
        probes_f = without_failures(probes_f, f)
    slopes = np.empty((2, space.n))
    forward_slopes(x, f, probes, probes_f, slopes)
    return slopes


def _guessed_curvature(slopes: Floats) -> Floats:
    """For each objective, a multiple of the identity in proportion to its slopes' root mean square."""
    steepest = np.abs(slopes).max(axis=1, keepdims=True) + SMALLEST_WIDTH
    typical = steepest * np.sqrt(((slopes / steepest) ** 2).mean(axis=1, keepdims=True)) + SMALLEST_WIDTH
    return _FIRST_STEP_PARTS * typical[:, :, None] * np.eye(slopes.shape[1])


def _line_search(
    space: Workspace, aim: Aim, start: tuple[Floats, Floats, float], slopes: Floats, step: Floats
) -> Steps[tuple[Floats, Floats, float]]:
    """The best x, f and value of the aim on the line from `start` along `step`.

    Evaluations along a line are cheap beside a gradient, so this goes on until it is near the minimum.
    """
    x, f, value = best_x, best_f, best_value = start
    length = 1.0
    for _ in range(_MOST_TRIALS):
        trial = space.clip(x + length * step)
        trial_f = (yield trial[None])[0]
        trial_value = aim(trial_f)
        if trial_value < best_value:
            best_x, best_f, best_value = trial, trial_f, trial_value
        elif best_value < value:
            break
        factor = line_minimum(aim.terms, x, f, slopes, trial, trial_f)
        if best_value < value and _NEAR_ENOUGH < factor < 1 / _NEAR_ENOUGH:
            break
        length *= factor
    return best_x, best_f, best_value
