"""Zitzler, Laumanns and Thiele, "SPEA2: Improving the Strength Pareto Evolutionary Algorithm"."""

from dataclasses import dataclass, field

import numpy as np

from bbob_emo.core.algorithm import Evolutionary, Search, joined
from bbob_emo.core.parameters import Natural
from bbob_emo.core.task import Task
from bbob_emo.operators.variation import Variation
from bbob_emo.selection.strength import strength_fitness, truncate_by_distance


@dataclass(frozen=True, kw_only=True)
class SPEA2(Evolutionary):
    """`population` sizes both the archive, which is the final set, and each brood. Density uses the k-th neighbour."""

    variation: Variation = field(default=Variation(crossover_probability=0.9))
    k: Natural | None = None

    def search(self, task: Task) -> Search:
        x, f = yield from self.initial_population(task)
        size = len(x)
        place = np.arange(size, dtype=float)  # the archive is kept fittest first
        while True:
            raw, distance = strength_fitness(f, self.k)
            ranked = np.lexsort((-distance, raw))
            non_dominated = ranked[raw[ranked] == 0]
            if len(non_dominated) > size:
                survivors = non_dominated[truncate_by_distance(f[non_dominated], size)]
            else:
                survivors = ranked[:size]
            x, f = x.take(survivors, axis=0), f.take(survivors, axis=0)
            task.publish(x, f)

            children = self.variation.offspring(task, x, size, fitness=place)
            children_f = yield children
            x, f = joined(x, children), joined(f, children_f)
