"""A batch on one of COCO's own problems, against one call for each point."""

import cocoex
import numpy as np
import pytest

from bbob_emo.adapters.coco import _RowByRow


@pytest.fixture
def problem():
    suite = cocoex.Suite("bbob-biobj", "instances: 1", "dimensions: 3 function_indices: 2")
    problem = suite.get_problem(0)
    yield problem
    problem.free()


def test_batches_of_changing_sizes_keep_their_values(problem):
    evaluate = _RowByRow(problem)
    batches = [np.random.default_rng(size).uniform(-5, 5, (size, 3)) for size in (4, 9, 1)]
    values = [evaluate(x, []) for x in batches]
    for x, f in zip(batches, values, strict=True):
        assert f.tolist() == [problem(point).tolist() for point in x]


@pytest.mark.parametrize("good", [0, 3])
def test_an_exception_leaves_the_finished_values(problem, good):
    class Interrupted:
        dimension, number_of_objectives = 3, 2

        def __call__(self, point):
            if problem.evaluations == good:
                raise KeyboardInterrupt
            return problem(point)

    x = np.random.default_rng(1).uniform(-5, 5, (5, 3))
    finished = []
    with pytest.raises(KeyboardInterrupt):
        _RowByRow(Interrupted())(x, finished)
    assert [row.tolist() for row in finished] == [problem(point).tolist() for point in x[:good]]
