"""The usual recipe for children: SBX or differential evolution, then polynomial mutation."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, NamedTuple

import numpy as np

from bbob_emo.core.arrays import Floats, Indices, Stream
from bbob_emo.core.compiling import leaf
from bbob_emo.core.errors import InputError
from bbob_emo.core.parameters import NonNegative, Parameters, Probability
from bbob_emo.core.randomness import draw_mates, uniform
from bbob_emo.core.task import Task
from bbob_emo.operators.differential import DEStrategy, Repair, differential
from bbob_emo.operators.mutation import polynomial_mutation
from bbob_emo.operators.sbx import sbx

CrossoverName = Literal["SBX", "DE", "DE-current-to-rand-1", "DE-rand-2", "DE-current-to-rand-2"]


class Operator(IntEnum):
    """The crossovers by number: SBX, and the four strategies of DE. Users' parts rely on these numbers.

    Hand a kernel the plain `value`: numba is slow to recognise a member that comes from Python.
    """

    SBX = -1
    RAND_1 = 0
    CURRENT_TO_RAND_1 = 1
    RAND_2 = 2
    CURRENT_TO_RAND_2 = 3


_OPERATORS = {
    "SBX": Operator.SBX.value,
    "DE": Operator.RAND_1.value,
    "DE-current-to-rand-1": Operator.CURRENT_TO_RAND_1.value,
    "DE-rand-2": Operator.RAND_2.value,
    "DE-current-to-rand-2": Operator.CURRENT_TO_RAND_2.value,
}
_REPAIRS = {repair.name.lower(): repair.value for repair in Repair}
MOST_PARENTS = 6


def parent_count(operator: int) -> int:
    """How many parents an `Operator` takes, the main parent included."""
    if operator == Operator.SBX:
        return 2
    if operator == Operator.RAND_1:
        return 3
    if operator == Operator.CURRENT_TO_RAND_1:
        return 4
    if operator == Operator.RAND_2:
        return 5
    return MOST_PARENTS


class VariationSettings(NamedTuple):
    """A `Variation`'s parameters for kernels, under the literature's names."""

    p_c: float
    eta_c: float
    bounded: bool
    F: float
    K: float
    CR: float
    repair: int
    p_m: float
    eta_m: float


@dataclass(frozen=True, kw_only=True)
class Variation(Parameters):
    """A crossover, which is SBX or differential evolution (DE), followed by polynomial mutation.

    `mutation_probability` is per variable, 1/n by default. `scale`, `pull` and `rate` are DE's F, K and CR.
    Mutation steps scale with the width of the start region or of the bounds. On bbob-biobj that is 10 or 200.

    Parameters
    ----------
    crossover
        "SBX", or a strategy of DE. "DE" is DE/rand/1. Every strategy has the main parent as its base vector.
    crossover_probability
        SBX's p_c: how often two parents are crossed, and not just copied.
    crossover_index
        SBX's distribution index eta_c. A greater one keeps children nearer to their parents.
    bounded
        Whether SBX's distribution is cut off at the bounds. If not, its children are clipped to them.
    scale
        DE's F, the weight of a difference of two mates.
    pull
        DE's K, the weight of the step towards a mate in the current-to-rand strategies.
    rate
        DE's CR, the probability that a variable comes from the mutant vector.
    repair
        What DE does with a value outside the bounds: "clip" it, "resample" it within the bounds, or draw it
        "between" the bound and the main parent.
    mutation_probability
        p_m, the probability that a variable mutates.
    mutation_index
        The mutation's distribution index eta_m. A greater one gives smaller steps.
    mutation_width
        Whether the mutation's steps scale with the "start" region or with the "bounds".

    Examples
    --------
    >>> import bbob_emo
    >>> task = bbob_emo.Task(lower=[0, 0, 0], upper=[1, 1, 1])
    >>> Variation(crossover="DE", scale=0.7).offspring(task, task.sample(10), count=4).shape
    (4, 3)
    """

    crossover: CrossoverName = "SBX"
    crossover_probability: Probability = 1.0
    crossover_index: NonNegative = 20.0
    bounded: bool = True
    scale: NonNegative = 0.5
    pull: float = 0.5
    rate: Probability = 1.0
    repair: Literal["clip", "resample", "between"] = "clip"
    mutation_probability: Probability | None = None
    mutation_index: NonNegative = 20.0
    mutation_width: Literal["start", "bounds"] = "start"

    @property
    def operator(self) -> int:
        """The crossover's number, which is the value of an `Operator`."""
        return _OPERATORS[self.crossover]

    @property
    def parents(self) -> int:
        """How many parents the crossover takes."""
        return parent_count(self.operator)

    def mutation_rate(self, dimension: int) -> float:
        """p_m for a problem with `dimension` variables."""
        return 1 / dimension if self.mutation_probability is None else self.mutation_probability

    def box(self, task: Task) -> Floats:
        """Three rows, as `vary` takes them: the lower bounds, the upper bounds, and the widths for mutation."""
        if self.mutation_width == "start":
            return task.box
        return np.array([task.lower, task.upper, task.upper - task.lower])

    def settings(self, dimension: int) -> VariationSettings:
        """The parameters as `vary` takes them."""
        return VariationSettings(*self._plain_settings(dimension))

    def _plain_settings(self, dimension: int) -> tuple:
        """The fields of `VariationSettings`. A plain tuple is quicker to make, and for numba to recognise."""
        return (
            self.crossover_probability,  # p_c
            self.crossover_index,  # eta_c
            self.bounded,
            self.scale,  # F
            self.pull,  # K
            self.rate,  # CR
            _REPAIRS[self.repair],
            self.mutation_rate(dimension),  # p_m
            self.mutation_index,  # eta_m
        )

    def children(self, task: Task, x: Floats, parents: Indices, *, twins: bool = False) -> Floats:
        """Breed from parents that the caller has chosen.

        Parameters
        ----------
        task
            The run, which gives the bounds and the random numbers.
        x
            The solutions, one in each row.
        parents
            For each mating, a row of `self.parents` indices into `x`. The first is the main parent.
        twins
            Whether to keep both children of SBX.

        Returns
        -------
        A child for each row of `parents`, or with `twins` two that follow each other.
        """
        children = np.empty((len(parents), 2 if twins else 1, task.dimension))
        x = np.ascontiguousarray(x)
        parents = np.ascontiguousarray(parents)
        settings = self._plain_settings(task.dimension)
        _vary_rows(x, parents, self.operator, settings, self.box(task), task.stream, children)
        return children.reshape(-1, task.dimension)

    def children_of(self, task: Task, x: Floats, main: Indices) -> Floats:
        """One child for each main parent `x[main]`, with mates drawn at random from `x`."""
        parents = np.repeat(main[:, None], self.parents, axis=1)
        draw_mates(task.stream, len(x), parents)
        return self.children(task, x, parents)

    def offspring(self, task: Task, x: Floats, count: int, fitness: Floats | None = None) -> Floats:
        """`count` children of parents drawn at random, or by binary tournaments that the lower `fitness` wins.

        Raises
        ------
        InputError
            If `fitness` does not have one value for each row of `x`.
        """
        twins = self.crossover == "SBX"
        matings = (count + 1) // 2 if twins else count
        parents = task.rng.integers(len(x), size=(matings, self.parents))
        if fitness is not None:
            if len(fitness) != len(x):
                raise InputError(f"Expected a fitness for each of the {len(x)} solutions; got {len(fitness)}.")
            steps_to_rivals = task.rng.integers(1, max(len(x), 2), size=parents.shape)
            _hold_tournaments(parents, steps_to_rivals, np.asarray(fitness))
        return self.children(task, x, parents, twins=twins)[:count]


