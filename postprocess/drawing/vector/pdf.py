"""A sheet of marks as a PDF of one page, by ISO 32000-1. Its text stays text, in an embedded TrueType font."""

import hashlib
import zlib
from functools import lru_cache
from itertools import groupby
from math import cos, radians, sin
from operator import attrgetter
from string import ascii_uppercase

from .marks import CLOSE, CURVE, LINE, MOVE, Colour, Mark, Markers, Outline, Paint, Shape, Sheet, Words
from .typeface import Typeface

_PATH_COMMANDS = {MOVE: "%r %r m\n", LINE: "%r %r l\n", CURVE: "%r %r %r %r %r %r c\n", CLOSE: "h\n"}
_CAPS = ("butt", "round", "projecting")
_JOINS = ("miter", "round", "bevel")
_MITER_LIMIT = 10  # PDF's own: no corner reaches further than half this many line widths
_TEXT_UNITS = 1000  # to the font size
_LETTERS_PER_BLOCK = 100  # the most in a table from glyphs to letters

# Objects refer to each other by their places in the file, which start at 1. Those of the markers come last.
_CATALOG, _PAGES, _PAGE, _CONTENT, _FONT, _GLYPHS, _DESCRIPTOR, _FONT_FILE, _LETTERS, _FIRST_MARKER = range(1, 11)


def pdf_file(sheet: Sheet, typeface: Typeface) -> bytes:
    page = _Page(typeface)
    content = []
    for clip, marks in groupby(sheet.marks, attrgetter("clip")):
        content.append(f"q {_numbers(*clip)} re W n" if clip else "q")
        content += [f"q {page.commands(mark)} Q" for mark in marks]
        content.append("Q")
    size = _numbers(sheet.width, sheet.height)
    objects = [
        f"<< /Type /Catalog /Pages {_PAGES} 0 R >>",
        f"<< /Type /Pages /Kids [{_PAGE} 0 R] /Count 1 >>",
        f"<< /Type /Page /Parent {_PAGES} 0 R /MediaBox [0 0 {size}] /Contents {_CONTENT} 0 R {page.resources()} >>",
    ]
    return _joined(
        [
            *map(str.encode, objects),
            _stream("\n".join(content).encode()),
            *_font_objects(typeface),
            *(_marker_object(*marker) for marker in page.markers),
        ]
    )


class _Page:
    """It gives the commands for marks, and numbers the markers and opacities that these use."""

    def __init__(self, typeface: Typeface) -> None:
        self.markers: dict[tuple[Outline, str, float], int] = {}
        self._opacities: dict[tuple[float, float], int] = {}
        self._typeface = typeface

    def commands(self, mark: Mark) -> str:
        if isinstance(mark, Words):
            return self._opacity(mark.colour, None) + self._words(mark)
        settings = self._opacity(mark.paint.fill, mark.paint.stroke) + _settings(mark.paint)
        if isinstance(mark, Shape):
            return f"{settings}\n{mark.outline.written(_PATH_COMMANDS)}{_painting(mark.paint)}"
        return f"{settings}\n{self._markers(mark)}"

    def resources(self) -> str:
        markers = " ".join(f"/M{number} {_FIRST_MARKER + number} 0 R" for number in self.markers.values())
        opacities = " ".join(
            f"/A{number} << /ca {_numbers(fill)} /CA {_numbers(stroke)} >>"
            for (fill, stroke), number in self._opacities.items()
        )
        return f"/Resources << /Font << /F {_FONT} 0 R >> /XObject << {markers} >> /ExtGState << {opacities} >> >>"

    def _opacity(self, fill: Colour | None, stroke: Colour | None) -> str:
        both = (fill[3] if fill else 1, stroke[3] if stroke else 1)
        return "" if both == (1, 1) else f"/A{self._opacities.setdefault(both, len(self._opacities))} gs "

    def _markers(self, mark: Markers) -> str:
        number = self.markers.setdefault((mark.outline, _painting(mark.paint), mark.paint.width), len(self.markers))
        return "\n".join(f"q 1 0 0 1 {x} {y} cm /M{number} Do Q" for x, y in mark.places)

    def _words(self, mark: Words) -> str:
        angle = radians(mark.degrees)
        matrix = _numbers(cos(angle), sin(angle), -sin(angle), cos(angle), mark.x, mark.y)
        glyphs = _glyphs(mark.line, self._typeface)
        return f"{_numbers(*mark.colour[:3])} rg BT /F {_numbers(mark.size)} Tf {matrix} Tm [{glyphs}] TJ ET"


def _numbers(*values: float) -> str:
    """PDF has no exponents."""
    return " ".join([f"{value:z.4f}".rstrip("0").rstrip(".") for value in values])


