import numpy as np

from bbob_emo.algorithms.hybrid.many.roles import Roles


def test_position_variables_trade_objectives_quickly():
    roles = Roles(np.array([1.0, 10.0, 1.0, 1.0, 1.0, 0.0]), objectives=3)
    assert roles.is_position.tolist() == [True] * 5 + [False] and roles.distance_variables() is None
    changes = np.array([[0.1, -0.1, 0], [0, 0.2, -0.1], [0.3, 0.3, 0.3], [0.002, -0.001, 0], [np.nan] * 3])
    roles.learn(np.arange(5), np.array([0.1, -1.0, 0.1, 0.1, 0.1]), changes)
    assert np.flatnonzero(roles.is_position).tolist() == [0, 1]
    assert roles.distance_variables().tolist() == [2, 3, 4]
