"""Operator choice: how the child of a subproblem is bred."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from bbob_emo.algorithms.decomposition.subproblems import Subproblems
from bbob_emo.core.compiling import bind
from bbob_emo.core.parameters import Part
from bbob_emo.core.randomness import below
from bbob_emo.operators.variation import MOST_PARENTS, Operator, Variation

#: The strategies of DE are the operators with the numbers from 0 to one less than this.
DE_STRATEGIES = 4


class Breeder(NamedTuple):
    """The functions through which an `OperatorChoice` takes part in one run.

    Parameters
    ----------
    breed
        `breed(i)` writes a child for subproblem i into `subproblems.child`, in place and within the bounds. It returns
        whether the parents were neighbours of i. `subproblems.vary(i, operator)` does both.
    reward
        Optional. `reward(gain)` is called after each child has been offered, with what `Replacer.offer` returned:
        the sum of the relative gains that the child brought, or 0.

    Examples
    --------
    >>> class KeepGains(OperatorChoice):
    ...     def start(self, subproblems):
    ...         gains = []
    ...         return Breeder(breed=lambda i: subproblems.vary(i, 0), reward=gains.append)
    """

    breed: Callable[[int], bool]
    reward: Callable[[float], None] | None = None


class OperatorChoice(Part, ABC):
    """A way to choose the operator for each child: the `operators` of `MOEAD`.

    To write your own, subclass this and define `start`. `subproblems.vary(i, operator)` knows these operators: -1 is
    SBX, 0 DE/rand/1, 1 DE/current-to-rand/1, 2 DE/rand/2 and 3 DE/current-to-rand/2.

    Examples
    --------
    >>> import bbob_emo
    >>> class InTurn(OperatorChoice):
    ...     def start(self, subproblems):
    ...         return Breeder(lambda i: subproblems.vary(i, i % 4))
    >>> bbob_emo.solver("MOEAD-DE", operators=InTurn(), population=30)(bbob_emo.problem("ZDT1"), 200).evaluations
    200
    """

    def parents_needed(self, variation: Variation) -> int:
        """The most parents that a child may have. A smaller population or neighbourhood is refused."""
        return MOST_PARENTS

    @abstractmethod
    def start(self, subproblems: Subproblems) -> Breeder:
        """Begin a run. Keep what is learnt in the returned functions, since one part serves many runs.

        Parameters
        ----------
        subproblems
            The run's state; see `help(subproblems)`. Draw all randomness from `subproblems.task.rng`.
        """


@dataclass(frozen=True, kw_only=True)
class FixedOperator(OperatorChoice):
    """Always the `crossover` of the variation."""

    label = "fixed"

    def parents_needed(self, variation: Variation) -> int:
        return variation.parents

    def start(self, subproblems: Subproblems) -> Breeder:
        operator = subproblems.variation.operator
        vary = subproblems.vary if operator == Operator.SBX else subproblems.vary_by_de
        return Breeder(lambda i: vary(i, operator))


@dataclass(frozen=True, kw_only=True)
class UniformChoice(OperatorChoice):
    """One of the four DE strategies, at random."""

    label = "uniform"

    def start(self, subproblems: Subproblems) -> Breeder:
        vary = subproblems.vary_by_de
        random_strategy = bind(below, subproblems.task.stream, DE_STRATEGIES)
        return Breeder(lambda i: vary(i, random_strategy()))
