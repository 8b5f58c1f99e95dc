"""A TrueType font's glyphs, and where they stand in a line of text. Lengths are the font's own units."""

import unicodedata
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from fontTools.pens.svgPathPen import SVGPathPen
from fontTools.ttLib import TTFont

_RIGHT_TO_LEFT = ("R", "AL", "AN")


class Glyph(NamedTuple):
    """A letter's shape: its `number` in the font, its `width`, and its `outline` as the data of an SVG path."""

    number: int
    width: int
    outline: str


class Typeface:
    """The font in this file, which matplotlib knows by the list of names `family`.

    `glyphs` has those letters that simply follow each other from left to right. So it has no Arabic, and no accents
    that combine with the letter before them.
    """

    def __init__(self, file: Path, family: list[str]) -> None:
        self.family = family
        self.content = file.read_bytes()
        font = TTFont(BytesIO(self.content))
        head = font["head"]
        self.name: str = font["name"].getDebugName(6)
        self.units_per_em: int = head.unitsPerEm
        self.box: tuple[int, ...] = (head.xMin, head.yMin, head.xMax, head.yMax)
        self.ascent: int = font["hhea"].ascent
        self.descent: int = font["hhea"].descent
        self._names = {chr(code): name for code, name in font.getBestCmap().items() if _is_simple(chr(code))}
        self._kerning = font["kern"].kernTables[0].kernTable
        shapes = font.getGlyphSet()
        self.glyphs: dict[str, Glyph] = {}
        for letter, name in self._names.items():
            pen = SVGPathPen(shapes)
            shapes[name].draw(pen)
            self.glyphs[letter] = Glyph(font.getGlyphID(name), shapes[name].width, pen.getCommands())

    def kerned(self, line: str) -> list[tuple[Glyph, int]]:
        """Each glyph of the line, with what is added to the gap before it."""
        names = [self._names[letter] for letter in line]
        gaps = [self._kerning.get(pair, 0) for pair in zip([None, *names], names, strict=False)]
        return [(self.glyphs[letter], gap) for letter, gap in zip(line, gaps, strict=True)]


def _is_simple(letter: str) -> bool:
    is_mark_or_control = unicodedata.category(letter)[0] in "MC"
    return not is_mark_or_control and unicodedata.bidirectional(letter) not in _RIGHT_TO_LEFT
