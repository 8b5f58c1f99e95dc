"""An algorithm that reports a part of its front keeps to that size, even if the budget ends within its first batch."""

import moocore
import numpy as np
import pytest

import bbob_emo
from bbob_emo.parts import BCE


def on_a_plane(x):
    """No point dominates another."""
    return np.append(x, len(x) - x.sum())


@pytest.mark.parametrize(
    ("algorithm", "objectives", "budget", "size"),
    [
        ("HYBRID:population=1", 3, 2, 1),
        ("HYBRID:population=1", 3, 20, 1),
        ("HYBRID:population=7", 4, 20, 7),
        ("HYBRID", 3, 20, 20),
        ("UP-MO-CMA-ES:population=2", 2, 4, 2),
        (BCE(host=bbob_emo.algorithm("IBEA", population=30), capacity=5), 2, 20, 5),
    ],
)
def test_a_budget_that_ends_in_the_first_batch(algorithm, objectives, budget, size):
    result = bbob_emo.minimize(on_a_plane, np.zeros(objectives - 1), 1, algorithm, budget)
    assert len(result.f) == budget and len(result.population_f) == size
    np.testing.assert_array_equal(result.population_f, [on_a_plane(x) for x in result.population_x])


def test_dominated_points_are_left_out():
    result = bbob_emo.solver("HYBRID")(bbob_emo.problem("dtlz", 7, objectives=3), 19)
    assert len(result.population_f) == len(result.f) < 19 and moocore.is_nondominated(result.population_f).all()


@pytest.mark.parametrize("maximize", [False, True])
def test_start_points_that_use_up_the_budget(maximize):
    x0 = [[0.0], [0.1], [0.5], [1.0]]
    result = bbob_emo.minimize(on_a_plane, [0], 1, "HYBRID:population=1", 4, x0=x0, maximize=maximize)
    assert result.population_f.tolist() == [[0.5, 0.5]]


def test_other_algorithms_report_all_of_a_first_population_that_is_cut_short():
    result = bbob_emo.solver("NSGA-II", population=30)(bbob_emo.problem("ZDT1"), 20)
    assert len(result.f) < len(result.population_f) == 20
