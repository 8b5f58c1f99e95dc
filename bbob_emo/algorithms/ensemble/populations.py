"""The running populations of an ensemble: each breeds its share of the children, and selects from all of them."""

from typing import Literal

import numpy as np

from bbob_emo.algorithms.decomposition.breeding import Mating, draw_parents
from bbob_emo.algorithms.decomposition.dra import updated_utility
from bbob_emo.algorithms.decomposition.replacement import NeighbourReplacement
from bbob_emo.algorithms.decomposition.subproblems import Subproblems
from bbob_emo.algorithms.ensemble.credit import Credit
from bbob_emo.algorithms.ensemble.decomposition_selection import Brood, Origins, offer_in_turn
from bbob_emo.algorithms.ensemble.members import Member, ParetoMember
from bbob_emo.algorithms.ensemble.pareto_selection import select_in_turn
from bbob_emo.core.algorithm import joined
from bbob_emo.core.arrays import Floats, Indices, Mask
from bbob_emo.core.compiling import leaf
from bbob_emo.core.objectives.scaling import extent
from bbob_emo.core.randomness import below
from bbob_emo.core.task import Task
from bbob_emo.operators.variation import Variation
from bbob_emo.selection.truncation import CrowdingTruncation

Potentiality = Literal["EP", "DRA", "none"]
_TOURNAMENT = 10  # section IV-B
_DECAY = 0.95  # equation 9
_NO_ORIGINS = Origins(np.empty(0, dtype=np.int64), np.empty(0, dtype=bool))


class MemberPopulation:
    """The solutions that a `Member` has selected, such as the paper's PP."""

    def __init__(self, member: Member, task: Task, x: Floats, f: Floats) -> None:
        self._member = member
        self._task = task
        self._capacity = len(x)
        kept = member.select(f.copy(), self._capacity, task.rng)  # Algorithm 2, line 12
        self.x, self.f = x.take(kept, axis=0), f.take(kept, axis=0)

    def breed(self, variation: Variation, count: int) -> Floats:
        """Algorithm 1, line 6."""
        main_parents = self._member.main_parents(len(self.x), count, self._task.rng)
        return variation.children_of(self._task, self.x, main_parents)

    def select(self, children: Floats, children_f: Floats, turns: Indices) -> Mask:
        """Algorithm 3, line 10, for the children in the order `turns`. Return which of them got in."""
        old_size = len(self.f)
        if type(self._member).select is ParetoMember.select:
            x, f = joined(self.x, children.take(turns, axis=0)), joined(self.f, children_f.take(turns, axis=0))
            entered = np.empty(len(children), dtype=bool)
            kept, entered[turns] = self._select_in_turn(f, old_size)
        else:  # `Member.select` promises one call for a generation
            x, f = joined(self.x, children), joined(self.f, children_f)
            kept = self._member.select(f, self._capacity, self._task.rng)
            is_kept = np.zeros(len(f), dtype=bool)
            is_kept[kept] = True
            entered = is_kept[old_size:]
        self.x, self.f = x.take(kept, axis=0), f.take(kept, axis=0)
        return entered

    def _select_in_turn(self, f: Floats, old_size: int) -> tuple[Indices, Mask]:
        """The rows that stay, and for each child whether it got in at its turn."""
        if type(getattr(self._member, "truncation", None)) is CrowdingTruncation:
            return select_in_turn(f, old_size, self._capacity)
        kept = np.arange(old_size)
        entered = []
        for child in range(old_size, len(f)):
            rows = np.append(kept, child)
            kept = rows[self._member.select(f[rows], self._capacity, self._task.rng)]
            entered.append(child in kept)
        return kept, np.array(entered)


class DecompositionPopulation:
    """The paper's DP. Subproblems of high evolutionary potentiality (EP, section III-D) breed more often."""

    def __init__(self, subproblems: Subproblems, *, n_r: int, credit: Credit, model: Potentiality) -> None:
        self.x, self.f = subproblems.x, subproblems.f
        self.potentiality = np.ones(len(subproblems))
        self._subproblems = subproblems
        self._model = model
        replacement = NeighbourReplacement(replacements=n_r)
        self._rule = replacement.rule(subproblems, relative=credit.relative, summed=credit.summed)
        self._origins = _NO_ORIGINS  # of the children that it has bred in this generation
        # Since the last `update_potentiality`: the solutions then, and the subproblems that have had a success.
        self._old_f = self.f.copy()
        self._succeeded = np.zeros(len(subproblems), dtype=bool)

    def breed(self, variation: Variation, count: int) -> Floats:
        """Algorithm 1, line 5."""
        parents = np.empty((count, variation.parents), dtype=np.int64)
        local = np.empty(count, dtype=bool)
        _mate_by_potentiality(self._subproblems.mating, self.potentiality, parents, local)
        earlier = self._origins
        self._origins = Origins(np.concatenate((earlier.homes, parents[:, 0])), np.concatenate((earlier.local, local)))
        return variation.children(self._subproblems.task, self.x, parents)

    def select(self, children: Floats, children_f: Floats, turns: Indices, entered_elsewhere: Mask) -> Floats:
        """Algorithm 3, in the order `turns`: return each child's gain. This population's own children come first."""
        subproblems = self._subproblems
        f_before = self.f.copy()
        brood = Brood(children, children_f, turns, self._origins)
        gains = offer_in_turn(subproblems, self._rule, brood)  # lines 2 to 7
        self._renew_ideal()
        subproblems.rescale()
        if self._model == "EP":  # the first case of equation 9
            succeeded = (f_before != self.f).any(axis=1)  # line 8
            homes = self._origins.homes
            succeeded[homes[entered_elsewhere[: len(homes)]]] = True  # lines 10 to 12
            self.potentiality[succeeded] = 1.0
            self._succeeded |= succeeded
        self._origins = _NO_ORIGINS
        return gains

    def _renew_ideal(self) -> None:
        """Equation 4. Each child lowers z* (section IV-B), but z* keeps only what this population has kept."""
        subproblems = self._subproblems
        subproblems.ideal[:], _ = extent(self.f)
        subproblems.values[:] = subproblems.scalarised.own(self.f)

    def update_potentiality(self) -> None:
        """Algorithm 1, line 10."""
        if self._model == "EP":  # the second case of equation 9
            self.potentiality[~self._succeeded] *= _DECAY
        elif self._model == "DRA":
            self.potentiality = updated_utility(self.potentiality, self._subproblems.gains_since(self._old_f))
        self._old_f = self.f.copy()
        self._succeeded[:] = False


@leaf
def _mate_by_potentiality(mating: Mating, potentiality: Floats, parents: Indices, local: Mask) -> None:
    """Fill each row of `parents` with a tournament's winner and its mates, and `local` with whether they are near."""
    for row in range(len(parents)):
        best = below(mating.stream, len(potentiality))
        for _ in range(_TOURNAMENT - 1):
            rival = below(mating.stream, len(potentiality))
            if potentiality[rival] > potentiality[best]:
                best = rival
        local[row] = draw_parents(mating, best, i_is_parent=True, parents=parents[row])
