"""Figures as wide as a column or as the page. They grow downwards to hold titles and names whole.

Text is measured and placed here, because matplotlib's layout engines take longer than the figures do. All lengths are
inches.
"""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from . import end_labels, text, ticks
from .end_labels import CurveEnd, Labels
from .style import COLUMN_INCHES, FAINT_TEXT, FONT_POINTS, TEXT_INCHES

DrawCurves = Callable[[Axes], list[CurveEnd]]

_TICK_POINTS = FONT_POINTS - 1
_SMALL_POINTS = FONT_POINTS - 2
_EDGE = 0.03
_BELOW = 0.34  # for the tick labels and the label of an x axis
_PLOT_HEIGHT = 1.85
_LONGEST_LABEL = 1.2
_PAGE_HEIGHT = 7.9  # leaves room for a caption
_LEGEND_HANDLE = 4.0 * _SMALL_POINTS / 72  # a sample line with its padding


def labelled(draw: DrawCurves, heading: str = "") -> Figure:
    """One plot of column width, with names at the ends of its curves. `heading` is a line above its title."""
    figure = Figure()
    ax = figure.add_subplot()
    ends = draw(ax)
    labels = end_labels.names(ends, _TICK_POINTS, _LONGEST_LABEL)
    if len(ends) > 10 or any("\n" in label for label in labels.texts):
        labels = end_labels.names(ends, _SMALL_POINTS, _LONGEST_LABEL)
    _one_plot(ax, heading, max(_PLOT_HEIGHT, labels.heights.sum()), right=labels.width + _EDGE, below=0)
    end_labels.draw(ax, ends, labels)
    return figure


def with_legend(draw: Callable[[Axes], None], labels: dict[str, str]) -> Figure:
    """One plot of column width above its legend. `labels` has a shorter text for some of its lines' labels."""
    figure = Figure(figsize=(COLUMN_INCHES, 1))
    ax = figure.add_subplot()
    draw(ax)
    handles, names = ax.get_legend_handles_labels()
    below = _legend(figure, handles, [labels.get(name, name) for name in map(text.original, names)])
    _one_plot(ax, "", _PLOT_HEIGHT + 0.3, right=0.18, below=below)
    return figure


def grid(title: str, draws: dict[str, DrawCurves]) -> Figure:
    """Plots with the same axes across the page, by their titles.

    Curves are labelled by name where that fits, and otherwise by numbers that a legend explains.
    """
    figure = Figure(figsize=(TEXT_INCHES, 1))
    plots = [figure.add_axes((0, 0, 1, 1)) for _ in draws]
    ends = [draw(ax) for ax, draw in zip(plots, draws.values(), strict=True)]
    left = _left_margin(plots[0])
    y_label = plots[0].get_ylabel()
    columns = 2 if len(plots) in (1, 2, 4) else 3
    cell = (TEXT_INCHES - left) / columns
    labels = [end_labels.names(each, _SMALL_POINTS, TEXT_INCHES) for each in ends]
    tallest = max(each.heights.sum() for each in labels)
    below = _BELOW
    if max(each.width for each in labels) > 0.52 * cell or _rows(plots, columns) * (tallest + 0.45) > _PAGE_HEIGHT:
        columns = 4 if len(plots) > 9 else columns
        cell = (TEXT_INCHES - left) / columns
        labels = [_keys(each) for each in ends]
        below += _key_legend(figure, [end for each in ends for end in each])
    rows = _rows(plots, columns)
    width = cell - max(each.width for each in labels) - 0.1
    height = max({1: 1.7, 2: 1.45}.get(rows, 0.98), *(each.heights.sum() for each in labels))
    size = _TICK_POINTS if columns < 4 else _SMALL_POINTS
    titles = [text.wrapped(name, size, cell - 0.05) for name in draws]
    above = max(text.height(name, size) for name in titles) + 0.1
    _top_title(figure, [title], below + rows * (height + above))
    for place, ax in enumerate(plots):
        row, column = divmod(place, columns)
        _place(ax, left + column * cell, below + (rows - 1 - row) * (height + above), width, height)
        ax.set_title(titles[place], fontsize=size, x=0, ha="left", pad=3)
        _outer_labels(ax, left, is_left=column == 0, is_lowest=row == rows - 1)
        if row < rows - 1 and place + columns >= len(plots):
            ax.tick_params(labelbottom=True)
        ax.set_ylabel("")
        end_labels.draw(ax, ends[place], labels[place])
    middle = (below + (rows * (height + above) - above) / 2) / figure.get_figheight()
    figure.text(_EDGE / TEXT_INCHES, middle, y_label, rotation=90, va="center")
    return figure


