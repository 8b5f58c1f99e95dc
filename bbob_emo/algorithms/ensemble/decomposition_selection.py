"""The decomposition-based population's selection, for one child after another (Algorithm 3, lines 2 to 7).

The loop stands here twice: as a kernel, and in Python for a `Scalarising` function that has no kernel.
"""

from typing import NamedTuple

import numpy as np

from bbob_emo.algorithms.decomposition.replacement import Contest, PoolRule, bind_offer, contest_of, replace_in_pool
from bbob_emo.algorithms.decomposition.subproblems import Subproblems
from bbob_emo.core.arrays import Floats, Indices, Mask
from bbob_emo.core.compiling import leaf
from bbob_emo.selection.scalarising import CompiledEvaluator
from bbob_emo.selection.scalarising_kernels import Formula, score_child
from bbob_emo.selection.scans import first_minimum


class Origins(NamedTuple):
    """Where this population's own children come from."""

    homes: Indices  #: the subproblem that bred each child
    local: Mask  #: whether its parents were neighbours of that subproblem


class Brood(NamedTuple):
    """The children of all populations in one generation. Those that have `origins` come first."""

    x: Floats
    f: Floats
    turns: Indices  #: the order in which the rows are offered
    origins: Origins


def offer_in_turn(subproblems: Subproblems, rule: PoolRule, brood: Brood) -> Floats:
    """Let each child replace solutions that it beats, and return its gain (equation 6)."""
    gains = np.empty(len(brood.x))
    if isinstance(subproblems.scalarised, CompiledEvaluator):
        _offer_in_kernel(subproblems.scalarised.formula, contest_of(subproblems), rule, brood, gains)
    else:
        _offer_in_python(subproblems, rule, brood, gains)
    return gains


def _offer_in_python(subproblems: Subproblems, rule: PoolRule, brood: Brood, gains: Floats) -> None:
    offer = bind_offer(replace_in_pool, contest_of(subproblems), rule)
    homes, local = brood.origins
    for row in brood.turns.tolist():
        subproblems.child[:] = brood.x[row]
        subproblems.score(brood.f[row])
        is_own = row < len(homes)
        home = homes[row] if is_own else subproblems.child_values.argmin()  # equation 3
        gains[row] = offer(brood.f[row], int(home), bool(local[row]) if is_own else True)


@leaf
def _offer_in_kernel(formula: Formula, contest: Contest, rule: PoolRule, brood: Brood, gains: Floats) -> None:
    homes, local = brood.origins
    for row in brood.turns:
        for j in range(len(contest.child)):
            contest.child[j] = brood.x[row, j]
        score_child(formula, contest.f, contest.values, contest.child_values, brood.f[row])
        is_own = row < len(homes)
        home = homes[row] if is_own else first_minimum(contest.child_values)  # equation 3
        gains[row] = replace_in_pool(contest, rule, brood.f[row], home, local[row] if is_own else True)
