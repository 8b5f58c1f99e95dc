"""What the parts share: the coordinates, the front and the anchors."""

from collections.abc import Callable

import numpy as np

from bbob_emo.algorithms.hybrid.anchors import Anchors
from bbob_emo.algorithms.hybrid.failures import FAILED, Retries
from bbob_emo.algorithms.hybrid.front import SortedFront
from bbob_emo.algorithms.hybrid.lanes import side_by_side
from bbob_emo.algorithms.hybrid.noise import Noise
from bbob_emo.core.algorithm import Search, Steps
from bbob_emo.core.arrays import Floats
from bbob_emo.core.box import WIDTH
from bbob_emo.core.objectives.staircase import covers, evenly_spaced
from bbob_emo.core.task import Measured, Task

#: The growth of the number of evaluations from one turn, and so from one published population, to the next.
TURN = 0.04

_SMALLEST_UNIT = 1e-100  # of the bounds' width
#: A finite difference spans so many gaps between floats, within the two limits.
_PROBE_IN_FLOATS = 1000
_SHORTEST_PROBE = 1e-7
_LONGEST_PROBE = 0.1
#: A batch is at most one part in so many of the evaluations so far.
_BATCH_PARTS = 8
#: A merge is cheap while the front has no more points than this for each waiting one.
_CHEAP_MERGE = 20


