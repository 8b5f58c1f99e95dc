"""One run on a real problem. The driver steps the algorithm, which sees minimised values of real variables alone."""

import secrets
import warnings
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bbob_emo.core.algorithm import Algorithm
from bbob_emo.core.arrays import Floats
from bbob_emo.core.checks import ObjectiveError
from bbob_emo.core.counts import Count
from bbob_emo.core.driver import Driver
from bbob_emo.core.errors import InputError
from bbob_emo.core.known_front import KnownFront
from bbob_emo.core.result import BUDGET_IS_SPENT, CALLBACK_STOPPED, Result
from bbob_emo.core.solving.checkpoint import Checkpoint
from bbob_emo.core.solving.evaluation import Evaluation, Reader
from bbob_emo.core.solving.options import Options, flags
from bbob_emo.core.solving.outcomes import Outcomes
from bbob_emo.core.solving.progress import ProgressLine
from bbob_emo.core.solving.stand_ins import RecentWorst, StandIns
from bbob_emo.core.solving.variables import Variables
from bbob_emo.core.task import Callback, Iteration, Measured, Task
from bbob_emo.core.values import whole_number
from bbob_emo.core.wording import counted

#: A run gives up after so many failures in a row: from its start, and after any success.
_MOST_FIRST_FAILURES = 50
_MOST_LATER_FAILURES = 1000
#: When the algorithm has asked for so many known points in a row, the run tries so many new ones of its own.
_MOST_REPEATS = 100
_OWN_POINTS = 10


