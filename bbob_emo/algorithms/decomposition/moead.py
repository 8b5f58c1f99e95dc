"""The loop of MOEA/D-DE (Li and Zhang). Line numbers are those of Algorithm 3 in the B-AOS paper (Lin et al.)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from bbob_emo.algorithms.decomposition.allocation import Allocation, EverySubproblem
from bbob_emo.algorithms.decomposition.operator_choice import FixedOperator, OperatorChoice
from bbob_emo.algorithms.decomposition.replacement import NeighbourReplacement, Replacement
from bbob_emo.algorithms.decomposition.subproblems import Decomposition, Subproblems
from bbob_emo.core.algorithm import Embeddable, Search
from bbob_emo.core.arrays import Floats
from bbob_emo.core.task import Task
from bbob_emo.operators.variation import Variation


@dataclass(frozen=True, kw_only=True)
class MOEAD(Embeddable):
    """MOEA/D splits a problem into subproblems with one objective each, and keeps one solution for each of them.

    It breeds one child at a time, which may at once replace the solutions that it beats.

    Parameters
    ----------
    population
        N, the number of subproblems. The default is floor(100 ln n) for n variables.
    decomposition
        The `Scalarising` function, the neighbourhoods, and where mates come from.
    allocation
        An `Allocation`: which subproblems breed in a generation.
    operators
        An `OperatorChoice`: which operator breeds a subproblem's child.
    variation
        A `Variation`: the parameters of the operators and of the mutation.
    replacement
        A `Replacement`: which solutions a child takes the place of.

    Examples
    --------
    >>> import bbob_emo
    >>> algorithm = MOEAD(population=30).configured({"allocation": "DRA", "scalarising": "PBI"})
    >>> bbob_emo.solver(algorithm)(bbob_emo.problem("ZDT1"), 200).population_f.shape
    (30, 2)
    """

    decomposition: Decomposition = field(default_factory=Decomposition)
    allocation: Allocation = field(default_factory=EverySubproblem)
    operators: OperatorChoice = field(default_factory=FixedOperator)
    variation: Variation = field(default=Variation(crossover="DE"))
    replacement: Replacement = field(default_factory=NeighbourReplacement)

    def parents_needed(self, dimension: int) -> int:
        return self.operators.parents_needed(self.variation)

    def check(self, dimension: int, objectives: int | None = None) -> None:
        super().check(dimension, objectives)
        self.decomposition.check(self.parents_needed(dimension))

    def start(self, task: Task, x: Floats, f: Floats) -> "DecompositionEvolution":
        subproblems = Subproblems(self.decomposition, self.variation, task, x, f)  # lines 2 to 7
        return DecompositionEvolution(self, subproblems)


class DecompositionEvolution:
    """A run of MOEA/D, one generation at a time."""

    def __init__(self, parts: MOEAD, subproblems: Subproblems) -> None:
        self.x, self.f = subproblems.x, subproblems.f
        self._subproblems = subproblems
        self._schedule = parts.allocation.start(subproblems)
        self._breeder = parts.operators.start(subproblems)
        self._replacer = parts.replacement.start(subproblems)

    @cached_property
    def _replace_one(self) -> Callable[[Floats, int, bool], float]:
        """Only `absorb` needs it, so a run on its own does not wait for its kernel to compile."""
        return NeighbourReplacement(replacements=1).start(self._subproblems).offer

    def generation(self) -> Search:
        """Breed, evaluate and offer a child for each subproblem that the allocation names."""
        child = self._subproblems.child
        score = self._subproblems.score
        breed, reward = self._breeder
        offer, settle = self._replacer
        for i in next(self._schedule).tolist():  # line 9
            local = breed(i)  # lines 10 to 18
            child_f = yield child
            score(child_f)  # line 19
            gain = offer(child_f, i, local)  # line 20
            if reward:
                reward(gain)
        if settle:
            settle()
        self._subproblems.rescale()

    def absorb(self, x: Floats, f: Floats) -> None:
        """Each point replaces one of the solutions that it beats, at random (BCE's Algorithm 1, lines 5 to 17)."""
        child = self._subproblems.child
        score = self._subproblems.score
        any_subproblem = 0  # it does not matter, since the point is offered to the whole population
        local = False
        for point, point_f in zip(x, f, strict=True):
            child[:] = point
            score(point_f)
            self._replace_one(point_f, any_subproblem, local)
