import numpy as np
import pytest

from bbob_emo.algorithms.hybrid.many.evaluator import Evaluator
from bbob_emo.core.task import Measured, Task


def test_feasible_points_keep_their_values_and_the_others_fall_behind_them():
    task = Task([0.0], [1.0], objectives=3)
    task.constrained = True
    evaluator = Evaluator(task, 10)
    ruled, free = evaluator.views

    def evaluate(real, violation, told):
        steps = evaluator.evaluate(ruled, task.sample(len(real)))
        next(steps)
        task.evaluations += len(real)
        task.measured = Measured(real, violation[:, None], violation)
        with pytest.raises(StopIteration) as end:
            steps.send(told)
        return end.value.value

    stand_ins = np.array([[2.0] * 3, [2.1] * 3, [2.2] * 3])
    assert (evaluate(np.eye(3), np.array([1.0, 2.0, 3.0]), stand_ins) == stand_ins).all()
    assert task.population[1].tolist() == [[2.0] * 3]

    real = np.vstack([10 + np.eye(3), np.full((2, 3), 0.5), np.full(3, np.nan)])
    squeezed = np.vstack([1.9 + 0.001 * np.eye(3), stand_ins])
    seen = evaluate(real, np.array([0, 0, 0, 1e-9, 5.0, np.inf]), squeezed)
    assert (seen[:3] == real[:3]).all() and (seen[3] > 11).all() and (seen[3] < seen[4]).all()
    assert np.isnan(seen[5]).all()
    assert sorted(task.population[1].tolist()) == sorted(real[:3].tolist())
    assert sorted(ruled.population.f[ruled.population.front()].tolist()) == sorted(real[:3].tolist())
    assert free.population.f[free.population.front()].max() == 1
