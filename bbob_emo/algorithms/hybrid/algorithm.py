"""HYBRID: local searches place anchors on the front, interpolation fills it, and a bandit shares the evaluations."""

import warnings
from contextlib import suppress
from dataclasses import dataclass

from bbob_emo.algorithms.hybrid.bandit import Arm, record_turn
from bbob_emo.algorithms.hybrid.constrained.descents import opening as constrained_opening
from bbob_emo.algorithms.hybrid.constrained.parts import constrained_arms
from bbob_emo.algorithms.hybrid.constrained.repair import KnownSlopes
from bbob_emo.algorithms.hybrid.coordinates import crossover, sweeps
from bbob_emo.algorithms.hybrid.descent import refinement, restarts
from bbob_emo.algorithms.hybrid.evolution import evolution
from bbob_emo.algorithms.hybrid.failures import FAILED
from bbob_emo.algorithms.hybrid.filling import interpolation, mutation
from bbob_emo.algorithms.hybrid.front import BOOKKEEPING_PER_POINT
from bbob_emo.algorithms.hybrid.many.search import search_many
from bbob_emo.algorithms.hybrid.opening.plan import opening
from bbob_emo.algorithms.hybrid.opening.surrogate import MOST_VARIABLES
from bbob_emo.algorithms.hybrid.prospects import Explorer, Prospect
from bbob_emo.algorithms.hybrid.workspace import TURN, Workspace
from bbob_emo.core.algorithm import Algorithm, Search
from bbob_emo.core.errors import InputError
from bbob_emo.core.parameters import Natural
from bbob_emo.core.task import Task

_DEFAULT_POPULATION = 100
#: The first point is this far off the centre at most, since symmetric functions have saddles and singularities there.
_OFF_CENTRE = 1e-3
#: A limit on the memory that the points of one turn take.
_LONGEST_TURN_IN_NUMBERS = 2**21


