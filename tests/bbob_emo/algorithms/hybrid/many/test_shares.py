from collections import Counter

import pytest

from bbob_emo.algorithms.hybrid.many.shares import Arm, settle


@pytest.mark.parametrize(
    ("floors", "gains", "shares"),
    [
        ((0.1, 0.1, 0.2), (3, 1, 0), (0.55, 0.25, 0.2)),
        ((0.1, 0.1, 0.2), (0, 0, 0), (0.3, 0.3, 0.4)),
        ((1.2, 0.2, 0.1), (0, 1, 0), (0.8, 2 / 15, 1 / 15)),
    ],
)
def test_shares_are_the_floors_and_the_rest_by_gain(floors, gains, shares):
    arms = [Arm(None, None, floor) for floor in floors]
    turns = Counter()
    for turn in range(1000):
        number = max(range(3), key=lambda number: arms[number].credit)
        turns[number] += 1
        settle(arms, arms[number], gain=gains[number], cost=10, evaluations=20 + 10 * turn)
    assert [turns[number] / 1000 for number in range(3)] == pytest.approx(shares, abs=0.01)
