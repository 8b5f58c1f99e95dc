"""Tchebycheff and PBI, compiled. Users' own functions are called through `scalarising.Evaluator` instead."""

import math
from typing import NamedTuple

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import kernel, leaf
from bbob_emo.core.objectives.scaling import lower_ideal


class Formula(NamedTuple):
    """A scalarising function on all subproblems, in terms of offset_k = (f_k - ideal_k) / scale_k.

    Tchebycheff is the greatest offset_k * factor_k. For PBI the factors are a unit vector, so that the sum of these
    products is d1, the distance along it. PBI is d1 + theta * d2, where d2 is the distance from its line.
    """

    factors: Floats  #: a row for each objective, a column for each subproblem
    ideal: Floats
    scale: Floats
    theta: float | None = None  #: None for Tchebycheff, so that only the function in use is compiled


@leaf
def score_child(formula: Formula, f: Floats, values: Floats, child_values: Floats, child_f: Floats) -> None:
    """Lower the ideal point to the child, renew `values` if it has moved, and fill `child_values`."""
    if lower_ideal(formula.ideal, child_f):
        fill_own_values(formula, f, values)
    _fill_values_of_point(formula, child_f, child_values)


@leaf
def fill_own_values(formula: Formula, f: Floats, values: Floats) -> None:
    """Write the value of row j of `f` on subproblem j into `values[j]`."""
    factors, ideal, scale, theta = formula
    for j in range(len(values)):
        value = 0.0
        squared_length = 0.0
        for k in range(len(ideal)):
            offset = (f[j, k] - ideal[k]) / scale[k]
            term = offset * factors[k, j]
            value = max(value, term) if theta is None else value + term
            squared_length += offset * offset
        values[j] = _with_penalty(value, squared_length, theta)


@leaf
def _fill_values_of_point(formula: Formula, point: Floats, values: Floats) -> None:
    """Vectorised over the subproblems: all of them cost little more than a neighbourhood would."""
    factors, ideal, scale, theta = formula
    for j in range(len(values)):
        values[j] = 0.0
    squared_length = 0.0
    for k in range(len(ideal)):
        offset = (point[k] - ideal[k]) / scale[k]
        squared_length += offset * offset
        _accumulate(offset, factors[k], theta, values)
    if theta is not None:
        for j in range(len(values)):
            values[j] = _with_penalty(values[j], squared_length, theta)


@kernel
def table_of_values(formula: Formula, f: Floats, subproblems: Indices) -> Floats:
    """For each of `subproblems`, a line with the values of all rows of `f`."""
    factors, ideal, scale, theta = formula
    offsets = np.empty((len(ideal), len(f)))
    squared_lengths = np.zeros(len(f))
    for k in range(len(ideal)):
        for row in range(len(f)):
            offsets[k, row] = (f[row, k] - ideal[k]) / scale[k]
            squared_lengths[row] += offsets[k, row] * offsets[k, row]
    table = np.zeros((len(subproblems), len(f)))
    for line in range(len(table)):
        for k in range(len(ideal)):
            _accumulate(factors[k, subproblems[line]], offsets[k], theta, table[line])
        if theta is not None:
            for row in range(len(f)):
                table[line, row] = _with_penalty(table[line, row], squared_lengths[row], theta)
    return table


@leaf
def _accumulate(number: float, vector: Floats, theta: float | None, values: Floats) -> None:
    """Bring one objective's terms, number * vector, into the sums of PBI or the maxima of Tchebycheff."""
    if theta is not None:
        for j in range(len(values)):
            values[j] += number * vector[j]
    else:
        for j in range(len(values)):
            values[j] = np.fmax(values[j], number * vector[j])


@leaf
def _with_penalty(d1: float, squared_length: float, theta: float | None) -> float:
    """PBI from its sum, d1. Tchebycheff has no penalty."""
    if theta is None:
        return d1
    d2 = math.sqrt(max(squared_length - d1 * d1, 0.0))
    return d1 + theta * d2