@dataclass(frozen=True, kw_only=True)
class Hybrid(Algorithm):
    """`population` is the size of the final set, and does not change the search.

    The other parameters switch a part off, to show what it contributes. `surrogate` and `coordinates` are parts of
    the search for two objectives without constraints. With three objectives and more, HYBRID runs another search: a
    growing population, helped by local searches.
    """

    revision = 2

    population: Natural | None = None
    opening: bool = True
    refinement: bool = True
    restarts: bool = True
    evolution: bool = True
    interpolation: bool = True
    mutation: bool = True
    sharing: bool = True
    bandit: bool = True
    surrogate: bool = True
    coordinates: bool = True

    def check(self, dimension: int, objectives: int | None = None) -> None:
        if not (self.refinement or self.restarts or self.evolution or self.interpolation or self.mutation):
            raise InputError(
                "HYBRID needs at least one of refinement, restarts, evolution, interpolation and mutation."
            )
        if objectives is not None and objectives > 2:  # here, because a campaign does not show its workers' warnings
            self._warn_if_off("surrogate", "coordinates", case="three or more objectives")

    def search(self, task: Task) -> Search:
        task.final_size = self.population or _DEFAULT_POPULATION
        space = Workspace(task, task.final_size)
        if task.objectives <= 2:  # or still unknown, until this first evaluation
            centre = space.clip(task.rng.uniform(-_OFF_CENTRE, _OFF_CENTRE, (1, space.n)))
            f = yield space.points(centre)
            self.check(task.dimension, task.objectives)  # their number may have been unknown until now
        if task.objectives > 2:
            yield from search_many(task, task.final_size, self)
            return
        centre, f = centre[0], space.record(centre, f)[0]
        yield from space.evaluate_start_points()
        while not space.n:  # every variable is fixed
            yield from space.evaluate(centre[None])
        while task.measured and not len(space.least_violating[0]):  # all have failed so far
            yield from space.evaluate(space.random_points(task.batch))

        if task.constrained:
            self._warn_if_off("sharing", "surrogate", "coordinates", case="constraints")
            known = KnownSlopes()
            seekers, named_arms = constrained_arms(space, known)
            space.merge()
            while not len(space.front):
                yield from _take_turn(space, seekers, adaptive=False)
            first_steps = constrained_opening(space, known)
        else:
            if space.n > MOST_VARIABLES:
                self._warn_if_off("surrogate", case=f"more than {MOST_VARIABLES} variables")
            if task.measured and f[0] == FAILED:
                centre, f = space.least_violating
            named_arms = self._arms(space)
            first_steps = opening(space, centre, f, surrogate=self.surrogate)
        if self.opening:
            yield from _run_opening(space, space.start(_sampling, leader=first_steps))
        space.merge()
        arms = [arm for switch, arm in named_arms if getattr(self, switch)]
        while True:
            yield from _take_turn(space, arms, adaptive=self.bandit)

    def _warn_if_off(self, *parts: str, case: str) -> None:
        """The search in this `case` lacks these parts, so a comparison with and without them would show nothing."""
        if switched := [f"{part}=off" for part in parts if not getattr(self, part)]:
            warnings.warn(
                f"HYBRID has no such part on problems with {case}, so this changes nothing there: "
                f"{', '.join(switched)}.",
                stacklevel=1,  # one place, so that Python shows it once
            )

    def _arms(self, space: Workspace) -> list[tuple[str, Arm]]:
        """The parts, by the parameter that switches each. The costly ones start in debt, so that the cheap go first."""
        n = space.n
        start = space.start
        evolving = Explorer(space, end_probability=0.6)
        restarting = Explorer(space, end_probability=0.45)
        jumping = Prospect(mean=0.04)
        evolution_run = start(evolution, evolving, self.sharing)
        restarts_run = start(restarts, restarting)
        sweeps_run = start(sweeps, jumping)
        return [
            ("interpolation", Arm(start(interpolation), floor=0.06, forgetting=10)),
            ("refinement", Arm(start(refinement, self.sharing), floor=0.15, forgetting=2)),
            ("mutation", Arm(start(mutation), floor=0.015, forgetting=8)),
            ("evolution", Arm(evolution_run, 0.03, forgetting=2, weight=4, prospect=evolving.prospect, credit=-n / 2)),
            ("restarts", Arm(restarts_run, floor=0.02, forgetting=2, prospect=restarting.prospect, credit=-2 * n)),
            ("coordinates", Arm(sweeps_run, floor=0.025, forgetting=4, weight=5, prospect=jumping, credit=-n)),
            ("coordinates", Arm(start(crossover), floor=0.015, forgetting=4, weight=4, credit=-4 * n)),
        ]


def _take_turn(space: Workspace, arms: list[Arm], *, adaptive: bool) -> Search:
    """Give the next evaluations to the arm that is owed most."""
    task = space.task
    arm = max(arms, key=lambda arm: arm.credit)
    start = task.evaluations
    space.gain = 0.0
    space.turn_end = start + _turn_length(start, space.n)
    while task.evaluations < space.turn_end:
        x = next(arm.search) if arm.reply is None else arm.search.send(arm.reply)
        arm.reply = yield from space.evaluate(x)
    space.merge()
    cost = task.evaluations - start
    record_turn(arms, arm, gain=space.gain, cost=cost, evaluations=task.evaluations, adaptive=adaptive)


def _run_opening(space: Workspace, steps: Search) -> Search:
    """Evaluate what the opening asks for, until it ends."""
    with suppress(StopIteration):
        x = next(steps)
        while True:
            values = yield from space.evaluate(x)
            x = steps.send(values)


def _sampling(space: Workspace) -> Search:
    """Work for the workers that the opening leaves idle."""
    while True:
        yield space.random_points(1)


def _turn_length(evaluations: int, n: int) -> int:
    """A share of the evaluations so far, but room for two gradients at least."""
    longest = _LONGEST_TURN_IN_NUMBERS // (n + BOOKKEEPING_PER_POINT)
    return max(2 * n, min(int(TURN * evaluations), longest))