class Run:
    """Evaluate `ask()`, pass each answer to `reader.read` and then to `record`, and call `advance`; until `done`.

    A batch is what the algorithm asks for, less the points that are known; or points of the run's own, such as `x0`.
    `identity` tells a checkpoint what else the values depend on, and `function` names what computes them.
    """

    def __init__(
        self,
        algorithm: Algorithm,
        variables: Variables,
        budget: int | str,
        seed: int | None,
        options: Options,
        *,
        callback: Callback | None = None,
        objectives: int = 0,
        unknown_scales: bool = True,
        identity: Mapping[str, Any] | None = None,
        function: str = "",
        front: KnownFront | None = None,
    ) -> None:
        self._variables = variables
        self._callback = callback
        self._front = front
        self.budget = Count.parse(budget, "budget").resolve(len(variables.lower))
        starts = variables.start_points(options.x0)
        if len(starts) > self.budget:
            raise InputError(f"x0 has {len(starts)} points, which is more than the budget of {self.budget}.")
        maximize = flags(options.maximize, "maximize", "objective")
        self._signs = np.where(maximize, -1.0, 1.0)
        skips = options.on_failure == "skip"
        self.reader = Reader(objectives, maximize, constrained=options.constrained, skip_failures=skips)
        self._may_stand_in = options.constrained or skips
        self._stand_ins = StandIns() if options.constrained else RecentWorst()
        remember = self._may_stand_in or variables.any_integer or len(starts) > 0
        self._outcomes = Outcomes(len(variables.lower), self._signs, remember=remember)
        self._progress = ProgressLine(self.budget, self._outcomes) if options.progress else None

        self._checkpoint = None if options.checkpoint is None else Checkpoint(options.checkpoint)
        earlier = self._checkpoint.header if self._checkpoint else {}
        given_seed = seed if seed is None else whole_number(seed, "seed", 0)
        seed = int(earlier.get("seed", secrets.randbits(128)) if given_seed is None else given_seed)
        self._batch_size = earlier.get("batch", options.batch)  # the points depend on it
        self._rng = np.random.default_rng([seed, 1])  # apart from the algorithm's

        self._iterations: deque[Iteration] = deque()
        self._task = task = Task(
            *variables.search_box(),
            start=variables.search_start(),
            seed=seed,
            objectives=objectives,
            unknown_scales=unknown_scales,
            callback=None if callback is None else self._iterations.append,
        )
        task.start_points = starts
        task.integers = variables.integers
        task.batch = self._batch_size
        task.constrained = options.constrained
        self._driver = Driver(algorithm, task, self.budget, archive=False)

        if self._checkpoint:
            settings = {
                **(identity or {}),
                **{f"algorithm.{name}": value for name, value in algorithm.parameters().items()},
                "budget": self.budget,
                "seed": given_seed,
                "lower": variables.lower.tolist(),
                "upper": variables.upper.tolist(),
                "start": np.array(variables.search_start()).tolist(),
                "integrality": variables.integers.tolist(),
                "maximize": maximize.tolist() if maximize.any() else False,
                "constraints": options.constrained,
                "x0": starts.tolist(),
            }
            if self._checkpoint.has_failures and not skips:
                raise InputError("The checkpoint is from other settings: on_failure is skip there and raise here.")
            self._checkpoint.begin(settings, seed=seed, batch=self._batch_size, function=function)

        self._prepaid = {point.tobytes() for point in starts}  # the algorithm gets each of them once for free
        self._request: Floats | None = None  # the algorithm's points, rounded, until it is told their values
        self._replies: list[Evaluation] = []  # for the request, once it is paid for
        self._places: list[Evaluation | int] = []  # for the request: a known evaluation, or a row of the batch
        self._batch: Floats = starts
        self._answers: dict[int, Evaluation] = {}  # by the batch's rows
        self._asked: list[int] = []  # the batch's rows that `ask` gave
        self._repeats = 0
        self._replayed = 0
        self._warned = False
        #: Why the run has ended, or nothing while it goes on.
        self.ending = ""
        self._open(starts)

    @property
    def done(self) -> bool:
        """Whether the run has ended."""
        return bool(self.ending)

    def ask(self) -> Floats:
        """A copy of the points that wait for their values. `record` takes their rows."""
        self._driver.ask()  # it refuses if an exception has stopped the algorithm
        self._asked = [row for row in range(len(self._batch)) if row not in self._answers]
        return self._batch[self._asked]

    def record(self, evaluations: Mapping[int, Evaluation]) -> None:
        """Take the evaluations of some rows of `ask()`, in any order. After too many failures, raise the last error."""
        by_row = {self._asked[row]: evaluation for row, evaluation in evaluations.items()}
        self._answers.update(by_row)  # first, so that the result has them even if the disk is full
        if self._checkpoint:
            for row, evaluation in by_row.items():
                self._checkpoint.store(self._outcomes.evaluations + row + 1, self._batch[row], evaluation)
        self._show_progress()
        in_a_row = self._outcomes.failures_in_a_row + len(self._answers)
        if in_a_row >= self._most_failures and all(each.error for each in self._answers.values()):
            self.close_batch()
            self._give_up()

    def advance(self) -> None:
        """Go on until a point must be paid for, or the run ends. An exception of the callback waits until then."""
        if self.ending:
            self.close_progress()
            return
        raised: Exception | None = None
        while not self.ending and len(self._answers) == len(self._batch):
            self._finish_batch()
            while self._iterations and self._callback and not self.ending:
                try:
                    self._callback(self._shown(self._iterations.popleft()))
                except StopIteration:
                    self.ending = CALLBACK_STOPPED
                except Exception as error:
                    raised = raised or error
            self.ending = self.ending or self._reason_to_end()
            if not self.ending:
                self._open(self._next_batch())
        if self.ending:
            self.close_progress()
        else:
            self._show_progress()
        if raised:
            raise raised
        if self.ending and len(self._outcomes.failures) == self._outcomes.evaluations > 0:
            self._give_up()

    def close_batch(self) -> None:
        """Move the batch's finished evaluations into the outcomes."""
        rows = sorted(self._answers)
        x, evaluations = self._batch[rows], [self._answers[row] for row in rows]
        self._batch, self._answers = self._batch[:0], {}
        self._stand_ins.observe(self._outcomes.add(x, evaluations))

    def close_progress(self) -> None:
        """End the line of progress, if there is one."""
        if self._progress:
            self._progress.close()

    def result(self) -> Result:
        """The result so far. The first one after the end warns if no point was feasible."""
        outcomes = self._outcomes
        archive = outcomes.archive(self.reader.objectives)
        told = self._driver.result()
        population = self._real(told.population_x, told.population_f) if told.evaluations else None
        if population is None or not len(population[0]):  # the algorithm has no member that can be shown
            x, f = self._driver.final_set(*archive.front())
            population = x, self._signs * f if len(f) else f
        if self.ending and 0 < outcomes.violation < np.inf and not self._warned:
            self._warned = True
            warnings.warn(
                f"No feasible point was found in {counted(outcomes.evaluations, 'evaluation')}. The result holds the "
                f"least violating points, whose positive constraint values add up to {outcomes.violation:g}.",
                stacklevel=3,
            )
        return Result(
            archive,
            population,
            {name: self._real(x, f) for name, (x, f) in told.populations.items()},
            outcomes.evaluations,
            maximize=self._signs < 0,
            violation=outcomes.violation,
            failures=outcomes.failures,
            message=self.ending,
            front=self._front,
        )

    def _open(self, batch: Floats) -> None:
        """Make these the points that wait, and answer those that the checkpoint holds."""
        self._batch = batch
        self._answers = {}
        if self._checkpoint:
            for row, point in enumerate(batch):
                if stored := self._checkpoint.take(self._outcomes.evaluations + row + 1, point):
                    self._answers[row] = self.reader.admit(stored)
                    self._replayed += 1

    def _next_batch(self) -> Floats:
        """The next points to pay for. There are none if the algorithm asks for known points only."""
        outcomes = self._outcomes
        if self._request is not None:  # its stand-ins wait for a scale
            return self._own_points(self._stand_ins.points_missing, near=outcomes.best_points()[:0])
        if self._repeats >= _MOST_REPEATS:
            self._repeats = 0
            return self._own_points(_OWN_POINTS, near=outcomes.best_points())
        request = self._variables.rounded(self._driver.ask(whole=True))
        self._places, new = self._match(request)
        self._request = request[: len(self._places)]
        self._repeats = 0 if new else self._repeats + len(request)
        return request[new]

    def _match(self, request: Floats) -> tuple[list[Evaluation | int], list[int]]:
        """For each row that the budget reaches, its evaluation or its place in the batch; and the batch's rows."""
        known, left = self._outcomes.known, self.budget - self._outcomes.evaluations
        pays_once = self._variables.any_integer
        places: list[Evaluation | int] = []
        new: list[int] = []
        in_batch: dict[bytes, int] = {}
        for row, point in enumerate(request):
            key = point.tobytes()
            if key in self._prepaid or (pays_once and key in known):
                self._prepaid.discard(key)
                places.append(known[key])
            elif pays_once and key in in_batch:
                places.append(in_batch[key])
            elif len(new) == left:
                break
            else:
                in_batch[key] = len(new)
                places.append(len(new))
                new.append(row)
        return places, new

    def _own_points(self, wanted: int, near: Floats) -> Floats:
        """New points that the algorithm has not asked for. They count for the archive only."""
        outcomes = self._outcomes
        whole_batches = -(-wanted // self._batch_size) * self._batch_size
        count = int(min(whole_batches, self.budget - outcomes.evaluations, self._variables.count - len(outcomes.known)))
        return self._variables.unseen(count, near, outcomes.known, self._rng)

    def _finish_batch(self) -> None:
        """Close the answered batch, and tell the algorithm, unless its stand-ins still lack a scale."""
        if self._places:
            self._replies = [self._answers[place] if isinstance(place, int) else place for place in self._places]
            self._places = []
        self.close_batch()
        if self._request is None:
            return
        violation = np.array([reply.violation for reply in self._replies])
        lacks_scale = violation.any() and self._stand_ins.points_missing
        if lacks_scale and (self._outcomes.violation == np.inf or not self._reason_to_end()):
            return
        request, self._request = self._request, None
        self._tell(request, self._replies, violation)

    def _tell(self, request: Floats, replies: Sequence[Evaluation], violation: Floats) -> None:
        task, reader = self._task, self.reader
        no_f, no_g = np.full(reader.objectives, np.nan), np.full(reader.constraints, np.nan)
        f = self._signs * np.array([no_f if reply.error else reply.f for reply in replies])
        if self._may_stand_in:
            task.measured = Measured(f, np.array([no_g if reply.error else reply.g for reply in replies]), violation)
        # The algorithm counts its own requests, free or not. So its budget is what it has used, and what is left.
        task.budget = task.evaluations + len(request) + self.budget - self._outcomes.evaluations
        self._driver.tell(request, self._stand_ins.values(f, violation))

    def _reason_to_end(self) -> str:
        if self._outcomes.evaluations >= self.budget:
            return BUDGET_IS_SPENT
        if len(self._outcomes.known) >= self._variables.count:
            return "Every point within the bounds has been evaluated."
        return self._driver.ending

    @property
    def _most_failures(self) -> int:
        return _MOST_FIRST_FAILURES if self._outcomes.violation == np.inf else _MOST_LATER_FAILURES

    def _give_up(self) -> None:
        failed = f"{counted(self._outcomes.failures_in_a_row, 'evaluation')} in a row failed"
        self.ending = f"{failed}."
        if self._checkpoint:
            self._checkpoint.forget_last_failures()
        error = self.reader.last_error or ObjectiveError(self._outcomes.failures[-1].error)
        vars(error).setdefault("__notes__", []).append(f"The run gave up, because {failed}.")
        raise error

    def _real(self, x: Floats, told: Floats) -> tuple[Floats, Floats]:
        return self._outcomes.shown(self._variables.rounded(x), told)

    def _shown(self, iteration: Iteration) -> Iteration:
        x, f = self._real(iteration.x, iteration.f)
        outcomes = self._outcomes
        return replace(iteration, evaluations=outcomes.evaluations, x=x, f=f, feasible=outcomes.violation == 0)

    def _show_progress(self) -> None:
        if self._progress:
            self._progress.update(self._outcomes.evaluations + len(self._answers), self._replayed)
