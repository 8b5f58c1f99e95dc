"""Random numbers inside kernels. A stream is the generator's state: an array of one integer, such as `Task.stream`.

The generator is SplitMix64 (Steele, Lea and Flood, "Fast Splittable Pseudorandom Number Generators").
"""

import numpy as np

from bbob_emo.core.arrays import Floats, Indices, Stream
from bbob_emo.core.compiling import leaf

_GOLDEN_GAMMA = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MULTIPLIER = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MULTIPLIER = np.uint64(0x94D049BB133111EB)


@leaf
def uniform(stream: Stream) -> float:
    """A draw from [0, 1)."""
    stream[0] += _GOLDEN_GAMMA
    return _draw_from(stream[0])


@leaf
def fill_with_uniforms(stream: Stream, draws: Floats) -> None:
    """The draws of as many calls of `uniform`, in a loop that is vectorised."""
    state = stream[0]
    for position in range(len(draws)):
        state += _GOLDEN_GAMMA
        draws[position] = _draw_from(state)
    stream[0] = state


@leaf
def _draw_from(state: np.uint64) -> float:
    bits = (state ^ (state >> np.uint64(30))) * _FIRST_MULTIPLIER
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND_MULTIPLIER
    bits = bits ^ (bits >> np.uint64(31))
    highest_53_bits = np.int64(bits >> np.uint64(11))  # as many as a float holds
    return float(highest_53_bits) * 2.0**-53


@leaf
def below(stream: Stream, count: int) -> int:
    """A draw from 0, ..., count - 1."""
    return int(uniform(stream) * count)


@leaf
def occurs(value: int, values: Indices, count: int) -> bool:
    """Whether `value` is among the first `count` values."""
    found = False
    for position in range(count):
        found |= values[position] == value
    return found


@leaf
def draw_mates(stream: Stream, size: int, parents: Indices) -> None:
    """Fill each row of `parents`, after its first column, with indices below `size`.

    The indices in a row are distinct, unless the row is longer than `size`.
    """
    for row in range(len(parents)):
        for column in range(1, parents.shape[1]):
            mate = below(stream, size)
            while column < size and occurs(mate, parents[row], column):
                mate = below(stream, size)
            parents[row, column] = mate
