"""MOEA/D-IR's selection against a slow, obvious version."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from bbob_emo.algorithms.decomposition.inter_relationship import InterRelationshipMatching
from bbob_emo.selection.scalarising import Tchebycheff
from bbob_emo.selection.weights import weight_vectors

seeds = st.integers(0, 2**32)


@given(seeds, st.sampled_from([2, 3]), st.integers(1, 3), st.integers(1, 4))
def test_inter_relationship(seed, objectives, related, most):
    f, weights = np.random.default_rng(seed).random((26, objectives)), weight_vectors(21, objectives)
    values = Tchebycheff()(f[:, None], weights)
    distance = np.linalg.norm((f / f.sum(axis=1, keepdims=True))[:, None] - weights, axis=2)
    preferred = (distance + np.bincount(distance.argmin(axis=1), minlength=21)).argsort(axis=1)[:, :related]
    suitors = [[s for s in range(26) if j in preferred[s]][:most] for j in range(21)]
    chosen = [min(suitors[j], key=values[:, j].__getitem__, default=None) for j in range(21)]
    for j in range(21):
        if chosen[j] is None:
            chosen[j] = min(set(range(26)) - set(chosen), key=values[:, j].__getitem__)
    evaluator = Tchebycheff().evaluator(weights, np.zeros(objectives), np.ones(objectives))
    assert InterRelationshipMatching(weights, evaluator, related, most)(f, f).tolist() == chosen


@given(seeds, st.integers(1, 5), st.integers(2, 40))
def test_inter_relationship_on_a_line_equals_the_search_of_all_weights(seed, related, count):
    rng, weights = np.random.default_rng(seed), weight_vectors(count, 2)
    f = rng.random((count + 9, 2)) ** rng.uniform(0.1, 8, 2)
    f[:3] *= [[0, 1], [1, 0], [0, 0]]
    quick, plain = (
        InterRelationshipMatching(weights, Tchebycheff().evaluator(weights, np.zeros(2), np.ones(2)), related, 3)
        for _ in range(2)
    )
    assert quick._flags == (True, None)
    plain._flags = (None, True)
    assert quick(f, f).tolist() == plain(f, f).tolist()
