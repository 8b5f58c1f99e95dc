"""Tables of reference hypervolumes: making them from runs, and scoring logs again from them."""

import itertools
import json
import re
import tarfile
from contextlib import chdir

import cocoex
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bbob_emo
from bbob_emo import InputError, load_results, make_reference
from bbob_emo._internal.postprocess.measures.curves import default_target
from bbob_emo._internal.postprocess.measures.runtimes import ecdf_targets, first_hits
from bbob_emo._internal.postprocess.page.curve_data import ecdf_sizes
from bbob_emo._internal.postprocess.reading import reference_table as tables
from bbob_emo._internal.postprocess.reading import reference_wording
from bbob_emo._internal.postprocess.reading.reference_table import Entry, Origin, ProblemInstance, read_table
from bbob_emo._internal.postprocess.reading.rescoring import rescored
from bbob_emo.adapters.coco_objectives import CocoObjectives, hypervolume
from bbob_emo.cli import main
from bbob_emo.reporting.best_known import write_table

BUDGETS = np.geomspace(1, 1e5, 300)
SPHERES = ProblemInstance(1, 2, 11)
ORIGIN = Origin("HYBRID", "a test")


def log_run(parent, name, problem=SPHERES, *, budget=400, part=(0, 1), options="", suite="bbob-biobj", noise=30.0):
    """Log points that close in on a part of the line between the optima, and return their normalised values."""
    objectives = CocoObjectives(*problem)
    rng = np.random.default_rng(list(name.encode()))
    first, second = objectives.optima
    x = first + rng.uniform(*part, (budget, 1)) * (second - first)
    x += noise * rng.standard_normal(x.shape) / np.arange(1, budget + 1)[:, None]
    previous = cocoex.log_level("error")
    with chdir(parent):
        named = f"outer_folder: . result_folder: {name} algorithm_name: {name}"
        observer = cocoex.Observer("bbob-biobj", f"{named} {options}")
        chosen = f"function_indices: {problem.function} dimensions: {problem.dimension}"
        with cocoex.Suite(suite, f"instances: {problem.instance}", chosen).get_problem(0, observer) as observed:
            f = np.array([observed(point) for point in x])
    cocoex.log_level(previous)
    return (f - objectives.ideal) / (objectives.nadir - objectives.ideal)


def slow_indicator(points, reference_value):
    """COCO's indicator, from its definition."""
    area, ceiling = 0.0, 1.0
    for first, second in sorted(points[(points < 1).all(axis=1)].tolist()):
        area += (1 - first) * max(ceiling - second, 0)
        ceiling = min(ceiling, second)
    return reference_value - area + np.hypot(*np.maximum(points - 1, 0).T).min()


def table_file(folder, entries, name="mine"):
    file = folder / f"{name}.json"
    write_table(tables.coco_table().improved(entries.items()), file)
    return file


def runs_of(results):
    return [run for algorithm in results._study.algorithms for run in algorithm.runs_on(sorted(algorithm.runs))]


def curves(results, dimension=2):
    return {name: curve.tolist() for name, curve in results.fractions(BUDGETS, dimension=dimension).items()}


def edit(folder, suffixes, change):
    for suffix in suffixes.split():
        for file in folder.rglob(f"*{suffix}"):
            file.write_text(change(file.read_text()))


def made(data, folder, **options):
    """The entries that the runs add to COCO's."""
    file = folder / "made.json"
    file.unlink(missing_ok=True)
    entries = read_table(make_reference(data, file, base="coco", quiet=True, **options)).entries
    return {key: entry for key, entry in entries.items() if entry != tables.coco_table().entries.get(key)}


