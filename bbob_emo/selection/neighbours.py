"""Nearest neighbours in objective space, by comparing all pairs in vectorised loops or by a sweep along one axis."""

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import kernel, leaf
from bbob_emo.selection.scans import squared_distances

#: How many rows search for their neighbours together. More fill the vector instructions better, but search further.
_BLOCK = 64


def nearest_neighbours(points: Floats, k: int) -> tuple[Indices, Floats]:
    """The k nearest rows of each row, itself included, and their distances, nearest first; all, if there are fewer."""
    order = points[:, 0].argsort()  # near rows then come early in the search, and later ones rarely displace them
    found, squared = _all_pairs(points[order], np.ascontiguousarray(points[order].T), min(k, len(points)))
    place = order.argsort()
    return order[found][place], np.sqrt(squared)[place]


@leaf
def insert_if_less(position: int, value: float, found: Indices, least: Floats) -> None:
    """Put `value` into the rising list `least`, and `position` beside it in `found`, if it is below the last."""
    slot = len(found) - 1
    if value < least[slot]:
        while slot > 0 and least[slot - 1] > value:
            found[slot], least[slot] = found[slot - 1], least[slot - 1]
            slot -= 1
        found[slot], least[slot] = position, value


@leaf
def fill_with_least(values: Floats, start: int, found: Indices, least: Floats) -> None:
    """Write the positions of the least finite values, and those values, in rising order. Search from `start` on."""
    last = len(found) - 1
    limit = np.inf
    for slot in range(len(found)):
        least[slot] = np.inf
    zero = start - start  # of the same type as `start`, which a literal 0 is not
    for offset, part in ((start, values[start:]), (zero, values[:start])):
        for position in range(len(part)):
            if part[position] < limit:
                insert_if_less(offset + position, part[position], found, least)
                limit = least[last]


@kernel
def _all_pairs(points: Floats, columns: Floats, k: int) -> tuple[Indices, Floats]:
    count = columns.shape[1]
    found = np.zeros((count, k), np.int64)
    least = np.empty((count, k))
    squared = np.empty(count)
    for row in range(count):
        squared_distances(columns, points[row], 0, squared)
        fill_with_least(squared, max(row - k // 2, 0), found[row], least[row])
    return found, least


def kth_nearest_distances(f: Floats, k: int) -> Floats:
    """Each row's distance to its k-th nearest other row, or to its farthest when there are fewer."""
    if len(f) <= 1:
        return np.zeros(len(f))
    columns = np.ascontiguousarray(f.T)
    widest_axis = int(np.ptp(columns, axis=1).argmax())
    order = columns[widest_axis].argsort()
    distances = np.empty(len(f))
    k = min(k, len(f) - 1)
    distances[order] = np.sqrt(_sweep(f.take(order, axis=0), columns.take(order, axis=1), widest_axis, k))
    return distances


@leaf
def squared_distance(a: Floats, b: Floats) -> float:
    """The squared Euclidean distance between two points."""
    total = 0.0
    for k in range(len(a)):
        total += (a[k] - b[k]) ** 2
    return total


@kernel
def _sweep(f: Floats, columns: Floats, axis: int, k: int) -> Floats:
    """Each row's squared distance to its k-th nearest other row. The rows are sorted along `axis`.

    Each block of rows meets the other rows from near to far, until that axis alone puts them out of its reach.
    """
    result = np.empty(len(f))
    nearest = np.empty((k, _BLOCK))  # a rising column for each row of the block
    squared = np.empty(min(_BLOCK, len(f)))
    for block in range(0, len(f), _BLOCK):
        end = min(block + _BLOCK, len(f))
        start = end - len(squared)  # the last block overlaps the one before it, as a short one would be slower
        for slot in range(k):
            for row in range(_BLOCK):
                nearest[slot, row] = np.inf
        for first, stop, step in ((start, len(f), 1), (start - 1, -1, -1)):
            for other in range(first, stop, step):
                is_inside = start <= other < end
                if not is_inside and not _is_in_reach(columns[axis, start:end], f[other, axis], nearest[-1]):
                    break
                squared_distances(columns, f[other], start, squared)
                if is_inside:
                    squared[other - start] = np.inf
                _keep_least(squared, nearest)
        for row in range(end - start):
            result[start + row] = nearest[-1, row]
    return result


@leaf
def _is_in_reach(positions: Floats, position: float, limits: Floats) -> bool:
    """Whether the squared distance from `position` to any of `positions` is below that one's limit."""
    reached = 0
    for row in range(len(positions)):
        reached += (positions[row] - position) * (positions[row] - position) < limits[row]
    return reached > 0


@leaf
def _keep_least(values: Floats, least: Floats) -> None:
    """Insert each distance into its rising column of `least`. Without branches, all columns are done at once."""
    gains = 0
    for column in range(len(values)):
        gains += values[column] < least[-1, column]
    if gains == 0:
        return
    for slot in range(len(least)):
        line = least[slot]
        for column in range(len(values)):
            kept, offered = line[column], values[column]
            line[column] = np.fmin(kept, offered)
            values[column] = np.fmax(offered, kept)  # it moves on to the next slot
