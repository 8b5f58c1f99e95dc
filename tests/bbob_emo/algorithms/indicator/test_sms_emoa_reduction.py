"""SMS-EMOA's selection against a slow, obvious version."""

import moocore
import numpy as np
from hypothesis import given
from slow_versions import by_level, seeds, sets, slow_contributions, slow_levels, unit

from bbob_emo.algorithms.indicator.sms_emoa_reduction import reduction
from bbob_emo.algorithms.indicator.sms_emoa_sampling import SampledContributions
from bbob_emo.algorithms.indicator.sms_emoa_sweep import exact_contributions


@given(sets(objectives=(1, 2, 3, 3)), seeds)
def test_steady_state_reduction(start, seed):
    rng = np.random.default_rng(seed)
    f = np.vstack([start, start[:1]])
    x = f.copy()
    reduce = reduction(x, f, 100, rng)
    for _ in range(6):
        x[-1] = child = start[rng.integers(len(start), size=start.shape[1]), range(start.shape[1])]
        before = np.vstack([f[:-1], child])
        level, merit = by_level(before, slow_contributions)
        worst = (level == level.max()) & (merit <= merit[level == level.max()].min() + 1e-12)
        reduce(child)
        assert sorted(f[:-1].tolist()) in [sorted(np.delete(before, i, axis=0).tolist()) for i in np.flatnonzero(worst)]
        assert (x[:-1] == f[:-1]).all()


def on_sphere(rng, count, objectives):
    points = np.abs(rng.normal(size=(count, objectives)))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


@given(sets(objectives=(3,)), seeds)
def test_the_sweep_gives_what_the_hypervolume_loses_without_each_row(f, seed):
    rng = np.random.default_rng(seed)
    front, contribution = np.empty(len(f), dtype=np.int64), np.empty(len(f))
    measure = exact_contributions(f, front, contribution)
    for _ in range(2):
        rows = np.flatnonzero(slow_levels(f) == 0)
        front[: len(rows)] = rows
        measure(len(rows))
        if len(rows) > 1:
            np.testing.assert_allclose(contribution[rows], slow_contributions(f[rows]), atol=1e-12)
        f[:, 2] = rng.integers(2, size=len(f)) - f[:, 0] - f[:, 1]  # large fronts, with the same ties


def test_kept_counts_equal_a_plain_count_of_the_same_samples():
    rng = np.random.default_rng(0)
    f, samples = on_sphere(rng, 9, 4), 500
    front, slots, hits = np.arange(9), np.arange(9), np.empty(9)
    measure = SampledContributions(f, front, slots, hits, samples, np.random.default_rng(1))
    twin = np.random.default_rng(1)
    for step in range(30):
        if step % len(f) == 0:
            cube, box_of_whole = twin.random((4, samples), dtype=np.float32).T, None
        size = 4 if step % 4 == 1 else len(f)
        front[:] = rng.permutation(len(f))
        members = f[front[:size]]
        box = members.min(axis=0), 1.1 * np.ptp(members, axis=0)
        if size == len(f):
            box = box_of_whole = box_of_whole or box
        dominated = (((members - box[0]) / box[1])[:, None] <= cube).all(axis=2)
        measure(size)
        assert hits[front[:size]].tolist() == dominated[:, dominated.sum(axis=0) == 1].sum(axis=1).tolist()
        assert hits[front[:size]].any()
        worst = rng.integers(len(f))
        f[worst], slots[[worst, -1]] = f[-1], slots[[-1, worst]]
        f[-1] = on_sphere(rng, 1, 4)


def test_sampled_contributions_approach_exact_ones_as_members_change():
    f, front, hits = unit(on_sphere(np.random.default_rng(0), 12, 4)), np.arange(12), np.empty(12)
    measure = SampledContributions(f, front, np.arange(12), hits, 400_000, np.random.default_rng(0))
    for _ in range(3):
        measure(len(f))
        exact = moocore.hv_contributions(f, ref=np.full(4, 1.1))
        np.testing.assert_allclose(hits * 1.1**4 / 400_000, exact, atol=1.5e-3)
        f[-1] = f[-1] * [1.0, 0.98, 1.02, 1.0]