class TestScoringAgain:
    @pytest.mark.parametrize("options", ["", "precision_f: 2", "lin_target_precision: 1e-9"])
    def test_runtimes_are_never_early_and_little_late(self, tmp_path, options):
        points = log_run(tmp_path, "A", options=options)
        results = load_results(tmp_path / "A", reference=table_file(tmp_path, {SPHERES: Entry(5 / 6, ORIGIN)}))
        (run,) = runs_of(results)
        targets = np.array(ecdf_targets(results._study, results._study.problems[0]))
        values = np.array([slow_indicator(points[:count], 5 / 6) for count in range(1, len(points) + 1)])
        assert values[0] > 1  # the run starts outside the region of interest
        exact = np.append(np.arange(1, len(points) + 1), np.inf)[np.searchsorted(-values, -targets)]
        logged = first_hits(run, targets)
        reached = np.isfinite(exact)
        assert reached.sum() > 15
        assert (logged >= exact).all()
        if not options:
            delay = (logged[reached] / exact[reached]).max() - 1
            assert 0 < delay <= int(re.search(r"at most (\d+)%", results.notes[-1])[1]) / 100 <= 0.13
            assert results.fractions(100)["A"] == pytest.approx((exact <= 200).mean())
            assert run.final_value == pytest.approx(values[-1], abs=1e-11)
        if "lin_target" in options:
            np.testing.assert_array_equal(logged, exact)

    def test_cocos_own_values_change_no_curve(self, coco_logs, tmp_path):
        default = load_results(coco_logs)
        for reference in "coco", " COCO", table_file(tmp_path, {}):
            assert curves(load_results(coco_logs, reference=reference)) == curves(default)
        raised = table_file(tmp_path, {ProblemInstance(2, 2, 1): Entry(0.9999, ORIGIN)})
        assert curves(load_results(coco_logs, reference=raised))["fine"] != curves(default)["fine"]

    def test_cocos_own_values_change_no_curve_of_the_official_archives(self, coco_archives, tmp_path):
        files = [next(coco_archives.glob(pattern)) for pattern in ("TPB*", "RANDOM*")]
        chosen = {"functions": "1,28,55", "dimensions": "5,40"}
        default = load_results(files, **chosen)
        again = load_results(files, reference=table_file(tmp_path, {}), **chosen)
        assert [curves(again, d) for d in (5, 40)] == [curves(default, d) for d in (5, 40)]
        assert all("name = bbob_f" in run.header for run in runs_of(again))  # these come from the report's cache
        # Nor does the way to other values and back, which the above takes a short cut around.
        for algorithm in again._study.algorithms:
            for runs in algorithm.runs.values():
                runs[:] = [rescored(rescored(run, 1.0), run.reference_value) for run in runs]
        again._study.cache.clear()
        assert [curves(again, d) for d in (5, 40)] == [curves(default, d) for d in (5, 40)]

    def test_a_log_with_an_older_reference_value_is_brought_to_cocos(self, tmp_path):
        log_run(tmp_path, "A", ProblemInstance(1, 2, 1))
        (true,) = runs_of(load_results(tmp_path / "A"))

        def from_another_value(text):
            text = re.sub(r"(?m)^(\d+\t)(\S+)", lambda row: f"{row[1]}{float(row[2]) + 0.1:.15e}", text)
            return re.sub(r"(value = )(\S+)", lambda header: f"{header[1]}{float(header[2]) + 0.1:.15e}", text)

        edit(tmp_path, ".dat .tdat", from_another_value)
        assert any("--reference coco" in warning for warning in load_results(tmp_path / "A").warnings)
        results = load_results(tmp_path / "A", reference="coco")
        np.testing.assert_allclose(runs_of(results)[0].trace, true.trace, atol=1e-11)
        assert results.reference.startswith("coco v1")
        assert "best 2016" in results.fractions(10)
        assert made(tmp_path / "A", tmp_path) == {}  # and it raises no value

    def test_best_2016_and_untrusted_targets_are_left_out_only_where_values_differ(self, coco_logs, tmp_path):
        entries = {ProblemInstance(f, 2, i): Entry(0.83, ORIGIN, 0.0251) for f in (1, 2, 20) for i in (11, 12)}
        file = table_file(tmp_path, entries)
        results = load_results(coco_logs / "fine", reference=file)
        study = results._study
        assert [list(results.fractions(10, dimension=d)) for d in (2, 3)] == [["fine"], ["fine", "best 2016"]]
        assert [len(ecdf_targets(study, panel.problems[0])) for panel in study.panels] == [17, 58]
        assert [len(study.algorithms[0].runs_on(panel.problems)) for panel in study.panels] == [36, 30]
        assert any("no value for f1, 2, 20, instance 11, 12, in 3-D" in warning for warning in results.warnings)
        assert any("fine beats" in warning for warning in results.warnings)

        old = load_results(coco_logs / "fine", reference=file, instances="1-10")
        assert curves(old) == curves(load_results(coco_logs / "fine"))
        same_targets = load_results(coco_logs / "fine", instances="1-10", hardest_target=0.025)._study
        assert ecdf_targets(same_targets, same_targets.problems[0]) == ecdf_targets(study, study.problems[0])
        every = load_results(coco_logs / "fine", reference=file, hardest_target=-1)
        assert len(ecdf_targets(every._study, every._study.problems[0])) == 58
        assert "some that cannot be trusted" in every.notes[-1]

    def test_best_2016_is_left_out_where_only_an_instance_without_runs_differs(self, coco_logs, tmp_path):
        file = table_file(tmp_path, {ProblemInstance(2, 2, 9): Entry(0.9999, ORIGIN)})
        assert list(load_results(coco_logs / "fine", reference=file, instances=1).fractions(1, dimension=2)) == ["fine"]

    def test_a_report_names_the_table_everywhere(self, coco_logs, tmp_path, read_csv):
        entries = {ProblemInstance(1, 2, i): Entry(0.8333, ORIGIN, 0.0251) for i in (11, 12)}
        file = table_file(tmp_path, entries, "50%_mine")
        table = read_table(file)
        options = ["--reference", str(file), "--functions", "1", "--dimensions", "2", "--quiet"]
        out = tmp_path / "report"
        assert main(["report", str(coco_logs / "fine"), "--out", str(out), *options]) == 0
        for name in "index.html", "paper.tex", "tables/targets.tex", "tables/runtimes_d02.tex":
            text = " ".join((out / name).read_text("utf-8").split())
            assert f"hash {table.hash[:8]}" in text and "which favours HYBRID" in text, name
            assert ("50%_mine" if name == "index.html" else r"50\%\_mine") in text
        assert table.hash[:8] in (out / "figures/ecdf_d02.svg").read_text("utf-8")
        for name in "ecdf.csv", "runs.csv", "ranksum.csv", "tables/targets.csv":
            rows = read_csv(out / name)
            assert {(row["reference_table"], row["algorithm"]) for row in rows} == {(table.label, "fine")}
        assert {float(row["target"]) for row in read_csv(out / "ranksum.csv")} == {1, 0.1}
        assert not (out / "tables/verdicts.csv").exists()
        assert read_table(out / "reference.json").hash == table.hash
        for refused in {"reference": file}, {"hardest_target": 0.1}:
            with pytest.raises(InputError, match="--full needs COCO's reference values"):
                bbob_emo.report(coco_logs / "fine", out, full=True, functions=1, **refused)

    def test_the_default_names_the_option(self, tmp_path, coco_logs):
        assert any("--reference best-known" in note for note in load_results(coco_logs / "fine").notes)
        for name, problem in ("A", ProblemInstance(1, 40, 1)), ("B", ProblemInstance(60, 2, 1)):
            log_run(tmp_path, name, problem, budget=5, suite="bbob-biobj-ext")
            (warning,) = load_results(tmp_path / name).warnings
            assert "--reference best-known" in warning
        (warning,) = load_results(tmp_path / "A", reference=table_file(tmp_path, {})).warnings
        assert "no better ones for f1, instance 1, in 40-D" in warning

    def test_the_default_promises_only_values_that_the_shipped_table_has(self, coco_logs, tmp_path, monkeypatch):
        def ships(*problems):
            table = tables.coco_table().improved((ProblemInstance(*p), Entry(0.83, ORIGIN, 0.01)) for p in problems)
            monkeypatch.setattr(reference_wording, "_shipped_table", lambda: table)

        def texts():
            chosen = {"data": coco_logs / "fine", "functions": 1}
            everything = [*load_results(**chosen).notes, *load_results(**chosen, instances="1-12").warnings]
            found = [text for text in everything if "--reference best-known" in text]
            assert len(found) == 2
            return found

        log_run(tmp_path, "A", ProblemInstance(1, 40, 1), budget=5, suite="bbob-biobj-ext")
        ships()
        assert all("no better values" in text for text in [*texts(), *load_results(tmp_path / "A").warnings])
        ships((1, 2, 11), (1, 2, 12), (1, 40, 1))
        assert all(text.endswith("It has none for f1, instance 11, 12, in 3-D.") for text in texts())
        assert load_results(tmp_path / "A").warnings[0].endswith("`bbob-emo report --reference best-known`.")
        assert reference_wording.best_known_advice("bbob-biobj-mixint", {SPHERES}) == ""  # it refuses that option

    def test_a_placeholder_in_40_d_is_not_called_too_easy(self, tmp_path):
        log_run(tmp_path, "A", ProblemInstance(1, 40, 11), budget=5)
        assert not any("too high" in warning for warning in load_results(tmp_path / "A").warnings)

    def test_cocos_own_value_changes_no_curve_of_a_log_with_few_digits(self, tmp_path):
        log_run(tmp_path, "A", ProblemInstance(1, 2, 1), budget=4000, options="precision_f: 2")
        again = load_results(tmp_path / "A", reference="coco")
        assert curves(again) == curves(load_results(tmp_path / "A"))
        assert not any("differ from COCO's" in warning for warning in again.warnings)

    @pytest.mark.parametrize("value", [0.5, 0.82, 0.83])
    def test_the_ecdf_of_a_run_that_beats_the_table(self, tmp_path, value):
        points = log_run(tmp_path, "A")
        file = table_file(tmp_path, {SPHERES: Entry(value, ORIGIN)})
        for exact_targets in True, False:
            results = load_results(tmp_path / "A", reference=file, exact_targets=exact_targets)
            targets = np.array(ecdf_targets(results._study, results._study.problems[0]))
            for budget in 10, 100, 200:
                truth = (slow_indicator(points[: 2 * budget], value) <= targets).mean()
                one_level_late = 0 if exact_targets else 1 / 58
                assert -1e-9 <= truth - results.fractions(budget)["A"] <= one_level_late + 1e-9

    def test_scaling_takes_a_target_that_counts_in_every_dimension(self, coco_logs, tmp_path):
        def target(**options):
            return default_target(load_results(coco_logs / "fine", functions=1, **options)._study.problems)

        for precision, expected in (0.00631, 0.01), (0.0251, 0.1):
            file = table_file(tmp_path, {ProblemInstance(1, 3, 11): Entry(0.8333, ORIGIN, precision)})
            assert target(reference=file) == pytest.approx(expected)
        assert [target(), target(hardest_target=0.5)] == pytest.approx([0.01, 1])

    def test_charts_and_rows_show_how_they_were_scored(self, coco_logs, tmp_path):
        file = table_file(tmp_path, {})
        for reference, label in (None, ""), (file, f"{read_table(file).label}, "):
            results = load_results(coco_logs / "fine", dimensions=2, reference=reference, hardest_target=0.01)
            (size,) = ecdf_sizes(results._study, ())
            assert all(subject["title"].endswith(f"({label}hardest target 0.01)") for subject in size["subjects"])
            assert set(results.to_frame()["hardest_target"]) == {0.01}

    def test_what_cannot_be_scored_well_is_told(self, tmp_path):
        easy = ProblemInstance(10, 40, 10)  # COCO's value is 0.19 too low
        log_run(tmp_path, "A", easy, budget=60, noise=0)
        log_run(tmp_path, "A", easy._replace(instance=9), budget=100)
        data = sorted(tmp_path.glob("A*"))
        edit(data[0], ".dat .tdat", lambda text: re.sub(r"(?m)^60\t\S+", "60\t-1.0e-03", text))
        file = table_file(tmp_path, {easy: Entry(0.72, ORIGIN)})
        warnings = " ".join(load_results(data, reference=file).warnings)
        assert "A ended early on f10, instance 10" in warnings
        assert "f10, instance 10, in 40-D was not measured" in warnings
        assert "few rows" not in warnings
        log_run(tmp_path, "B")
        next(tmp_path.glob("B/*/*.tdat")).unlink()
        file = table_file(tmp_path, {SPHERES: Entry(0.83, ORIGIN)})
        assert any("few rows" in warning for warning in load_results(tmp_path / "B", reference=file).warnings)
        edit(tmp_path / "B", ".dat", lambda text: re.sub(r", reference value.*", "", text))
        with pytest.raises(InputError, match=r"No run is left.*name no reference value"):
            load_results(tmp_path / "B", reference=file)

    def test_wrong_options(self, coco_logs, mirrored_logs):
        for data, options, message in [
            (coco_logs, {"reference": "bestknown"}, "coco and best-known"),
            (coco_logs, {"hardest_target": 2}, "from -1 to 1"),
            (coco_logs, {"hardest_target": np.nan}, "from -1 to 1"),
            (coco_logs, {"hardest_target": "0.1"}, "a number"),
            (mirrored_logs / "0", {"reference": "best-known"}, "not for dtlz"),
            (mirrored_logs / "0", {"hardest_target": 0.1}, "COCO's suites only"),
        ]:
            with pytest.raises(InputError, match=message):
                load_results(data, **options)


