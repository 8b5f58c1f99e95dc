"""Replacement: which solutions a child takes the place of."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bbob_emo.algorithms.decomposition.subproblems import SMALLEST_DIVISOR, Subproblems
from bbob_emo.core.arrays import Floats, Indices, Stream
from bbob_emo.core.compiling import bind, leaf
from bbob_emo.core.parameters import Natural, Part
from bbob_emo.core.randomness import below


class Replacer(NamedTuple):
    """The functions through which a `Replacement` takes part in one run.

    Parameters
    ----------
    offer
        `offer(child_f, i, local)` is called for each child, once `subproblems.child_values` holds its values. `child_f`
        is its objective values, i the subproblem that bred it, and `local` whether its parents were neighbours of i.
        It returns the sum of the relative gains, (old value - new value) / |old value|, that the child brought.
        The next child overwrites `subproblems.child`, so copy what you keep for later.
    settle
        Optional. `settle()` is called at the end of each generation.

    Examples
    --------
    >>> never = Replacer(offer=lambda child_f, i, local: 0.0)
    >>> never.settle is None
    True
    """

    offer: Callable[[Floats, int, bool], float]
    settle: Callable[[], None] | None = None


class Replacement(Part, ABC):
    """A way to decide which solutions a child takes the place of: the `replacement` of `MOEAD`.

    To write your own, subclass this and define `start`. `subproblems.put(j, child_f)` makes the child the solution of
    subproblem j. If you write to `subproblems.x` and `f` yourself, renew `subproblems.values` too.

    Examples
    --------
    >>> import bbob_emo
    >>> class OwnOnly(Replacement):
    ...     def start(self, subproblems):
    ...         def offer(child_f, i, local):
    ...             old, new = subproblems.values[i], subproblems.child_values[i]
    ...             if new >= old:
    ...                 return 0.0
    ...             subproblems.put(i, child_f)
    ...             return (old - new) / old
    ...         return Replacer(offer)
    >>> bbob_emo.solver("MOEAD-DE", replacement=OwnOnly(), population=30)(bbob_emo.problem("ZDT1"), 200).evaluations
    200
    """

    @abstractmethod
    def start(self, subproblems: Subproblems) -> Replacer:
        """Begin a run. Keep any state in the returned functions, since one part serves many runs.

        Parameters
        ----------
        subproblems
            The run's state; see `help(subproblems)`. Draw all randomness from `subproblems.task.rng`.
        """


class Contest(NamedTuple):
    """The solutions and the child that competes with them: the arrays of `Subproblems`, as kernels take them."""

    x: Floats
    f: Floats
    values: Floats
    child: Floats
    child_values: Floats


def contest_of(subproblems: Subproblems) -> Contest:
    return Contest(subproblems.x, subproblems.f, subproblems.values, subproblems.child, subproblems.child_values)


def bind_offer(replace: Callable[..., float], contest: Contest, *fixed: object) -> Callable[[Floats, int, bool], float]:
    """Make `Replacer.offer` from a kernel `replace(contest, *fixed, child_f, i, local)`."""
    return bind(replace, contest, *fixed, rest=(contest.f[0], 0, True))


@dataclass(frozen=True, kw_only=True)
class NeighbourReplacement(Replacement):
    """The child replaces at most `replacements` (n_r) of the solutions that it beats in its mating pool, at random."""

    label = "neighbours"
    replacements: Natural = 2

    def start(self, subproblems: Subproblems, *, relative: bool = True) -> Replacer:
        """Without `relative`, `offer` takes the gains as they are."""
        rule = self.rule(subproblems, relative=relative, summed=True)
        return Replacer(bind_offer(replace_in_pool, contest_of(subproblems), rule))

    def rule(self, subproblems: Subproblems, *, relative: bool, summed: bool) -> "PoolRule":
        """This replacement for kernels. Without `summed`, a child's gain is the greatest of its gains."""
        return PoolRule(
            neighbours=subproblems.neighbours,
            n_r=self.replacements,
            relative=relative,
            summed=summed,
            stream=subproblems.task.stream,
            beaten=np.empty(len(subproblems), dtype=np.int64),
        )


class PoolRule(NamedTuple):
    """A `NeighbourReplacement` in one run, as `replace_in_pool` takes it."""

    neighbours: Indices
    n_r: int
    relative: bool
    summed: bool
    stream: Stream
    beaten: Indices  # room for the subproblems on which the child is better


@leaf
def replace_in_pool(contest: Contest, rule: PoolRule, child_f: Floats, i: int, local: bool) -> float:
    """The mating pool is the neighbourhood of i if `local`, and otherwise the whole population."""
    values, child_values = contest.values, contest.child_values
    beaten = rule.beaten
    count = 0
    pool_size = rule.neighbours.shape[1] if local else len(values)
    for position in range(pool_size):
        j = rule.neighbours[i, position] if local else position
        if child_values[j] < values[j]:
            beaten[count] = j
            count += 1

    gain = 0.0
    for _ in range(min(rule.n_r, count)):
        pick = below(rule.stream, count)
        j = beaten[pick]
        count -= 1
        beaten[pick] = beaten[count]
        gain_on_j = relative_gain(values[j], child_values[j]) if rule.relative else values[j] - child_values[j]
        gain = gain + gain_on_j if rule.summed else max(gain, gain_on_j)
        put_child(contest, child_f, j)
    return gain


@leaf
def relative_gain(old_value: float, new_value: float) -> float:
    """The share of the old value by which the new one is less."""
    return (old_value - new_value) / max(abs(old_value), SMALLEST_DIVISOR)


@leaf
def put_child(contest: Contest, child_f: Floats, j: int) -> None:
    """`Subproblems.put` for kernels."""
    write_row(contest.x, contest.f, j, contest.child, child_f)
    contest.values[j] = contest.child_values[j]


@leaf
def write_row(x: Floats, f: Floats, row: int, child: Floats, child_f: Floats) -> None:
    """Copy a child into a row of `x` and `f`."""
    for j in range(len(child)):
        x[row, j] = child[j]
    for k in range(len(child_f)):
        f[row, k] = child_f[k]
