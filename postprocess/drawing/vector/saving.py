"""Writing a figure's two files."""

from pathlib import Path

from matplotlib.figure import Figure

from .marks import UnusualFigureError, record
from .pdf import pdf_file
from .svg import svg_file
from .typeface import Typeface


def save(figure: Figure, stem: Path, typeface: Typeface) -> None:
    """Write the PDF and the SVG, without dates, so that equal data give equal files."""
    try:
        sheet = record(figure, typeface)
    except UnusualFigureError:
        figure.savefig(f"{stem}.pdf", metadata={"CreationDate": None})
        figure.savefig(f"{stem}.svg", metadata={"Date": None})
    else:
        Path(f"{stem}.pdf").write_bytes(pdf_file(sheet, typeface))
        Path(f"{stem}.svg").write_bytes(svg_file(sheet, typeface))
