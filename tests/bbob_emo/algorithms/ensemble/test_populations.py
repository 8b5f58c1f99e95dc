"""The populations of the ensemble against Algorithm 3, followed line by line."""

from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bbob_emo
from bbob_emo import parts
from bbob_emo.algorithms.decomposition.subproblems import Decomposition, Subproblems
from bbob_emo.algorithms.ensemble.credit import AverageImprovement, ExtremeImprovement
from bbob_emo.algorithms.ensemble.populations import DecompositionPopulation, MemberPopulation
from bbob_emo.selection.scalarising import Tchebycheff
from bbob_emo.selection.truncation import CrowdingTruncation


@dataclass(frozen=True, kw_only=True)
class UsersCrowding(CrowdingTruncation):
    """A subclass takes the path of every truncation that has no kernel."""


@dataclass(frozen=True, kw_only=True)
class UsersTchebycheff(Tchebycheff):
    """A subclass takes the path of every scalarising function that has no kernel."""


def new_task():
    return bbob_emo.Task(lower=[0], upper=[1])


def slow_pp_selection(child, pp, size):
    if any(all(a <= b for a, b in zip(member, child, strict=True)) for member in pp):
        return pp
    pp = sorted([child, *(member for member in pp if any(a < b for a, b in zip(member, child, strict=True)))])
    if len(pp) > size:
        distance = dict.fromkeys(pp, 0.0)
        for k in range(len(child)):
            line = sorted(pp, key=lambda member: member[k])
            if width := line[-1][k] - line[0][k]:
                distance[line[0]] = distance[line[-1]] = np.inf
                for before, member, after in zip(line, line[1:], line[2:], strict=False):
                    distance[member] += (after[k] - before[k]) / width
        pp.remove(min(reversed(pp), key=distance.get))
    return pp


@pytest.mark.parametrize("truncation", [CrowdingTruncation(), UsersCrowding()], ids=["kernel", "any truncation"])
@given(st.integers(0, 2**32), st.sampled_from([1, 2, 3, 5]), st.integers(2, 12), st.sampled_from([1, 9]))
def test_the_pareto_population_takes_child_after_child(truncation, seed, objectives, size, decimals):
    rng = np.random.default_rng(seed)

    def points():  # near a front; with one decimal there are ties and copies
        return (rng.dirichlet(np.ones(objectives), size) * rng.uniform(1, 1.3, (size, 1))).round(decimals)

    f = points()
    population = MemberPopulation(parts.ParetoMember(truncation=truncation), new_task(), -f, f)
    pp = [tuple(row) for row in population.f]
    for _ in range(5):
        children_f, turns = points(), rng.permutation(size)
        expected = np.zeros(size, dtype=bool)
        for row in turns:
            before, pp = pp, slow_pp_selection(tuple(children_f[row]), pp, size)
            expected[row] = pp != before
        assert population.select(-children_f, children_f, turns).tolist() == expected.tolist()
        assert [tuple(row) for row in population.f] == pp and (population.x == -population.f).all()


@pytest.mark.parametrize("base", [parts.Member, parts.ParetoMember])
def test_a_users_select_is_called_once_a_generation(base):
    sizes = []

    class Counting(base):
        def select(self, f, size, rng):
            sizes.append(len(f))
            return np.arange(3)

    bbob_emo.solver("EF-PD", members=[Counting()], population=20)(bbob_emo.problem("ZDT1"), 90)
    assert sizes[:4] == [20, 23, 23, 23]


@pytest.mark.parametrize("function", [Tchebycheff, UsersTchebycheff])
@pytest.mark.parametrize(("credit", "combine"), [(AverageImprovement(), sum), (ExtremeImprovement(), max)])
def test_the_decomposition_population(credit, combine, function):
    N, own = 12, 5
    seen = set()
    for seed in range(30):
        rng = np.random.default_rng(seed)
        f, children_f = rng.random((N, 2)), 2 * rng.random((N, 2))
        settings = Decomposition(scalarising=function(weighting="multiply"), neighbours=4, normalise=False)
        variation = parts.Variation(crossover="DE")
        subproblems = Subproblems(settings, variation, new_task(), rng.random((N, 1)), f.copy())
        dp = DecompositionPopulation(subproblems, n_r=N, credit=credit, model="EP")  # no limit, and so no chance
        dp.potentiality[:] = 0.5
        dp.breed(variation, own)
        origins = list(zip(*dp._origins, strict=True))
        turns, entered_pp = rng.permutation(N), rng.random(N) < 0.3

        weights, z = np.maximum(subproblems.weights, 1e-4), f.min(axis=0)
        EP, gains = np.full(N, 0.5), np.zeros(N)
        for row in turns:
            z = np.minimum(z, children_f[row])
            g_child, g = (weights * (children_f[row] - z)).max(axis=1), (weights * (f - z)).max(axis=1)  # equation 2
            home, local = origins[row] if row < own else (g_child.argmin(), True)  # equation 3
            updated = [j for j in (subproblems.neighbours[home] if local else range(N)) if g_child[j] < g[j]]
            gains[row] = combine([0, *(g - g_child)[updated]])  # equations 6 and 11
            f[updated], EP[updated] = children_f[row], 1  # line 8
            if row < own and entered_pp[row]:
                EP[home] = 1  # line 12
            seen |= {"several updated"} if len(updated) > 1 else set()
        seen |= {"ideal point rises"} if (z < f.min(axis=0)).any() else set()

        np.testing.assert_allclose(dp.select(np.zeros((N, 1)), children_f, turns, entered_pp), gains)
        assert (dp.f == f).all() and (dp.potentiality == EP).all()
        assert (subproblems.ideal == f.min(axis=0)).all()  # equation 4
        np.testing.assert_allclose(subproblems.values, (weights * (f - f.min(axis=0))).max(axis=1))
    assert len(seen) == 2
