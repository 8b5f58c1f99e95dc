"""The rules that judge claims, on runs drawn from the papers' own tables and on real runs."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.stats import binom

from bbob_emo.reproduction.claims import Ahead, Beats, Trial, Within
from bbob_emo.reproduction.measures import IGD
from bbob_emo.reproduction.papers import baos, bce, ensemble, maoea_cs, non_elitist
from bbob_emo.reproduction.significance import rank_sum_outcome, wins_beyond_chance
from bbob_emo.reproduction.tables import ComparedCell, PaperTable


class Drawn:
    """Stands for a folder. `centre(algorithm, problem)` gives the mean and deviation of normal runs, or None."""

    def __init__(self, centre, runs, seed=1):
        rng = np.random.default_rng(seed)

        @cache
        def sample(measure, algorithm, problem):
            found = centre(algorithm, problem)
            return {} if found is None else dict(enumerate(rng.normal(*found, size=runs), start=1))

        self.sample = sample


def as_published(claim, runs, paper_runs, *, swapped=None, only=None, seed=1):
    cells = claim.table.printed.cells
    problems = list(dict.fromkeys(problem for _, problem in cells))

    def centre(algorithm, problem):
        cell = cells[(swapped or {}).get(algorithm, algorithm), problem]
        return cell[:2] if cell.value is not None and (only is None or problem in only) else None

    return claim.judge(Trial(Drawn(centre, runs, seed), problems, paper_runs, "mean"))


def claim_of(paper, statement):
    (claim,) = [each for part in paper.PAPER.experiments for each in part.claims if each.statement == statement]
    return claim


FRAMEWORKS = [
    (claim_of(bce, "BCE-MOEAD-TCH beats MOEAD-TCH by IGD"), {"BCE-MOEAD-TCH": "MOEAD-TCH"}, 30),
    (claim_of(bce, "BCE-IBEA beats IBEA by HV"), {"BCE-IBEA": "IBEA"}, 30),
    (claim_of(baos, "MOEAD-DE-BAOS beats MOEAD-DE by IGD"), {"MOEAD-DE-BAOS": "MOEAD-DE"}, 51),
    (claim_of(baos, "B-AOS ranks first among the strategies by IGD"), {"MOEAD-DRA-BAOS": "MOEAD-DRA"}, 51),
    (claim_of(maoea_cs, "MaOEA-CS ranks first by IGD"), {"MaOEA-CS": "NSGA-III"}, 31),
]


@pytest.mark.parametrize(("claim", "swapped", "runs"), FRAMEWORKS, ids=[each[0].statement for each in FRAMEWORKS])
def test_a_claim_holds_on_the_papers_values_and_fails_without_the_framework(claim, swapped, runs):
    assert as_published(claim, runs, runs).verdict == "holds"
    assert as_published(claim, runs, runs, swapped=swapped).verdict == "fails"
    assert as_published(claim, 11, runs, swapped=swapped).verdict != "holds"


@pytest.mark.parametrize(("claim", "_", "runs"), FRAMEWORKS, ids=[each[0].statement for each in FRAMEWORKS])
def test_too_few_runs_or_problems_decide_nothing(claim, _, runs):
    too_few = as_published(claim, 4, runs)
    assert too_few.verdict == "undecided" and "none has 5 runs" in too_few.rests_on
    part = as_published(claim, runs, runs, only=["UF1", "UF3", "MaF1(5)", "MaF4(5)"])
    assert part.verdict == "undecided"
    assert part.rests_on.startswith("2 of") and ("only UF1, UF3" in part.rests_on or "only MaF1(5)" in part.rests_on)


@pytest.mark.parametrize(
    ("outcomes", "runs", "extent", "verdict"),
    [
        ("WWWWWW----", 30, "overall", "holds"),  # the rest cannot undo it
        ("WWWWW-----", 30, "overall", "undecided"),
        ("LLLLL-----", 30, "overall", "fails"),
        ("WTTTTTTTTT", 30, "overall", "fails"),  # chance gives one win
        ("WTTTTTTTTT", 5, "overall", "undecided"),
        ("WWWLLTTTTT", 30, "overall", "holds"),
        ("WWWLLTTTTT", 5, "overall", "undecided"),
        ("WLLLTTTTTT", 5, "overall", "fails"),
        ("WWWTTTTTTT", 30, "most", "fails"),
        ("WWWWWWWWWW", 5, "every", "holds"),
        ("WWWWWWWWWT", 5, "every", "undecided"),
        ("WWWWWWWWWT", 30, "every", "fails"),
        ("WWWWWWWWW-", 30, "every", "undecided"),
    ],
)
def test_the_rule_for_wins_and_losses(outcomes, runs, extent, verdict):
    def centre(algorithm, problem):
        return {"W": (0, 0), "T": (1, 0), "L": (2, 0), "-": None}[outcomes[int(problem)] if algorithm == "A" else "T"]

    claim = Beats(statement="", table=PaperTable("", IGD(), ["A", "B"]), algorithm="A", rival="B", extent=extent)
    assert claim.judge(Trial(Drawn(centre, runs), list("0123456789"), 30, "mean")).verdict == verdict


def test_an_algorithm_is_seldom_ahead_of_itself():
    claim = Ahead(statement="", table=PaperTable("", IGD(), ["A", "B"]), leaders=["A"])
    trials = [Trial(Drawn(lambda *_: (1, 0.1), 5, seed), list("abcde"), 30, "mean") for seed in range(60)]
    assert sum(claim.judge(trial).verdict == "holds" for trial in trials) <= 3


def test_claims_on_fractions_can_fall_either_way():
    fractions = {"BF-SPX-NS": 0.33, "BC-SPX-NS": 0.33, "NSGA-II": 0.2, "BA-SPX-NS": 0.35}
    trial = Trial(Drawn(lambda algorithm, _: (fractions[algorithm], 0.01), 5), [], 10, "mean")
    claims = [claim for claim in non_elitist.PAPER.experiments[0].claims if "ends ahead" in claim.statement]
    verdicts = [claim.judge(trial).verdict for claim in claims if claim.statement.endswith("40-D")]
    assert verdicts == ["fails", "holds", "fails", "holds", "undecided"]
    about = claim_of(non_elitist, "BF-SPX-NS reaches about 0.40 of the targets in 10-D")
    assert isinstance(about, Within) and about.judge(trial).verdict == "fails"
    assert replace(about, low=0.32, high=0.34).judge(trial).verdict == "holds"


@pytest.mark.parametrize(("generations_of_de", "verdict"), [(60, "fails"), (90, "holds")])
def test_a_share_that_jumps_between_its_extremes_is_judged_by_its_mean(generations_of_de, verdict):
    claim = claim_of(ensemble, "On WFG8, DE's share stays above 0.8")
    trace = {"de": np.repeat([0.99, 0.01], [generations_of_de, 100 - generations_of_de])}
    runs = Drawn(lambda algorithm, problem: (claim.table.measure.of_trace(trace), 0.001), runs=30)
    assert claim.judge(Trial(runs, ["WFG8"], 30, "median")).verdict == verdict


def test_the_rank_sum_test_is_two_sided():
    # Of the 252 orders of five and five, 4 have U <= 2 (p = 0.032) and 7 have U <= 3 (p = 0.056).
    low = np.arange(5.0)
    assert rank_sum_outcome(np.array([2.5, 5, 6, 7, 8]), low) == "win"
    assert rank_sum_outcome(low, np.array([2.5, 5, 6, 7, 8])) == "loss"
    assert rank_sum_outcome(np.array([1.5, 5, 6, 7, 8]), low) == "tie"


@pytest.mark.parametrize("problems", [1, 4, 19, 31, 42])
def test_wins_beyond_chance(problems):
    wins = wins_beyond_chance(problems)
    assert binom.sf(wins - 1, problems, 0.025) <= 0.05 < binom.sf(wins - 2, problems, 0.025)


@pytest.mark.parametrize(
    ("ours", "spread", "verdict"),
    [(1.19, 0, "agrees"), (1.21, 0, "worse"), (0.79, 0, "better"), (1.5, 0.26, "agrees"), (1.5, 0.24, "worse")],
)
def test_verdicts_on_cells(ours, spread, verdict):
    assert ComparedCell("A", "P", "mean", 5, ours, 0, 1.0, spread).verdict == verdict
