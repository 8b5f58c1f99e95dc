"""Each selection kernel against the plainest code for its definition, on sets full of ties and duplicates."""

import math

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from slow_versions import by_level, dominates, sets, slow_contributions, slow_levels, unit

from bbob_emo.core.objectives import dominance
from bbob_emo.selection import scans
from bbob_emo.selection.crowding import crowding_distances, prune_by_crowding
from bbob_emo.selection.hypervolume import contributions
from bbob_emo.selection.indicator import indicator_selection
from bbob_emo.selection.neighbours import kth_nearest_distances
from bbob_emo.selection.ranking import CrowdingRanking, HypervolumeRanking, IndicatorRanking, StrengthRanking
from bbob_emo.selection.scalarising import Evaluator, PenaltyBoundaryIntersection, Tchebycheff
from bbob_emo.selection.strength import truncate_by_distance
from bbob_emo.selection.weights import nearest_directions, neighbourhoods, simplex_lattice, weight_vectors

RNG = np.random.default_rng(0)


def sphere(count, objectives, seed=0):
    points = np.abs(np.random.default_rng(seed).normal(size=(count, objectives)))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def slow_crowding(f, widths=None):
    distance = np.zeros(len(f)) if len(f) > 1 else np.full(1, np.inf)
    for column, width in zip(f.T, np.ptp(f, axis=0) if widths is None else widths, strict=True):
        order = sorted(range(len(f)), key=column.__getitem__)
        if width > 0:
            distance[[order[0], order[-1]]] = np.inf
            for before, row, after in zip(order, order[1:], order[2:], strict=False):
                distance[row] += (column[after] - column[before]) / width
    return distance


def pairwise(f):
    return np.sqrt(((f[:, None] - f) ** 2).sum(axis=2))


def slow_losses(f, rows, indicator, kappa=0.05, reference=2.0):
    f, reference = unit(f), np.full(f.shape[1], reference)

    def value(a, b):
        if indicator == "epsilon":
            return (a - b).max()
        if (a <= b).all():
            return (reference - b).prod() - (reference - a).prod()
        return moocore.hypervolume([a, b], ref=reference) - (reference - a).prod()

    table = np.array([[value(a, b) for b in f] for a in f])
    harm = np.exp(-table / ((np.abs(table).max() or 1) * kappa)) * (1 - np.eye(len(f)))
    return harm[np.ix_(rows, rows)].sum(axis=0)


@given(sets())
def test_levels_and_first_front(f):
    level = slow_levels(f)
    assert dominance.levels(f).tolist() == level.tolist()
    assert [dominance.is_dominated(f, row) for row in range(len(f))] == (level > 0).tolist()
    assert dominance.lexicographic_order(f).tolist() == np.lexsort(f.T[::-1]).tolist()
    firsts = [i for i in range(len(f)) if level[i] == 0 and not (f[:i] == f[i]).all(axis=1).any()]
    assert sorted(dominance.first_front(f)) == firsts


@given(sets())
def test_ns_ranking(f):
    level, merit = by_level(f, slow_crowding)
    assert crowding_distances(f, level).tolist() == merit.tolist()
    assert CrowdingRanking()(f, RNG).tolist() == np.lexsort((-merit, level)).tolist()


@given(sets(objectives=(2, 3)))
def test_sm_ranking(f):
    level, merit = by_level(f, slow_contributions)
    ranked = HypervolumeRanking()(f, RNG)
    assert sorted(ranked) == list(range(len(f)))
    expected = np.lexsort((-merit, level))
    assert level[ranked].tolist() == level[expected].tolist()
    np.testing.assert_allclose(merit[ranked], merit[expected], atol=1e-12)


@given(sets())
def test_sp_ranking(f):
    strength = [sum(dominates(a, b) for b in f) for a in f]
    raw = np.array([sum(s for a, s in zip(f, strength, strict=True) if dominates(a, b)) for b in f])
    fitness = raw + 1 / (np.sort(pairwise(f))[:, min(math.isqrt(len(f)), len(f) - 1)] + 2)
    np.testing.assert_allclose(fitness[StrengthRanking()(f, RNG)], np.sort(fitness), rtol=1e-12)


@given(sets())
def test_ib_ranking(f):
    loss = slow_losses(f, range(len(f)), "epsilon")
    np.testing.assert_allclose(loss[IndicatorRanking()(f, RNG)], np.sort(loss), rtol=1e-9)


@pytest.mark.parametrize("indicator", ["epsilon", "hypervolume"])
@pytest.mark.parametrize("kappa", [0.05, 0.01])
@pytest.mark.parametrize("objectives", [2, 3])
def test_ibea_selection(indicator, kappa, objectives):
    f = sphere(16, objectives) * np.random.default_rng(1).uniform(1, 2, (16, 1))
    rows = list(range(len(f)))
    while len(rows) > 8:
        del rows[slow_losses(f, rows, indicator, kappa).argmax()]
    kept, loss = indicator_selection(f, 8, kappa, indicator)
    assert kept.tolist() == rows
    np.testing.assert_allclose(loss, slow_losses(f, rows, indicator, kappa), rtol=1e-6, atol=1e-6)


