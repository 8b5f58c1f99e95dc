"""What an algorithm may know about its run."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bbob_emo.core.arrays import Floats
from bbob_emo.core.box import LOWER, UPPER, WIDTH
from bbob_emo.core.compiling import leaf
from bbob_emo.core.errors import InputError
from bbob_emo.core.values import whole_number

_LARGEST_BOUND = 1e150  # differences of variables are squared, which must not overflow
_START_POINT_PARTS = 10  # a side of the start region that has no width counts as one such part of the bounds


@dataclass(frozen=True)
class Iteration:
    """What a callback sees after the initial population and after each iteration.

    Attributes
    ----------
    number : int
        0 for the initial population, then 1, 2 and so on.
    evaluations : int
        The number spent so far.
    x, f : ndarray
        Copies of the population and of its objective values, one individual a row.
    details : dict of str to float
        Figures of the algorithm's own, such as the number of individuals `replaced` by BA, BF and BC.
    feasible : bool
        Whether a feasible point is known. From then on, `x` and `f` leave out the infeasible individuals.

    Examples
    --------
    >>> import bbob_emo
    >>> steps = []
    >>> result = bbob_emo.solver("NSGA-II", population=20)(bbob_emo.problem("ZDT1"), 60, callback=steps.append)
    >>> [(step.number, step.evaluations) for step in steps]
    [(0, 20), (1, 40), (2, 60)]
    """

    number: int
    evaluations: int
    x: Floats
    f: Floats
    details: Mapping[str, float] = field(default_factory=dict)
    feasible: bool = True


class Measured(NamedTuple):
    """The real values of a batch, one row for each point. A failed point has NaN, and an infinite violation."""

    #: The objective values, all to be minimised.
    f: Floats
    g: Floats
    #: The sum of the positive constraint values.
    violation: Floats


class CallbackStop(BaseException):
    """Carries a callback's `StopIteration` out of the algorithm, whose generator would make a RuntimeError of it."""


Callback = Callable[[Iteration], object]
Region = tuple[ArrayLike, ArrayLike]


