"""Which figures a report holds, and drawing them into files."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

import matplotlib.style

from ..measures.comparison import IndicatorSettings
from ..study import Study, is_coco
from ..topics import Topic
from ..workers import shared_out
from . import layout, text, view
from .curve_figures import curve_figures
from .figure import ReportFigure
from .final_figures import front_figures, rank_figures
from .font import small_font
from .style import RC

__all__ = ["ReportFigure", "draw_all", "drawing_in_workers", "report_figures"]

_SECONDS_TO_DRAW = 0.15  # a figure of one column
_PLOTS_IF_WIDE = 8


def report_figures(
    study: Study,
    per_function: bool,
    points: str,
    normalise: bool,
    target: float | None,
    *,
    statistic: str = "mean",
    alpha: float = 0.05,
) -> list[ReportFigure]:
    """Every figure of the report, not yet drawn. `statistic` and `alpha` are those of the indicator tables."""
    found = list(curve_figures(study.observed, per_function, target))
    found += rank_figures(study, points, IndicatorSettings(statistic=statistic, normalise=normalise, alpha=alpha))
    if per_function or not is_coco(study.suite):
        found += front_figures(study, points, normalise)
    if note := view.label_note(study):
        found = [replace(figure, caption=f"{figure.caption} {note}") for figure in found]
    return found


@contextmanager
def drawing_in_workers(study: Study, found: list[ReportFigure], folder: Path) -> Iterator[Iterator[ReportFigure]]:
    """Make the folder, and start the workers on the figures. The context gives those that are left for `draw_all`."""
    folder.mkdir()
    seconds = _SECONDS_TO_DRAW * sum(_PLOTS_IF_WIDE if figure.wide else 1 for figure in found)
    with shared_out(partial(_saving, _letters(study), folder), found, seconds) as files:
        yield (figure for figure, file in zip(found, files, strict=True) if file is None)


def draw_all(study: Study, found: Iterable[ReportFigure], folder: Path) -> None:
    """Draw the figures into the folder, as PDF and SVG."""
    with _saving(_letters(study), folder) as save, warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph .* missing")
        for figure in found:
            save(figure)
    if any("Glyph" in str(warning.message) for warning in caught):
        study.warnings.append(
            Topic.DISPLAY.warning("The figures' font lacks letters of some names, which show as boxes: use --rename.")
        )
    for warning in caught:
        if not any(words in str(warning.message) for words in ("Glyph", "does not support")):
            warnings.warn_explicit(warning.message, warning.category, warning.filename, warning.lineno)


def _letters(study: Study) -> str:
    """The user's text that figures may show."""
    names = [algorithm.name for algorithm in study.algorithms]
    return "".join([study.suite, *names, *(problem.title for problem in study.problems)])


@contextmanager
def _saving(letters: str, folder: Path) -> Iterator[Callable[[ReportFigure], Path]]:
    """Set the style and the font of a report, and give the function that draws a figure into its files."""

    def save(figure: ReportFigure) -> Path:
        layout.save(figure.draw(), folder / figure.name)
        return folder / figure.name

    with matplotlib.style.context(["default", RC]), small_font(letters):
        text.forget_widths()
        yield save
