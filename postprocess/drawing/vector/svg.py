"""A sheet of marks as an SVG. Its text is drawn as outlines, and so needs no font."""

import hashlib
from functools import lru_cache
from html import escape
from itertools import groupby
from operator import attrgetter

from matplotlib.colors import to_hex

from .marks import CLOSE, CURVE, LINE, MOVE, Colour, Mark, Paint, Shape, Sheet, Words
from .typeface import Typeface

_PATH_COMMANDS = {MOVE: "M%r %r", LINE: "L%r %r", CURVE: "C%r %r %r %r %r %r", CLOSE: "Z"}
_NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'

Definitions = dict[str, str]  # elements by their ids


def svg_file(sheet: Sheet, typeface: Typeface) -> bytes:
    definitions: Definitions = {}
    elements = []
    for clip, marks in groupby(sheet.marks, attrgetter("clip")):
        inside = [_element(mark, typeface, definitions) for mark in marks]
        if clip:
            box = '><rect x="{:g}" y="{:g}" width="{:g}" height="{:g}"/></clipPath>'.format(*clip)
            inside = [f'<g clip-path="url(#{_define("clipPath", box, definitions)})">', *inside, "</g>"]
        elements += inside
    width, height = f"{sheet.width:g}", f"{sheet.height:g}"
    lines = [
        '<?xml version="1.0" encoding="utf-8"?>',
        f'<svg {_NAMESPACES} width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" version="1.1">',
        "<defs>",
        *definitions.values(),
        "</defs>",
        f'<g transform="matrix(1 0 0 -1 0 {height})">',  # SVG counts from the top
        *elements,
        "</g>",
        "</svg>\n",
    ]
    return "\n".join(lines).encode()


def _element(mark: Mark, typeface: Typeface, definitions: Definitions) -> str:
    if isinstance(mark, Words):
        glyphs, outlines = _glyphs(mark.line, typeface)
        definitions.update(outlines)
        place = (
            f"translate({mark.x:g} {mark.y:g}) rotate({mark.degrees:g}) scale({mark.size / typeface.units_per_em:g})"
        )
        return f'<g aria-label="{escape(mark.line)}" transform="{place}" {_colour("fill", mark.colour)}>{glyphs}</g>'
    data = mark.outline.written(_PATH_COMMANDS)
    if isinstance(mark, Shape):
        return f'<path {_attributes(mark.paint)} d="{data}"/>'
    name = _define("path", f' d="{data}"/>', definitions)
    copies = "".join([f'<use xlink:href="#{name}" x="{x}" y="{y}"/>' for x, y in mark.places])
    return f"<g {_attributes(mark.paint)}>{copies}</g>"


def _define(tag: str, rest: str, definitions: Definitions) -> str:
    """Add an element, and return its id. That comes from its content, so that figures can share a document."""
    name = f"{tag}-{hashlib.sha256(rest.encode()).hexdigest()[:10]}"
    definitions[name] = f'<{tag} id="{name}"{rest}'
    return name


@lru_cache(maxsize=1024)
def _glyphs(line: str, typeface: Typeface) -> tuple[str, Definitions]:
    """The elements for a line in the font's units, and the outlines that they use."""
    outlines: Definitions = {}
    elements = []
    x = 0
    for glyph, gap in typeface.kerned(line):
        x += gap
        if glyph.outline:
            name = _define("path", f' d="{glyph.outline}"/>', outlines)
            elements.append(f'<use xlink:href="#{name}" x="{x}"/>')
        x += glyph.width
    return "".join(elements), outlines


@lru_cache(maxsize=1024)
def _attributes(paint: Paint) -> str:
    attributes = [_colour("fill", paint.fill)]
    if paint.stroke:
        cap = "square" if paint.cap == "projecting" else paint.cap
        attributes.append(_colour("stroke", paint.stroke))
        attributes.append(f'stroke-width="{paint.width:g}" stroke-linecap="{cap}" stroke-linejoin="{paint.join}"')
        if paint.dashes:
            dashes = ",".join(f"{length:g}" for length in paint.dashes)
            attributes.append(f'stroke-dasharray="{dashes}" stroke-dashoffset="{paint.dash_offset:g}"')
    return " ".join(attributes)


@lru_cache(maxsize=1024)
def _colour(part: str, colour: Colour | None) -> str:
    if colour is None:
        return f'{part}="none"'
    red, green, blue, opacity = colour
    return f'{part}="{to_hex((red, green, blue))}"' + (f' {part}-opacity="{opacity:g}"' if opacity < 1 else "")