@lru_cache(maxsize=1024)
def _settings(paint: Paint) -> str:
    fill = f"{_numbers(*paint.fill[:3])} rg " if paint.fill else ""
    if not paint.stroke:
        return fill
    line = f"{_numbers(paint.width)} w {_CAPS.index(paint.cap)} J {_JOINS.index(paint.join)} j"
    return f"{fill}{_numbers(*paint.stroke[:3])} RG {line} [{_numbers(*paint.dashes)}] {_numbers(paint.dash_offset)} d"


def _painting(paint: Paint) -> str:
    return "B" if paint.fill and paint.stroke else "f" if paint.fill else "S"


@lru_cache(maxsize=1024)
def _glyphs(line: str, typeface: Typeface) -> str:
    """The glyphs' numbers. Between two of them, a positive number narrows the gap."""
    scale = _TEXT_UNITS / typeface.units_per_em
    parts = [
        (f"> {_numbers(-gap * scale)} <" if gap else "") + f"{glyph.number:04x}" for glyph, gap in typeface.kerned(line)
    ]
    return f"<{''.join(parts)}>"


@lru_cache(maxsize=128)
def _marker_object(outline: Outline, painting: str, line_width: float) -> bytes:
    reach = max(map(abs, outline.numbers)) + line_width * _MITER_LIMIT / 2
    entries = f"/Type /XObject /Subtype /Form /BBox [{_numbers(-reach, -reach, reach, reach)}]"
    return _stream((outline.written(_PATH_COMMANDS) + painting).encode(), entries)


@lru_cache(maxsize=1)
def _font_objects(typeface: Typeface) -> list[bytes]:
    """The objects from `_FONT` to `_LETTERS`, which are the same in all figures of a report."""
    scale = _TEXT_UNITS / typeface.units_per_em
    # Six letters tell this part of the font from other parts, for programs that merge PDFs.
    tag = "".join(ascii_uppercase[byte % 26] for byte in hashlib.sha256(typeface.content).digest()[:6])
    name = f"/{tag}+{typeface.name}"
    widths = " ".join(f"{glyph.number} [{_numbers(glyph.width * scale)}]" for glyph in typeface.glyphs.values())
    ascent, descent, *box = (round(length * scale) for length in (typeface.ascent, typeface.descent, *typeface.box))
    font = (
        f"<< /Type /Font /Subtype /Type0 /BaseFont {name} /Encoding /Identity-H /DescendantFonts [{_GLYPHS} 0 R] "
        f"/ToUnicode {_LETTERS} 0 R >>"
    )
    glyphs = (
        f"<< /Type /Font /Subtype /CIDFontType2 /BaseFont {name} /FontDescriptor {_DESCRIPTOR} 0 R /W [{widths}] "
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> /CIDToGIDMap /Identity >>"
    )
    descriptor = (
        f"<< /Type /FontDescriptor /FontName {name} /Flags 4 /FontBBox [{_numbers(*box)}] /ItalicAngle 0 /StemV 0 "
        f"/Ascent {ascent} /Descent {descent} /CapHeight {ascent} /FontFile2 {_FONT_FILE} 0 R >>"
    )
    file = _stream(typeface.content, f"/Length1 {len(typeface.content)}")
    return [font.encode(), glyphs.encode(), descriptor.encode(), file, _stream(_letter_table(typeface).encode())]


def _letter_table(typeface: Typeface) -> str:
    """The letter of each glyph, with which a viewer searches and copies text."""
    pairs = [f"<{glyph.number:04x}> <{letter.encode('utf-16-be').hex()}>" for letter, glyph in typeface.glyphs.items()]
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange <0000> <ffff> endcodespacerange",
    ]
    for start in range(0, len(pairs), _LETTERS_PER_BLOCK):
        block = pairs[start : start + _LETTERS_PER_BLOCK]
        lines += [f"{len(block)} beginbfchar", *block, "endbfchar"]
    return "\n".join([*lines, "endcmap CMapName currentdict /CMap defineresource pop end end"])


def _stream(content: bytes, entries: str = "") -> bytes:
    packed = zlib.compress(content)
    return f"<< {entries} /Filter /FlateDecode /Length {len(packed)} >>\nstream\n".encode() + packed + b"\nendstream"


def _joined(objects: list[bytes]) -> bytes:
    """The file: the objects, and a table of where each starts."""
    file = bytearray(b"%PDF-1.4\n%\xe0\xe1\xe2\xe3\n")  # the second line says that it is no text file
    table = ["xref", f"0 {len(objects) + 1}", "0000000000 65535 f "]
    for number, content in enumerate(objects, start=1):
        table.append(f"{len(file):010} 00000 n ")
        file += b"%d 0 obj\n%b\nendobj\n" % (number, content)
    table += ["trailer", f"<< /Size {len(objects) + 1} /Root {_CATALOG} 0 R >>", "startxref", str(len(file)), "%%EOF\n"]
    return bytes(file) + "\n".join(table).encode()
