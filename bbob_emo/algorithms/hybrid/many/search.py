"""The main loop for three objectives and more: the parts take turns, as the bandit decides."""

from collections.abc import Callable, Iterator
from functools import partial
from operator import attrgetter
from typing import Protocol

from bbob_emo.algorithms.hybrid.many import breeding
from bbob_emo.algorithms.hybrid.many.descents import Descents
from bbob_emo.algorithms.hybrid.many.evaluator import Evaluator
from bbob_emo.algorithms.hybrid.many.scans import Scans
from bbob_emo.algorithms.hybrid.many.shares import Arm, settle
from bbob_emo.algorithms.hybrid.many.view import View
from bbob_emo.core.algorithm import Search, Steps
from bbob_emo.core.task import Task

#: The least shares of the evaluations. While the opening lasts, it has about four times as many as all others.
_OPENING_FLOOR = 1.2
_SCAN_FLOOR = 0.04
_DESCENT_FLOOR = 0.08
_BREEDING_FLOOR = 0.03
#: The opening gets so many evaluations for each variable before any other part.
_HEAD_START = 4
#: A gain with the constraints ignored counts this much, for the parts that ignore them.
_UNCONSTRAINED_WORTH = 0.5


class Switches(Protocol):
    """HYBRID's parameters that switch a part off."""

    @property
    def opening(self) -> bool: ...
    @property
    def refinement(self) -> bool: ...
    @property
    def restarts(self) -> bool: ...
    @property
    def evolution(self) -> bool: ...
    @property
    def interpolation(self) -> bool: ...
    @property
    def mutation(self) -> bool: ...
    @property
    def sharing(self) -> bool: ...
    @property
    def bandit(self) -> bool: ...


def search_many(task: Task, final_size: int, switches: Switches) -> Search:
    """Search a task whose number of objectives is known, and publish at most `final_size` points."""
    evaluator = Evaluator(task, final_size)
    views = evaluator.views
    yield from evaluator.start()
    while not len(views[0].free):  # every variable is fixed
        yield from evaluator.evaluate(views[0], task.sample(task.batch))

    arms = [
        Arm(turn, view, floor / len(views))
        for view in views
        for is_on, turn, floor in _parts(evaluator, view, switches)
        if is_on
    ]
    if switches.opening:
        scan = Scans(evaluator, views[-1], opening=True)
        opening = Arm(scan.turn, views[-1], _OPENING_FLOOR, credit=_HEAD_START * len(views[0].free))
        while True:
            arm = yield from _take_turn([opening, *arms], views, adaptive=switches.bandit)
            if arm is opening and scan.has_ended:
                break
    while True:
        yield from _take_turn(arms, views, adaptive=switches.bandit)


def _parts(evaluator: Evaluator, view: View, switches: Switches) -> Iterator[tuple[bool, Callable[[], Search], float]]:
    """For each part: whether it is on, its turn and its floor."""
    yield switches.refinement, Descents(evaluator, view).turn, _DESCENT_FLOOR
    for is_on, part in (
        (switches.mutation, breeding.spreading),
        (switches.sharing, breeding.transplant),
        (switches.evolution, breeding.crossover),
        (switches.evolution, breeding.differential),
        (switches.interpolation, breeding.interpolation),
        (switches.mutation, breeding.one_variable),
    ):
        yield is_on, partial(part, evaluator, view), _BREEDING_FLOOR
    yield switches.restarts, Scans(evaluator, view).turn, _SCAN_FLOOR


def _take_turn(arms: list[Arm], views: list[View], *, adaptive: bool) -> Steps[Arm]:
    """Give the next evaluations to the arm that is owed most, and return it."""
    arm = max(arms, key=attrgetter("credit"))
    task = arm.view.task
    start = task.evaluations
    for view in views:
        view.gain = 0.0
    yield from arm.turn()
    gain = views[0].gain
    if arm.view.ignores_constraints:
        gain += _UNCONSTRAINED_WORTH * arm.view.gain
    settle(arms, arm, gain=gain if adaptive else 0.0, cost=task.evaluations - start, evaluations=task.evaluations)
    return arm
