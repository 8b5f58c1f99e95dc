"""A few points that stand for a front. Objectives are normalised to the front first."""

import heapq

import moocore
import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import kernel
from bbob_emo.core.objectives.dominance import first_front
from bbob_emo.core.objectives.scaling import normalised

#: The hypervolume's reference point, in each normalised objective.
REFERENCE = 1.1
#: With more objectives than this, a point's gain is estimated from samples.
_MOST_EXACT_OBJECTIVES = 4
_SAMPLES = 1000


def front_of_at_most(f: Floats, k: int) -> Indices:
    """The non-dominated rows in their order, or the k of them with most hypervolume if they are more."""
    front = np.sort(first_front(f))
    return front if len(front) <= k else front[sorted(by_hypervolume(f[front], k))]


def by_distance(front: Floats, k: int) -> list[int]:
    """The best point of each objective, then always the point farthest from those chosen."""
    f = normalised(front)
    minimisers = list(dict.fromkeys(f.argmin(axis=0).tolist()))  # without repeats, in the objectives' order
    return farthest_points(f, minimisers[:k], k)


def farthest_points(points: Floats, chosen: list[int], k: int) -> list[int]:
    """Extend `chosen` to k rows, each time by the row farthest from all chosen ones."""
    chosen = list(chosen)
    columns = np.ascontiguousarray(points.T)
    nearest = np.full(len(points), np.inf)  # each row's squared distance to the nearest chosen one
    for position in range(k):
        if position == len(chosen):
            chosen.append(int(nearest.argmax()))
        row = chosen[position]
        nearest = np.minimum(nearest, ((columns - columns[:, [row]]) ** 2).sum(axis=0))
        nearest[row] = -np.inf  # not to be chosen again
    return chosen


def by_hypervolume(front: Floats, k: int) -> list[int]:
    """The k points of most hypervolume: optimal for two objectives, greedy beyond, on sampled gains from five."""
    f = normalised(front)
    if f.shape[1] == 2:
        order = f[:, 0].argsort(kind="stable")
        chosen = set(order[_best_staircase(REFERENCE - f[order], k)].tolist())
        return farthest_points(f, sorted(chosen), k)  # adds points only where rounding made some worthless
    return _greedy_by_hypervolume(f, k)


def _greedy_by_hypervolume(f: Floats, k: int) -> list[int]:
    """Add, k times, the row that gains most hypervolume."""
    unit = np.random.default_rng(0).random((_SAMPLES, f.shape[1]))
    volumes = (REFERENCE - f).prod(axis=1)

    def gain(row: int, others: Floats) -> float:
        if f.shape[1] > _MOST_EXACT_OBJECTIVES:
            return volumes[row] * _uncovered_share(f[row] + unit * (REFERENCE - f[row]), others)
        return volumes[row] - moocore.hypervolume(np.maximum(others, f[row]), ref=np.full(f.shape[1], REFERENCE))

    # Gains only shrink, so a point whose renewed gain still tops the heap is the best.
    heap = sorted((-volume, row) for row, volume in enumerate(volumes))
    picked = [heapq.heappop(heap)[1]]
    while len(picked) < k:
        others = f[picked]
        renewed = set()
        while heap[0][1] not in renewed:
            row = heap[0][1]
            renewed.add(row)
            heapq.heapreplace(heap, (-gain(row, others), row))
        picked.append(heapq.heappop(heap)[1])
    return picked


@kernel
def _uncovered_share(samples: Floats, others: Floats) -> float:
    """The share of the samples that no row of `others` weakly dominates."""
    uncovered = 0
    for sample in range(len(samples)):
        covered = False
        for other in range(len(others)):
            covered = True
            for k in range(samples.shape[1]):
                covered &= others[other, k] <= samples[sample, k]
            if covered:
                break
        uncovered += not covered
    return uncovered / len(samples)


@kernel
def _best_staircase(sides: Floats, k: int) -> Indices:
    """The k boxes of largest union, for falling widths and rising heights, by dynamic programming in O(k n log n).

    area[i] is the best union that ends with box i. Its best predecessor never moves left as i grows, so each round
    halves the range of boxes and of their predecessors together.
    """
    count = len(sides)
    area = np.empty(count)
    previous = np.zeros((k, count), np.int32)
    for i in range(count):
        area[i] = sides[i, 0] * sides[i, 1]
    for step in range(1, k):
        extended = np.zeros(count)
        pending = [(step, count - 1, step - 1, count - 2)]  # boxes low to high, with predecessors first to last
        while pending:
            low, high, first, last = pending.pop()
            if low <= high:
                i = (low + high) // 2
                best = first
                for j in range(first, min(last, i - 1) + 1):
                    union = area[j] + sides[i, 0] * (sides[i, 1] - sides[j, 1])
                    if union > extended[i]:
                        extended[i] = union
                        best = j
                previous[step, i] = best
                pending.append((low, i - 1, first, best))
                pending.append((i + 1, high, best, last))
        area = extended
    chosen = np.empty(k, np.int64)
    chosen[k - 1] = area.argmax()
    for step in range(k - 1, 0, -1):
        chosen[step - 1] = previous[step, chosen[step]]
    return chosen
