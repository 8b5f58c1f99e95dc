"""Shift-based density estimation (Li, Yang and Liu), in the form that ISDE+ and GSRA use."""

import numpy as np

from bbob_emo.core.arrays import Floats
from bbob_emo.core.compiling import kernel


def shifted_distances(f: Floats) -> Floats:
    """For each row p, the least length of max(q - p, 0) over the earlier rows q; infinite for the first."""
    return np.sqrt(_least_squares(np.ascontiguousarray(f.T)))


@kernel
def _least_squares(columns: Floats) -> Floats:
    count = columns.shape[1]
    least = np.empty(count)
    squared = np.zeros(count)
    for row in range(count):
        least[row] = np.inf
    for row in range(count - 1):  # each row serves all later ones at once, which vectorises
        later = least[row + 1 :]
        for k in range(len(columns)):
            value = columns[k, row]
            column = columns[k, row + 1 :]
            for other in range(len(later)):
                gap = value - column[other]
                squared[other] += gap * gap if gap > 0.0 else 0.0
        for other in range(len(later)):
            later[other] = np.fmin(later[other], squared[other])
            squared[other] = 0.0
    return least
