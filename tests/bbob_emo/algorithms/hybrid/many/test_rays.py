import moocore
import numpy as np
import pytest

from bbob_emo.algorithms.hybrid.many.rays import Rays


@pytest.mark.parametrize("objectives", [3, 5])
def test_the_gain_is_the_share_of_the_exact_hypervolume(objectives):
    rng = np.random.default_rng(objectives)
    scale = np.logspace(0, 4, objectives)
    new = rng.dirichlet(np.ones(objectives), 30)
    old = 0.1 + rng.dirichlet(np.ones(objectives), 30)
    rays = Rays(objectives, rng)
    rays.restart(old * scale, 1.1 * scale, scale)
    before, after = (moocore.hypervolume(f, ref=1.1) for f in (old, np.vstack([old, new])))
    assert rays.add(new * scale) == pytest.approx(1 - before / after, rel=0.1)
    assert rays.add(new * scale) == rays.add(old * scale) == 0
    assert rays.add(np.array([[2.0] + [-5.0] * (objectives - 1)]) * scale) == 0  # beyond the reference point