@pytest.mark.parametrize("objectives", [2, 3])
def test_ibea_with_the_reference_point_on_the_worst_values(objectives):
    f = sphere(12, objectives) * np.random.default_rng(1).uniform(1, 2, (12, 1))
    _, loss = indicator_selection(f, 12, 0.05, "hypervolume", reference=1.0)
    np.testing.assert_allclose(loss, slow_losses(f, range(12), "hypervolume", reference=1.0), rtol=1e-9)


@given(sets(), st.integers(1, 30))
def test_spea2_truncation(f, size):
    rows = list(range(len(f)))
    while len(rows) > size:
        lists = np.sort(pairwise(f[rows])).tolist()
        del rows[lists.index(min(lists))]
    assert truncate_by_distance(f, size).tolist() == rows


@given(sets(), st.integers(1, 30))
def test_crowding_pruning(f, size):
    rows = list(range(len(f)))
    while len(rows) > size:
        distance = slow_crowding(f[rows], np.ptp(f, axis=0))
        del rows[np.flatnonzero(distance == distance.min())[-1]]
    assert prune_by_crowding(f, size).tolist() == rows


@given(sets(), st.integers(1, 6))
def test_kth_nearest(f, k):
    np.testing.assert_allclose(kth_nearest_distances(f, k), np.sort(pairwise(f))[:, min(k, len(f) - 1)])


@pytest.mark.parametrize(
    ("count", "objectives", "k"), [(64, 2, 8), (65, 1, 3), (200, 2, 14), (150, 3, 70), (131, 6, 1)]
)
def test_kth_nearest_in_several_blocks(count, objectives, k):
    f = np.random.default_rng(count).exponential(size=(count, objectives)).round(1) ** 3  # ties, and far outliers
    np.testing.assert_allclose(kth_nearest_distances(f, k), np.sort(pairwise(f))[:, k], rtol=1e-14)


def test_sampled_contributions_approach_exact_ones():
    f = unit(sphere(12, 4))
    exact = moocore.hv_contributions(f, ref=np.full(4, 1.1))
    np.testing.assert_allclose(contributions(f, 400_000, np.random.default_rng(0)) * 1.1**4, exact, atol=1.5e-3)


@pytest.mark.parametrize("function", [Tchebycheff(), Tchebycheff(weighting="multiply"), PenaltyBoundaryIntersection()])
def test_compiled_scalarising_equals_the_formula(function):
    rng = np.random.default_rng(0)
    weights, f, child = weight_vectors(15, 3), rng.random((15, 3)), np.array([0.5, -0.3, 0.2])
    results = []
    for make in (function.evaluator, lambda *arguments: Evaluator(function, *arguments)):
        ideal, values, child_values = np.zeros(3), np.empty(15), np.empty(15)
        evaluator = make(weights, ideal, np.array([1.0, 2.0, 0.5]))
        evaluator.scorer(f, values, child_values)(child)
        some = np.array([4, 0, 4])
        results.append([ideal, values, child_values, evaluator.table(f, some), evaluator.pairs(f[:3], some)])
    assert results[0][0].tolist() == [0, -0.3, 0]
    for compiled, plain in zip(*results, strict=True):
        np.testing.assert_allclose(compiled, plain, rtol=1e-7)


def test_scalarising_by_hand():
    offsets, weights = np.array([3.0, 4.0]), np.array([0.75, 0.25])
    assert Tchebycheff()(offsets, weights) == 16
    assert Tchebycheff(weighting="multiply")(offsets, weights) == 2.25
    assert PenaltyBoundaryIntersection()(offsets, np.array([1.0, 0.0])) == 3 + 5 * 4


@pytest.mark.parametrize(("count", "objectives"), [(1, 3), (2, 5), (7, 2), (100, 3), (105, 3), (125, 5), (250, 10)])
def test_weight_vectors(count, objectives):
    weights = weight_vectors(count, objectives)
    assert weights.shape == (count, objectives) and (weights >= 0).all()
    np.testing.assert_allclose(weights.sum(axis=1), 1)
    if count >= objectives:
        assert weights.max(axis=0).tolist() == [1] * objectives
        nearest = np.sort(pairwise(weights))[:, 1]
        assert nearest.min() > 0.45 * nearest.max()
        assert nearest_directions(3 * weights, weights).tolist() == list(range(count))
        found = np.take_along_axis(pairwise(weights), neighbourhoods(weights, 5), axis=1)
        np.testing.assert_allclose(found, np.sort(pairwise(weights))[:, :5], atol=1e-9)


def test_lattice_equals_pymoos():
    from pymoo.util.ref_dirs import get_reference_directions

    theirs = get_reference_directions("das-dennis", 4, n_partitions=6)
    assert sorted(simplex_lattice(4, 6).round(9).tolist()) == sorted(theirs.round(9).tolist())


@given(st.lists(st.floats(allow_nan=False).map(lambda value: value + 0.0), min_size=1, max_size=70), st.floats(-1, 9))
def test_scans(values, floor):
    assert scans.first_minimum(np.array(values)) == np.argmin(values)
    assert scans.first_maximum(np.array(values)) == np.argmax(values)
    assert scans.least_above(np.abs(values), floor) == min((abs(v) for v in values if abs(v) > floor), default=np.inf)
