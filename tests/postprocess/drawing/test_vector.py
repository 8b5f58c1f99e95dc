"""Our PDFs and SVGs against matplotlib's own, as a viewer shows them."""

import io
import re
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import matplotlib.style
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image
from PIL.ImageFilter import BoxBlur
from playwright.sync_api import sync_playwright

from bbob_emo._internal.postprocess.drawing import gallery, layout, style
from bbob_emo._internal.postprocess.drawing.attainment_difference import difference_figures
from bbob_emo._internal.postprocess.drawing.font import small_font
from bbob_emo._internal.postprocess.drawing.vector import marks, saving

ARABIC = "\N{ARABIC LETTER BEH}\N{ARABIC LETTER TEH}"
ACCENT = "e\N{COMBINING ACUTE ACCENT}"
NAME = 'AVA (μ+λ) <b>&"--%r\\'
FLAGS = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"
KINDS = ["ecdf_d05", "convergence_d05", "ranks_logged_d05", "front_m03_d12_f02", "front_m05_d14_f02"]


@pytest.fixture(scope="module")
def typeface():
    with matplotlib.style.context(["default", style.RC]), small_font(NAME + ARABIC + ACCENT) as typeface:
        yield typeface


@pytest.fixture(scope="module")
def study(invent, study_of):
    return study_of(invent(NAME, 1), invent("short", 0.6, budget=10), invent("x" * 60, 0.3))


def planned(study):
    return {figure.name: figure for figure in gallery.report_figures(study, False, "population", False, None)}


@pytest.fixture(scope="module")
def files(study, mirrored, typeface, tmp_path_factory):
    """A figure of each kind, by us and by matplotlib. In the control, one of our lines has other dashes."""
    folder = tmp_path_factory.mktemp("vector")
    two = replace(mirrored._study, algorithms=mirrored._study.algorithms[:2], cache={})
    found = planned(two) | planned(study)
    figures = {name: found[name] for name in KINDS}
    figures["difference"] = next(iter(difference_figures(two, "population", ["A_1,dataEA"])))
    figures["control"] = found["ecdf_d05"]
    for name, planned_figure in figures.items():
        figure = planned_figure.draw()
        figure.savefig(folder / f"{name}-theirs.pdf")
        figure.savefig(folder / f"{name}-theirs.svg")
        if name == "control":
            figure.axes[0].lines[0].set_linestyle(":")
        saving.save(figure, folder / name, typeface)
        assert b"Matplotlib" not in (folder / f"{name}.pdf").read_bytes()
    return [folder / name for name in figures]


def unlike_pixels(*pictures):
    """How many pixels of either picture have a colour that the other lacks within one pixel.

    Both are blurred first: how dark a hairline gets depends on where it falls between two pixels.
    """
    ours, theirs = (np.asarray(each.convert("RGB").filter(BoxBlur(1))) for each in pictures)
    count = 0
    for one, other in (ours.astype(np.int16), theirs), (theirs.astype(np.int16), ours):
        height, width, _ = one.shape
        around = [other[y : height - 2 + y, x : width - 2 + x] for y in range(3) for x in range(3)]
        inner = one[1:-1, 1:-1]
        count += np.count_nonzero((inner + 40 < np.min(around, axis=0)) | (inner - 40 > np.max(around, axis=0)))
    return count


def tool(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def poppler(name, *arguments):
    done = subprocess.run([tool(name), *arguments], capture_output=True, check=True)
    assert not done.stderr  # it mends many faults, but names them
    return done.stdout


def pdfs_differ(*pdfs):
    """poppler moves edges to whole pixels, so that a rounding can show at one resolution. A fault shows at all."""
    return all(
        unlike_pixels(*(Image.open(io.BytesIO(poppler("pdftoppm", "-r", dpi, pdf))) for pdf in pdfs))
        for dpi in ("200", "193", "211")
    )


def test_pdfs_look_like_matplotlibs(files):
    assert [file.name for file in files if pdfs_differ(f"{file}.pdf", f"{file}-theirs.pdf")] == ["control"]


def test_svgs_look_like_matplotlibs(files):
    chromium = tool("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=FLAGS.split())
        page = browser.new_page(viewport={"width": 320, "height": 320}, device_scale_factor=2, offline=True)

        def picture(file):
            page.goto(f"file://{file}")
            return Image.open(io.BytesIO(page.screenshot()))

        flat = [file for file in files if "front" not in file.name]  # a browser is slow at thousands of markers
        unlike = {file.name: unlike_pixels(picture(f"{file}.svg"), picture(f"{file}-theirs.svg")) for file in flat}
    assert [name for name, count in unlike.items() if count] == ["control"], unlike


def test_names_stay_text(files):
    file = files[KINDS.index("ranks_logged_d05")]
    assert NAME in poppler("pdftotext", "-raw", f"{file}.pdf", "-").decode()
    assert any(NAME in element.get("aria-label", "") for element in ElementTree.parse(f"{file}.svg").iter())


def test_a_pdfs_table_points_at_its_objects(files):
    content = files[0].with_suffix(".pdf").read_bytes()
    table = content[int(content.split()[-2]) :]
    assert table.startswith(b"xref\n")
    starts = re.findall(rb"(\d{10}) 00000 n \n", table)
    assert len(starts) == content.count(b"\nendobj\n")
    assert all(content.startswith(b"%d 0 obj" % number, int(start)) for number, start in enumerate(starts, 1))


@pytest.mark.parametrize(
    "add",
    [
        lambda figure: figure.text(0, 0, ARABIC),
        lambda figure: figure.text(0, 0, ACCENT),
        lambda figure: figure.text(0, 0, "$x$"),
        lambda figure: figure.text(0, 0, "bold", weight="bold"),
        lambda figure: figure.text(0, 0, "round", bbox={"boxstyle": "round"}),
        lambda figure: figure.figimage(np.eye(2)),
        lambda figure: figure.patch.set_hatch("/"),
    ],
)
def test_what_marks_cannot_hold_is_left_to_matplotlib(add, typeface, tmp_path):
    figure = Figure(figsize=(1, 1), dpi=150)
    figure.text(0, 0.5, "plain")
    assert marks.record(figure, typeface).marks
    add(figure)
    saving.save(figure, tmp_path / "a", typeface)
    assert all(b"Matplotlib" in (tmp_path / name).read_bytes() for name in ("a.pdf", "a.svg"))
    assert figure.dpi == 150


def test_a_figure_does_not_depend_on_those_before_it(study, snapshot, tmp_path):
    figures = [planned(study)[name] for name in [*KINDS[:3], "ecdf_dimensions"]]
    for name, order in ("forward", figures), ("backward", figures[::-1]):
        (tmp_path / name).mkdir()
        gallery.draw_all(study, order, tmp_path / name)
    assert len(snapshot(tmp_path / "forward")) == 8
    assert snapshot(tmp_path / "forward") == snapshot(tmp_path / "backward")


@pytest.mark.parametrize("name", ["ecdf_d05", "convergence_d05", "scaling", "ecdf_dimensions"])
def test_one_moving_tick_draws_what_matplotlibs_axes_do(name, study, typeface, monkeypatch):
    figure = planned(study)[name]
    quick = marks.record(figure.draw(), typeface)
    monkeypatch.setattr(layout, "use_one_tick", lambda ax: None)
    assert quick == marks.record(figure.draw(), typeface)
