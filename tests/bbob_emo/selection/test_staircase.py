"""The two-objective structures against moocore and slow, obvious versions."""

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bbob_emo.selection import contribution_tree, staircase
from bbob_emo.selection.soft_maximum import best_step, soft_maxima

# A small grid makes ties and duplicates common.
points = st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12)), min_size=1, max_size=30).map(
    lambda rows: np.array(rows, dtype=float)
)


def front_of(f):
    return np.array(sorted(moocore.filter_dominated(f).tolist()))


@given(points, points)
def test_merging_gives_the_front_of_both(old, new):
    old = front_of(old)
    both = np.concatenate((old, new))
    merged, origin = np.empty_like(both), np.empty(len(both), dtype=np.int64)
    count = staircase.merge(old, new, new[:, 0].argsort(), merged, origin)
    assert merged[:count].tolist() == front_of(both).tolist() == both[origin[:count]].tolist()
    assert origin[:count].tolist() == [both.tolist().index(point) for point in merged[:count].tolist()]


@given(points, points)
def test_volume_and_coverage(f, others):
    f, low, size = front_of(f), np.array([1.0, 2.0]), np.array([8.0, 4.0])
    assert staircase.hypervolume(f, low, size, 1.1) == pytest.approx(moocore.hypervolume((f - low) / size, ref=1.1))
    np.testing.assert_allclose(staircase.gap_areas(f, size), -np.diff(f / size, axis=0).prod(axis=1))
    uncovered = [row for row, p in enumerate(others) if not ((f <= p).all(axis=1) & (f < p).any(axis=1)).any()]
    assert staircase.uncovered_rows(f, others).tolist() == uncovered
    assert [row for row, p in enumerate(others) if not staircase.covers(f, *p)] == uncovered
    assert staircase.uncovered_rows(f[:0], others).tolist() == list(range(len(others)))


def test_marks_stay_with_unchanged_gaps_and_fade_in_split_ones():
    old, new = np.array([[0.0, 4], [2, 2], [4, 0]]), np.array([[0.0, 4], [2, 2], [3, 1], [4, 0]])
    inherited = np.zeros(4)
    staircase.inherit(old, np.array([3.0, 16.0, 0.0]), new, inherited)
    assert inherited.tolist() == [3, 1, 1, 0]


@given(st.lists(st.floats(0, 1), min_size=3, max_size=60, unique=True), st.integers(2, 70))
def test_spaced_rows_are_distinct_and_hold_both_ends(firsts, count):
    f = np.column_stack([np.sort(firsts), -np.sort(firsts)])
    rows = staircase.evenly_spaced(f, count)
    assert len(rows) == min(count, len(f)) and (np.diff(rows) > 0).all()
    assert (rows[0], rows[-1]) == (0, len(f) - 1)


def test_spacing_ignores_density_and_holes():
    first = np.concatenate((0.1 * np.linspace(0, 1, 5000) ** 3, np.linspace(0.8, 1, 900)))
    steps = np.diff(first[staircase.evenly_spaced(np.column_stack([first, 1e6 * (1 - first)]), 32)])
    np.testing.assert_allclose(np.sort(steps)[:-1], 0.01, rtol=0.1)


@given(points)
def test_the_tree_follows_the_front_and_its_cubed_contributions(offered):
    f, order, tree, scales, count = np.empty((16, 2)), np.arange(16), np.zeros(32), np.array([2.0, 4.0]), 0
    for seen, point in enumerate(offered, 1):
        f[order[count]] = point
        count = contribution_tree.insert(f, order, count, tree, scales) or count
        front, weights = front_of(offered[:seen]), np.zeros(16)
        assert f[order[:count]].tolist() == front.tolist() and sorted(order) == list(range(16))
        weights[order[1 : max(count - 1, 1)]] = moocore.hv_contributions(front / scales, ref=99)[1:-1] ** 3
        np.testing.assert_allclose(tree[16:], weights)
    if tree[1]:
        drawn = [contribution_tree.draw(tree, chance) for chance in np.arange(500) / 500]
        np.testing.assert_allclose(np.bincount(drawn, minlength=16) / 500, weights / weights.sum(), atol=1 / 499)


def test_the_soft_maximum_lies_between_mean_and_maximum():
    f = np.random.default_rng(1).normal(size=(50, 2))
    u = (f - [0.1, 0.2]) * [2, 3]
    np.testing.assert_allclose(soft_maxima(np.array([0.1, 0.2, 2, 3, 1e-12]), f), u.max(axis=1))
    np.testing.assert_allclose(soft_maxima(np.array([0.1, 0.2, 2, 3, 1e12]), f), u.mean(axis=1))


@pytest.mark.parametrize("count", [1, 300, 100_000])
def test_the_best_step_of_a_smooth_front(count):
    along = np.linspace(0, 1, count)
    f, terms = np.column_stack([along, 1 - along**2]), np.array([0.3, 0.5, 1, 2, 0.1])
    assert best_step(terms, f) == soft_maxima(terms, f).argmin()
