"""The whole report: built in a scratch folder, then published."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from math import isfinite
from pathlib import Path

from ..cocopp_bridge.full import full_output, require_usual_scoring
from ..drawing import gallery, view
from ..drawing.attainment_difference import difference_figures
from ..errors import ReportError
from ..garbage import rare_collections
from ..measures import best2016, fronts, runtimes
from ..measures.comparison import IndicatorSettings
from ..page.report import write_page
from ..reading.reference_file import reference_text
from ..study import BudgetLimit, Study, is_coco
from . import latex, overview
from .indicator_tables import indicator_tables
from .pair_tables import pair_tables
from .paper.documents import write_paper
from .publish import check_destination, publish
from .run_table import run_records
from .runtime_tables import runtime_table
from .table import Table, write_csv
from .terminal import print_summary
from .timing_table import timing_table
from .verdict_table import COLUMNS as VERDICT_COLUMNS
from .verdict_table import VerdictSummary, verdict_summary


@rare_collections()
def write_report(
    study: Study,
    out: Path,
    settings: IndicatorSettings,
    *,
    per_function: bool = False,
    target: float | None = None,
    highlight: Sequence[str] = (),
    max_budget: BudgetLimit | None = None,
    attainment_difference: Sequence[str] = (),
    full: bool = False,
    quiet: bool = False,
) -> Path:
    """Write the report and return its page."""
    if target is not None and not isfinite(target):
        raise ReportError(f"The target must be a finite number, not {target}.")
    if full:
        require_usual_scoring(study.require_observed())
    if settings.baseline is not None:
        study.algorithm(settings.baseline)
    study = replace(study, warnings=list(study.warnings), notes=list(study.notes))
    study = view.focused(study, highlight, max_budget)
    if note := view.panel_note(study):
        study.notes.append(note)
    uses_points = per_function or not is_coco(study.suite)
    # Choosing a default may read the final points of every run.
    points = fronts.choose_points(study, settings.points) if uses_points or settings.points else fronts.POINTS[0]
    if uses_points and settings.points is None and (warning := fronts.fallback_warning(study)):
        study.warnings.append(warning)
    try:
        check_destination(out)
        runtimes.align_all(study.observed)
        figures = gallery.report_figures(
            study, per_function, points, settings.normalise, target, statistic=settings.statistic, alpha=settings.alpha
        )
        if attainment_difference:
            figures += difference_figures(study, points, attainment_difference)
        figures = [replace(figure, caption=study.captioned(figure.caption)) for figure in figures]
        with tempfile.TemporaryDirectory(prefix="bbob-emo-") as scratch:
            folder = Path(scratch)
            with gallery.drawing_in_workers(study, figures, folder / "figures") as left_to_draw:
                tables = _tables(study, settings, points)
                verdicts = verdict_summary(study)
                _write_tables(study, tables, verdicts, folder)
                write_csv(folder / "runs.csv", run_records(study, points, settings.normalise))
                gallery.draw_all(study, left_to_draw, folder / "figures")
            if study.table or study.union_references:
                text = study.table.text if study.table else reference_text(study.union_references)
                (folder / "reference.json").write_text(text, "utf-8", newline="\n")
            links = full_output(study.observed, folder / "ppdata", quiet) if full else {}
            write_paper(study, tables, figures, verdicts, points, folder)
            write_page(
                study,
                folder,
                tables=tables,
                figures=figures,
                verdicts=verdicts,
                links=links,
                points=points,
                normalise=settings.normalise,
            )
            kept = publish(folder, out)
    except OSError as error:
        raise ReportError(f"Cannot write the report to {out}: {error}.") from None
    study.notes += [f"Your edited file is kept as {file}." for file in kept]
    if not quiet:
        by_name = {table.name: table for table in tables}
        print_summary(study, by_name.get("targets"), verdicts, by_name["data"], out / "index.html")
    return out / "index.html"


def _tables(study: Study, settings: IndicatorSettings, points: str) -> list[Table]:
    observed = study.observed
    tables = [overview.targets_table(observed)] if observed.problems else []
    tables.append(overview.data_table(study))
    tables += [table for panel in study.panels for table in indicator_tables(study, panel, settings, points)]
    tables += [runtime_table(observed, panel) for panel in observed.panels]
    tables += pair_tables(study, settings, points)
    for table in tables:
        if table.section != "data":
            table.caption = study.captioned(table.caption)
            table.records = study.labelled(table.records)
    if timing := timing_table(study):
        tables.append(timing)
    for algorithm in [] if is_coco(study.suite) else study.algorithms:
        if lacking := fronts.unmeasured_runs(study, algorithm, points):
            study.warnings.append(
                f"{algorithm.name}: {lacking:,} of its runs have no final {points} or no file in references/, and are "
                "left out of the IGD, IGD+ and hypervolume tables."
            )
    study.warnings += fronts.size_warnings(study, points)
    if "r2" in study.indicators and any(problem.objectives != 2 for problem in study.problems):
        study.notes.append("R2 is given for problems with 2 objectives only.")
    return tables


def _write_tables(study: Study, tables: list[Table], verdicts: VerdictSummary, folder: Path) -> None:
    if study.observed.problems:
        write_csv(folder / "ecdf.csv", overview.ecdf_records(study.observed))
        write_csv(folder / "ranksum.csv", [row for t in tables if t.section == "runtimes" for row in t.records])
    (folder / "tables").mkdir()
    if verdicts.table:
        tables = [*tables, verdicts.table]
    elif best2016.covers(study.suite, study.problems):
        write_csv(folder / "tables" / "verdicts.csv", [], VERDICT_COLUMNS)
    for table in tables:
        write_csv(folder / "tables" / f"{table.name}.csv", table.records)
        (folder / "tables" / f"{table.name}.tex").write_text(latex.table_source(table), "utf-8", newline="\n")
