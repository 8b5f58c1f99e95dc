"""Stochastic ranking by two indicators, and the first of them, as in GSRA (Chen et al.)."""

import numpy as np

from bbob_emo.core.arrays import Floats, Indices, Mask, Stream
from bbob_emo.core.compiling import leaf
from bbob_emo.core.randomness import fill_with_uniforms
from bbob_emo.selection.scans import first_maximum

_BLOCK = 128  # rows at a time, so that their table stays in the processor's cache
_NO_TERM = -1e300  # the exponent of a row with itself: it adds nothing, and differences from it are finite
_LEAST_EXPONENT = -100.0  # below the greatest one
# A row's key holds its rank by the first indicator, its rank by the second, and a sign bit unless it is forced.
_RANK_BITS = 31
_SECOND = 2**_RANK_BITS - 1
_FIRST = _SECOND << _RANK_BITS
_SIGN_BIT = 63


def log_epsilon_losses(f: Floats, kappa: float) -> Floats:
    """For each row p, log(sum over the other rows q of exp(-max(q - p) / kappa)). Nothing overflows at any scale."""
    columns = np.ascontiguousarray(f.T) / kappa
    greatest, sums = np.empty(len(f)), np.empty(len(f))
    table = np.empty((_BLOCK, len(f)))
    for start in range(0, len(f), _BLOCK):
        exponents = table[: len(f) - start]
        _fill_exponents(columns, start, exponents, greatest)
        sums[start : start + _BLOCK] = np.exp(exponents, out=exponents).sum(axis=1)
    return greatest + np.log(sums)


@leaf
def _fill_exponents(columns: Floats, start: int, table: Floats, greatest: Floats) -> None:
    """Fill each line of `table` with -max(q - p) / kappa, for one row p from `start` on and all rows q.

    The line's greatest exponent goes to `greatest`, and is subtracted.
    """
    for position in range(len(table)):
        exponents = table[position]
        for other in range(len(exponents)):
            exponents[other] = np.inf
        for k in range(len(columns)):
            value = columns[k, start + position]
            column = columns[k]
            for other in range(len(exponents)):
                exponents[other] = np.fmin(exponents[other], value - column[other])
        exponents[start + position] = _NO_TERM
        greatest[start + position] = top = exponents[first_maximum(exponents)]
        for other in range(len(exponents)):  # terms far below rounding are raised, since underflow is slow
            shifted = exponents[other] - top
            exponents[other] = shifted if shifted > _LEAST_EXPONENT else _LEAST_EXPONENT


def stochastic_ranking(first: Floats, second: Floats, forced: Mask, p_c: float, sweeps: int, stream: Stream) -> Indices:
    """Bubble-sort the rows, greater values forward, until a sweep swaps none or `sweeps` are done.

    A pair is compared on `first` with probability `p_c`, and on `second` otherwise or if its earlier row is `forced`.
    """
    # Each comparison waits for the one before it. With all of a row in one integer, it need not wait for memory too.
    keys = (~forced).astype(np.int64) << _SIGN_BIT | _ranks(first) << _RANK_BITS | _ranks(second)
    order = np.arange(len(keys))
    _bubble_sort(keys, order, p_c, sweeps, stream, np.empty(len(keys) - 1))
    return order


def _ranks(values: Floats) -> Indices:
    """For each value, the number of lesser ones."""
    order = values.argsort()
    rising = values[order]
    ranks = np.empty_like(order)
    ranks[order] = rising.searchsorted(rising)
    return ranks


@leaf
def _bubble_sort(keys: Indices, order: Indices, p_c: float, sweeps: int, stream: Stream, coins: Floats) -> None:
    """Sort `keys`, and `order` with them. `coins` is scratch space."""
    coin_bits = coins.view(np.int64)
    for _ in range(sweeps):
        fill_with_uniforms(stream, coins)
        for position in range(len(coins)):
            coins[position] -= p_c
        key, row = keys[0], order[0]  # the earlier of the pair
        swaps = 0
        for position in range(len(order) - 1):
            rival_key, rival = keys[position + 1], order[position + 1]
            # A number stands for "yes" if it is negative. Truth values would become branches, and each a coin toss.
            on_first = coin_bits[position] & key
            loses_first = (key & _FIRST) - (rival_key & _FIRST)
            loses_second = (key & _SECOND) - (rival_key & _SECOND)
            swap = (on_first & loses_first | ~on_first & loses_second) >> _SIGN_BIT  # all ones or all zeros
            key_change, row_change = (key ^ rival_key) & swap, (row ^ rival) & swap
            keys[position], order[position] = key ^ key_change, row ^ row_change
            key, row = rival_key ^ key_change, rival ^ row_change
            swaps |= swap
        keys[-1], order[-1] = key, row
        if not swaps:
            break
