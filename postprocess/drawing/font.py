"""A small copy of the font for the length of a report.

matplotlib cuts the embedded font down for every PDF. From all of DejaVu Sans that takes longer than the figure does.
"""

import string
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

import matplotlib
from fontTools import subset
from fontTools.ttLib import TTFont
from matplotlib.font_manager import FontEntry, fontManager

_ALWAYS = string.printable + "⁻⁰¹²³⁴⁵⁶⁷⁸⁹₁₂₃∞\N{MINUS SIGN}"


@contextmanager
def small_font(letters: str) -> Iterator[None]:
    """Draw with a DejaVu Sans of only the usual letters and these. Any other comes from the whole font."""
    subsetter = subset.Subsetter(subset.Options(drop_tables=["FFTM", "GDEF", "GPOS", "GSUB", "MATH"], legacy_kern=True))
    subsetter.populate(text=_ALWAYS + letters)
    with tempfile.TemporaryDirectory(prefix="bbob-emo-", ignore_cleanup_errors=True) as scratch:
        entry = FontEntry(fname=str(Path(scratch, "DejaVuSans.ttf")), name=uuid4().hex, size="scalable")
        with TTFont(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"), recalcTimestamp=False) as font:
            subsetter.subset(font)
            font.save(entry.fname)
        fontManager.ttflist.append(entry)
        try:
            with matplotlib.rc_context({"font.family": [entry.name, "DejaVu Sans"]}):
                yield
        finally:
            fontManager.ttflist.remove(entry)
