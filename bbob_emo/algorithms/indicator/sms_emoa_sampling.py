"""Monte Carlo contributions for SMS-EMOA, whose front changes by one member at a time.

As in HypE (Bader and Zitzler), a member's hits are the samples in the front's box that it alone dominates. The samples
lie in the unit cube, and a member is mapped into it. So they serve any front, and need not be drawn for each step.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bbob_emo.core.arrays import Floats, Indices
from bbob_emo.core.compiling import bind, leaf
from bbob_emo.core.objectives.scaling import measure_rows
from bbob_emo.selection.hypervolume import SAMPLED_REFERENCE, count_dominated, count_hits, new_tallies

_JOINS = np.int64(1)  # numba would compile a kernel once for each plain integer
_LEAVES = np.int64(-1)


class _Count(NamedTuple):
    """Which members dominate which samples. A member keeps its *slot* when it moves to another row."""

    box: Floats  #: the front's least values and its widths, when the count began
    members: NDArray[np.float32]  #: for each slot, the point in the unit cube that is counted
    tallies: NDArray[np.int32]  #: as `count_dominated` keeps them


class SampledContributions:
    """`measure(size)` writes the hits of the rows `front[:size]` to those rows of `contribution`.

    The caller changes `f`, `front` and `slots` in place between the calls. `slots` is a permutation of the rows: if it
    moves with the members, a new member costs two passes over the samples.
    """

    def __init__(
        self, f: Floats, front: Indices, slots: Indices, contribution: Floats, samples: int, rng: np.random.Generator
    ) -> None:
        self._rows, objectives = f.shape
        self._rng = rng
        self._samples = np.empty((objectives, samples), dtype=np.float32)  # half the bytes take half the time
        self._uses_left = 0
        self._whole_is_counted = False
        # A later front has a box and a count of its own, so that the count of the whole population outlasts it.
        self._measure_whole, self._measure_part = (
            bind(
                _measure,
                f,
                front,
                slots,
                self._samples,
                _Count(np.empty((2, objectives)), np.empty(f.shape, dtype=np.float32), new_tallies(samples)),
                np.empty(len(f)),
                contribution,
                rest=(0, False),
            )
            for _ in range(2)
        )

    def __call__(self, size: int) -> None:
        if not self._uses_left:  # fresh samples each generation, so that the population cannot fit itself to them
            self._rng.random(out=self._samples, dtype=np.float32)
            self._uses_left = self._rows
            self._whole_is_counted = False
        self._uses_left -= 1
        if size < self._rows:
            self._measure_part(size, False)
        else:
            self._measure_whole(size, self._whole_is_counted)
            self._whole_is_counted = True


@leaf
def _measure(
    f: Floats,
    front: Indices,
    slots: Indices,
    samples: NDArray[np.float32],
    count: _Count,
    hits: Floats,
    contribution: Floats,
    size: int,
    is_counted: bool,
) -> None:
    """Count the members that have changed, or all in a new box if the front `is_counted` not yet."""
    box, members, tallies = count
    if not is_counted:
        measure_rows(f, front, size, box)
        for tally in tallies:
            for sample in range(len(tally)):
                tally[sample] = 0
    for row in front[:size]:
        member = members[slots[row]]
        has_changed = not is_counted
        for k in range(len(member)):
            has_changed |= member[k] != _in_cube(f, row, k, box)
        if has_changed:
            if is_counted:
                count_dominated(samples, member, slots[row], _LEAVES, tallies)
            for k in range(len(member)):
                member[k] = _in_cube(f, row, k, box)
            count_dominated(samples, member, slots[row], _JOINS, tallies)
    count_hits(tallies, hits)
    for row in front[:size]:
        contribution[row] = hits[slots[row]]


@leaf
def _in_cube(f: Floats, row: int, k: int, box: Floats) -> np.float32:
    return np.float32((f[row, k] - box[0, k]) / (SAMPLED_REFERENCE * box[1, k]))
