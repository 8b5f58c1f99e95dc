"""Other people's data: containers, oddities, damage, and unfair comparisons."""

import io
import json
import re
import shutil
import tarfile
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bbob_emo import InputError, load_results
from bbob_emo._internal import suites

BUDGETS = [1, 3, 10, 30, 100]


def curve(data, **selection):
    results = load_results(data, **selection)
    return results.fractions(BUDGETS, dimension=2)[results.algorithms[0]].tolist()


def first(folder, suffix):
    return min(folder.rglob(f"*{suffix}"))


def warned(results, *words):
    return any(all(word in warning for word in words) for warning in results.warnings)


def test_the_four_official_archives_load_together(coco_archives):
    before = sorted(coco_archives.iterdir())
    results = load_results(coco_archives, functions="1,55")
    assert results.algorithms == ["MAT-SMS", "MO-DIRECT-HV-Rank", "RS-100", "TPB"]
    assert (results.suite, results.dimensions) == ("bbob-biobj", [2, 3, 5, 10, 20, 40])
    assert list(results.fractions(10, dimension=40)) == ["RS-100", "best 2016"]
    assert warned(results, "No index", "TPB_Tanabe.tgz", "f01_d40_hyp.dat")
    assert warned(results, "budgets differ", "RS-100: 100,000n", "TPB: 20n")
    (on_reference_values,) = [warning for warning in results.warnings if "reference" in warning]
    assert on_reference_values.startswith("COCO's reference values in 40-D are weak")
    assert not warned(results, "instances")
    assert sorted(coco_archives.iterdir()) == before


@pytest.mark.parametrize("kind", ["gztar", "zip", "tar", "xztar"])
def test_archives_read_as_their_folders(one_folder, tmp_path, kind):
    archive = shutil.make_archive(str(tmp_path / "packed" / "a b"), kind, one_folder)
    assert curve(archive) == curve(one_folder)
    assert len(list((tmp_path / "packed").iterdir())) == 1


def three_digit_exponents(text):
    return re.sub(r"e([-+])(\d\d)\b", r"e\g<1>0\2", text).encode()


@pytest.mark.parametrize(
    "resave",
    [
        three_digit_exponents,
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.rstrip().encode(),
        lambda text: text.replace("\n", "\n\n").encode(),
        lambda text: text.replace("suite = 'bbob-biobj', ", "").encode(),
        lambda text: text.replace("\n% \n", "\n% Bézier\n").encode("latin-1"),
    ],
)
def test_logs_as_other_systems_save_them(one_folder, resave):
    expected = curve(one_folder)
    for file in one_folder.rglob("*.*"):
        file.write_bytes(resave(file.read_text()))
    assert curve(one_folder) == expected


@pytest.mark.parametrize("suffix", [".dat", ".tdat", ".info"])
@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:40] + b"\0" * 9 + data[49:], lambda data: data[:-5]]
)
def test_damage_is_refused_by_file_name(one_folder, suffix, damage):
    file = first(one_folder, suffix)
    file.write_bytes(damage(file.read_bytes()))
    if suffix == ".info" and not file.stat().st_size:  # as a killed experiment leaves it
        assert warned(load_results(one_folder), file.name, "lists no runs", "left out")
        return
    with pytest.raises(InputError, match=re.escape(file.name)):
        load_results(one_folder)


@pytest.fixture(scope="module")
def small(tmp_path_factory, make_coco_logs):
    return make_coco_logs(tmp_path_factory.mktemp("small"), "small", functions="1")


@given(suffix=st.sampled_from([".dat", ".tdat", ".info"]), share=st.floats(0, 1))
def test_no_truncation_passes_in_silence(small, suffix, share):
    file = first(small, suffix)
    whole, expected = file.read_bytes(), curve(small)
    file.write_bytes(whole[: int(share * (len(whole) - 1))])
    try:
        assert curve(small) == expected or warned(load_results(small), "left out", "f01_d02")
    except InputError as error:
        assert "hyp." in str(error)
    finally:
        file.write_bytes(whole)


