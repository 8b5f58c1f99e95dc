"""How promising it is to look for other basins.

A better basin is found rarely, so a record of gains says little about the next one. Near misses say more. If searches
from afar all end on the front, there is one basin. If they end far behind it, they are hopeless. If they end a little
behind it, in basins of their own, a better one is likely to come.

A *lag* is how far a search ends behind the front, as a share of the front's size.
"""

import math
from dataclasses import dataclass

import numpy as np

from bbob_emo.algorithms.hybrid.aim import Aim, aim_at_an_end, choose_aim
from bbob_emo.algorithms.hybrid.workspace import Workspace

#: A lag well below this, or below so many standard deviations of the noise, means the same basin.
_SMALL_LAG = 0.012
_NOISE_DEVIATIONS = 3
#: A lag well above this is hopeless.
_LARGE_LAG = 0.14
#: A lead over the front counts only so much, since the bandit already rewards it.
_WORTH_OF_LEAD = 0.15
_LEAST_FIND = 0.002
_FIRST_PROSPECT = 0.12
#: Added to the prospect of each place, so that none is given up.
_BENEFIT_OF_DOUBT = 0.07
#: A prospect is halved after so many searches without a find, plus the square of the run's age in this unit.
#: So a long run, whose front is already dense, keeps looking.
_PATIENCE = 50
_AGE_UNIT = 1000


@dataclass
class Prospect:
    """A mean of values from 0 to 1, in which later searches count more."""

    mean: float = _FIRST_PROSPECT
    searches: int = 0
    #: The factor by which a long time without a find lowers it.
    trust: float = 1.0

    @property
    def level(self) -> float:
        return self.trust * self.mean

    def record(self, value: float) -> None:
        self.searches += 1
        self.mean += (value - self.mean) * 2 / (self.searches + 5)


def distinctness(space: Workspace, aim: Aim, difference: float) -> float:
    """From 0 to 1: whether two results that differ so much in the aim's value are in different basins."""
    blur = _SMALL_LAG * aim.unit + _NOISE_DEVIATIONS * aim.noise(space)
    return 1 - blur / (abs(difference) + blur)


class Explorer:
    """Chooses the aims of one part's searches, at the place where they look most promising: an end, or the middle."""

    def __init__(self, space: Workspace, *, end_probability: float) -> None:
        self._space = space
        self._preferences = np.array([end_probability / 2, end_probability / 2, 1 - end_probability])
        self._by_place = [Prospect() for _ in self._preferences]
        self._misses = 0
        #: That of the part as a whole.
        self.prospect = Prospect()

    def choose(self, softness: float) -> tuple[int, Aim]:
        """A place and an aim there. The place is an objective's index for its end, or 2."""
        space = self._space
        chances = (self._preferences * [place.level + _BENEFIT_OF_DOUBT for place in self._by_place]).cumsum()
        place = int(chances.searchsorted(chances[-1] * space.rng.random()))
        if place == 2:
            return place, choose_aim(space, end_probability=0, softness=softness)
        space.merge(if_cheap=True)
        return place, aim_at_an_end(space, place)

    def record(self, place: int, aim: Aim, value: float) -> None:
        """Note the aim's value at the end of a search."""
        behind = float(value - aim.level)
        lag = behind / aim.unit
        nearness = math.exp(-lag / _LARGE_LAG) if lag > 0 else _WORTH_OF_LEAD
        promise = nearness * distinctness(self._space, aim, behind)
        self._by_place[place].record(promise)
        self.prospect.record(promise)
        self._misses = 0 if lag < -_LEAST_FIND else self._misses + 1
        patience = _PATIENCE + (self._space.age / _AGE_UNIT) ** 2
        self.prospect.trust = 1 / (1 + self._misses / patience)