def fronts_are_wide(count: int, solid: bool) -> bool:
    """Whether so many fronts take the width of the page. `solid` ones are in 3-D."""
    return count > (1 if solid else 4)


def fronts(title: str, draws: Mapping[str, Callable[[Axes], str]], solid: bool) -> Figure:
    """A plot for each name, all with the same axes. A function that draws one returns a remark on it, or no text."""
    wide = fronts_are_wide(len(draws), solid)
    figure = Figure(figsize=(TEXT_INCHES if wide else COLUMN_INCHES, 1))
    plots: list[Any] = [figure.add_axes((0, 0, 1, 1), projection="3d" if solid else None) for _ in draws]
    remarks = [draw(ax) for ax, draw in zip(plots, draws.values(), strict=True)]
    columns = _front_columns(len(plots), wide, solid)
    rows = _rows(plots, columns)
    left = 0 if solid else _left_margin(plots[0])
    cell = (figure.get_figwidth() - left) / columns
    height = min(cell * 0.86, 2.7) if solid else min(cell * 0.76, _PLOT_HEIGHT)
    names = [text.wrapped(name, _TICK_POINTS, cell - 0.16) for name in draws]
    above = max(text.height(name, _TICK_POINTS) for name in names) + 0.1 + 0.1 * any(remarks)
    below = 0.08 if solid else _BELOW
    _top_title(figure, [title], below + rows * (height + above))
    for place, ax in enumerate(plots):
        row, column = divmod(place, columns)
        x = left + column * cell
        y = below + (rows - 1 - row) * (height + above)
        if solid:
            size = min(cell - 0.1 - _widest_tick(ax.zaxis, _SMALL_POINTS), height - 0.05)
            _place(ax, x + (cell - size + _widest_tick(ax.zaxis, _SMALL_POINTS)) / 2, y + 0.1, size, size)
            _tight_solid_axes(ax)
        else:
            _place(ax, x, y, cell - 0.16, height)
            _outer_labels(ax, left, is_left=column == 0, is_lowest=place + columns >= len(plots))
        ax.set_title("")
        centre = x + cell / 2 + (0.04 if solid else -0.08)
        _text(figure, centre, y + height + 0.03 + 0.1 * any(remarks), names[place], fontsize=_TICK_POINTS)
        if remarks[place]:
            _text(figure, centre, y + height + 0.02, remarks[place], fontsize=_SMALL_POINTS, color=FAINT_TEXT)
    return figure


def titled(title: Sequence[str], height: float) -> Axes:
    """Bare axes of column width and this height under a title's lines. They count inches from the top left."""
    figure = Figure(figsize=(COLUMN_INCHES, 1))
    _top_title(figure, title, height)
    ax = figure.add_subplot(xlim=(0, COLUMN_INCHES), ylim=(height, 0))
    ax.set_axis_off()
    _place(ax, 0, 0, COLUMN_INCHES, height)
    return ax


def save(figure: Figure, stem: Path) -> None:
    """Write the PDF and the SVG, without dates, so that equal data give equal files."""
    figure.savefig(f"{stem}.pdf", metadata={"CreationDate": None})
    figure.savefig(f"{stem}.svg", metadata={"Date": None})


def _one_plot(ax: Any, heading: str, height: float, right: float, below: float) -> None:
    ax.figure.set_figwidth(COLUMN_INCHES)
    _top_title(ax.figure, [heading, text.original(ax.get_title())], below + _BELOW + height + 0.06)
    ax.set_title("")
    left = _left_margin(ax)
    _place(ax, left, below + _BELOW, COLUMN_INCHES - left - right, height)
    _outer_labels(ax, left, is_left=True, is_lowest=True)


def _top_title(figure: Figure, lines: Sequence[str], below: float) -> None:
    """Make the figure as high as its title and what lies below that."""
    width = figure.get_figwidth()
    title = "\n".join(text.wrapped(line, FONT_POINTS, width - 2 * _EDGE) for line in lines if line)
    figure.set_figheight(below + text.height(title, FONT_POINTS) + _EDGE)
    _text(figure, width / 2, below, title)


def _text(figure: Figure, x: float, y: float, words: str, **style: Any) -> None:
    width, height = figure.get_size_inches()
    figure.text(x / width, y / height, words, ha="center", va="bottom", **style)


def _place(ax: Any, left: float, bottom: float, width: float, height: float) -> None:
    full_width, full_height = ax.figure.get_size_inches()
    ax.set_position((left / full_width, bottom / full_height, width / full_width, height / full_height))


