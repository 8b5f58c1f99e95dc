"""Tanabe and Ishibuchi, section 4.

The paper shows runtime distributions and no tables. Its "later stage" is read here as the end of the runs, at 10000n
evaluations, and its "early stage" as 1000n. In 10-D and 40-D, the curves of its Figure 2 are still at 0 at 100n.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal

import numpy as np

from bbob_emo.reproduction.claims import Ahead, Beats, Claim, Within
from bbob_emo.reproduction.description import Experiment, Paper
from bbob_emo.reproduction.figures import Curves, Ecdfs
from bbob_emo.reproduction.measures import TargetsReached, TraceSummary
from bbob_emo.reproduction.planning import Design, Setup, Variant, coco_label
from bbob_emo.reproduction.probes import REPLACEMENTS, Trace
from bbob_emo.reproduction.tables import PaperTable

BA = "BA-SPX-NS"
BF = "BF-SPX-NS"
BC = "BC-SPX-NS"
NSGA2 = "NSGA-II"
MAIN = [NSGA2, BA, BF, BC]
LATE = 10_000
EARLY = 1000
#: The ends of Figure 2's curves by dimension, read off the vector graphics of the authors' PDF.
FIGURE_2 = {
    2: {NSGA2: 0.516, BA: 0.508, BF: 0.637, BC: 0.569},
    10: {NSGA2: 0.356, BA: 0.026, BF: 0.397, BC: 0.378},
    40: {NSGA2: 0.288, BA: 0.002, BF: 0.322, BC: 0.326},
}
#: Table 1 gives 0.1 as PCX's variances, but the authors' code has it as the standard deviations.
PCX_OF_THE_CODE = {"variance_along": 0.01, "variance_across": 0.01}

FEWER_CHILDREN = {f"{BA}:children={children}": children for children in ("1n", "3n", "5n", "8n")}
CROSSOVERS = {"SBX": "a", "BLX": "b", "PCX": "c", "REX": "d"}  # with their panels in Figure 6
RANKINGS = {"SP": ("SPEA2", "a"), "SM": ("SMS-EMOA", "b"), "IB": ("IBEA", "c")}  # in Figure 7


def _selections(crossover: str = "SPX", ranking: str = "NS") -> list[str]:
    return [f"{selection}-{crossover}-{ranking}" for selection in ("BA", "BF", "BC")]


def _problems(dimension: int, functions: Sequence[int] = range(1, 56)) -> list[str]:
    return [coco_label(function, dimension) for function in functions]


def _ahead(
    leaders: Sequence[str],
    others: Sequence[str],
    source: str,
    dimension: int,
    *,
    statement: str | None = None,
    budget: int = LATE,
    functions: Sequence[int] = range(1, 56),
    among: Literal["each", "best"] = "each",
) -> Ahead:
    statement = statement or f"{', '.join(leaders)} ends ahead of {', '.join(others)}"
    paper = "in its text; the figure has no numbers"
    if source == "Figure 2" and budget == LATE:
        paper = ", ".join(f"{name} {FIGURE_2[dimension][name]:.3f}" for name in (*leaders, *others))
    return Ahead(
        statement=f"{statement} in {dimension}-D",
        table=PaperTable(source, TargetsReached(budget), [*leaders, *others]),
        problems=_problems(dimension, functions),
        paper=paper,
        leaders=leaders,
        others=others,
        by="value",
        among=among,
    )


def _main_claims() -> Iterator[Claim]:
    for dimension in 2, 10, 40:
        for leader in BF, BC:
            for other in BA, NSGA2:
                yield _ahead([leader], [other], "Figure 2", dimension)
    yield _ahead([BC], [BF], "Figure 2", 40)
    # The curves cross at about 1000n, so the lead is read half a decade before that.
    yield _ahead([BA], [NSGA2, BF, BC], "Figure 2", 2, statement=f"{BA} is the best before 1000n", budget=300)
    for dimension in 10, 40:
        yield _ahead([NSGA2], [BA, BF, BC], "Figure 2", dimension, statement=f"{NSGA2} is the best early", budget=EARLY)
    yield _ahead([BF], [BC], "Section 4.3", 40, statement=f"{BF} is ahead of {BC} early", budget=EARLY)
    yield Within(
        statement=f"{BF} reaches about 0.40 of the targets in 10-D",
        table=PaperTable("Figure 2", TargetsReached(LATE), [BF]),
        problems=_problems(10),
        paper="about 0.40",
        algorithm=BF,
        low=0.38,
        high=0.42,
    )


def _children_claims() -> Iterator[Claim]:
    fewer = list(FEWER_CHILDREN)
    for dimension in 10, 40:
        yield _ahead(fewer, [BA], "Figure 4", dimension, statement="Fewer children improve BA", among="best")
        for leader in NSGA2, BF, BC:
            statement = f"{leader} ends ahead of BA with any number of children"
            yield _ahead([leader], [*fewer, BA], "Figure 4", dimension, statement=statement)


def _crossover_claims() -> Iterator[Claim]:
    ba, bf, bc = _selections("SBX")
    yield _ahead([ba], [bf, bc], "Figure 6a", 40)
    for crossover in "SBX", "BLX", "PCX":
        yield _ahead([NSGA2], _selections(crossover), f"Figure 6{CROSSOVERS[crossover]}", 40)
    ba, bf, bc = _selections("REX")
    yield _ahead([bc], [ba, bf, NSGA2], "Figure 6d", 40)
    yield _ahead([bf], [NSGA2], "Figure 6d", 40)


def _ranking_claims() -> Iterator[Claim]:
    for ranking, (classic, panel) in RANKINGS.items():
        ba, bf, bc = _selections(ranking=ranking)
        yield _ahead([bc], [ba, bf, classic], f"Figure 7{panel}", 40)
        yield _ahead([bf], [ba, classic], f"Figure 7{panel}", 40)


def _late_replacements(trace: Trace) -> float:
    """From 10^5 of 4 * 10^5 evaluations on, where the paper sees BF stagnate."""
    late = trace["replaced"][trace["evaluations"] >= trace["evaluations"][-1] / 4]
    return float(late[-1] - late[0])


def _setbacks(trace: Trace) -> float:
    return float(np.diff(trace["indicator"]).clip(min=0).sum())


def _replacement_claim(statement: str, source: str, measure: TraceSummary) -> Beats:
    table = PaperTable(source, measure, [BF, BC])
    return Beats(statement=statement, table=table, paper="one run", algorithm=BC, rival=BF)


def _registered_variant(name: str) -> Variant:
    like = BA if name.startswith("B") else NSGA2
    return Variant(name, like, name, PCX_OF_THE_CODE if "PCX" in name else {})


_WITH_CROSSOVERS = [name for crossover in CROSSOVERS for name in _selections(crossover)]
_WITH_RANKINGS = [
    name for ranking, (classic, _) in RANKINGS.items() for name in (classic, *_selections("SPX", ranking))
]

PAPER = Paper(
    name="non-elitist",
    citation="Tanabe and Ishibuchi, Non-elitist Evolutionary Multi-objective Optimizers Revisited",
    setup=Setup(
        campaign_file=Path(__file__).with_name("non-elitist.toml"),
        runs=10,
        variants=[
            *(Variant(label, BA, parameters={"children": children}) for label, children in FEWER_CHILDREN.items()),
            *map(_registered_variant, _WITH_CROSSOVERS + _WITH_RANKINGS),
        ],
    ),
    experiments=[
        Experiment(
            name="main",
            source="Figure 2",
            summary="BA, BF and BC against NSGA-II",
            design=Design(algorithms=MAIN),
            microseconds=11,
            figures=[Ecdfs("Figure 2", MAIN)],
            claims=list(_main_claims()),
        ),
        Experiment(
            name="functions",
            source="Figure 3",
            summary="The same on f54 and f55",
            design=Design(algorithms=MAIN, functions=[54, 55], dimensions=[40]),
            microseconds=11,
            figures=[Ecdfs("Figure 3", MAIN, per_function=True)],
            claims=[
                _ahead([BF], [BC], "Figure 3", 40, statement=f"{BF} ends ahead of {BC} on f54", functions=[54]),
                _ahead([BC], [BF], "Figure 3", 40, statement=f"{BC} ends ahead of {BF} on f55", functions=[55]),
            ],
        ),
        Experiment(
            name="children",
            source="Figure 4",
            summary="BA with fewer children",
            design=Design(algorithms=[*MAIN, *FEWER_CHILDREN], dimensions=[10, 40]),
            microseconds=11,
            figures=[Ecdfs("Figure 4", [*MAIN, *FEWER_CHILDREN])],
            claims=list(_children_claims()),
        ),
        Experiment(
            name="replacements",
            source="Figure 5",
            summary="The populations of BF and BC on f46",
            # The paper shows one run. Five are the fewest that can bear out a claim.
            design=Design(traced=[BF, BC], probe=REPLACEMENTS, functions=[46], dimensions=[40], runs=5),
            microseconds=15,
            figures=[
                Curves(
                    source="Figure 5a",
                    text="COCO's indicator of the population in one run: minus its normalised hypervolume, or its "
                    "distance to the region of interest. Lower is better. No reference value is added.",
                    probe=REPLACEMENTS,
                    algorithms=[BF, BC],
                    series={"indicator": "indicator"},
                    quantity="indicator of the population",
                    first_run_only=True,
                ),
                Curves(
                    source="Figure 5b",
                    text="The number of parents replaced by children so far, in one run.",
                    probe=REPLACEMENTS,
                    algorithms=[BF, BC],
                    series={"replaced": "replaced"},
                    quantity="parents replaced",
                    first_run_only=True,
                ),
            ],
            claims=[
                _replacement_claim(
                    "On f46 in 40-D, BC's population gets worse at times, more than BF's",
                    "Figure 5a",
                    TraceSummary("summed setbacks of the indicator", REPLACEMENTS, _setbacks),
                ),
                _replacement_claim(
                    "On f46 in 40-D, BC replaces more parents than BF after 100,000 evaluations",
                    "Figure 5b",
                    TraceSummary("late replacements", REPLACEMENTS, _late_replacements),
                ),
            ],
        ),
        Experiment(
            name="crossovers",
            source="Figure 6",
            summary="BA, BF and BC with SBX, BLX, PCX and REX",
            design=Design(algorithms=[NSGA2, *_WITH_CROSSOVERS], dimensions=[40]),
            microseconds=11,
            figures=[Ecdfs(f"Figure 6{panel}", [NSGA2, *_selections(name)]) for name, panel in CROSSOVERS.items()],
            claims=list(_crossover_claims()),
        ),
        Experiment(
            name="rankings",
            source="Figure 7",
            summary="BA, BF and BC with the rankings of SPEA2, SMS-EMOA and IBEA",
            design=Design(algorithms=_WITH_RANKINGS, dimensions=[40]),
            microseconds=14,
            figures=[
                Ecdfs(f"Figure 7{panel}", [classic, *_selections(ranking=ranking)])
                for ranking, (classic, panel) in RANKINGS.items()
            ],
            claims=list(_ranking_claims()),
        ),
    ],
)
