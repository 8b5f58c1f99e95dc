"""Fitness and environmental selection of adaptive IBEA (Zitzler and Künzli)."""

from typing import Annotated, Literal

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import kernel, leaf
from bbob_emo.core.objectives.scaling import normalised
from bbob_emo.core.parameters import Range
from bbob_emo.selection.scans import first_maximum

#: Below 0.002, exp(1 / kappa) overflows.
Kappa = Annotated[float, Range(0.002)]
Indicator = Literal["epsilon", "hypervolume"]

#: With a small kappa, subtracting a greater loss than this from the others would leave only rounding errors.
_LARGEST_SAFE_LOSS = 1e12


def indicator_selection(
    f: Floats, size: int, kappa: float, indicator: Indicator = "epsilon", reference: float = 2.0
) -> tuple[Indices, Floats]:
    """Remove the worst row and renew the others' losses until `size` remain; return those rows and their losses.

    A row's loss is minus its IBEA fitness, the sum over the others of exp(-I(other, row) / (c kappa)). The
    hypervolume indicator has its reference point at `reference` in each normalised objective.
    """
    scaled = np.ascontiguousarray(normalised(f).T)
    if indicator == "epsilon":
        # On [0, 1] the scale c is 1, and exp(-max_k(a_k - b_k) / kappa) = min_k exp(b_k / kappa) / exp(a_k / kappa):
        # one exponential per value instead of one per pair.
        loss = _losses(np.exp(scaled / kappa), size, pairwise=False)
    else:
        differences, greatest = _hypervolume_differences(scaled, reference)
        if reference == 1:  # a row without volume shares all of it with any other, which the kernel takes for dominance
            for flat in np.flatnonzero((scaled == 1).any(axis=0)):
                differences[(scaled > scaled[:, [flat]]).any(axis=0), flat] = 0.0
        c = greatest.max() or 1.0  # no difference is further below 0 than its opposite is above
        differences /= -kappa * c
        loss = _losses(np.exp(differences, out=differences), size, pairwise=True)
    kept = np.flatnonzero(loss > -np.inf)
    return kept, loss[kept]


@leaf
def _add_harm(table: Floats, pairwise: bool, row: int, sign: float, room: Floats, loss: Floats) -> None:
    """Add `sign` times what `row` contributes to each other row's loss."""
    if pairwise:
        harm = table[row]
    else:
        harm = room
        for other in range(len(loss)):
            harm[other] = np.inf
        for k in range(len(table)):
            inverse = 1.0 / table[k, row]
            column = table[k]
            for other in range(len(loss)):
                harm[other] = np.fmin(harm[other], column[other] * inverse)
    harm[row] = 0.0
    for other in range(len(loss)):
        loss[other] += sign * harm[other]


@kernel
def _losses(table: Floats, size: int, pairwise: bool) -> Floats:
    """The losses of the survivors, and minus infinity for the removed rows.

    `table` holds the term of each pair of rows if `pairwise`, and otherwise exp(f / kappa), a line for each objective.
    The terms of rows with themselves are overwritten.
    """
    count = table.shape[1]
    loss = np.zeros(count)
    room = np.empty(count)
    for row in range(count):
        _add_harm(table, pairwise, row, 1.0, room, loss)
    for _ in range(count - size):
        worst = first_maximum(loss)
        greatest = loss[worst]
        _add_harm(table, pairwise, worst, -1.0, room, loss)
        loss[worst] = -np.inf
        if greatest > _LARGEST_SAFE_LOSS:  # sum the losses anew
            for row in range(count):
                loss[row] = 0.0 if loss[row] > -np.inf else -np.inf
            for row in range(count):
                if loss[row] > -np.inf:
                    _add_harm(table, pairwise, row, 1.0, room, loss)
    return loss


@kernel
def _hypervolume_differences(columns: Floats, reference: float) -> tuple[Floats, Floats]:
    """I_HD(row, other): what only `other` dominates, or minus what only `row` does. And each column's maximum."""
    count = columns.shape[1]
    result = np.empty((count, count))
    greatest = np.zeros(count)
    volume = np.empty(count)
    for row in range(count):
        volume[row] = 1.0
        for k in range(len(columns)):
            volume[row] *= reference - columns[k, row]
    for row in range(count):
        shared = result[row]
        for other in range(count):
            shared[other] = 1.0
        for k in range(len(columns)):
            value = columns[k, row]
            column = columns[k]
            for other in range(count):
                shared[other] *= reference - (column[other] if column[other] > value else value)
        own = volume[row]
        for other in range(count):
            difference = volume[other] - (own if shared[other] == volume[other] else shared[other])
            shared[other] = difference
            greatest[other] = np.fmax(greatest[other], difference)
    return result, greatest
