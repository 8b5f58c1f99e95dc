"""The subproblems of MOEA/D and their solutions: the state that its parts share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Literal

import numpy as np

from bbob_emo.algorithms.decomposition.breeding import Mating, bind_vary, ranked_acceptance
from bbob_emo.core.arrays import Floats
from bbob_emo.core.compiling import leaf
from bbob_emo.core.errors import InputError
from bbob_emo.core.objectives.scaling import SMALLEST_WIDTH, extent
from bbob_emo.core.parameters import Parameters, Probability, Range
from bbob_emo.core.task import Task
from bbob_emo.operators.variation import Variation
from bbob_emo.selection.directions import layered_directions
from bbob_emo.selection.scalarising import Scalarising, Tchebycheff
from bbob_emo.selection.weights import neighbourhoods, weight_vectors

#: A relative gain is divided by the old value, or by this if that is 0.
SMALLEST_DIVISOR = 1e-300


@dataclass(frozen=True, kw_only=True)
class Decomposition(Parameters):
    """`neighbours` is T and `local_mating` delta. Ranked `mating` prefers the nearer neighbours, as MOEA/D-IRA does.

    `normalise` divides each objective by its range from the ideal point to an estimate of the nadir point. By default
    it is on, except on the textbook suites, where the published algorithms do without.

    `layers` takes NSGA-III's one or two lattices as weight vectors. The population must then be their number.
    """

    scalarising: Scalarising = field(default_factory=Tchebycheff)
    neighbours: Annotated[int, Range(2)] = 20
    local_mating: Probability = 0.9
    mating: Literal["uniform", "ranked"] = "uniform"
    normalise: bool | None = None
    layers: bool = False

    def check(self, parents: int) -> None:
        """Raise InputError if a neighbourhood cannot give this many distinct parents."""
        if self.neighbours < parents:
            raise InputError(f"neighbours={self.neighbours} is smaller than the {parents} parents drawn from them.")

    def weight_vectors(self, size: int, objectives: int) -> Floats:
        """One vector for each subproblem. Raise InputError if `layers` cannot have this many."""
        if not self.layers:
            return weight_vectors(size, objectives)
        weights = layered_directions(size, objectives)
        if len(weights) != size:
            raise InputError(
                f"layers=true has no {size} weight vectors for {objectives} objectives; population={len(weights)} fits."
            )
        return weights


class Subproblems:
    """What the parts of MOEA/D are given when a run starts. `len()` of it is N, the number of subproblems.

    Change the arrays only in place, since kernels hold on to them.

    Attributes
    ----------
    task, variation
        The run, and the algorithm's `Variation`.
    x, f
        Row i is the solution of subproblem i, and its objective values.
    weights, neighbours
        Row i is the weight vector of subproblem i, and B(i): the T nearest subproblems, beginning with i.
    ideal, scale
        The scalarising function sees (f - ideal) / scale.
    scalarised
        The `Evaluator` of that function.
    values
        Each solution's value on its own subproblem. Less is better.
    child, child_values
        The latest child, and its value on every subproblem.
    vary
        `vary(i, operator)` writes a child for subproblem i into `child`, and returns whether its parents were
        neighbours. `OperatorChoice` lists the operators' numbers.
    score
        `score(child_f)` lowers `ideal`, renews `values` if it has moved, and fills `child_values`.
    """

    def __init__(self, settings: Decomposition, variation: Variation, task: Task, x: Floats, f: Floats) -> None:
        size, objectives = f.shape
        self.task = task
        self.variation = variation
        self.x, self.f = x, f
        self.weights = settings.weight_vectors(size, objectives)
        self.neighbours = neighbourhoods(self.weights, settings.neighbours)

        self.ideal, _ = extent(f)
        self.scale = np.ones(objectives)
        self.scalarised = settings.scalarising.evaluator(self.weights, self.ideal, self.scale)
        self.values = self.scalarised.own(f)
        self._normalise = task.unknown_scales if settings.normalise is None else settings.normalise
        self._extremes = np.tile(self.ideal, (objectives, 1))
        self.rescale()

        T = self.neighbours.shape[1]
        acceptance = ranked_acceptance(T) if settings.mating == "ranked" else np.ones(T)
        self.mating = Mating(self.neighbours, acceptance, settings.local_mating, task.stream)
        self.child = np.empty(task.dimension)
        self.child_values = np.empty(size)

    def __len__(self) -> int:
        return len(self.x)

    @cached_property
    def score(self) -> Callable[[Floats], None]:
        """`score(child_f)`. It is compiled only for a run that uses it."""
        return self.scalarised.scorer(self.f, self.values, self.child_values)

    @cached_property
    def vary(self) -> Callable[[int, int], bool]:
        """`vary(i, operator)` for any operator. It is compiled only for a run that uses it."""
        return bind_vary(self.mating, self.variation, self.task, self.x, self.child)

    @cached_property
    def vary_by_de(self) -> Callable[[int, int], bool]:
        """`vary` for the strategies of DE alone, which is quicker to compile."""
        return bind_vary(self.mating, self.variation, self.task, self.x, self.child, only_de=True)

    def rescale(self) -> None:
        """If the objectives are normalised, fit `scale` to the current solutions and renew `values`."""
        if self._normalise:
            _follow_nadir(self.f, self.ideal, self._extremes, self.scale)
            self.values[:] = self.scalarised.own(self.f)

    def put(self, subproblem: int, child_f: Floats) -> None:
        """Make the scored child the solution of a subproblem."""
        self.x[subproblem] = self.child
        self.f[subproblem] = child_f
        self.values[subproblem] = self.child_values[subproblem]

    def gains_since(self, old_f: Floats, *, relative: bool = True) -> Floats:
        """How much each subproblem has improved on an earlier solution, judged from the current ideal point."""
        old_values = self.scalarised.own(old_f)
        gain = np.maximum(old_values - self.values, 0.0)
        return gain / np.maximum(np.abs(old_values), SMALLEST_DIVISOR) if relative else gain


@leaf
def _follow_nadir(f: Floats, ideal: Floats, extremes: Floats, scale: Floats) -> None:
    """Row k of `extremes` is the worst solution in objective k, remembered until a current one dominates it.

    The current solutions alone would not do: with many objectives, a range that has once shrunk never recovers.
    """
    for k in range(len(ideal)):
        worst = 0
        outdated = False
        for row in range(len(f)):
            if f[row, k] > f[worst, k]:
                worst = row
            no_worse = True
            for objective in range(len(ideal)):
                no_worse &= f[row, objective] <= extremes[k, objective]
            outdated |= no_worse
        if outdated or f[worst, k] >= extremes[k, k]:
            for objective in range(len(ideal)):
                extremes[k, objective] = f[worst, objective]
        if extremes[k, k] - ideal[k] > SMALLEST_WIDTH:
            scale[k] = extremes[k, k] - ideal[k]