class TestMaking:
    def test_archives_are_merged_and_no_value_falls(self, tmp_path, capsys):
        left, right = log_run(tmp_path, "L", part=(0, 0.6)), log_run(tmp_path, "R", part=(0.5, 1))
        alone, together = (-slow_indicator(points, 0) for points in (left, np.vstack([left, right])))
        file = tmp_path / "mine.json"
        assert main(["reference", str(tmp_path / "L"), "--out", str(file), "--base", "coco"]) == 0
        first = read_table(file)
        assert 0 <= alone - first.entries[SPHERES].hypervolume < 1e-11
        assert "new: 1; raised: 0" in capsys.readouterr().out

        second = read_table(make_reference([tmp_path / "L", tmp_path / "R"], file))
        assert together > alone + 0.01
        assert 0 <= together - second.entries[SPHERES].hypervolume < 1e-11
        assert second.entries[SPHERES].origin == ("L", "the merged archives of L in L, R in R")
        assert (first.version, second.version) == (1, 2) and first.hash != second.hash
        text = file.read_text()
        assert make_reference(tmp_path / "R", file).read_text() == text
        assert "unchanged" in capsys.readouterr().out

    def test_a_new_table_starts_from_the_shipped_one(self, tmp_path):
        log_run(tmp_path, "A", budget=3)
        file = make_reference(tmp_path / "A", tmp_path / "new" / "mine.json", quiet=True)
        assert read_table(file).entries == read_table("best-known").entries

    def test_packed_and_compacted_campaigns_give_the_same_values(self, tmp_path):
        data = tmp_path / "exdata"
        problem = {"functions": 2, "dimensions": 2, "instances": "11,12"}
        campaign = bbob_emo.Campaign(["RANDOM", "NSGA-II"], budget=300, archives=True, **problem)
        bbob_emo.run_campaign(campaign, data, jobs=1, progress=False)

        def values(source):
            entries = made(source, tmp_path)
            assert all("merged" in entry.origin.method for entry in entries.values())
            return {key: entry.hypervolume for key, entry in entries.items()}

        plain = values(data)
        assert len(plain) == 2
        assert main(["pack", str(data), "--out", str(tmp_path / "packed")]) == 0
        assert main(["compact", str(data)]) == 0
        with tarfile.open(tmp_path / "compacted.tar", "w") as tar:
            tar.add(data, "exdata")
        assert values(tmp_path / "packed") == values(data) == values(tmp_path / "compacted.tar") == plain

    def test_both_suites_count_together_with_plateaus_as_in_coco(self, tmp_path, capsys):
        slope = ProblemInstance(58, 2, 1)  # every point beyond the corner of a linear slope is optimal
        assert "f005" in CocoObjectives(*slope).name
        log_run(tmp_path, "A")
        log_run(tmp_path, "B", slope, suite="bbob-biobj-ext", noise=300)
        assert made([tmp_path / "A", tmp_path / "B"], tmp_path).keys() == {SPHERES, slope}
        assert capsys.readouterr().err == ""
        objectives = CocoObjectives(*slope)
        middle = (objectives.ideal[0] + objectives.nadir[0]) / 2
        assert hypervolume(objectives.normalised(np.array([[middle, objectives.ideal[1]]]))) == 0

    @pytest.mark.parametrize("digits", [1, 2, 3, 5])
    def test_rounded_logs_give_no_value_above_the_truth(self, tmp_path, digits):
        points = [log_run(tmp_path, name, options=f"precision_f: {digits}") for name in "AB"]
        value = made([tmp_path / "A", tmp_path / "B"], tmp_path)[SPHERES].hypervolume
        assert 0 <= -slow_indicator(np.vstack(points), 0) - value < 0.02 + 10.0**-digits
        assert made(tmp_path / "A", tmp_path)[SPHERES].hypervolume <= -slow_indicator(points[0], 0)

    @pytest.mark.parametrize(
        ("suffixes", "old", "new", "reason"),
        [
            (".dat", "_i23_", "_i25_", "but this problem is"),
            (".dat", r", reference value.*", "", "names no reference value"),
            (".tdat", r"(?m)^400\t\S+", "400\t1.67e-01", "end with different values"),
            (".adat", r"(?m)^(39\d)\t\S+", r"\1\t4.9e+01", "beyond the optimum"),
            (".adat", r"(?m)^(39\d)\t\S+", r"\1\t5.04e+01", "do not have the hypervolume"),
            (".adat", r"(?s)\n3\d\d\t.*", "\n", "do not have the hypervolume"),
            (".adat", r"(?m)^(39\d)\t\S+", r"\1\tnan", "do not have the hypervolume"),
            (".adat", r"(?m)^(39\d)\t\S+", r"\1\t4,9", "has a bad row"),
        ],
    )
    def test_a_doubtful_run_gives_nothing(self, tmp_path, capsys, suffixes, old, new, reason):
        log_run(tmp_path, "A")
        edit(tmp_path, suffixes, lambda text: re.sub(old, new, text))
        assert made(tmp_path / "A", tmp_path) == {}
        assert reason in capsys.readouterr().err

    @pytest.mark.parametrize(("function", "last", "limit"), [(1, "1.6e-01", "5/6"), (2, "-1.0e-02", "and 1")])
    def test_an_impossible_value_is_refused(self, tmp_path, function, last, limit):
        log_run(tmp_path, "A", SPHERES._replace(function=function), options="log_nondominated: none")
        edit(tmp_path, ".dat .tdat", lambda text: re.sub(r"(?m)^400\t\S+", f"400\t{last}", text))
        with pytest.raises(InputError, match=f"hyp.dat, has the hypervolume.*{limit}"):
            made(tmp_path / "A", tmp_path)
        assert not (tmp_path / "made.json").exists()

    def test_no_other_file_is_replaced(self, tmp_path):
        log_run(tmp_path, "A", budget=3)
        for text in "my notes", '{"kind": "bbob-emo reference sets"}':
            (tmp_path / "mine.json").write_text(text)
            with pytest.raises(InputError, match="is no"):
                make_reference(tmp_path / "A", tmp_path / "mine.json")
            assert (tmp_path / "mine.json").read_text() == text


