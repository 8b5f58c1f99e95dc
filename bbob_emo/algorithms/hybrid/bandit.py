"""Shares the evaluations among the parts by the hypervolume that each has lately won, and by their prospects."""

from collections.abc import Sequence
from dataclasses import dataclass

from bbob_emo.algorithms.hybrid.prospects import Prospect
from bbob_emo.core.algorithm import Search
from bbob_emo.core.arrays import Floats

#: Gains dwindle as a run goes on. Times this power of the evaluations, an old gain compares with a new one.
_DWINDLING = 1.5
#: An arm's share above its floor grows as this power of its gain per evaluation.
_GREED = 1.5
#: Prospects decide on this share of the evaluations at most, and on half of that if one arm has the second value.
_MOST_BY_PROSPECTS = 0.88
_FAIR_PROSPECT = 0.18
_TINY = 1e-9


@dataclass
class Arm:
    """A part, paused between two batches, and its account."""

    search: Search
    #: The share that it gets even without success, of the evaluations that prospects leave.
    floor: float
    #: Its record fades as the number of evaluations to this power: slowly for parts whose successes are rare.
    forgetting: float
    #: A factor on its gains, for a part whose finds pay off later, in other parts.
    weight: float = 1.0
    #: For a part whose successes are too rare to be foreseen from its gains.
    prospect: Prospect | None = None
    #: The evaluations that it is owed. The arm that is owed most goes next.
    credit: float = 0.0
    #: The objective values of its last batch, which it has not been sent yet.
    reply: Floats | None = None
    #: Its record: the hypervolume won and the evaluations spent, both faded.
    gain: float = 0.0
    cost: float = _TINY
    #: The run's number of evaluations when its last turn ended.
    last_turn: int = 1


def record_turn(arms: Sequence[Arm], arm: Arm, *, gain: float, cost: int, evaluations: int, adaptive: bool) -> None:
    """Record a turn of `arm`, and credit each arm with its share of that turn's cost."""
    kept = (arm.last_turn / evaluations) ** arm.forgetting
    arm.gain = kept * arm.gain + arm.weight * gain * evaluations**_DWINDLING
    arm.cost = kept * arm.cost + cost
    arm.last_turn = evaluations

    rates = [other.gain / other.cost if adaptive else 0.0 for other in arms]
    best_rate = max(rates) or 1
    merits = [(rate / best_rate) ** _GREED + _TINY for rate in rates]
    share_per_merit = (1 - sum(other.floor for other in arms)) / sum(merits)
    hopes = [other.prospect.level**2 if adaptive and other.prospect else 0.0 for other in arms]
    share_per_hope = _MOST_BY_PROSPECTS / (sum(hopes) + _FAIR_PROSPECT**2)
    rest = 1 - share_per_hope * sum(hopes)
    for other, merit, hope in zip(arms, merits, hopes, strict=True):
        other.credit += cost * (rest * (other.floor + share_per_merit * merit) + share_per_hope * hope)
    arm.credit -= cost
