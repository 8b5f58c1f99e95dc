"""Shares the evaluations among the parts by what each has lately won for an evaluation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bbob_emo.algorithms.hybrid.many.view import View
from bbob_emo.core.algorithm import Search

#: A record fades as the number of evaluations to this power.
_FORGETTING = 4
_TINY = 1e-100


@dataclass(eq=False)
class Arm:
    """A part and its account."""

    turn: Callable[[], Search]
    view: View
    #: The share of the evaluations that it gets even without success.
    floor: float
    #: The evaluations that it is owed. The arm that is owed most goes next.
    credit: float = 0.0
    #: Its record: what it has won and the evaluations spent, both faded.
    gain: float = 0.0
    cost: float = 0.0


def settle(arms: Sequence[Arm], arm: Arm, *, gain: float, cost: int, evaluations: int) -> None:
    """Record a turn of `arm`, and credit each arm with its share of that turn's cost."""
    kept = (1 - cost / evaluations) ** _FORGETTING
    for other in arms:
        other.gain *= kept
        other.cost *= kept
    arm.gain += gain
    arm.cost += cost

    rates = [other.gain / (other.cost + _TINY) + _TINY for other in arms]
    floors = sum([other.floor for other in arms])
    share_per_rate = max(1 - floors, 0.0) / sum(rates)
    portion = cost / max(floors, 1.0)  # floors that add up to more than 1 are scaled down
    for other, rate in zip(arms, rates, strict=True):
        other.credit += portion * (other.floor + share_per_rate * rate)
    arm.credit -= cost
