"""The page in a real browser, opened from disk. Any other request, and any error in the console, fails a test."""

import re
import shutil
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import numpy as np
import pytest
from playwright.sync_api import expect, sync_playwright

import bbob_emo
from bbob_emo import plots
from bbob_emo._internal.postprocess.drawing import gallery, view
from bbob_emo._internal.postprocess.topics import Topic

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 375, "height": 740}
FLAGS = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"
HOSTILE = {
    "fine": "</script><img src=x onerror=alert(1)>",
    "rough": '<a href="x">%{y}</a> &amp; $x$',
    "wild": "__proto__",
}


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or pytest.skip("chromium is not installed")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=[*FLAGS.split(), "--disable-sync"])
        yield browser
        browser.close()


@contextmanager
def watched(browser, report):
    """The report's page, and a list that collects whatever goes wrong in it."""
    page = browser.new_page(viewport=LAPTOP, offline=True)
    faults = []
    inside = report.as_uri() + "/"
    page.on("request", lambda request: request.url.startswith((inside, "data:")) or faults.append(request.url))
    page.on("console", lambda message: message.type in ("error", "warning") and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.goto((report / "index.html").as_uri())
    yield page, faults
    page.close()


@pytest.fixture(scope="module")
def shared_pages(browser, coco_report, mirrored_report):
    """Loading plotly.js is most of a test's time, so two pages serve many tests."""
    with watched(browser, coco_report) as coco, watched(browser, mirrored_report) as mirrored:
        yield {"coco": coco, "mirrored": mirrored}


def lent(page, faults):
    yield page
    assert faults == []
    page.set_viewport_size(LAPTOP)
    page.mouse.move(0, 0)
    page.evaluate("""() => {
        document.querySelectorAll("select").forEach((select) => (select.selectedIndex = 0));
        document.getElementById("show-all").click();
        scrollTo(0, 0);
    }""")


@pytest.fixture
def coco(shared_pages):
    yield from lent(*shared_pages["coco"])


@pytest.fixture
def dtlz(shared_pages):
    yield from lent(*shared_pages["mirrored"])


def report_without_figures(results, out, **options):
    def blank(study, figures, folder):
        for figure in figures:
            (folder / f"{figure.name}.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(gallery, "draw_all", blank)
        return bbob_emo.report(results, out, quiet=True, **options).parent


def curves(page):
    """The budgets and values of each curve in the chart."""
    traces = page.evaluate("document.getElementById('ecdf-chart').data.filter((trace) => trace.hovertemplate)")
    return {trace["algorithm"]: (trace["x"], trace["y"]) for trace in traces}


def labels(page):
    """The texts at the curves' ends, from the top down."""
    return page.evaluate("""[...document.querySelectorAll("#ecdf-chart .annotation-text")]
        .sort((a, b) => a.getBoundingClientRect().y - b.getBoundingClientRect().y).map((text) => text.textContent)""")


def hover(page):
    """Point at the middle of the chart, and return the budget and the values that appear."""
    box = page.locator("#ecdf-chart .nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 0.75 * box["width"], box["y"] + box["height"] / 2)
    title = page.locator(".hoverlayer .legendtitletext").text_content()
    rows = [row.rpartition(" : ") for row in page.locator(".hoverlayer .legendtext").all_text_contents()]
    return float(title.split()[0].replace(",", "")), {name: value for name, _, value in rows}


def on_first_screen(page, selector, screen=LAPTOP):
    box = page.locator(selector).first.bounding_box()
    is_inside = box["y"] >= 0 and box["y"] + box["height"] <= screen["height"]
    return is_inside and box["x"] + box["width"] <= screen["width"] and box["height"] > 80


def linked_pdf(page):
    file = Path(url2pathname(urlparse(page.locator("#chart-pdf").evaluate("link => link.href")).path))
    assert file.read_bytes().startswith(b"%PDF")
    return file.stem


def test_the_headline_is_on_the_first_screen(coco, dtlz):
    assert on_first_screen(coco, "#ecdf-chart .main-svg")
    assert coco.locator("#ecdf-chart .js-line").count() >= 4
    assert on_first_screen(dtlz, "#indicator-table table")
    assert on_first_screen(dtlz, "#front-charts .main-svg")
    assert not on_first_screen(coco, "#data table")


def test_the_curves_and_the_values_under_the_pointer_are_those_of_ecdf_csv(coco, coco_report, read_csv):
    stored = {
        (row["dimension"], row["algorithm"], float(row["evals_per_dimension"])): float(row["fraction"])
        for row in read_csv(coco_report / "ecdf.csv")
    }
    seen = []
    for dimension in "23":
        coco.select_option("#size", f"{dimension}-D")
        drawn = curves(coco)
        assert set(drawn) >= {"fine", "rough", "wild", "best 2016"}
        for name, (x, y) in drawn.items():
            assert (x[0], x[-1], len(x)) == (1, 100, 41)
            assert y == pytest.approx([stored[dimension, name, budget] for budget in x], abs=1e-12)
        coco.mouse.move(0, 0)
        budget, shown = hover(coco)
        assert budget == pytest.approx(10**1.5, rel=1e-4)
        assert shown == {name: f"{stored[dimension, name, 31.6228]:.4f}" for name in drawn}
        assert labels(coco) == sorted(drawn, key=lambda name: -stored[dimension, name, 100])
        assert linked_pdf(coco) == f"ecdf_d0{dimension}"
        seen.append(drawn)
    assert seen[0] != seen[1]


def test_a_group_or_a_function_is_drawn_alone(coco, coco_logs):
    results = bbob_emo.load_results(coco_logs, dimensions=2)
    for subject, functions in (("both separable", "1,2"), ("f20", 20)):
        (option,) = coco.locator("#subject option", has_text=subject).all_text_contents()
        coco.select_option("#subject", option)
        for name, (x, y) in curves(coco).items():
            assert y == pytest.approx(results.fractions(x, functions=functions)[name], abs=5.01e-5)
            assert y != pytest.approx(results.fractions(x)[name], abs=1e-3)
        if functions == "1,2":
            assert linked_pdf(coco) == "ecdf_d02_1-separable_1-separable"
    expect(coco.locator("#chart-pdf")).to_be_hidden()  # only --per-function makes that figure


def test_a_hidden_algorithm_stays_hidden_and_the_others_keep_their_look(coco, coco_logs):
    coco.get_by_role("checkbox", name="fine").uncheck()
    coco.select_option("#size", "3-D")
    assert "fine" not in [*curves(coco), *labels(coco)]
    traces = coco.evaluate("document.getElementById('ecdf-chart').data")
    colours = {trace["line"]["color"] for trace in traces if trace["algorithm"] == "wild" and "line" in trace}
    assert colours == {view.looks(bbob_emo.load_results(coco_logs, dimensions=3)._study)["wild"].colour}
    coco.click("#show-none")
    assert coco.locator("#ecdf-chart .js-line").count() == 0
    coco.get_by_role("checkbox", name="fine").check()
    assert labels(coco) == list(curves(coco)) == ["fine"]


def test_pointing_at_a_name_fades_the_other_curves(coco):
    clear = "document.getElementById('ecdf-chart').data.filter((t) => t.opacity === 1).map((t) => t.algorithm)"
    coco.get_by_role("checkbox", name="rough").hover()
    assert set(coco.evaluate(clear)) == {"rough"}
    coco.mouse.move(0, 0)
    assert set(coco.evaluate(clear)) == set(curves(coco))


def test_a_drag_zooms_in_and_a_double_click_out(coco):
    right_edge = "document.getElementById('ecdf-chart').layout.xaxis.range[1]"
    box = coco.locator("#ecdf-chart .nsewdrag").bounding_box()
    coco.mouse.move(box["x"] + 20, box["y"] + 20)
    coco.mouse.down()
    coco.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] - 20, steps=2)
    coco.mouse.up()
    coco.wait_for_function(f"Math.abs({right_edge} - 1) < 0.01")
    coco.wait_for_timeout(400)  # or the drag's own click would be half of the double click
    coco.mouse.dblclick(box["x"] + 100, box["y"] + 100, delay=20)
    coco.wait_for_function(f"Math.abs({right_edge} - 2) < 1e-6")


def test_the_table_and_the_fronts_follow_the_selectors(dtlz, mirrored, mirrored_report, awkward_names, read_csv):
    def own_points():
        return dtlz.evaluate("[...document.querySelectorAll('.plot')].map((plot) => plot.data.find((t) => t.name))")

    dtlz.locator("#indicator-table td", has_text="DTLZ2").click()
    assert linked_pdf(dtlz) == "front_m02_f02"
    for trace, front in zip(own_points(), plots.front_data(mirrored, 2, objectives=2).values(), strict=True):
        np.testing.assert_allclose(np.transpose([trace["x"], trace["y"]]), front.points, rtol=5e-4)

    dtlz.get_by_role("checkbox", name="dataEA").uncheck()
    shown = [name for name in awkward_names if name != "dataEA"]
    dtlz.select_option("#size", index=1)
    dtlz.select_option("#indicator", "Hypervolume of the final population")
    assert dtlz.locator("#indicator-table th:visible").all_text_contents() == ["problem", *shown]
    assert dtlz.locator("#front-charts figcaption").all_text_contents() == [f"{name} 20 points" for name in shown]
    cells = dtlz.locator("#indicator-table .chosen td:visible").all_text_contents()[1:]
    means = {row["algorithm"].lstrip("'"): row["mean"] for row in read_csv(mirrored_report / "tables/hv_m03_d12.csv")}
    assert [float(cell.split()[0]) for cell in cells] == pytest.approx([float(means[n]) for n in shown], rel=5e-4)
    before = own_points()[0]["x"]
    dtlz.locator("#turn").fill("20")
    assert own_points()[0]["x"] != before

    dtlz.select_option("#size", index=2)
    assert own_points()[0]["x"] == [1, 2, 3, 4, 5, None] * 20
    dtlz.select_option("#mode", "Runtime distributions")
    assert sorted(labels(dtlz)) == sorted(shown)
    assert linked_pdf(dtlz) == "ecdf_m05_d14"


def test_the_chart_follows_the_height_of_the_window(coco):
    coco.set_viewport_size(LAPTOP | {"height": 900})
    coco.wait_for_function("document.querySelector('#ecdf-chart .main-svg').clientHeight > 600")


def test_a_phone_needs_no_scrolling_sideways(coco, dtlz):
    for page, chart in ((coco, "#ecdf-chart"), (dtlz, "#front-charts")):
        page.set_viewport_size(PHONE)
        page.wait_for_function(f"document.querySelector('{chart} .main-svg').clientWidth < {PHONE['width']}")
        assert on_first_screen(page, f"{chart} .main-svg", PHONE)
        page.evaluate("document.querySelectorAll('#tables details').forEach((fold) => (fold.open = true))")
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert coco.locator("#ecdf-chart .nsewdrag").bounding_box()["width"] > 250
    coco.get_by_role("checkbox", name="wild").uncheck()
    assert "wild" not in curves(coco)


def test_hostile_names_stay_text_and_many_warnings_leave_room(browser, coco_logs, tmp_path):
    results = bbob_emo.load_results(coco_logs, rename=HOSTILE, dimensions=2, functions=1)
    results._study.warnings += [
        *Topic.BUDGETS.warnings(f"minor {number}" for number in range(10)),
        *Topic.MISSING_RUNS.warnings(f"{name} failed" for name in HOSTILE.values()),
        *(f"unforeseen {number}" for number in range(20)),
    ]
    with watched(browser, report_without_figures(results, tmp_path / "report", max_budget="50n")) as (page, faults):
        for shown in (labels(page), hover(page)[1], page.locator("#toggles span").all_text_contents()):
            assert set(shown) >= set(HOSTILE.values())
        assert page.locator("#explorer img, #warnings img, a[href='x'], #ecdf-chart a").count() == 0
        assert {x[-1] for x, _ in curves(page).values()} == {50}

        assert on_first_screen(page, "#ecdf-chart .main-svg")
        expect(page.locator(".grave").first).to_contain_text(f"Runs are missing (3): {HOSTILE['fine']} failed")
        expect(page.get_by_text("unforeseen 0")).to_be_in_viewport()
        expect(page.get_by_text("minor 9")).to_be_hidden()
        page.get_by_text("The budgets differ").click()
        expect(page.get_by_text("minor 9")).to_be_visible()
        assert faults == []

        # The control: a request for anything outside the report's folder is noticed.
        outside = tmp_path / "outside.js"
        outside.write_text("")
        page.add_script_tag(url=outside.as_uri())
        assert faults == [outside.as_uri()]


def test_a_study_without_histories_has_tables_and_fronts(browser, mirrored_logs, tmp_path):
    results = bbob_emo.load_results(mirrored_logs, functions=2, objectives=2)
    nothing = np.empty((0, 2))
    for algorithm in results._study.algorithms:
        for runs in algorithm.runs.values():
            runs[:] = [replace(run, hits=nothing, trace=nothing) for run in runs]
    vars(results._study).pop("observed", None)
    with watched(browser, report_without_figures(results, tmp_path)) as (page, faults):
        assert on_first_screen(page, "#indicator-table table")
        assert page.locator("#front-charts .js-plotly-plot").count() == 5
        assert not re.search(r"Runtime|ecdf\.csv", page.locator("main").inner_text())
        assert faults == []
