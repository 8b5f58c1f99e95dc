"""What the parts share."""

import math

import numpy as np

from bbob_emo.algorithms.hybrid.many.population import Population
from bbob_emo.algorithms.hybrid.many.rays import Rays
from bbob_emo.algorithms.hybrid.many.roles import Roles
from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.box import WIDTH
from bbob_emo.core.task import Task

#: The population starts with so many places, and gains `_GROWTH` times the square root of the evaluations.
_FIRST_CAPACITY = 10
_GROWTH = 0.6
_LARGEST_CAPACITY = 200
_NEIGHBOURS_PER_OBJECTIVE = 4
#: The rays start this far behind the front's worst values, in units of its extent.
_REFERENCE_MARGIN = 0.1
#: A move along the front has a size between these shares of the start region, with every scale as likely.
_SHORTEST_MOVE = 0.03
_LONGEST_MOVE = 0.3
#: The chance that a position variable is drawn anew instead.
_FRESH_POSITION = 0.2
#: The donor's progress counts this much beside a share of the hypervolume.
_DONOR_WORTH = 2
#: In units of the front's extent. It keeps products of changes finite.
_LARGEST_CHANGE = 1e30


class View:
    """All that is known of the problem, either under its constraints or with the constraints ignored."""

    def __init__(self, task: Task, *, ignores_constraints: bool = False) -> None:
        self.task = task
        self.rng = task.rng
        self.ignores_constraints = ignores_constraints
        #: The variables that can change, and the start region's width in every variable.
        self.free = np.flatnonzero(task.upper > task.lower)
        self.width = task.box[WIDTH]
        self.population = Population(task.dimension, task.objectives, _LARGEST_CAPACITY)
        self.roles = Roles(self.width, task.objectives)
        #: The point whose distance variables seem best.
        self.donor: Floats | None = None
        #: What the current turn has won: a share of the hypervolume, and the donor's progress.
        self.gain = 0.0
        self._rays = Rays(task.objectives, task.rng)

    @property
    def capacity(self) -> int:
        """A small population converges fast, and a large one covers the front. So it grows as the run goes on."""
        return min(_LARGEST_CAPACITY, _FIRST_CAPACITY + int(_GROWTH * math.sqrt(self.task.evaluations)))

    def record(self, x: Floats, f: Floats, *, only_front: bool) -> None:
        """Take evaluated points, none of which has failed."""
        population = self.population
        if len(population):
            if self._rays.scale is not population.scale:  # the front's extent has changed
                worst = population.f[population.front()].max(axis=0)
                self._rays.restart(population.f, worst + _REFERENCE_MARGIN * population.scale, population.scale)
            self.gain += self._rays.add(f)
        population.offer(x, f, self.capacity, only_front=only_front)

    def propose_donor(self, x: Floats, f: Floats, former_f: Floats) -> None:
        """Take a point whose distance variables were improved from the values `former_f`, unless it is dominated.

        Its progress counts as a gain, since all members can get it.
        """
        members = self.population.f
        is_dominated = ((members <= f).all(axis=1) & (members < f).any(axis=1)).any()
        if not is_dominated:
            self.donor = x
            progress = -float(self.changes(f, former_f).mean())
            self.gain += _DONOR_WORTH * min(max(progress, 0.0), 1.0)

    def changes(self, f: Floats, former_f: Floats, scale: Floats | None = None) -> Floats:
        """`f - former_f` in units of the front's extent, or of an earlier `scale`."""
        changes = (f - former_f) / (self.population.scale if scale is None else scale)
        return np.minimum(np.maximum(changes, -_LARGEST_CHANGE), _LARGEST_CHANGE)

    def anyone(self, *shape: int) -> Indices:
        """Random rows of the population."""
        return (self.rng.random(shape) * len(self.population)).astype(np.int64)

    def parents(self, count: int) -> Indices:
        """The winners of binary tournaments by merit."""
        first, second = self.anyone(2, count)
        merit = self.population.merit
        return np.where(merit[first] >= merit[second], first, second)

    def neighbours(self, rows: Indices) -> Indices:
        """Two lines of random members, each near one of `rows` in its objective values. It may be that row itself."""
        f = self.changes(self.population.f, self.population.f[0])
        distances = (f * f).sum(axis=1) - 2 * f[rows] @ f.T  # squared, less a constant in each line
        count = min(_NEIGHBOURS_PER_OBJECTIVE * self.task.objectives + 1, len(f))
        nearest = distances.argpartition(count - 1, axis=1)
        return nearest[np.arange(len(rows)), (self.rng.random((2, len(rows))) * count).astype(np.int64)]

    def moved_along_front(self, x: Floats) -> Floats:
        """Change the position variables of each row in place, or all free variables if there are none."""
        variables = self.roles.is_position.nonzero()[0]
        if not len(variables):
            variables = self.free
        shape = len(x), len(variables)
        width = self.width[variables]
        sizes = _LONGEST_MOVE * (_SHORTEST_MOVE / _LONGEST_MOVE) ** self.rng.random((len(x), 1))
        nearby = x[:, variables] + sizes * self.rng.standard_normal(shape) * width
        chance = self.rng.random(shape) / _FRESH_POSITION  # where it is below 1, it is uniform again
        x[:, variables] = np.where(chance < 1, self.task.start_lower[variables] + chance * width, nearby)
        return self.task.clip(x)


def probes(base: Floats, variables: Indices, values: Floats) -> Floats:
    """A copy of `base` for each of the variables, in which that variable has its new value."""
    x = base[None].repeat(len(variables), axis=0)
    x[np.arange(len(variables)), variables] = values
    return x
