"""Li, Yang and Liu, "Pareto or Non-Pareto: Bi-Criterion Evolution in Multiobjective Optimization"."""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from bbob_emo.algorithms.bce.exploration import promising_individuals
from bbob_emo.algorithms.bce.maintenance import DEFAULT_K, NicheTruncation
from bbob_emo.core.algorithm import Algorithm, Embeddable, Search, Steps
from bbob_emo.core.arrays import Floats
from bbob_emo.core.objectives.dominance import first_front
from bbob_emo.core.parameters import Natural
from bbob_emo.core.task import Task
from bbob_emo.operators.variation import Variation
from bbob_emo.selection.truncation import Truncation


@dataclass(frozen=True, kw_only=True)
class BCE(Algorithm):
    """Bi-criterion evolution (the paper's Figure 2): a population of non-dominated solutions beside any `host`.

    This Pareto population explores the regions that the host neglects, and is the final set. Every new solution is
    offered to both populations.

    Parameters
    ----------
    host
        The non-Pareto evolution: a `bbob_emo.Embeddable`, such as IBEA or a MOEA/D.
    maintenance
        A `Truncation`, which cuts the Pareto population down to its capacity. If it has a parameter `k`, the
        exploration's niches use that too, and otherwise 3.
    explore
        Whether the Pareto population breeds at all. If not, it is only an archive.
    exploration
        The `Variation` that it breeds with. The default is the host's.
    capacity
        N, the most solutions that the Pareto population holds. The default is the size of the host's population.

    Examples
    --------
    >>> import bbob_emo
    >>> algorithm = BCE(host=bbob_emo.algorithm("MOEAD-DE", population=30))
    >>> sorted(bbob_emo.solver(algorithm)(bbob_emo.problem("ZDT1"), 200).populations)
    ['non_pareto', 'pareto']
    """

    host: Embeddable
    maintenance: Truncation = field(default_factory=NicheTruncation)
    explore: bool = True
    exploration: Variation | None = None
    capacity: Natural | None = None

    def check(self, dimension: int, objectives: int | None = None) -> None:
        self.host.check(dimension, objectives)

    def search(self, task: Task) -> Search:
        task.final_size = self.capacity
        x, f = yield from self.host.initial_population(task)
        capacity = self.capacity or len(x)
        non_pareto = self.host.start(task, x.copy(), f.copy())
        while True:
            kept = first_front(f)  # PC selection, section III-A
            fullness = len(kept) / capacity
            if len(kept) > capacity:  # population maintenance, section III-B
                kept = kept[self.maintenance(f.take(kept, axis=0), capacity, task.rng)]
            x, f = x.take(kept, axis=0), f.take(kept, axis=0)
            task.publish(x, f, {"pareto": (x, f), "non_pareto": (non_pareto.x, non_pareto.f)})

            explored_x = self._explore(task, x, f, non_pareto.f, fullness)  # Algorithm 2
            explored_f = yield explored_x
            non_pareto.absorb(explored_x, explored_f)  # NPC selection, Algorithm 1
            bred_x, bred_f = yield from _recorded(non_pareto.generation(), task)  # NPC evolution
            x = np.concatenate((x, explored_x, bred_x))
            f = np.concatenate((f, explored_f, bred_f))

    def _explore(self, task: Task, x: Floats, f: Floats, non_pareto_f: Floats, fullness: float) -> Floats:
        """Algorithm 2: a child for each Pareto individual with at most one non-Pareto individual in its niche."""
        if not self.explore:
            return x[:0]
        k = getattr(self.maintenance, "k", DEFAULT_K)
        promising = promising_individuals(f, non_pareto_f, fullness, k)  # lines 1 to 13
        variation = self.exploration or getattr(self.host, "variation", None) or Variation()
        return variation.children_of(task, x, promising)  # lines 14 to 18


def _recorded(steps: Search, task: Task) -> Steps[tuple[Floats, Floats]]:
    """Pass a generation through, and return all that it evaluated."""
    points = []
    values = []
    with suppress(StopIteration):
        x = next(steps)
        while True:
            f = yield x
            points.append(x.tobytes())  # the cheapest copy of a single point
            values.append(f.tobytes())
            x = steps.send(f)
    all_x = np.frombuffer(b"".join(points)).reshape(-1, task.dimension)
    all_f = np.frombuffer(b"".join(values)).reshape(-1, task.objectives)
    return all_x, all_f
