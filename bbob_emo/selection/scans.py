"""Loops that the compiler turns into vector instructions, for the inner steps of other kernels."""

import numpy as np

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import kernel, leaf

# The compiler vectorises minima of integers but not of floats, so floats are compared by their bits.
_MAGNITUDE = 2**63 - 1


@leaf
def _bits(value: float) -> int:
    """A float's bits. A view of a whole array would give them too, but is slow to compile."""
    return int(np.float64(value).view(np.int64))


@leaf
def _ordered(bits: int) -> int:
    """Map a float's bits to an integer of the same order. The map is its own inverse."""
    return bits ^ ((bits >> 63) & _MAGNITUDE)


@leaf
def least_above(values: Floats, floor: float) -> float:
    """The least value greater than `floor`, or infinity. No value may be negative."""
    least = infinity = _bits(np.inf)
    for position in range(len(values)):
        bits = _bits(values[position])
        least = min(least, bits if values[position] > floor else infinity)
    return float(np.int64(least).view(np.float64))


@leaf
def first_minimum(values: Floats) -> int:
    """The position of the first least value."""
    least = _MAGNITUDE
    for position in range(len(values)):
        least = min(least, _ordered(_bits(values[position])))
    return _first_position(values, _ordered(least))


@leaf
def first_maximum(values: Floats) -> int:
    """The position of the first greatest value."""
    greatest = -_MAGNITUDE
    for position in range(len(values)):
        greatest = max(greatest, _ordered(_bits(values[position])))
    return _first_position(values, _ordered(greatest))


@leaf
def _first_position(values: Floats, wanted_bits: int) -> int:
    first = len(values)
    for position in range(len(values)):
        first = min(first, position if _bits(values[position]) == wanted_bits else len(values))
    return first


@leaf
def squared_distances(columns: Floats, point: Floats, start: int, result: Floats) -> None:
    """Fill `result` with the squared distances from `point` to the columns from `start` on."""
    for position in range(len(result)):
        result[position] = 0.0
    for k in range(len(point)):
        value = point[k]
        column = columns[k, start:]
        for position in range(len(result)):
            result[position] += (column[position] - value) * (column[position] - value)


@kernel
def rows_without(rows: Indices, count: int) -> Indices:
    """0, ..., count - 1 without `rows`, in which -1 stands for none. numba's `nonzero` takes seconds to compile."""
    kept = np.empty(count + 1, np.int64)  # the extra place takes the writes for -1
    length = 0
    for row in range(count):
        kept[row] = row
    for row in rows:
        kept[row] = -1
    for row in range(count):
        kept[length] = kept[row]
        length += kept[row] >= 0
    return kept[:length]