class Task:
    """What an algorithm's `search` is given: the box to search, randomness, and a place to publish its population.

    Parameters
    ----------
    lower, upper : array_like
        Finite bounds. One of the two may be a single number.
    start : (lower, upper), optional
        The box of the first points; by default, the bounds.
    seed : int or None
        None draws a fresh seed.
    objectives : int
        Their number, or 0 if only the first evaluation will tell.
    unknown_scales : bool
        False on the textbook suites, where the published algorithms use the objectives as they are.
    callback : callable, optional
        `publish` gives it an `Iteration`.

    Attributes
    ----------
    dimension : int
        The number of variables.
    start_lower, start_upper : ndarray
        The start region.
    budget, evaluations : int
        How many evaluations the run has in all, and how many it has spent.
    rng : numpy.random.Generator
        The source of all of an algorithm's randomness.
    start_points : ndarray
        The user's `x0`, one point a row. `sample` hands them out first, and asking for one costs nothing once.
    integers : ndarray of bool
        The variables that are rounded before a point is evaluated.
    batch : int
        How many points can be evaluated at the same time. A multiple of it keeps all workers busy.
    constrained : bool
        Whether the problem has constraints. An algorithm may ignore them: for an infeasible or a failed point it is
        sent values that every feasible point dominates.
    measured : (f, g, violation) or None
        The real values of the last batch, in a run where those that are sent may differ.

    Examples
    --------
    >>> import bbob_emo
    >>> task = bbob_emo.Task([0, 0, 0], 1, seed=1)
    >>> task.sample(5).shape
    (5, 3)
    """

    def __init__(
        self,
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        start: Region | None = None,
        seed: int | None = 1,
        objectives: int = 0,
        unknown_scales: bool = True,
        callback: Callback | None = None,
    ) -> None:
        self.lower, self.upper = _checked_box(lower, upper, "bounds")
        self.dimension = len(self.lower)
        self.start_lower, self.start_upper = (self.lower, self.upper) if start is None else self._checked_start(start)
        self._widened = (self.start_lower == self.start_upper) & (self.lower < self.upper)
        width = np.where(
            self._widened, (self.upper - self.lower) / _START_POINT_PARTS, self.start_upper - self.start_lower
        )
        #: For kernels: the bounds, and the width of the start region, which scales mutation.
        self.box = np.array([self.lower, self.upper, width])
        self.objectives = objectives
        self.unknown_scales = unknown_scales
        self.budget = 0
        self.evaluations = 0
        self.rng = np.random.default_rng(None if seed is None else whole_number(seed, "seed", 0))
        #: The state of the kernels' generator; handing them `rng` would cost more than an evaluation.
        self.stream = self.rng.integers(2**64, size=1, dtype=np.uint64)
        self.population: tuple[Floats, Floats] | None = None
        self.populations: Mapping[str, tuple[Floats, Floats]] = {}
        #: For an algorithm that reports a part of its front: the most points, even if it has not published any yet.
        self.final_size: int | None = None
        self.start_points = np.empty((0, self.dimension))
        self.integers = np.zeros(self.dimension, dtype=bool)
        self.batch = 1
        self.constrained = False
        self.measured: Measured | None = None
        self._starts_sampled = 0
        self._callback = callback
        self._iterations = 0

    def start_within_bounds(self) -> None:
        """Make the whole bounds the start region."""
        self.start_lower, self.start_upper = self.lower, self.upper
        self._widened[:] = False
        self.box[WIDTH] = self.upper - self.lower

    def sample(self, count: int) -> Floats:
        """Draw uniform points of the start region. The first points of a run are the `start_points`, if any.

        A population with one value of a variable would never get another. So a side without width is widened to a
        tenth of the bounds, with a warning.

        Parameters
        ----------
        count : int

        Returns
        -------
        ndarray of shape (count, n)
        """
        corner = self.start_lower
        width = self.box[WIDTH]
        if self._widened.any():
            warnings.warn(
                f"The start region has no width at index {self._widened.argmax()}, so the first points spread over a "
                "tenth of the bounds there. To fix a variable, give it equal bounds.",
                stacklevel=1,  # one place, so that Python shows it once
            )
            corner = np.where(self._widened, np.clip(corner - width / 2, self.lower, self.upper - width), corner)
        x = corner + width * self.rng.random((count, self.dimension))
        if (corner + width > self.upper).any():  # by rounding; other runs need not wait for `clip` to compile
            self.clip(x)
        if self._starts_sampled < len(self.start_points):
            given = self.start_points[self._starts_sampled :][:count]
            x[: len(given)] = given
            self._starts_sampled += len(given)
        return x

    def clip(self, x: Floats) -> Floats:
        """Move points into the bounds, in place.

        Parameters
        ----------
        x : ndarray
            One point, or one point a row.

        Returns
        -------
        ndarray
            `x` itself.
        """
        if x.ndim == 2 and x.shape[1] == self.dimension and x.flags.carray and x.dtype == float:
            _clip_rows(x, self.box)
            return x
        return np.minimum(np.maximum(x, self.lower, out=x), self.upper, out=x)

    def publish(
        self, x: Floats, f: Floats, populations: Mapping[str, tuple[Floats, Floats]] | None = None, **details: float
    ) -> None:
        """End an iteration. If the budget ends before the next one does, this is the final population.

        Parameters
        ----------
        x, f : ndarray
            The population and its objective values. They are not copied until the result is made.
        populations : dict of str to (x, f), optional
            Each population by name, for an algorithm that keeps several.
        **details : float
            Figures for the callback's `Iteration.details`.
        """
        self.population = x, f
        self.populations = populations or {}
        if self._callback is not None:
            try:
                self._callback(Iteration(self._iterations, self.evaluations, x.copy(), f.copy(), details))
            except StopIteration:
                raise CallbackStop from None
        self._iterations += 1

    def _checked_start(self, start: Region) -> tuple[Floats, Floats]:
        try:
            low, high = (np.broadcast_to(side, self.dimension) for side in start)
        except (TypeError, ValueError):
            raise InputError(f"start must be a pair (lower, upper) for {self.dimension} variables.") from None
        lower, upper = _checked_box(low, high, "start region")
        if (lower < self.lower).any() or (upper > self.upper).any():
            raise InputError("The start region must lie within the bounds.")
        return lower, upper


@leaf
def _clip_rows(x: Floats, box: Floats) -> None:
    for row in range(len(x)):
        for j in range(x.shape[1]):
            if not box[LOWER, j] < x[row, j] < box[UPPER, j]:
                x[row, j] = np.minimum(np.maximum(x[row, j], box[LOWER, j]), box[UPPER, j])


def _checked_box(lower: ArrayLike, upper: ArrayLike, name: str) -> tuple[Floats, Floats]:
    try:
        low, high = np.asarray(lower, dtype=float), np.asarray(upper, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"The {name} must be numbers: {error}.") from None
    if low.ndim > 1 or high.ndim > 1 or not low.size or not high.size:
        raise InputError(f"The {name} need one number per variable; got shapes {low.shape} and {high.shape}.")
    if low.ndim == high.ndim == 1 and len(low) != len(high):
        raise InputError(f"The {name} differ in length: {len(low)} lower and {len(high)} upper values.")
    low, high = (np.array(side, ndmin=1) for side in np.broadcast_arrays(low, high))
    if not (np.abs([low, high]) < _LARGEST_BOUND).all():
        raise InputError(f"The {name} must be finite (below 1e150); got lower {low} and upper {high}.")
    if (low > high).any():
        at = int(np.argmax(low > high))
        raise InputError(f"Reversed {name} at index {at}: lower {low[at]:g} is above upper {high[at]:g}.")
    return low, high
