"""The kernels of the rival algorithms, each against a slow and obvious version."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.special import logsumexp

from bbob_emo.operators.randomness import uniform
from bbob_emo.selection.directions import best_of_groups, layered_directions, nearest_to_axes, unit_vectors
from bbob_emo.selection.fronts import front_widths, leading_fronts
from bbob_emo.selection.knees import bulges, knee_points, weighted_distances
from bbob_emo.selection.neighbours import nearest_neighbours
from bbob_emo.selection.radial import fill_grid, grid_tournaments, radial_grid
from bbob_emo.selection.reference_points import (
    ReferenceSelection,
    ReferenceTruncation,
    extreme_points,
    fill_niches,
    intercepts,
)
from bbob_emo.selection.shifted import shifted_distances
from bbob_emo.selection.splitting import best_after_splitting
from bbob_emo.selection.stochastic_ranking import log_epsilon_losses, stochastic_ranking
from bbob_emo.selection.utopian import UtopianValues
from bbob_emo.selection.weights import simplex_lattice, weight_vectors


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.fixture(params=[(2, 2), (9, 2), (70, 2), (45, 3), (40, 10)], ids=str)
def points(request, rng):
    return rng.random(request.param)


@pytest.mark.parametrize(
    ("most", "objectives", "count"),
    # The first five are Deb and Jain's Table I.
    [(92, 3, 91), (212, 5, 210), (156, 8, 156), (276, 10, 275), (136, 15, 135), (100, 2, 100), (4, 9, 4), (7, 1, 1)],
)
def test_layered_directions(most, objectives, count):
    directions = layered_directions(most, objectives)
    assert len(np.unique(directions.round(9), axis=0)) == len(directions) == count
    assert directions.sum(axis=1) == pytest.approx(1)


def test_leading_fronts_stop_at_the_first_that_suffices():
    f = np.array([[2.0, 2], [0, 1], [3, 3], [1, 0]])
    assert [leading_fronts(f, size)[0].tolist() for size in (1, 2, 3, 4)] == [[1, 3], [1, 3], [0, 1, 3], [0, 1, 2, 3]]


def test_a_front_without_range_takes_that_of_all_points():
    f = np.array([[1e-30, 0], [5e-30, 3e-30]])
    assert front_widths(np.zeros(2), f[:1], f).tolist() == [1e-30, 3e-30]


def test_best_of_groups():
    assert best_of_groups(np.array([2, 0, 2, 2]), np.array([3.0, 9, 1, 1]), 3).tolist() == [1, -1, 2]


def test_nearest_to_axes_despite_a_huge_objective():
    assert nearest_to_axes(np.array([[1e20, 0.2], [1e20, 0.1], [0.5, 3]])).tolist() == [1, 2]


@pytest.mark.parametrize("k", [1, 4, 20])
def test_nearest_neighbours(points, k):
    found, distances = nearest_neighbours(points, k)
    assert found.tolist() == cdist(points, points).argsort(axis=1)[:, :k].tolist()
    assert distances == pytest.approx(np.sort(cdist(points, points), axis=1)[:, :k])


def test_extreme_points(points):
    weights = np.eye(points.shape[1]).clip(1e-6)
    assert extreme_points(points).tolist() == [(points / w).max(axis=1).argmin() for w in weights]


def test_intercepts():
    assert intercepts(np.array([[1.5, 1], [0.5, 3]])) == pytest.approx([2, 4])
    assert intercepts(np.array([[1.0, 1], [1, 1]])).tolist() == [1, 1]
    assert intercepts(np.array([[2.0, 1], [3, 4]])).tolist() == [1, 1]


def test_niches_fill_as_often_as_by_the_papers_loop(rng):
    niche, distance = np.array([0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 4, 4]), rng.random(12)
    accepted = np.isin(np.arange(12), [0, 1, 7])

    def by_the_paper(size):
        chosen = list(np.flatnonzero(accepted))
        while len(chosen) < size:
            rest, filled = [row for row in range(12) if row not in chosen], Counter(niche[chosen])
            fewest = min(filled[niche[row]] for row in rest)
            j = rng.choice(sorted({niche[row] for row in rest if filled[niche[row]] == fewest}))
            members = [row for row in rest if niche[row] == j]
            chosen.append(rng.choice(members) if fewest else min(members, key=distance.item))
        return chosen

    for size in (4, 6, 9):
        ours = np.bincount(np.ravel([fill_niches(niche, distance, accepted, size, rng) for _ in range(600)]), None, 12)
        theirs = np.bincount(np.ravel([by_the_paper(size) for _ in range(600)]), None, 12)
        assert np.abs(ours - theirs).max() < 4 * math.sqrt(2 * 600 / 4)
        assert (ours == 0).tolist() == (theirs == 0).tolist()


@pytest.mark.parametrize("scale", [[1, 1, 1], [1e-30, 1, 1e40]])
def test_reference_truncation_finds_the_lattice_at_any_scale(rng, scale):
    front = unit_vectors(np.vstack([rng.random((60, 3)), simplex_lattice(3, 4)]))
    assert sorted(ReferenceTruncation()((front - 7) * scale, 15, rng)) == list(range(60, 75))


def test_reference_selection_remembers_the_extremes(rng):
    select = ReferenceSelection(3, 2)
    select(np.array([[0, 1], [0.5, 0.5], [1.0, 0]]), rng)
    assert sorted(select(np.array([[0.1, 0.9], [0.3, 0.7], [0.5, 0.5], [0.9, 0.1]]), rng)) == [0, 2, 3]
    assert 2 in select(np.array([[0.1, 0.9], [0.35, 0.65], [0.5, 0.5], [0.6, 0.4]]), rng)


def test_bulges_are_positive_towards_the_ideal_point():
    assert bulges(np.array([[0, 1], [0.2, 0.3], [0.8, 0.6], [1, 0]])) == pytest.approx([0, 0.5, -0.4, 0])
    assert bulges(np.zeros((4, 3))).tolist() == [1] * 4


@pytest.mark.parametrize("reach", [0.0, 0.1, 0.6, 1.0])
def test_knee_points(points, rng, reach):
    bulge, knees = rng.random(len(points)), []
    for row in (-bulge).argsort():
        if all(np.abs(points[row] - points[knee]).max() > reach for knee in knees):
            knees.append(row)
    assert knee_points(points, bulge, reach).tolist() == knees


def test_weighted_distances():
    assert weighted_distances(np.array([[0.0], [1], [3], [7], [20]]))[0] == 3 * 1 + 2 * 3 + 7


def test_radial_grid():
    places, cells = radial_grid(np.vstack([np.eye(4), np.ones(4), np.zeros(4)]), 9)
    assert places.tolist() == [[1, 0.5], [0.5, 1], [0, 0.5], [0.5, 0], [0.5, 0.5], [0.5, 0.5]]
    assert cells.tolist() == [7, 5, 1, 3, 4, 4]


def test_two_objectives_use_one_line_of_the_grid(rng):
    assert len(set(radial_grid(rng.random((500, 2)), 25)[1])) == 5


def test_grid_tournaments(rng):
    won = grid_tournaments(np.array([5, 2, 5]), np.array([1.0, 9, 2]), 16_000, rng)
    assert np.bincount(won) / 16_000 == pytest.approx([3 / 16, 12 / 16, 1 / 16], abs=0.015)


def test_fill_grid(points, rng):
    size, penalty = len(points) * 2 // 3, 0.1 * rng.random(len(points))
    (places, cell), chosen = radial_grid(points, size), list(range(len(points) // 5 + 1))
    found = fill_grid(places, cell, penalty, np.array(chosen), size)
    while len(chosen) < size:
        crowd, fitness = Counter(cell[chosen]), penalty - cdist(places, places[chosen]).min(axis=1)
        chosen.append(min((crowd[cell[row]], fitness[row], row) for row in range(len(cell)) if row not in chosen)[2])
    assert found.tolist() == chosen


def test_shifted_distances(points):
    slow = [min((np.linalg.norm((q - p).clip(0)) for q in points[:i]), default=np.inf) for i, p in enumerate(points)]
    assert shifted_distances(points) == pytest.approx(slow)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e3, 1e140])
def test_log_epsilon_losses(points, scale):
    f = points * scale
    slow = [logsumexp(-(np.delete(f, i, axis=0) - p).max(axis=1) / 0.05) for i, p in enumerate(f)]
    assert log_epsilon_losses(f, 0.05) == pytest.approx(slow)


@pytest.mark.parametrize("probability", [0.0, 0.5, 1.0])
def test_stochastic_ranking(rng, probability):
    (first, second), forced = rng.random((2, 30)).round(1), rng.random(30) < 0.2
    stream, order = np.array([5], dtype=np.uint64), list(range(30))
    found = stochastic_ranking(first, second, forced, probability, 15, stream.copy())
    for _ in range(15):
        before = order.copy()
        for at in range(29):
            a, b = order[at : at + 2]
            merit = first if uniform(stream) < probability and not forced[a] else second
            if merit[a] < merit[b]:
                order[at : at + 2] = b, a
        if order == before:
            break
    assert found.tolist() == order


def test_splitting_against_clustering_anew_for_each_split(points, rng):
    def halves(rows):
        clusters = [[row] for row in rows]
        while len(clusters) > 2:
            units = unit_vectors(np.array([points[cluster].mean(axis=0) for cluster in clusters]))
            a, b = max(itertools.combinations(range(len(units)), 2), key=lambda pair: units[pair[0]] @ units[pair[1]])
            clusters[a] += clusters.pop(b)
        return clusters

    group = rng.choice([0, 2, 3], len(points))
    groups, checked = [list(np.flatnonzero(group == number)) for number in set(group)], 0
    for largest in range(len(points), 0, -1):  # the order among equally large groups is free, so all are split
        best = sorted(min(rows, key=lambda row: points[row].sum()) for rows in groups)
        assert sorted(best_after_splitting(points, group, len(groups), rng)) == best
        if largest > 1:
            groups = [part for rows in groups for part in (halves(rows) if len(rows) == largest else [rows])]
        checked = len(groups)
    assert checked == len(points)


def test_splitting_copies_and_zeros(rng):
    offsets = np.array([[0.0, 0]] * 5 + [[1, 2]] * 5)
    assert len(set(best_after_splitting(offsets, np.zeros(10, dtype=np.int64), 6, rng))) == 6


def test_utopian_values(points, rng):
    weights, scale = weight_vectors(*points.shape), 1 + rng.random(points.shape[1])
    ideal, values, child_values = points.min(axis=0), np.empty(len(points)), np.empty(len(points))
    utopian = UtopianValues(weights, ideal, scale, points, values, child_values)
    utopian.renew()
    for child in (points.mean(axis=0), points[0] - 0.5):
        utopian.score(child)
        lowest = np.minimum(points.min(axis=0), child)
        reference = lowest + (weights - weights.min(axis=1, keepdims=True)) * (points.max(axis=0) - lowest)
        assert values == pytest.approx(((points - reference) / scale / weights.clip(1e-6)).max(axis=1), abs=1e-8)
        assert child_values == pytest.approx(((child - reference) / scale / weights.clip(1e-6)).max(axis=1), abs=1e-8)
