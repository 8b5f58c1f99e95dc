"""What matplotlib draws for a figure, as a list of shapes, markers and words that any vector format can hold."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple, NoReturn

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from .typeface import Typeface

Colour = tuple[float, ...]  # red, green, blue and opacity, from 0 to 1
Box = tuple[float, ...]  # left, bottom, width and height

MOVE, LINE, CURVE, CLOSE = map(int, (Path.MOVETO, Path.LINETO, Path.CURVE4, Path.CLOSEPOLY))
_POINTS_PER_INCH = 72
_DECIMALS = 3
_LARGEST_NUMBER = 1e15  # Python writes a larger one with an exponent, which PDF lacks


class UnusualFigureError(Exception):
    """The figure has something that marks cannot hold, such as an image, a formula or text from right to left."""


class Outline(NamedTuple):
    """A path. It has one of the `codes` for each point, and x and y in `numbers` for each point that is no `CLOSE`."""

    codes: bytes
    numbers: tuple[float, ...]

    def written(self, commands: Mapping[int, str]) -> str:
        """The path in a format's own commands, which have a `%r` for each number."""
        steps = self.codes.replace(bytes([CURVE] * 3), bytes([CURVE]))  # a curve has three points
        return "".join([commands[step] for step in steps]) % self.numbers


class Paint(NamedTuple):
    """How an outline is filled and stroked. What is left out has the colour None. A solid line has no `dashes`."""

    fill: Colour | None
    stroke: Colour | None
    width: float
    dashes: tuple[float, ...]
    dash_offset: float
    cap: str
    join: str


class Shape(NamedTuple):
    """An outline in its place. Like every mark, it shows only inside its `clip` box, if it has one."""

    clip: Box | None
    paint: Paint
    outline: Outline


class Markers(NamedTuple):
    """An outline that is repeated with its origin at each of the `places`."""

    clip: Box | None
    paint: Paint
    outline: Outline
    places: list[list[float]]


class Words(NamedTuple):
    """A line of text whose baseline starts at x and y, and is turned anticlockwise by `degrees`."""

    clip: Box | None
    colour: Colour
    line: str
    size: float
    x: float
    y: float
    degrees: float


Mark = Shape | Markers | Words


class Sheet(NamedTuple):
    """A figure's size, and its marks from the back to the front."""

    width: float
    height: float
    marks: list[Mark]


def record(figure: Figure, typeface: Typeface) -> Sheet:
    """Draw the figure, or raise an `UnusualFigureError`."""
    width, height = (figure.get_size_inches() * _POINTS_PER_INCH).tolist()
    recorder = _Recorder(Sheet(width, height, []), typeface)
    dpi = figure.dpi
    figure.dpi = _POINTS_PER_INCH
    try:
        figure.draw(recorder)
    finally:
        figure.dpi = dpi
    return recorder.sheet


class _Recorder(RendererBase):
    """A renderer that adds marks to a sheet. Its base class turns collections into single paths."""

    def __init__(self, sheet: Sheet, typeface: Typeface) -> None:
        super().__init__()
        self.sheet = sheet
        self.dpi = _POINTS_PER_INCH
        self._typeface = typeface

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.sheet.width, self.sheet.height

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        self._require_plain(s, prop, ismath)
        return _extent(s, prop.get_size_in_points(), *self._typeface.family)

    def draw_path(self, gc: Any, path: Path, transform: Any, rgbFace: Any = None) -> None:
        paint = _paint(gc, rgbFace)
        # Viewers fail at lines that go far beyond the sheet. To cut or thin an area's edge would change the area.
        is_line = rgbFace is None
        limits = (0, 0, self.sheet.width, self.sheet.height) if is_line else None
        outline = _outline(path, transform, limits, simplify=is_line and path.should_simplify)
        if outline.codes and (paint.fill or paint.stroke):
            self.sheet.marks.append(Shape(_clip(gc), paint, outline))

    def draw_markers(
        self, gc: Any, marker_path: Path, marker_trans: Any, path: Path, trans: Any, rgbFace: Any = None
    ) -> None:
        paint = _paint(gc, rgbFace)
        outline = _outline(marker_path, marker_trans)
        width, height = self.get_canvas_width_height()
        points = trans.transform(path.vertices).round(_DECIMALS).tolist()
        places = [[x, y] for x, y in points if 0 <= x <= width and 0 <= y <= height]
        if places and outline.codes and (paint.fill or paint.stroke):
            self.sheet.marks.append(Markers(_clip(gc), paint, outline, places))

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        self._require_plain(s, prop, ismath)
        colour = _colour(gc, gc.get_rgb())
        if s and colour:
            self.sheet.marks.append(Words(_clip(gc), colour, s, prop.get_size_in_points(), x, y, angle))

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise UnusualFigureError

    draw_image = draw_gouraud_triangles = draw_tex = start_rasterizing = start_filter = _refuse

    def _require_plain(self, line: str, font: FontProperties, is_formula: Any) -> None:
        is_regular = font.get_style() == font.get_weight() == "normal" and font.get_family() == self._typeface.family
        if is_formula or not is_regular or not self._typeface.glyphs.keys() >= set(line):
            raise UnusualFigureError


@lru_cache(maxsize=4096)
def _extent(line: str, size: float, *family: str) -> tuple[float, float, float]:
    """The width, height and descent of a line. Most lines come again in the next figure."""
    return text_to_path.get_text_width_height_descent(line, FontProperties(family=list(family), size=size), False)


def _outline(path: Path, transform: Any, limits: Any = None, simplify: bool = False) -> Outline:
    """The path in points, with gaps where it has no number. To `simplify` is to drop points that do not show."""
    cleaned: Any = path.cleaned(transform, remove_nans=True, clip=limits, simplify=simplify, curves=True)
    codes = cleaned.codes[:-1]  # the last one only says that the path ends
    points = cleaned.vertices[:-1][codes != CLOSE]
    outline = Outline(codes.tobytes(), tuple(points.round(_DECIMALS).ravel().tolist()))
    if int(Path.CURVE3) in outline.codes or np.abs(points).max(initial=0) > _LARGEST_NUMBER:
        raise UnusualFigureError
    return outline


def _paint(gc: Any, fill: Any) -> Paint:
    if gc.get_hatch() or gc.get_sketch_params():
        raise UnusualFigureError
    offset, dashes = gc.get_dashes()
    return Paint(
        fill=None if fill is None else _colour(gc, fill),
        stroke=_colour(gc, gc.get_rgb()) if gc.get_linewidth() > 0 else None,
        width=gc.get_linewidth(),
        dashes=() if dashes is None else tuple(dashes),
        dash_offset=offset or 0,
        cap=gc.get_capstyle(),
        join=gc.get_joinstyle(),
    )


def _colour(gc: Any, channels: Any) -> Colour | None:
    """None if it is transparent."""
    own_opacity = channels[3] if len(channels) > 3 else 1.0
    opacity = gc.get_alpha() if gc.get_forced_alpha() else own_opacity
    return (*channels[:3], opacity) if own_opacity and opacity else None


def _clip(gc: Any) -> Box | None:
    if gc.get_clip_path()[0] is not None:
        raise UnusualFigureError
    box = gc.get_clip_rectangle()
    return None if box is None else tuple(map(float, box.bounds))
