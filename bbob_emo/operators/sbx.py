"""Simulated binary crossover (Deb and Agrawal, "Simulated Binary Crossover for Continuous Search Space").

In each variable, the children lie beta times as far from the parents' midpoint as the parents do. The spread factor
beta is random. The greater the distribution index eta_c is, the nearer beta stays to 1.
"""

from bbob_emo.core.arrays import Floats, Stream
from bbob_emo.core.box import LOWER, UPPER, WIDTH
from bbob_emo.core.compiling import leaf
from bbob_emo.core.randomness import uniform

_SAME_VALUE = 1e-14  # parents nearer than this share of the width count as equal


@leaf
def sbx(
    mother: Floats, father: Floats, eta_c: float, bounded: bool, box: Floats, stream: Stream, children: Floats
) -> None:
    """Write one child into each of the one or two rows of `children`. Each variable is crossed with probability 1/2.

    `bounded` cuts the distribution off at the bounds, as Deb's code does; otherwise children are clipped to them.
    """
    for j in range(len(mother)):
        low = min(mother[j], father[j])
        high = max(mother[j], father[j])
        coin = uniform(stream)  # decides whether to cross, and also which child goes upwards
        if coin >= 0.5 or high - low <= _SAME_VALUE * box[WIDTH, j]:
            children[-1, j] = father[j]
            children[0, j] = mother[j]  # last, as a single child takes after its mother
            continue

        u = uniform(stream)
        half_gap = 0.5 * (high - low)
        middle = low + half_gap
        room_above = box[UPPER, j] - high
        room_below = low - box[LOWER, j]
        upwards = coin < 0.25  # the first child; the second goes the other way
        direction = 2.0 * upwards - 1.0  # an `if` on a coin toss is slow

        room = room_above if upwards else room_below
        alpha = _alpha(1.0 + room / half_gap, eta_c) if bounded else 2.0
        step = direction * half_gap * _beta_q(u * alpha, eta_c)
        children[0, j] = min(max(middle + step, box[LOWER, j]), box[UPPER, j])
        if len(children) == 1:
            continue

        room = room_below if upwards else room_above
        second_alpha = _alpha(1.0 + room / half_gap, eta_c) if bounded else 2.0
        if second_alpha != alpha:  # far from the bounds, both children share one costly power
            step = direction * half_gap * _beta_q(u * second_alpha, eta_c)
        children[1, j] = min(max(middle - step, box[LOWER, j]), box[UPPER, j])


@leaf
def _alpha(beta: float, eta_c: float) -> float:
    """Twice the probability of a spread factor below `beta`, the one that would reach the bound."""
    if beta > 6.0 and eta_c >= 20.0:  # the power would be lost in rounding
        return 2.0
    return 2.0 - beta ** -(eta_c + 1.0)


@leaf
def _beta_q(u_alpha: float, eta_c: float) -> float:
    """The spread factor at the quantile u * alpha / 2."""
    # The base is u_alpha up to 1, and 1 / (2 - u_alpha) beyond. An `if` would be slower.
    base = min(u_alpha, 1.0) / min(2.0 - u_alpha, 1.0)
    return base ** (1.0 / (eta_c + 1.0))
