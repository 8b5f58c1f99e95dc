"""Wang et al., sections V and VI. The paper's hypervolumes are in a supplement that was not available."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal

import numpy as np

from bbob_emo.reproduction.claims import Ahead, Beats, Within
from bbob_emo.reproduction.description import Experiment, Paper
from bbob_emo.reproduction.figures import BoxPlots, Curves, Fronts
from bbob_emo.reproduction.measures import IGD, TraceSummary
from bbob_emo.reproduction.planning import Design, Setup, Variant
from bbob_emo.reproduction.probes import OPERATOR_SHARES, Trace
from bbob_emo.reproduction.significance import WinsAndLosses
from bbob_emo.reproduction.tables import PaperTable

EF_PD = "EF-PD"
#: EF-PD with a fixed share of children by DE. With 0 or 1, only one of its two members breeds.
FIXED = {ratio: f"{EF_PD}:ratio={ratio}" for ratio in (0, 0.25, 0.5, 0.75, 1)}
TYPICAL = ["ZDT2", "DTLZ1", "WFG8", "UF3"]


def _table(
    key: str, totals: Mapping[str, tuple[int, int, int]], ranking: Literal["average"] | None = None
) -> PaperTable:
    """`totals` has each rival's B/S/W as the paper prints it. A rival's wins are EF-PD's losses."""
    tallies = {
        (EF_PD, rival): WinsAndLosses(worse, similar, better) for rival, (better, similar, worse) in totals.items()
    }
    return PaperTable(f"Table {key}", IGD(), [*totals, EF_PD], ("ensemble", key), totals=tallies, ranking=ranking)


def _beats_each(table: PaperTable, extent: Literal["overall", "most"] = "overall") -> list[Beats]:
    return [
        Beats(statement=f"{EF_PD} beats {rival}", table=table, algorithm=EF_PD, rival=rival, extent=extent)
        for rival in table.algorithms[:-1]
    ]


def _ablation(name: str, summary: str, table: PaperTable) -> Experiment:
    design = Design(algorithms=table.algorithms)
    claims = _beats_each(table)
    return Experiment(
        name=name, source=table.source, summary=summary, design=design, microseconds=5, tables=[table], claims=claims
    )


def _mean_share(trace: Trace) -> float:
    """Figure 8 shows means. A run's share is often near 0 or 1, so its median can be far from the figure's curve."""
    return float(np.mean(trace["de"]))


TABLE_III = _table(
    "III",
    {
        "HEIA": (1, 9, 21),
        "MOEAD-DRA": (4, 5, 22),
        "MOEAD-DRA-FRRMAB": (8, 4, 19),
        "EAG-MOEAD": (1, 6, 24),
        "BCE-MOEAD-TCH": (7, 3, 21),
    },
    ranking="average",
)
TABLE_IV = _table(
    "IV",
    {
        FIXED[0]: (1, 6, 24),
        FIXED[0.25]: (3, 13, 15),
        FIXED[0.5]: (3, 16, 12),
        FIXED[0.75]: (3, 9, 19),
        FIXED[1]: (2, 9, 20),
    },
    ranking="average",
)
TABLE_V = _table("V", {"EF-PD-N": (2, 13, 16), "EF-PD-DRA": (0, 19, 12)})
TABLE_VI = _table("VI", {"EF-PD-FIR": (2, 22, 7), "EF-PD-EFI": (0, 25, 6)})
TABLE_VII = _table("VII", {"EF-PD-R": (3, 18, 10), "EF-PD-H": (5, 14, 12), "EF-PD-E": (4, 5, 22)})
TABLE_VIII = PaperTable("Table VIII", IGD(), ["EF-PDI", EF_PD], ("ensemble", "VIII"))
SHARES = PaperTable("Figure 8", TraceSummary("share of DE", OPERATOR_SHARES, _mean_share), [EF_PD])
_REGISTERED = [name for table in (TABLE_V, TABLE_VI, TABLE_VII, TABLE_VIII) for name in table.algorithms[:-1]]

PAPER = Paper(
    name="ensemble",
    citation="Wang et al., An Effective Ensemble Framework for Multiobjective Optimization",
    setup=Setup(
        campaign_file=Path(__file__).with_name("ensemble.toml"),
        runs=30,
        statistic="median",
        variants=[
            *(Variant(label, EF_PD, parameters={"ratio": ratio}) for ratio, label in FIXED.items()),
            *(Variant(name, EF_PD, name) for name in _REGISTERED),
        ],
    ),
    experiments=[
        Experiment(
            name="main",
            source="Table III; Figures 5 and 6",
            summary="EF-PD against five rivals",
            design=Design(algorithms=TABLE_III.algorithms),
            microseconds=5,
            tables=[TABLE_III],
            figures=[
                Fronts("Figure 5", "WFG1", TABLE_III.algorithms, "median"),
                Fronts("Figure 6", "DTLZ6", ["BCE-MOEAD-TCH", EF_PD], "median"),
            ],
            claims=[
                Ahead(statement=f"{EF_PD} ranks first among its rivals", table=TABLE_III, leaders=[EF_PD]),
                *_beats_each(TABLE_III, "most"),
            ],
        ),
        Experiment(
            name="ratios",
            source="Table IV; Figure 7",
            summary="Fixed shares of DE, from either member alone to both",
            design=Design(algorithms=TABLE_IV.algorithms),
            microseconds=5,
            tables=[TABLE_IV],
            figures=[BoxPlots("Figure 7", TABLE_IV, TYPICAL)],
            claims=[
                Ahead(statement=f"{EF_PD} ranks ahead of every fixed share", table=TABLE_IV, leaders=[EF_PD]),
                *_beats_each(TABLE_IV),
            ],
        ),
        Experiment(
            name="shares",
            source="Figure 8",
            summary="The operators' shares during a run",
            design=Design(traced=[EF_PD], probe=OPERATOR_SHARES, problems=TYPICAL),
            microseconds=6,
            figures=[
                Curves(
                    source="Figure 8",
                    text="The mean share of a generation's children that each operator breeds.",
                    probe=OPERATOR_SHARES,
                    algorithms=[EF_PD],
                    series={"de": "DE", "sbx": "SBX"},
                    quantity="share of the children",
                )
            ],
            claims=[
                Within(
                    statement=f"On {problem}, DE's share stays {words}",
                    table=SHARES,
                    problems=[problem],
                    paper=words,
                    algorithm=EF_PD,
                    low=low,
                    high=high,
                )
                for problem, words, low, high in [
                    ("ZDT2", "below 0.5", 0, 0.5),
                    ("WFG8", "above 0.8", 0.8, 1),
                    ("UF3", "above 0.8", 0.8, 1),
                ]
            ],
        ),
        _ablation("potentiality", "Without the potentiality model, and with DRA's utility", TABLE_V),
        _ablation("credit", "Two other ways to give credit", TABLE_VI),
        _ablation("matching", "Other matchings of operators and populations", TABLE_VII),
        Experiment(
            name="three-populations",
            source="Table VIII",
            summary="With a third, indicator-based population",
            design=Design(algorithms=TABLE_VIII.algorithms),
            microseconds=7,
            tables=[TABLE_VIII],
            claims=[Beats(statement=f"EF-PDI beats {EF_PD}", table=TABLE_VIII, algorithm="EF-PDI", rival=EF_PD)],
        ),
    ],
)
