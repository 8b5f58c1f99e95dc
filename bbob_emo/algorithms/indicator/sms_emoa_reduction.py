"""The steady-state selection of SMS-EMOA: of a population and one child, drop the last front's least contributor."""

from collections.abc import Callable

import numpy as np

from bbob_emo.algorithms.indicator.sms_emoa_sampling import SampledContributions
from bbob_emo.algorithms.indicator.sms_emoa_sweep import exact_contributions
from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import bind, leaf
from bbob_emo.core.objectives.dominance import dominates, levels, levels_of_two, lexicographic_order, precedes
from bbob_emo.selection.hypervolume import MOST_EXACT_OBJECTIVES, contributions_of_two


def reduction(x: Floats, f: Floats, samples: int, rng: np.random.Generator) -> Callable[[Floats], None]:
    """Return `reduce(child_f)`, which keeps the population in all rows but the last, where the child waits in `x`."""
    if f.shape[1] != 2:
        return _ReductionOfMany(x, f, samples, rng)
    order = np.append(lexicographic_order(f[:-1]), len(f) - 1)
    scratch = np.empty((2, len(f)), dtype=np.int64)
    contribution = np.empty(len(f))
    return bind(_reduce_two, x, f, order, scratch, contribution, rest=(f[0],))


@leaf
def _reduce_two(x: Floats, f: Floats, order: Indices, scratch: Indices, contribution: Floats, child_f: Floats) -> None:
    """The reduction for two objectives. `order` stays lexicographic from call to call, so a step is linear."""
    level, last_of_level = scratch[0], scratch[1]
    child = len(f) - 1
    f[child, 0], f[child, 1] = child_f[0], child_f[1]
    position = child
    while position > 0 and precedes(f, child, order[position - 1]):
        order[position] = order[position - 1]
        position -= 1
    order[position] = child

    last_level = levels_of_two(f, order, contribution, level) - 1
    contributions_of_two(f, order, level, last_of_level, contribution)
    worst, least = child, np.inf
    for row in range(len(f)):
        if level[row] == last_level and contribution[row] <= least:
            worst, least = row, contribution[row]

    # The worst leaves the order, and the child moves into its row.
    kept = 0
    for position in range(len(f)):
        row = order[position]
        order[kept] = worst if row == child else row
        kept += row != worst
    for j in range(x.shape[1]):
        x[worst, j] = x[child, j]
    f[worst, 0], f[worst, 1] = f[child, 0], f[child, 1]


class _ReductionOfMany:
    """The reduction for any other number of objectives. The levels are kept from call to call."""

    def __init__(self, x: Floats, f: Floats, samples: int, rng: np.random.Generator) -> None:
        level = np.append(levels(f[:-1]), 0)
        slots = np.arange(len(f))
        contribution = np.zeros(len(f))
        self._rng = rng
        self._candidates = np.empty(len(f), dtype=np.int64)  # the last front, and then its least contributors
        self._insert = bind(_insert_child, f, level, np.empty_like(level), self._candidates, rest=(f[0],))
        self._keep_least = bind(_keep_least, self._candidates, contribution, rest=(0,))
        self._remove = bind(_remove, x, f, level, slots, self._candidates, rest=(0,))
        self._measure: Callable[[int], None] | None = None  # with one objective, all rows of a front are equal
        if f.shape[1] == MOST_EXACT_OBJECTIVES:
            self._measure = exact_contributions(f, self._candidates, contribution)
        elif f.shape[1] > MOST_EXACT_OBJECTIVES:
            self._measure = SampledContributions(f, self._candidates, slots, contribution, samples, rng)

    def __call__(self, child_f: Floats) -> None:
        count = self._insert(child_f)
        if count > 1 and self._measure:
            self._measure(count)
            count = self._keep_least(count)
        self._remove(self._rng.integers(count) if count > 1 else 0)


@leaf
def _keep_least(rows: Indices, contribution: Floats, count: int) -> int:
    """Of the first `count` rows, move those with the least contribution to the start, and return their number."""
    least = np.inf
    kept = 0
    for row in rows[:count]:
        if contribution[row] < least:
            least = contribution[row]
            kept = 0
        if contribution[row] == least:
            rows[kept] = row
            kept += 1
    return kept


@leaf
def _remove(x: Floats, f: Floats, level: Indices, slots: Indices, candidates: Indices, choice: int) -> None:
    """Move the child into the row of a candidate. Dropping a row of the last front changes no other level."""
    worst, child = candidates[choice], len(f) - 1
    for j in range(x.shape[1]):
        x[worst, j] = x[child, j]
    for k in range(f.shape[1]):
        f[worst, k] = f[child, k]
    level[worst] = level[child]
    slots[worst], slots[child] = slots[child], slots[worst]


@leaf
def _insert_child(f: Floats, level: Indices, moved: Indices, last_front: Indices, child_f: Floats) -> int:
    """Put the child in the last row, and push down the rows that it displaces. `moved` is scratch space.

    Returns the size of the last front, whose rows it writes to the start of `last_front`.
    """
    child = len(f) - 1
    for k in range(f.shape[1]):
        f[child, k] = child_f[k]
    level[child] = 0
    beaten = last_front  # until the end, it holds the rows that the child dominates: only they can move
    count = 0
    for row in range(child):
        is_better = is_worse = False  # than the child, in some objective
        for k in range(len(child_f)):
            is_better |= f[row, k] < child_f[k]
            is_worse |= f[row, k] > child_f[k]
        if is_better == is_worse:
            continue
        if is_better:
            level[child] = max(level[child], level[row] + 1)
        else:
            beaten[count] = row
            count += 1

    # moved[start:end] have just arrived in one level, and push the rows that they dominate there into the next.
    moved[0] = child
    start, end = 0, 1
    while start < end:
        arrived = end
        current = level[moved[start]]
        for row in beaten[:count]:
            if level[row] == current:
                for mover in moved[start:arrived]:
                    if dominates(f, mover, row):
                        level[row] = current + 1
                        moved[end] = row
                        end += 1
                        break
        start = arrived

    last_level = count = 0
    for row in range(len(f)):
        if level[row] > last_level:
            last_level = level[row]
            count = 0
        if level[row] == last_level:
            last_front[count] = row
            count += 1
    return count