@leaf
def de_strategy(operator: int, settings: VariationSettings) -> DEStrategy:
    """What `differential` needs to know of an operator other than SBX."""
    return DEStrategy(
        current_to_rand=operator == Operator.CURRENT_TO_RAND_1 or operator == Operator.CURRENT_TO_RAND_2,
        two_differences=operator == Operator.RAND_2 or operator == Operator.CURRENT_TO_RAND_2,
        F=settings.F,
        K=settings.K,
        CR=settings.CR,
        repair=settings.repair,
    )


@leaf
def vary(
    x: Floats,
    parents: Indices,
    operator: int,
    settings: VariationSettings,
    box: Floats,
    stream: Stream,
    children: Floats,
) -> None:
    """Write a child of `x[parents]` into the first row of `children`, and SBX's second child into a second row."""
    if operator != Operator.SBX:
        differential(x, parents, de_strategy(operator, settings), box, stream, children[0])
    elif uniform(stream) < settings.p_c:
        sbx(x[parents[0]], x[parents[1]], settings.eta_c, settings.bounded, box, stream, children)
    else:
        for row in range(len(children)):
            for j in range(x.shape[1]):
                children[row, j] = x[parents[row], j]
    for row in range(len(children)):
        polynomial_mutation(children[row], settings.p_m, settings.eta_m, box, stream)


@leaf
def _vary_rows(
    x: Floats, parents: Indices, operator: int, settings: tuple, box: Floats, stream: Stream, children: Floats
) -> None:
    named_settings = VariationSettings(*settings)
    for row in range(len(parents)):
        vary(x, parents[row], operator, named_settings, box, stream, children[row])


@leaf
def _hold_tournaments(parents: Indices, steps: Indices, fitness: Floats) -> None:
    """Replace each parent by the solution `steps` rows further on, if that one is better."""
    for row in range(len(parents)):
        for column in range(parents.shape[1]):
            parent = parents[row, column]
            rival = (parent + steps[row, column]) % len(fitness)
            rival_wins = fitness[rival] < fitness[parent]
            parents[row, column] += (rival - parent) * rival_wins  # an `if` on a coin toss is slow