class TestTheFile:
    def test_an_edit_is_noticed_and_a_new_layout_is_not(self, tmp_path):
        file = table_file(tmp_path, {SPHERES: Entry(0.8, ORIGIN, 0.01)})
        text, table = file.read_text(), read_table(file)
        for encoding in "utf-8-sig", "utf-16":
            file.write_text(json.dumps(json.loads(text), indent=2, sort_keys=True), encoding, newline="\r\n")
            assert read_table(file).hash == table.hash
        for changed, message in [
            (text.replace("[1,2,11,0.8,", "[1,2,11,0.7,"), "edited"),
            (text.replace(",0.01]", ",0.001]"), "edited"),
            (text.replace('"version": 2', '"version": 3'), "edited"),
            (text[:-30], "damaged"),
            (text.replace('"format_version": 1', '"format_version": 2'), "upgrade"),
        ]:
            file.write_text(changed)
            with pytest.raises(ValueError, match=message):
                read_table(file)

    @given(st.lists(st.tuples(st.floats(0.1, 0.8), st.none() | st.floats(1e-5, 0.1)), min_size=1, max_size=5))
    def test_the_highest_value_and_the_best_precision_stay(self, found):
        table = tables.ReferenceTable("mine", 1, {})
        for value, precision in found:
            table = table.improved([(SPHERES, Entry(value, ORIGIN, precision))])
        assert table.entries[SPHERES].hypervolume == pytest.approx(max(value for value, _ in found), abs=1e-9)
        assert table.entries[SPHERES].precision == min((p for _, p in found if p), default=None)

    def test_the_shipped_table_is_nowhere_below_cocos(self):
        shipped = read_table("best-known")
        assert shipped.name == "best-known"
        assert len(tables.coco_table().entries) == 8280 - 4980
        assert all(shipped.entries[key].hypervolume >= e.hypervolume for key, e in tables.coco_table().entries.items())
        assert all(e.precision for e in shipped.entries.values() if e.origin != tables.COCO_ORIGIN)

    def test_the_shipped_table_has_a_value_of_known_precision_for_every_problem(self):
        entries = read_table("best-known").entries
        assert set(entries) == set(itertools.product(range(1, 93), (2, 3, 5, 10, 20, 40), range(1, 16)))
        searched = {p: entry for p, entry in entries.items() if p.dimension == 40 or p.function > 55 or p.instance > 10}
        assert all(entry.precision for entry in searched.values())
        gaps = [(5 / 6 - entry.hypervolume) / entry.precision for key, entry in searched.items() if key.function == 1]
        assert len(gaps) == 5 * 5 + 15 and min(gaps) >= 0 and max(gaps) <= 1

    @pytest.mark.parametrize("problem", [(1, 2, 1), (28, 10, 6), (55, 40, 10), (55, 5, 11), (56, 3, 1)])
    def test_cocos_values_are_those_that_both_suites_log(self, tmp_path, problem):
        problem = ProblemInstance(*problem)
        entry = tables.coco_table().entries.get(problem, Entry(1.0, ORIGIN))
        for suite in tables.SUITES[problem.function > 55 :]:
            log_run(tmp_path, suite, problem, budget=1, suite=suite)
            (run,) = runs_of(load_results(tmp_path / suite))
            assert run.reference_value == pytest.approx(entry.hypervolume, abs=1e-12)
            assert CocoObjectives(*problem).name in run.header
