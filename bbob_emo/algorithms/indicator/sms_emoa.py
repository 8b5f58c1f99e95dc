"""Beume, Naujoks and Emmerich, "SMS-EMOA: Multiobjective Selection Based on Dominated Hypervolume"."""

from dataclasses import dataclass, field

import numpy as np

from bbob_emo.algorithms.indicator.sms_emoa_reduction import reduction
from bbob_emo.core.algorithm import Evolutionary, Search, joined
from bbob_emo.core.arrays import Floats, Indices, Stream
from bbob_emo.core.compiling import bind, leaf
from bbob_emo.core.parameters import Natural
from bbob_emo.core.randomness import below, draw_mates
from bbob_emo.core.task import Task
from bbob_emo.operators.variation import Variation, VariationSettings, vary


@dataclass(frozen=True, kw_only=True)
class SMSEMOA(Evolutionary):
    """Steady-state; an iteration is `population` steps. From four objectives, `samples` estimate the contributions."""

    revision = 2

    variation: Variation = field(default=Variation(crossover_probability=0.9))
    samples: Natural = 10_000

    def search(self, task: Task) -> Search:
        x, f = yield from self.initial_population(task)
        x, f = joined(x, x[:1]), joined(f, f[:1])  # the last row is the child's
        parents = np.empty((1, self.variation.parents), dtype=np.int64)
        settings = self.variation.settings(task.dimension)
        box = self.variation.box(task)
        generate = bind(_generate, x, parents, self.variation.operator, settings, box, task.stream)
        reduce = reduction(x, f, self.samples, task.rng)
        child = x[-1]
        while True:
            task.publish(x[:-1], f[:-1])
            for _ in range(len(x) - 1):
                generate()
                child_f = yield child
                reduce(child_f)


@leaf
def _generate(
    x: Floats, parents: Indices, operator: int, settings: VariationSettings, box: Floats, stream: Stream
) -> None:
    """Write a child of random parents into the last row."""
    size = len(x) - 1
    parents[0, 0] = below(stream, size)
    draw_mates(stream, size, parents)
    vary(x, parents[0], operator, settings, box, stream, x[size:])
