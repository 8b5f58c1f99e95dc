"""Scalarising functions, which turn objective values and a weight vector into one value to minimise."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import bind
from bbob_emo.core.parameters import NonNegative, Part
from bbob_emo.selection.scalarising_kernels import Formula, fill_own_values, score_child, table_of_values

# What Tchebycheff uses in place of a weight of 0.
SMALLEST_DIVIDING_WEIGHT = 1e-6
_SMALLEST_MULTIPLYING_WEIGHT = 1e-4


class Scalarising(Part, ABC):
    """A function that gives a solution one value on a subproblem: the `scalarising` of `MOEAD` and `Ensemble`.

    To write your own, subclass this and define `__call__`. The built-in ones are TCH, PBI and WS.

    Examples
    --------
    >>> import numpy as np
    >>> class WeightedSquares(Scalarising):
    ...     def __call__(self, offsets, weights):
    ...         return (weights * offsets**2).sum(axis=-1)
    >>> WeightedSquares()(np.array([[1.0, 2.0]]), np.array([[1.0, 0.0], [0.5, 0.5]])).tolist()
    [1.0, 2.5]
    """

    @abstractmethod
    def __call__(self, offsets: Floats, weights: Floats) -> Floats:
        """The values of solutions on subproblems. Less is better.

        Parameters
        ----------
        offsets
            (f - ideal) / scale, with the objectives along the last axis.
        weights
            Weight vectors along the last axis. Each sums to 1, and may hold zeros. The other axes broadcast against
            those of `offsets`, and there may be more than one.

        Returns
        -------
        An array of the broadcast shape without its last axis.
        """

    def evaluator(self, weights: Floats, ideal: Floats, scale: Floats) -> "Evaluator":
        """This function on the subproblems of one run. A subclass need not change this."""
        return Evaluator(self, weights, ideal, scale)


@dataclass(frozen=True, kw_only=True)
class Tchebycheff(Scalarising):
    """The greatest offset, each divided by its weight (evenly spread solutions) or multiplied (Zhang and Li's form)."""

    label = "TCH"
    weighting: Literal["divide", "multiply"] = "divide"

    def __call__(self, offsets: Floats, weights: Floats) -> Floats:
        return (offsets * self._factors(weights)).max(axis=-1)

    def evaluator(self, weights: Floats, ideal: Floats, scale: Floats) -> "Evaluator":
        if type(self) is not Tchebycheff:  # a subclass may have its own formula
            return super().evaluator(weights, ideal, scale)
        return CompiledEvaluator(Formula(np.ascontiguousarray(self._factors(weights).T), ideal, scale))

    def _factors(self, weights: Floats) -> Floats:
        if self.weighting == "divide":
            return 1 / np.maximum(weights, SMALLEST_DIVIDING_WEIGHT)
        return np.maximum(weights, _SMALLEST_MULTIPLYING_WEIGHT)


@dataclass(frozen=True, kw_only=True)
class PenaltyBoundaryIntersection(Scalarising):
    """The distance along the weight vector plus `penalty` (theta) times the distance from it."""

    label = "PBI"
    penalty: NonNegative = 5.0

    def __call__(self, offsets: Floats, weights: Floats) -> Floats:
        unit = weights / np.linalg.norm(weights, axis=-1, keepdims=True)
        d1 = (offsets * unit).sum(axis=-1)
        d2 = np.linalg.norm(offsets - d1[..., None] * unit, axis=-1)
        return d1 + self.penalty * d2

    def evaluator(self, weights: Floats, ideal: Floats, scale: Floats) -> "Evaluator":
        if type(self) is not PenaltyBoundaryIntersection:
            return super().evaluator(weights, ideal, scale)
        unit = weights / np.linalg.norm(weights, axis=1, keepdims=True)
        return CompiledEvaluator(Formula(np.ascontiguousarray(unit.T), ideal, scale, theta=self.penalty))


class Evaluator:
    """A scalarising function with its weights. It reads `ideal` and `scale` as they change in place."""

    def __init__(self, function: Scalarising, weights: Floats, ideal: Floats, scale: Floats) -> None:
        self._function = function
        self._weights = weights
        self._ideal = ideal
        self._scale = scale

    def own(self, f: Floats) -> Floats:
        """The value of row i on subproblem i."""
        return self._function((f - self._ideal) / self._scale, self._weights)

    def pairs(self, f: Floats, subproblems: Indices) -> Floats:
        """The value of row i on `subproblems[i]`."""
        return self._function((f - self._ideal) / self._scale, self._weights[subproblems])

    def table(self, f: Floats, subproblems: Indices) -> Floats:
        """For each of `subproblems`, a line with the values of all rows."""
        return self._function((f - self._ideal) / self._scale, self._weights[subproblems, None])

    def scorer(self, f: Floats, values: Floats, child_values: Floats) -> Callable[[Floats], None]:
        """Return `score(child_f)`: it lowers the ideal point, keeps `values` at `own(f)`, and fills `child_values`."""

        def score(child_f: Floats) -> None:
            if (child_f < self._ideal).any():
                np.minimum(self._ideal, child_f, out=self._ideal)
                values[:] = self.own(f)
            child_values[:] = self.own(child_f[None])  # the one row broadcasts over the subproblems

        return score


class CompiledEvaluator(Evaluator):
    """The same for Tchebycheff and PBI, in kernels."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula

    def own(self, f: Floats) -> Floats:
        values = np.empty(self.formula.factors.shape[1])
        fill_own_values(self.formula, f, values)
        return values

    def pairs(self, f: Floats, subproblems: Indices) -> Floats:
        values = np.empty(len(f))
        factors = self.formula.factors.take(subproblems, axis=1)
        fill_own_values(self.formula._replace(factors=factors), f, values)
        return values

    def table(self, f: Floats, subproblems: Indices) -> Floats:
        return table_of_values(self.formula, f, subproblems)

    def scorer(self, f: Floats, values: Floats, child_values: Floats) -> Callable[[Floats], None]:
        return bind(score_child, self.formula, f, values, child_values, rest=(f[0],))
