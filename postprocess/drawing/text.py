"""Users' text in a figure: kept literal, measured, and broken into lines. Lengths are inches, font sizes points."""

from bisect import bisect_right
from functools import cache

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

_LINE_SPACING = 1.25
_HINTING = 1.03  # on a screen, text may be this much wider


def literal(text: str) -> str:
    """Keep matplotlib from reading text as a formula, or from hiding it in a legend."""
    text = text.replace("$", r"\$")
    return " " + text if text.startswith("_") else text


def original(text: str) -> str:
    """Undo `literal`."""
    text = text.replace(r"\$", "$")
    return text[1:] if text.startswith(" _") else text


def height(text: str, size: float) -> float:
    return (text.count("\n") + 1) * _LINE_SPACING * size / 72


def width(text: str, size: float) -> float:
    return max(map(_width_at_one_point, text.split("\n"))) * size


def wrapped(text: str, size: float, room: float) -> str:
    """The text made literal, in lines that fit. They break after a space or punctuation where there is one."""
    lines = []
    while len(text) > 1 and width(text, size) > room:
        fitting = max(1, bisect_right(range(1, len(text)), room, key=lambda n: width(text[:n], size)))
        cuts = (max(text.rfind(mark, fitting // 4, fitting) for mark in marks) + 1 for marks in (" ,:", "/-_="))
        cut = next(filter(None, cuts), fitting)
        lines.append(text[:cut].rstrip())
        text = text[cut:]
    return "\n".join([*lines, text]).replace("$", r"\$")


def forget_widths() -> None:
    """Measure anew, as the font has changed."""
    _width_at_one_point.cache_clear()


@cache
def _width_at_one_point(line: str) -> float:
    points = text_to_path.get_text_width_height_descent(line or " ", FontProperties(size=10), False)[0]
    return _HINTING * points / 10 / 72
