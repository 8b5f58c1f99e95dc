"""BCE's maintenance and exploration against their definitions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist

from bbob_emo.algorithms.bce import exploration, maintenance

seeds = st.integers(0, 2**32)


@st.composite
def sets(draw, grids=(2, 4, 8, None)):
    """Points on a grid, which gives ties and copies, or anywhere."""
    rng = np.random.default_rng(draw(seeds))
    grid = draw(st.sampled_from(grids))
    shape = draw(st.integers(2, 30)), draw(st.sampled_from([1, 2, 2, 3, 5]))
    return rng.integers(-grid // 2, grid, shape).astype(float) if grid else rng.normal(size=shape)


@pytest.mark.parametrize(("distances", "degree"), [((0.2, -0.8), 0.84), ((0.4, -0.6), 0.76), ((0.2, 1.5), 0.8)])
def test_crowding_degrees_of_the_bce_paper(distances, degree):
    f = np.array([[position, 0.0] for position in sorted((0.0, *distances))])
    sparseness = maintenance._thin(f, f.T.copy(), 1.0, len(f), np.zeros(len(f)), False)
    assert 1 - sparseness[f[:, 0] == 0] == pytest.approx([degree])


@given(sets(), st.integers(1, 30), seeds)
def test_niche_truncation_always_removes_a_most_crowded_row(f, size, seed):
    radius = maintenance.niche_radius(f, 3)
    assert radius == pytest.approx(np.sort(cdist(f, f))[:, min(3, len(f) - 1)].mean())
    size = min(size, len(f) - 1)
    before, after = (
        maintenance.truncate_by_niches(f, radius, n, np.random.default_rng(seed)) for n in (size + 1, size)
    )
    (removed,) = set(before) - set(after)
    sparseness = (np.minimum(cdist(f[before], f[before]) / (radius or 1e-9), 1) + np.eye(len(before))).prod(axis=1)
    assert sparseness[list(before).index(removed)] == pytest.approx(sparseness.min())


@pytest.mark.parametrize("size", [140, 100, 60, 20])
def test_a_cluster_whose_products_underflow_is_thinned_as_by_the_definition(size):
    rng = np.random.default_rng(3)
    f = np.vstack([0.5 + 1e-6 * rng.random((120, 4)), rng.random((30, 4))])
    f = f[f[:, 0].argsort()]
    R = np.minimum(cdist(f, f) / 0.3, 1) + np.eye(len(f))
    assert (R.prod(axis=1) == 0).sum() == 120
    tie_breakers = np.random.default_rng(4).random(len(f))
    rows = list(range(len(f)))
    while len(rows) > size:
        products = R[np.ix_(rows, rows)].prod(axis=1)
        del rows[np.lexsort((tie_breakers[rows], products))[0]]
    assert maintenance.truncate_by_niches(f, 0.3, size, np.random.default_rng(4)).tolist() == rows


@given(sets(grids=(None,)), st.floats(0, 2))
def test_undeveloped_niches(f, radius):
    own, others = f[::2].copy(), f[1::2].copy()
    near = (cdist(own, others) <= radius).sum(axis=1)
    assert exploration.is_undeveloped(own, others, radius).tolist() == (near <= 1).tolist()


def test_rounded_degrees_tie_in_a_tight_cluster():
    f = np.array([0, 1e-12, 3e-12, 7e-12, 5, 9])[:, None]
    R = np.minimum(np.abs(f - f.T), 1) + np.eye(len(f))  # equation 2, with a radius of 1
    products = R.prod(axis=1)

    def removed(rounded):
        kept = (
            maintenance.truncate_by_niches(f, 1.0, 5, np.random.default_rng(seed), rounded=rounded)
            for seed in range(40)
        )
        return {row for rows in kept for row in range(len(f)) if row not in rows}

    assert removed(rounded=False) == {products.argmin()}
    assert removed(rounded=True) == set(np.flatnonzero(1 - products == (1 - products).max())) == {0, 1, 2, 3}
