"""Li, Fialho, Kwong and Zhang, "Adaptive Operator Selection with Bandits for a Multiobjective Evolutionary
Algorithm Based on Decomposition": FRRMAB."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bbob_emo.algorithms.decomposition.operator_choice import DE_STRATEGIES, Breeder, OperatorChoice
from bbob_emo.algorithms.decomposition.subproblems import Subproblems
from bbob_emo.core.arrays import Floats, Indices, Stream
from bbob_emo.core.compiling import bind, leaf
from bbob_emo.core.parameters import Natural, NonNegative, Probability
from bbob_emo.core.randomness import below

# The rows of a tally, which has a column for each arm and sums up the window.
_USES = 0
_SUCCESSES = 1  # the uses that brought a gain
_REWARD = 2  # the sum of the gains
_DECAYED_REWARD = 3
# The entries of a cursor.
_SLOT = 0  # the oldest place in the window, which is overwritten next
_LAST_ARM = 1

_EMPTY_SLOT = -1


@dataclass(frozen=True, kw_only=True)
class BanditChoice(OperatorChoice):
    """A bandit picks the DE strategy, by the gains that each one brought in the last `window` children.

    `exploration` is C, `decay` D, and `window` W, by default half the population.
    """

    label = "FRRMAB"
    exploration: NonNegative = 5.0
    decay: Probability = 1.0
    window: Natural | None = None

    def start(self, subproblems: Subproblems) -> Breeder:
        bandit = SlidingWindowBandit(
            subproblems.task.stream,
            arms=DE_STRATEGIES,
            W=self.window or len(subproblems) // 2,
            C=self.exploration,
            D=self.decay,
        )
        vary = subproblems.vary_by_de
        pull = bandit.pull
        return Breeder(lambda i: vary(i, pull()), bandit.reward)


class SlidingWindowBandit:
    """Chooses among `arms` options by upper confidence bounds on their shares of the last `W` gains.

    `pull()` returns an arm, and `reward(gain)` records what it brought. `C` weighs exploration, and an arm's reward
    decays by `D` for each arm with a greater one. The choice is random while an arm is missing from the window or,
    with `needs_gains`, while one has no gain in it.
    """

    def __init__(self, stream: Stream, *, arms: int, W: int, C: float, D: float, needs_gains: bool = False) -> None:
        cursor = np.zeros(2, dtype=np.int64)
        tally = np.zeros((4, arms))
        window = _Window(arms=np.full(W, _EMPTY_SLOT), gains=np.zeros(W))
        self.pull = bind(_pull, cursor, tally, _PullRule(C, D, needs_gains), stream)
        self.reward = bind(_reward, cursor, tally, window, rest=(0.0,))


class _PullRule(NamedTuple):
    C: float
    D: float
    needs_gains: bool


class _Window(NamedTuple):
    arms: Indices
    gains: Floats  # the paper's fitness improvement rates, FIR


@leaf
def _pull(cursor: Indices, tally: Floats, rule: _PullRule, stream: Stream) -> int:
    arms = tally.shape[1]
    all_uses = 0.0
    all_rewards = 0.0
    informed = True
    for arm in range(arms):
        tally[_DECAYED_REWARD, arm] = tally[_REWARD, arm]
        for other in range(arms):
            if tally[_REWARD, other] > tally[_REWARD, arm]:
                tally[_DECAYED_REWARD, arm] *= rule.D
        all_uses += tally[_USES, arm]
        all_rewards += tally[_DECAYED_REWARD, arm]
        informed &= tally[_SUCCESSES if rule.needs_gains else _USES, arm] > 0.0

    best = below(stream, arms)
    if informed:
        greatest_bound = -np.inf
        for arm in range(arms):
            FRR = tally[_DECAYED_REWARD, arm] / all_rewards if all_rewards > 0.0 else 0.0  # the fitness-rate rank
            bound = FRR + rule.C * math.sqrt(2.0 * math.log(all_uses) / tally[_USES, arm])
            if bound > greatest_bound:
                best = arm
                greatest_bound = bound
    cursor[_LAST_ARM] = best
    return best


@leaf
def _reward(cursor: Indices, tally: Floats, window: _Window, gain: float) -> None:
    """The last arm and its gain enter the window, in place of the oldest."""
    slot = cursor[_SLOT]
    if window.arms[slot] != _EMPTY_SLOT:
        _count(tally, window.arms[slot], window.gains[slot], sign=-1.0)
    _count(tally, cursor[_LAST_ARM], gain, sign=1.0)
    window.arms[slot] = cursor[_LAST_ARM]
    window.gains[slot] = gain
    cursor[_SLOT] = (slot + 1) % len(window.arms)


@leaf
def _count(tally: Floats, arm: int, gain: float, sign: float) -> None:
    """Add one use of an arm to the tally, or with `sign` -1 take it out."""
    tally[_USES, arm] += sign
    tally[_SUCCESSES, arm] += sign * (gain > 0.0)
    if tally[_SUCCESSES, arm]:
        tally[_REWARD, arm] = max(tally[_REWARD, arm] + sign * gain, 0.0)
    else:  # exactly 0, whatever rounding has left behind
        tally[_REWARD, arm] = 0.0
