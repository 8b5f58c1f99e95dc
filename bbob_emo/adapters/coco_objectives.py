"""A problem of bbob-biobj or bbob-biobj-ext as its two bbob functions, whose optima are known."""

import re

import cocoex
import moocore
import numpy as np

from bbob_emo.core.arrays import Floats

#: COCO rounds normalised objectives to multiples of this.
_RESOLUTION = 5e-13
_EXTREME_POINTS = np.array([[0.0, 1.0], [1.0, 0.0]])


class CocoObjectives:
    """What is needed to make a reference value. A solver that is benchmarked must not see it.

    Functions 1-55 are the same problems in both suites.

    Attributes
    ----------
    name : str
        As COCO's logs have it, such as "bbob_f001_i02_d05__bbob_f002_i04_d05".
    lower, upper : ndarray
        The bounds.
    optima : ndarray
        The best point of each objective, as two rows.
    ideal, nadir : ndarray
        The best and the worst value of each objective on these two points.
    """

    def __init__(self, function: int, dimension: int, instance: int) -> None:
        chosen = f"function_indices: {function} dimensions: {dimension}"
        suite = cocoex.Suite("bbob-biobj-ext", f"instances: {instance}", chosen)
        with suite.get_problem(0) as problem:
            self.name: str = problem.name
            self.lower, self.upper = np.array(problem.lower_bounds), np.array(problem.upper_bounds)
            self.nadir = np.array(problem.largest_fvalues_of_interest)
        suite.free()
        parts = re.findall(r"bbob_f(\d+)_i(\d+)", self.name)
        self._first, self._second = (cocoex.BareProblem("bbob", int(f), dimension, int(i)) for f, i in parts)
        self.optima = np.array([self._first.best_parameter(), self._second.best_parameter()])
        self.ideal = np.array([self._first.best_value(), self._second.best_value()])

    def evaluate(self, x: Floats) -> Floats:
        """The objective values of each row. The loop over the rows is in C, unlike that over a `cocoex.Problem`."""
        x = np.ascontiguousarray(x, dtype=float)  # cocoex refuses any other layout
        f = np.empty((len(x), 2))
        f[:, 0] = self._first(x)
        f[:, 1] = self._second(x)
        return f

    def evaluate_one(self, x: Floats) -> Floats:
        """The objective values of one point."""
        x = np.ascontiguousarray(x, dtype=float)
        return np.array((self._first(x), self._second(x)))

    def normalised(self, f: Floats) -> Floats:
        """The values with the ideal point moved to 0 and the nadir point to 1, as COCO's observer does it."""
        scaled = (f - self.ideal) / (self.nadir - self.ideal)
        # The optimum of a function can be a plateau. COCO counts every point on it as the extreme point.
        is_optimal = scaled < _RESOLUTION / 2
        return np.where(is_optimal[:, ::-1], np.maximum(scaled, 1.0), np.maximum(scaled, 0.0))


def hypervolume(normalised: Floats) -> float:
    """That of the points and the two extreme points, with the nadir as reference point."""
    inside = normalised[(normalised < 1).all(axis=1)]
    return float(moocore.hypervolume(np.vstack([inside, _EXTREME_POINTS]), ref=[1.0, 1.0]))
