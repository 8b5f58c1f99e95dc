"""How MOEA/D draws parents and breeds one child. Line numbers are those of Algorithm 3 in the B-AOS paper."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bbob_emo.core.arrays import Floats, Indices, Stream
from bbob_emo.core.compiling import bind, leaf
from bbob_emo.core.randomness import below, occurs, uniform
from bbob_emo.core.task import Task
from bbob_emo.operators.differential import differential
from bbob_emo.operators.mutation import polynomial_mutation
from bbob_emo.operators.variation import (
    MOST_PARENTS,
    Operator,
    Variation,
    VariationSettings,
    de_strategy,
    parent_count,
    vary,
)

_parent_count = leaf(parent_count)
_NO_SUCH_CHOICE = "A part of MOEA/D chose a subproblem or an operator that does not exist."


class Mating(NamedTuple):
    """Where parents come from."""

    neighbours: Indices  #: row i is B(i), nearest first
    acceptance: Floats  #: for each place in such a row, the probability that a drawn neighbour is accepted
    delta: float  #: the probability of mating among the neighbours, and not in the whole population
    stream: Stream


class _Breeding(NamedTuple):
    x: Floats
    settings: VariationSettings
    box: Floats
    parents: Indices  # room for the parents' rows
    children: Floats  # one row, for the child


def ranked_acceptance(neighbours: int) -> Floats:
    """MOEA/D-IRA's probability of accepting each neighbour as a mate: about 1 for the nearest, 0.05 for the last."""
    rank = np.arange(neighbours) / neighbours
    return 0.05 + 0.95 * (1 - 1 / (1 + 0.05 * np.exp(-20 * (rank - 0.7))))


def bind_vary(
    mating: Mating, variation: Variation, task: Task, x: Floats, child: Floats, *, only_de: bool = False
) -> Callable[[int, int], bool]:
    """Return `vary(i, operator)`, which writes `child` and returns whether its parents were neighbours of i.

    With `only_de` it does not know SBX, and compiles in about half the time.
    """
    breeding = _Breeding(
        x=x,
        settings=variation.settings(task.dimension),
        box=variation.box(task),
        parents=np.empty(MOST_PARENTS, dtype=np.int64),
        children=child.reshape(1, -1),
    )
    return bind(_vary_by_de_for if only_de else _vary_for, mating, breeding, rest=(0, 0))


@leaf
def _vary_for(mating: Mating, breeding: _Breeding, i: int, operator: int) -> bool:
    x, settings, box, parents, children = breeding
    if not (0 <= i < len(x) and Operator.SBX <= operator <= Operator.CURRENT_TO_RAND_2):
        raise IndexError(_NO_SUCH_CHOICE)
    i_is_parent = operator != Operator.SBX  # DE varies x_i; SBX draws both of its parents
    local = draw_parents(mating, i, i_is_parent, parents[: _parent_count(operator)])
    vary(x, parents, operator, settings, box, mating.stream, children)  # lines 17 and 18
    return local


@leaf
def _vary_by_de_for(mating: Mating, breeding: _Breeding, i: int, operator: int) -> bool:
    x, settings, box, parents, children = breeding
    if not (0 <= i < len(x) and Operator.RAND_1 <= operator <= Operator.CURRENT_TO_RAND_2):
        raise IndexError(_NO_SUCH_CHOICE)
    local = draw_parents(mating, i, True, parents[: _parent_count(operator)])
    child = children[0]
    differential(x, parents, de_strategy(operator, settings), box, mating.stream, child)  # line 17
    polynomial_mutation(child, settings.p_m, settings.eta_m, box, mating.stream)  # line 18
    return local


@leaf
def draw_parents(mating: Mating, i: int, i_is_parent: bool, parents: Indices) -> bool:
    """Fill `parents` with distinct rows, beginning with i if `i_is_parent`. Return whether they are i's neighbours."""
    neighbours, acceptance, delta, stream = mating
    N, T = neighbours.shape
    local = uniform(stream) < delta  # lines 10 to 14
    parents[0] = i
    drawn = 1 if i_is_parent else 0
    while drawn < len(parents):  # line 16
        if local:
            rank = below(stream, T)
            if acceptance[rank] < 1.0 and uniform(stream) >= acceptance[rank]:
                continue
            parents[drawn] = neighbours[i, rank]
        else:
            parents[drawn] = below(stream, N)
        neighbours_are_used_up = drawn >= T
        if neighbours_are_used_up or not occurs(parents[drawn], parents, drawn):
            drawn += 1
    return local
