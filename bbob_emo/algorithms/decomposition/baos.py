"""Lin et al., "Decomposition-based Multiobjective Optimization with Bicriteria Assisted Adaptive Operator
Selection": B-AOS. Its Algorithms 1 and 2 are here; Algorithm 3, the loop of MOEA/D, is in `moead`."""

import math
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, NamedTuple

import numpy as np

from bbob_emo.algorithms.decomposition.operator_choice import Breeder, OperatorChoice
from bbob_emo.algorithms.decomposition.subproblems import Subproblems
from bbob_emo.core.arrays import Floats, Indices, Stream
from bbob_emo.core.compiling import bind, leaf
from bbob_emo.core.objectives.dominance import is_dominated
from bbob_emo.core.randomness import below, uniform
from bbob_emo.operators.variation import Operator

_POOL_I = Operator.RAND_1.value, Operator.CURRENT_TO_RAND_1.value  # equation 11: exploitation
_POOL_II = Operator.RAND_2.value, Operator.CURRENT_TO_RAND_2.value  # equation 12: exploration


@dataclass(frozen=True, kw_only=True)
class BicriteriaChoice(OperatorChoice):
    """Dominance picks the pool of DE strategies, and crowding one of its two.

    `crowding` compares a solution with a random one of the population (Algorithm 2), with a neighbour (Algorithm 4)
    or with the average (Algorithm 5); or it always takes the first, the second or a random strategy (section 5.4).
    """

    label = "BAOS"
    crowding: Literal["population", "neighbour", "average", "first", "second", "random"] = "population"

    def start(self, subproblems: Subproblems) -> Breeder:
        size, objectives = subproblems.f.shape
        population = ObjectiveSpace(subproblems.f, subproblems.neighbours, subproblems.scale)
        rule = CrowdingRule[self.crowding.upper()].value
        # With None, numba leaves out the code for the average, which is slow to compile.
        memory = np.full((size, objectives + 1), np.nan) if rule == CrowdingRule.AVERAGE else None
        choose = bind(choose_strategy, population, rule, memory, subproblems.task.stream, rest=(0,))
        vary = subproblems.vary_by_de
        return Breeder(lambda i: vary(i, choose(i)))


class CrowdingRule(IntEnum):
    """The values of `BicriteriaChoice.crowding`, for kernels."""

    POPULATION = 0
    NEIGHBOUR = 1
    AVERAGE = 2
    FIRST = 3
    SECOND = 4
    RANDOM = 5


class ObjectiveSpace(NamedTuple):
    """The paper's P and B: the solutions' objective values and neighbours. Distances are measured in `f / scale`."""

    f: Floats
    neighbours: Indices
    scale: Floats


@leaf
def choose_strategy(population: ObjectiveSpace, rule: int, memory: Floats | None, stream: Stream, i: int) -> int:
    """Algorithm 1: the `Operator` for solution i."""
    first, second = _POOL_II if is_dominated(population.f, i) else _POOL_I  # equation 13
    return second if _takes_second_strategy(population, rule, memory, stream, i) else first


@leaf
def _takes_second_strategy(
    population: ObjectiveSpace, rule: int, memory: Floats | None, stream: Stream, i: int
) -> bool:
    """Algorithm 2 and its variants: whether solution i is more crowded than a rival y."""
    if rule == CrowdingRule.FIRST:
        return False
    if rule == CrowdingRule.SECOND:
        return True
    if rule == CrowdingRule.RANDOM:
        return uniform(stream) < 0.5

    N, T = population.neighbours.shape
    if memory is not None and rule == CrowdingRule.AVERAGE:  # Algorithm 5
        had_y = _mean_had(population, memory)
    else:  # Algorithm 4, or line 1
        y = population.neighbours[i, below(stream, T)] if rule == CrowdingRule.NEIGHBOUR else below(stream, N)
        had_y = harmonic_average_distance(population, y)
    had_x = harmonic_average_distance(population, i)  # line 2
    if had_x != had_y:  # lines 3 to 6
        return had_x < had_y
    return uniform(stream) < 0.5  # lines 8 to 12


@leaf
def harmonic_average_distance(population: ObjectiveSpace, i: int) -> float:
    """HAD, equation 14. A neighbour in the same place counts as 1e-10 away, as in the authors' code."""
    f, neighbours, scale = population
    sum_of_inverses = 0.0
    for rank in range(1, neighbours.shape[1]):
        j = neighbours[i, rank]
        squared = 0.0
        for k in range(len(scale)):
            difference = (f[i, k] - f[j, k]) / scale[k]
            squared += difference * difference
        sum_of_inverses += 1.0 / math.sqrt(squared) if squared > 0.0 else 1e10
    return (neighbours.shape[1] - 1) / sum_of_inverses


# Row i of `memory` holds f[i] / scale as last seen, then its HAD. Two negative marks stand for an outdated HAD.
_HAD = -1
_MOVED = -1.0
_NEIGHBOUR_MOVED = -2.0


@leaf
def _mean_had(population: ObjectiveSpace, memory: Floats) -> float:
    """The mean of equation 14 over the population. It is computed anew only around solutions that have moved."""
    f, neighbours, scale = population
    any_moved = False
    for i in range(len(f)):
        for k in range(len(scale)):
            if memory[i, k] != f[i, k] / scale[k]:
                memory[i, k] = f[i, k] / scale[k]
                memory[i, _HAD] = _MOVED
                any_moved = True
    if any_moved:
        for i in range(len(f)):
            for j in neighbours[i]:
                if memory[j, _HAD] == _MOVED and memory[i, _HAD] >= 0.0:
                    memory[i, _HAD] = _NEIGHBOUR_MOVED
    total = 0.0
    for i in range(len(f)):
        if memory[i, _HAD] < 0.0:
            memory[i, _HAD] = harmonic_average_distance(population, i)
        total += memory[i, _HAD]
    return total / len(f)