class Workspace:
    """The parts see only the variables that can change, with the start region mapped onto [-1/2, 1/2]."""

    def __init__(self, task: Task, population: int) -> None:
        self.task = task
        self.rng = task.rng
        self._population = population

        self._free = free = np.flatnonzero(task.upper > task.lower)
        #: The number of variables that can change.
        self.n = len(free)
        self._middle = task.clip((task.start_lower + task.start_upper) / 2)
        self._centre = self._middle[free]
        lower, upper = task.lower[free], task.upper[free]
        self._unit = np.maximum(task.box[WIDTH, free], (upper - lower) * _SMALLEST_UNIT)
        #: The lower and the upper bounds, as two rows.
        self.bounds = np.array([lower - self._centre, upper - self._centre]) / self._unit
        probe = _PROBE_IN_FLOATS * np.spacing(np.abs(self._centre)) / self._unit
        self._least_probe = np.clip(probe, _SHORTEST_PROBE, _LONGEST_PROBE)
        integers = task.integers[free]
        self._least_probe[integers] = 1 / self._unit[integers]  # a shorter one would be rounded away
        self.noise = Noise(self.rng, self.bounds, continuous=~integers)
        self._lower, self._upper = self.bounds

        self.front = SortedFront(self.n)
        self.anchors = Anchors(self.n)
        #: What the opening learnt, for searches that have no anchor to learn from.
        self.curvature: Floats | None = None
        #: The hypervolume won in the current turn.
        self.gain = 0.0
        #: The number of evaluations at which the current turn ends.
        self.turn_end = 0
        #: The best point and its values while none is feasible. It is empty while all have failed.
        self.least_violating = np.empty(0), np.empty(0)
        self._least_violation = np.inf
        self._retries = Retries()
        self._start_points: dict[bytes, Floats] = {}  # by their scaled form, which may not give them back exactly
        self._waiting: list[tuple[Floats, Floats]] = []  # evaluated batches that are not in the front yet
        self._merged_at = self._published_at = 0

    @property
    def age(self) -> float:
        """Evaluations per variable."""
        return self.task.evaluations / self.n

    @property
    def probe(self) -> Floats:
        """The steps of finite differences: small, but lost neither in the variables' rounding nor in the noise."""
        return np.maximum(self._least_probe, self.noise.step)

    def start(self, part: Callable[..., Search], *arguments: object, leader: Search | None = None) -> Search:
        """Start `part(self, *arguments)`, as often as it takes to keep all workers busy.

        With a `leader`, the part only gets the workers that the leader leaves idle, and ends with it.
        """

        def careful(search: Search) -> Search:
            return self._retries.around(search) if self.task.measured else search

        if self.task.batch == 1:
            return careful(leader or part(self, *arguments))
        return side_by_side(lambda: careful(part(self, *arguments)), self.task.batch, leader and careful(leader))

    def clip(self, x: Floats) -> Floats:
        """Move `x` into the bounds, in place."""
        return np.minimum(np.maximum(x, self._lower, out=x), self._upper, out=x)

    def random_points(self, count: int) -> Floats:
        """Uniform points of the start region."""
        return self.clip(self.rng.random((count, self.n)) - 0.5)

    def points(self, x: Floats) -> Floats:
        """`x` in the user's coordinates."""
        moved = self._centre + self._unit * x
        if self.n == self.task.dimension:
            return self.task.clip(moved)
        points = np.tile(self._middle, (len(x), 1))
        points[:, self._free] = moved
        return self.task.clip(points)

    def evaluate(self, x: Floats) -> Steps[Floats]:
        """Evaluate and record `x`, in pieces where it is so large that the population would fall behind."""
        piece = self.task.evaluations // _BATCH_PARTS + 1
        piece += -piece % self.task.batch
        if len(x) > piece:
            first = yield from self.evaluate(x[:piece])
            rest = yield from self.evaluate(x[piece:])
            return np.concatenate((first, rest))
        f = yield self.points(x)
        return self.record(x, f)

    def evaluate_start_points(self) -> Steps[None]:
        """Record the user's own points."""
        points = self.task.start_points
        if len(points):
            x = self.clip((points[:, self._free] - self._centre) / self._unit)
            self._start_points = {row.tobytes(): point for row, point in zip(x, points, strict=True)}
            self.record(x, (yield points))

    def record(self, x: Floats, f: Floats) -> Floats:
        """Note the last batch for the next merge. Return its values in two columns, and then those of constraints."""
        if self.task.measured is None:
            f = _in_two_columns(f)
            self._waiting.append((x, f))
        else:
            f = self._record_measured(x, self.task.measured)
        if self.task.evaluations >= self._published_at * (1 + TURN):
            self._publish()
        return f

    def merge(self, *, if_cheap: bool = False) -> None:
        """Bring the front up to date. That costs time in proportion to its size."""
        if not self._waiting:
            return
        if if_cheap and len(self.front) > _CHEAP_MERGE * (self.task.evaluations - self._merged_at):
            return
        x, f = zip(*self._waiting, strict=True)
        self.gain += self.front.add(np.concatenate(x), np.concatenate(f))
        self.anchors.follow(self.front)
        self._waiting = []
        self._merged_at = self.task.evaluations

    def is_dominated(self, f: Floats) -> bool:
        """Whether a point of the front, as it was last merged, dominates these two values."""
        return covers(self.front.f, f[0], f[1])

    def _record_measured(self, x: Floats, measured: Measured) -> Floats:
        """Only feasible points go to the front."""
        values = np.hstack([_in_two_columns(measured.f), measured.g])
        values[np.isinf(measured.violation)] = FAILED
        feasible = measured.violation == 0
        if feasible.any():
            self._waiting.append((x[feasible], values[feasible, :2]))
        best = measured.violation.argmin()
        if measured.violation[best] < self._least_violation:
            self._least_violation = measured.violation[best]
            self.least_violating = x[best].copy(), values[best].copy()
        return values

    def _publish(self) -> None:
        self.merge()
        if len(self.front):
            rows = evenly_spaced(self.front.f, self._population)
            x, f = self.front.x(rows), self.front.f[rows]
        elif self._least_violation < np.inf:
            x, f = (row[None] for row in self.least_violating)
        else:
            return
        points = self.points(x)
        for row in range(len(x) if self._start_points else 0):
            points[row] = self._start_points.get(x[row].tobytes(), points[row])
        self._published_at = self.task.evaluations
        self.task.publish(points, f[:, : self.task.objectives], front=len(self.front), anchors=len(self.anchors))


def _in_two_columns(f: Floats) -> Floats:
    """The parts need two objectives, so a single one is used twice."""
    return f.repeat(2, axis=1) if f.shape[1] == 1 else f