def test_a_truncated_archive_is_refused(one_folder, tmp_path):
    archive = tmp_path / "cut.tar.gz"
    shutil.make_archive(str(tmp_path / "cut"), "gztar", one_folder)
    whole = archive.read_bytes()
    for length in (0, len(whole) // 2, len(whole) - 6):
        archive.write_bytes(whole[:length])
        with pytest.raises(InputError, match=r"cut\.tar\.gz"):
            load_results(archive)


@pytest.mark.parametrize("member", ["../escaped.info", "a/../../escaped.info", "..\\escaped.info"])
def test_an_archive_cannot_reach_outside(tmp_path, member):
    (inner := tmp_path / "inner").mkdir()
    with tarfile.open(inner / "a.tgz", "w:gz") as archive:
        archive.addfile(tarfile.TarInfo(member), io.BytesIO())
    with zipfile.ZipFile(inner / "a.zip", "w") as archive:
        archive.writestr(member, "")
    for name in ("a.tgz", "a.zip"):
        with pytest.raises(InputError, match="outside the archive"):
            load_results(inner / name)
    assert not list(tmp_path.rglob("*escaped*"))


def test_empty_absent_and_single_objective_data(tmp_path):
    with pytest.raises(InputError, match=re.escape(f"{tmp_path} holds no COCO logs")):
        load_results(tmp_path)
    with pytest.raises(InputError, match=r"no folder or archive .*typo"):
        load_results(tmp_path / "typo")
    (tmp_path / "one.info").write_text("funcId = 1, DIM = 2, Precision = 1.000e-08, algId = 'A'\n%\nx.dat, 1:5|1e0")
    with pytest.raises(InputError, match=r"one\.info.*single-objective"):
        load_results(tmp_path)


def test_mixed_suites_name_their_files(coco_logs, mirrored_logs):
    with pytest.raises(InputError, match=r"bbob-biobj in \S+hyp\.info and dtlz in \S+\.info.*--suite"):
        load_results([coco_logs, mirrored_logs])
    assert load_results([coco_logs, mirrored_logs], suite="BBOB-biobj").algorithms == ["fine", "rough", "wild"]


def test_the_extended_suite_joins_on_shared_functions(tmp_path, make_coco_logs):
    extended = make_coco_logs(tmp_path, "ext", suite="bbob-biobj-ext", functions="1,60")
    alone = load_results(extended)
    assert list(alone.fractions(10)) == ["ext"]
    assert warned(alone, "placeholder", "f60")
    make_coco_logs(tmp_path, "plain", functions="1")
    assert list(load_results(tmp_path).fractions(10, functions=1)) == ["ext", "plain", "best 2016"]
    assert load_results(tmp_path).functions == [1]


def test_batches_merge_and_repeats_stay_apart(tmp_path, make_coco_logs):
    batches = [make_coco_logs(tmp_path, "A", folder=f"A_batch{f}of2", functions=str(f)) for f in (1, 2)]
    for data in (tmp_path, batches, [tmp_path, *batches]):
        results = load_results(data)
        assert (results.algorithms, results.functions) == (["A"], [1, 2])
        assert not warned(results, "No index")
    again = make_coco_logs(tmp_path, "A", folder="again", functions="1")
    assert load_results([batches[0], again]).algorithms == ["A (A_batch1of2)", "A (again)"]


def test_an_unnamed_algorithm_takes_its_folders_name(tmp_path, make_coco_logs):
    make_coco_logs(tmp_path, "ALG", folder="my_data", functions="1")
    make_coco_logs(tmp_path, "ALG", folder="other", functions="2")
    assert load_results(tmp_path).algorithms == ["my_data", "other"]


def test_unfair_comparisons_are_warned_of(tmp_path, make_coco_logs):
    make_coco_logs(tmp_path, "A", instances="1-10")
    assert load_results(tmp_path).warnings == []
    folder = make_coco_logs(tmp_path, "B", instances="2-4", budget=20, functions="1")
    file = first(folder, ".dat")
    file.write_text(re.sub(r"reference value = \S+", "reference value = 8.0e-01", file.read_text()))
    results = load_results(tmp_path)
    assert warned(results, "instances differ", "A: 1-10; B: 2-4")
    assert warned(results, "Best 2016 covers instances 1-10, but runs here cover 2-4.")
    assert warned(results, "budgets differ", "A: 60n; B: 20n")
    assert warned(results, "reference values of A and B differ", "f1")
    assert warned(results, "reference values of B differ", "best 2016")
    assert warned(results, "B has no runs on f2 in 2-D")
    assert results.fractions(100)["B"] == pytest.approx(results.fractions(100, functions=1)["B"] / 2)


def test_instances_follow_cocopp_unless_given(coco_logs):
    assert "11, 12 are left out" in load_results(coco_logs).notes[0]
    assert curve(coco_logs) == curve(coco_logs, instances="1-10") != curve(coco_logs, instances="1-12")


def test_selecting_ordering_and_renaming(coco_logs):
    results = load_results(coco_logs, algorithms="WILD,a=1,b", rename=["fine=a=1,b"], functions="2-20", dimensions=3)
    assert (results.algorithms, results.functions, results.dimensions) == (["wild", "a=1,b"], [2, 20], [3])
    assert (
        results.fractions(50)["a=1,b"] == load_results(coco_logs).fractions(50, dimension=3, functions=[2, 20])["fine"]
    )


@pytest.mark.parametrize(
    ("selection", "message"),
    [
        ({"algorithms": "finne"}, "Did you mean 'fine'"),
        ({"rename": {"fine": " "}}, "name of its own"),
        ({"rename": ["fine=A", "FINE=B"]}, "renamed twice"),
        ({"rename": "fine"}, "OLD=NEW"),
        ({"dimensions": 40}, "dimension 40; the data have 2, 3"),
        ({"functions": "1-99999999999"}, "outside"),
        ({"suite": "maf"}, "no suite 'maf'"),
    ],
)
def test_bad_selections(coco_logs, selection, message):
    with pytest.raises(InputError, match=message):
        load_results(coco_logs, **selection)


def test_a_newer_log_format_is_refused(mirrored_logs, tmp_path):
    file = first(shutil.copytree(mirrored_logs / "0", tmp_path / "a"), ".info")
    file.write_text(file.read_text().replace("format_version = 1", "format_version = 2"))
    with pytest.raises(InputError, match="format version 2"):
        load_results(tmp_path)


def test_unlike_reference_sets_are_warned_of(mirrored_logs, tmp_path):
    for name in "01":
        shutil.copytree(mirrored_logs / name, tmp_path / name)
    index = next((tmp_path / "1").glob("*i01*m05*.info"))
    name = re.search(r"reference = '(.*?)'", index.read_text())[1]
    with np.load(tmp_path / "1/references" / name) as stored:
        np.savez(tmp_path / "1/references/other.npz", **{**stored, "nadir": 2 * stored["nadir"]})
    index.write_text(index.read_text().replace(name, "other.npz"))
    assert warned(load_results(tmp_path), "reference values", "DTLZ2 in 5 objectives")


def test_an_unfinished_campaign_says_what_is_missing(tmp_path):
    (tmp_path / "solver.py").write_text(
        "def solve(problem, budget, seed):\n"
        "    if problem.id_instance == 4:\n"
        "        raise RuntimeError('boom')\n"
        "    problem(problem.initial_solution)\n"
    )
    from bbob_emo import Campaign, run_campaign

    campaign = Campaign(
        [f"{tmp_path / 'solver.py'}:solve"], functions="1,2", dimensions=2, instances="1-4,12", budget=5
    )
    run_campaign(campaign, tmp_path / "out", jobs=1, progress=False)
    manifest = next(tmp_path.glob("out/*/campaign.json"))
    for run in ("f01_i03", "f02_i12"):
        shutil.rmtree(manifest.parent / f"bbob-biobj_{run}_d02")
    first(manifest.parent / "bbob-biobj_f02_i01_d02", ".dat").write_bytes(b"\0\0")
    results = load_results(tmp_path / "out")
    assert results.algorithms == [json.loads(manifest.read_text())["label"]]
    assert warned(results, "2 of 10 planned runs failed", "f1, 2 in 2-D, instance 4", "boom")
    assert warned(results, "3 of 10 planned runs are missing", "f1 in 2-D, instance 3; f2 in 2-D, instance 1, 12")
    assert warned(results, "f02_d02_hyp.dat holds NUL bytes")
    for run in manifest.parent.glob("bbob-biobj_*"):
        shutil.rmtree(run)
    with pytest.raises(InputError, match=r"no finished run.*8 of 10"):
        load_results(tmp_path / "out")


def test_problems_with_unlike_options_stay_apart(tmp_path):
    observer = suites.Observer.at(tmp_path, "A", "")
    for k, distance in ((2, 6), (4, 4)):
        (key,) = suites.select("wfg", functions=[4], objectives=[2], instances=[1], k=k, l=distance)
        with key.build().observe_with(observer) as problem:
            problem(problem.initial_solution)
    assert [problem.title for problem in load_results(tmp_path)._study.problems] == ["WFG4 (k=2 l=6)", "WFG4 (k=4 l=4)"]


def test_one_seed_for_every_instance_is_warned_of(mirrored, tmp_path):
    observer = suites.Observer.at(tmp_path, "A", "")
    for key in suites.select("zdt", functions=[1], instances=[1, 2]):
        with key.build().observe_with(observer) as problem:
            problem(np.random.default_rng(1).random(key.dimension))
    assert warned(load_results(tmp_path), "runs of A are identical on ZDT1")
    assert mirrored.warnings == []


def test_other_instances_than_best_2016s_promise_no_comparison(coco_logs):
    warnings = load_results(coco_logs / "fine", instances="1-3").warnings
    assert [warning for warning in warnings if warning.startswith("Best 2016") and "no verdict" in warning]