def _rows(plots: Sequence[Axes], columns: int) -> int:
    return -(-len(plots) // columns)


def _front_columns(count: int, wide: bool, solid: bool) -> int:
    if not wide:
        return min(2, count)
    if solid:
        return min(3, count) if count <= 9 else 4
    return 3 if count <= 6 else 4 if count <= 16 else 5


def _left_margin(ax: Axes) -> float:
    """The room for the y axis' label and tick labels."""
    return 0.25 + _widest_tick(ax.yaxis, _TICK_POINTS)


def _widest_tick(axis: Any, size: float) -> float:
    labels = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
    return max(text.width(label, size) for label in labels)


def _outer_labels(ax: Axes, left: float, is_left: bool, is_lowest: bool) -> None:
    """Label the axes only at the edge of the figure. Fixed places spare matplotlib measuring the ticks."""
    width, height = np.divide(ax.bbox.size, ax.figure.dpi)
    ax.xaxis.set_label_coords(0.5, -0.19 / height)
    ax.yaxis.set_label_coords((0.15 - left) / width, 0.5)
    if ax.get_xscale() == "log":
        ticks.keep_apart(ax, _widest_tick(ax.xaxis, _TICK_POINTS) / width)
    if not is_left:
        ax.tick_params(labelleft=False)
        ax.set_ylabel("")
    if not is_lowest:
        ax.tick_params(labelbottom=False)
        ax.set_xlabel("")


def _tight_solid_axes(ax: Any) -> None:
    ax.tick_params(labelsize=_SMALL_POINTS, pad=-3)
    ax.patch.set_visible(False)
    for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
        axis.labelpad = -8 + 20 * _widest_tick(axis, _SMALL_POINTS)
        axis.label.set_fontsize(_TICK_POINTS)
        axis.set_rotate_label(False)
        axis.set_pane_color("white")
    ax.set_box_aspect((1, 1, 0.9), zoom=1.04)
    ax.text2D(0.03, 0.83, ax.get_zlabel(), transform=ax.transAxes, fontsize=_TICK_POINTS, ha="center")  # above its axis
    ax.set_zlabel("")


def _keys(ends: list[CurveEnd]) -> Labels:
    texts = [end.key + ("*" if end.remark else "") for end in ends]
    return Labels(texts, _SMALL_POINTS if len(ends) <= 12 else _SMALL_POINTS - 1, spacing=0.86)


def _key_legend(figure: Figure, ends: list[CurveEnd]) -> float:
    """Say which curve each key stands for. A key with a star lacks some problems of its plot."""
    by_key = {end.key: end for end in ends}
    keys = sorted(by_key, key=lambda key: (not key.isdigit(), len(key), key))
    handles = [Line2D([], [], **by_key[key].style) for key in keys]
    labels = [f"{key}  {by_key[key].label}" for key in keys]
    if any(end.remark for end in ends):
        handles.append(Line2D([], [], linestyle="none"))
        labels.append("* lacks some problems")
    return _legend(figure, handles, labels)


def _legend(figure: Figure, handles: Sequence[Artist], names: Sequence[str]) -> float:
    """Put a legend at the foot of the figure, and return its height."""
    room = figure.get_figwidth() - 2 * _EDGE
    labels = [text.wrapped(name, _SMALL_POINTS, min(room, COLUMN_INCHES) - _LEGEND_HANDLE) for name in names]
    for columns in range(min(6, len(labels)), 0, -1):
        size, fuller = divmod(len(labels), columns)  # matplotlib fills the columns in order, the first fullest
        starts = [column * size + min(column, fuller) for column in range(columns + 1)]
        parts = ["\n".join(labels[starts[column] : starts[column + 1]]) for column in range(columns)]
        if sum(text.width(part, _SMALL_POINTS) + _LEGEND_HANDLE for part in parts) <= room:
            break
    spacing = {"handlelength": 2.6, "handletextpad": 0.4, "columnspacing": 1.0, "labelspacing": 0.25, "borderpad": 0}
    legend = figure.legend(
        handles,
        [f" {label}" for label in labels],  # a leading underscore would hide the entry
        loc="lower center",
        ncols=columns,
        frameon=False,
        fontsize=_SMALL_POINTS,
        borderaxespad=0.3,
        **spacing,
    )
    for entry, label in zip(legend.get_texts(), labels, strict=True):
        entry.set_text(label)
    return max(text.height(part, _SMALL_POINTS) for part in parts) * 1.12 + 0.06
