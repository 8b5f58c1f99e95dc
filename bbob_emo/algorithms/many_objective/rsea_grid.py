"""The radial space of RSEA (He et al.): objective vectors projected into a disc, under a grid."""

import math

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import kernel
from bbob_emo.core.objectives.scaling import normalised

_DECIMALS = 15  # sin(pi) must be 0, or noise would pick cells


def radial_grid(offsets: Floats, size: int) -> tuple[Floats, Indices]:
    """Algorithm 2: each row's place in the unit square, and its cell in a grid of about `size` over the places."""
    angles = np.arange(offsets.shape[1]) * (2 * np.pi / offsets.shape[1])
    anchors = np.array([np.cos(angles), np.sin(angles)]).T.round(_DECIMALS)  # each objective's point on the circle
    sums = offsets @ np.ones(len(angles))
    in_disc = offsets @ anchors / np.where(sums > 0, sums, 1.0)[:, None]
    places = (in_disc + 1) / 2
    divisions = math.ceil(math.sqrt(size))
    cells = np.minimum((normalised(places) * divisions).astype(np.int64), divisions - 1)
    return places, cells[:, 0] * divisions + cells[:, 1]


def grid_tournaments(cell: Indices, convergence: Floats, count: int, rng: np.random.Generator) -> Indices:
    """Algorithm 3: `count` times, the emptier of two occupied cells, then the more converged of two of its rows."""
    crowd = np.bincount(cell)
    occupied = crowd.nonzero()[0]
    one, other = occupied[rng.integers(len(occupied), size=(2, count))]
    won = np.where(crowd[one] < crowd[other], one, other)

    by_cell = cell.argsort(kind="stable")
    start = crowd.cumsum() - crowd  # of each cell in `by_cell`
    within_cell = (rng.random((2, count)) * crowd[won]).astype(np.int64)
    one, other = by_cell[start[won] + within_cell]
    return np.where(convergence[one] < convergence[other], one, other)


def fill_grid(places: Floats, cell: Indices, penalty: Floats, first: Indices, size: int) -> Indices:
    """Algorithm 4: the rows `first`, then from the emptiest cells the row of least `penalty` minus distance to all
    chosen rows (equation 6), up to `size`."""
    crowd = np.zeros(cell.max() + 1, dtype=np.int64)
    return _fill_grid(np.ascontiguousarray(places.T), cell, penalty, first, size, crowd)


@kernel
def _fill_grid(places: Floats, cell: Indices, penalty: Floats, first: Indices, size: int, crowd: Indices) -> Indices:
    """`places` has a column for each row. `crowd` counts the chosen rows of each cell, from 0."""
    across, up = places[0], places[1]
    chosen = np.empty(size, np.int64)
    waiting = np.empty(len(cell), np.bool_)
    squared = np.empty(len(cell))  # each row's squared distance to the nearest chosen one
    for row in range(len(cell)):
        waiting[row] = True
        squared[row] = np.inf
    candidates = np.empty(len(cell), np.int64)  # the first `count` are the waiting rows of the emptiest cells
    count = 0
    for position in range(size):
        if position < len(first):
            pick = first[position]
        else:
            if count == 0:  # the emptiest cells have each had their turn
                fewest = size
                for row in range(len(cell)):
                    fewest = min(fewest, crowd[cell[row]] if waiting[row] else size)
                for row in range(len(cell)):
                    candidates[count] = row
                    count += waiting[row] & (crowd[cell[row]] == fewest)
            pick, least = candidates[0], np.inf
            for row in candidates[:count]:
                fitness = penalty[row] - math.sqrt(squared[row])
                if fitness < least:
                    pick, least = row, fitness
            earlier_candidates = candidates[:count]
            count = 0
            for row in earlier_candidates:  # the rest of the pick's cell drops out
                candidates[count] = row
                count += cell[row] != cell[pick]
        chosen[position] = pick
        waiting[pick] = False
        crowd[cell[pick]] += 1
        pick_across, pick_up = across[pick], up[pick]
        for row in range(len(cell)):
            distance = (across[row] - pick_across) ** 2 + (up[row] - pick_up) ** 2
            squared[row] = np.fmin(squared[row], distance)
    return chosen
