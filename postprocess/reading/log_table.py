"""One run's part of a .dat or .tdat file, once it is parsed."""

from typing import NamedTuple

import numpy as np


class LogTable(NamedTuple):
    """The run's rows, what its comments say, and what is odd about it. Old logs name no `instance`."""

    instance: int | None
    rows: np.ndarray  # evaluations, indicator value
    reference_value: float
    skips_targets: bool
    has_nan: bool
    header: str  # the comment lines
