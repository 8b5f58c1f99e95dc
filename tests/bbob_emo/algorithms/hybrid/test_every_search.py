"""What holds for each of HYBRID's searches: for two objectives or more, with constraints or without."""

import numpy as np
import pytest

import bbob_emo

pytestmark = pytest.mark.filterwarnings("error")


def points_of(algorithm, objectives, constrained, budget=150, n=2, width=1.0):
    """The evaluated points, in units of the bounds' width."""
    centres = np.linspace(0.1, 0.9, objectives)[:, None]
    seen = []

    def spheres(x):
        seen.append(x / width)
        return ((seen[-1][:, None] - centres) ** 2).sum(axis=2)

    constraints = (lambda x: 0.3 - x[:, :1] / width) if constrained else None
    bbob_emo.minimize(spheres, np.zeros(n), width, algorithm, budget, vectorized=True, constraints=constraints)
    return np.concatenate(seen)


@pytest.mark.parametrize(("objectives", "constrained"), [(2, False), (2, True), (3, False), (3, True)])
def test_bounds_narrower_than_the_least_normal_float(objectives, constrained):
    x = points_of("HYBRID", objectives, constrained, width=1e-320)
    assert len(x) == 150 and 0 <= x.min() < 0.3 and 0.7 < x.max() <= 1


@pytest.mark.parametrize(
    ("objectives", "constrained", "case", "missing"),
    [
        (2, True, "constraints", ["sharing=off", "surrogate=off", "coordinates=off"]),
        (3, False, "three or more objectives", ["surrogate=off", "coordinates=off"]),
        (3, True, "three or more objectives", ["surrogate=off", "coordinates=off"]),
    ],
)
def test_switching_off_a_missing_part_changes_nothing_and_warns_once(objectives, constrained, case, missing):
    with pytest.warns(UserWarning, match=f"with {case}, .*: {', '.join(missing)}\\.$") as caught:
        without = points_of(f"HYBRID:{','.join(missing)}", objectives, constrained)
    assert len(caught) == 1
    assert (without == points_of("HYBRID", objectives, constrained)).all()


@pytest.mark.parametrize(
    "part", ["opening", "refinement", "restarts", "evolution", "interpolation", "mutation", "bandit"]
)
def test_the_other_switches_work_with_constraints(part):
    assert (points_of(f"HYBRID:{part}=off", 2, True) != points_of("HYBRID", 2, True)).any()


def test_many_variables_leave_the_surrogate_no_points():
    points_of("HYBRID:surrogate=off", 2, False, budget=2, n=147)
    with pytest.warns(UserWarning, match="more than 147 variables"):
        without = points_of("HYBRID:surrogate=off", 2, False, budget=305, n=148)
    assert (without == points_of("HYBRID", 2, False, budget=305, n=148)).all()


def test_known_objectives_give_one_warning_too():
    with pytest.warns(UserWarning, match="coordinates=off") as caught:
        bbob_emo.solver("HYBRID:coordinates=off")(bbob_emo.problem("dtlz", 2, objectives=3), 5)
    assert len(caught) == 1
