"""Bookkeeping for selections that replace only the parents. Rows below `size` are the population, others children."""

import numpy as np

from bbob_emo.arrays import Indices
from bbob_emo.compiling import kernel


@kernel
def rows_without(parents: Indices, count: int) -> Indices:
    stays = np.ones(count, np.bool_)
    for parent in parents:
        stays[parent] = False
    return stays.nonzero()[0]


@kernel
def replace_parents(ranked: Indices, size: int, parents: Indices, may_stay: bool) -> Indices:
    """The population's rows, with the first children in `ranked` in the parents' places. With `may_stay`, the parents
    compete for them too."""
    survivors, competes, filled = np.arange(size), np.zeros(size, np.bool_), 0
    for parent in parents:
        competes[parent] = may_stay
    for row in ranked:
        if filled == len(parents):
            break
        if row >= size or competes[row]:
            survivors[parents[filled]] = row
            filled += 1
    return survivors
