import io
import os
import shutil
import tarfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import bbob_emo
from bbob_emo._internal.postprocess import disk_cache
from bbob_emo._internal.postprocess.measures import runtimes, verdicts
from bbob_emo._internal.postprocess.reading import logs, parsed_archives
from bbob_emo._internal.postprocess.reading.trees import ArchiveTree
from bbob_emo._internal.postprocess.study import LoggedAlgorithm, LoggedProblem, LoggedRun, Study


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """An empty cache, which keeps even the smallest results."""
    monkeypatch.setenv("BBOB_EMO_REPORT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(disk_cache, "_SHORTEST_SECONDS", 0)
    monkeypatch.setattr(parsed_archives, "_SMALLEST_BYTES", 0)
    return tmp_path / "cache"


def is_computed(values=(1.0, 2.0)):
    """Ask for twice the values, check the answer, and say whether the cache lacked it."""
    calls = []

    def doubled(array):
        calls.append(array)
        return {"twice": 2 * array}

    (result,) = disk_cache.results_of([disk_cache.calculation_on(doubled, [np.array(values)], 1)])
    assert np.array_equal(result["twice"], 2 * np.array(values))
    return bool(calls)


def packed(folder):
    file = folder.with_suffix(".tgz")
    with tarfile.open(file, "w:gz", compresslevel=1) as archive:
        archive.add(folder, folder.name)
    return file


def test_an_entry_serves_the_same_input_and_the_same_code_only(monkeypatch):
    assert [is_computed(), is_computed()] == [True, False]
    assert is_computed((1.0, np.nextafter(2, 3)))
    assert is_computed([[1.0], [2.0]])
    monkeypatch.setattr(disk_cache, "_OWN_SOURCE", b"edited")
    monkeypatch.setattr(disk_cache, "_code_digest", disk_cache._code_digest.__wrapped__)
    assert is_computed()


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[:-1],
        lambda content: content.replace(np.float64(4).tobytes(), np.float64(5).tobytes()),
        lambda content: content.replace(b"version 1", b"version 2"),
    ],
)
def test_a_damaged_entry_or_one_of_another_format_is_made_again(cache, damage):
    is_computed()
    (file,) = cache.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert [is_computed(), is_computed()] == [True, False]


def test_an_entry_of_another_name_or_user_or_with_a_pickle_is_not_used(cache, monkeypatch):
    is_computed()
    (file,) = cache.iterdir()
    is_computed((5.0, 6.0))
    (other,) = set(cache.iterdir()) - {file}
    shutil.copyfile(other, file)
    assert is_computed()

    pickled = io.BytesIO()
    np.savez(pickled, twice=np.array([2.0, 4.0], dtype=object))
    file.write_bytes(disk_cache._HEADER + disk_cache._checksum(file, pickled.getvalue()) + pickled.getvalue())
    assert [is_computed(), is_computed()] == [True, False]

    monkeypatch.setattr(os, "geteuid", lambda: file.stat().st_uid + 1, raising=False)
    assert is_computed()


def test_a_cache_that_cannot_be_written_or_is_off_is_passed_by(cache, monkeypatch):
    cache.write_text("a file in the folder's place")
    assert [is_computed(), is_computed()] == [True, True]
    monkeypatch.chdir(cache.parent)
    monkeypatch.setenv("BBOB_EMO_REPORT_CACHE", "off")
    assert [is_computed(), is_computed()] == [True, True]
    assert os.listdir() == ["cache"]


def test_a_full_cache_loses_the_entry_used_longest_ago_and_no_other_file(cache, monkeypatch):
    monkeypatch.setattr(disk_cache, "_MOST_FILES", 2)
    is_computed([1.0])
    is_computed([2.0])
    (cache / "notes.txt").write_text("mine")
    for file in cache.iterdir():
        os.utime(file, (0, 0))
    assert [is_computed([value]) for value in (1.0, 3.0, 1.0, 2.0)] == [False, True, False, True]
    assert (cache / "notes.txt").exists()


def test_a_report_is_the_same_with_no_cache_a_cold_one_and_a_warm_one(
    one_folder, cache, no_figures, snapshot, monkeypatch, tmp_path
):
    next(one_folder.rglob("*f01*.tdat")).unlink()
    archive = packed(one_folder)

    def report(name):
        return snapshot(bbob_emo.report(archive, tmp_path / name, functions="1,2", quiet=True).parent)

    with monkeypatch.context() as patch:
        patch.setattr(parsed_archives, "_SMALLEST_BYTES", np.inf)
        patch.setattr(runtimes, "align_all", lambda study: None)
        patch.setattr(verdicts, "result_of", lambda calculation: calculation.call())
        plain = report("plain")
    assert not cache.exists()
    assert report("cold") == plain
    for module, name in (ArchiveTree, "_read_tar"), (logs, "_parse"), (runtimes, "aligned"):
        monkeypatch.setattr(module, name, lambda *_: pytest.fail("the cache was not used"))
    assert report("warm") == plain
    assert b"no .tdat" in plain["index.html"]


def test_other_content_of_the_same_name_size_and_date_is_read_anew(one_folder):
    def first_values(file):
        return [runs[0].hits[0, 1] for runs in bbob_emo.load_results(file)._study.algorithms[0].runs.values()]

    file = Path(shutil.make_archive(str(one_folder), "tar", one_folder))
    before, stamp = first_values(file), file.stat()
    value = next(line for line in next(one_folder.rglob("*.dat")).read_text().splitlines() if line[0] != "%").split()[1]
    file.write_bytes(file.read_bytes().replace(value.encode(), b"9" * len(value)))
    os.utime(file, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert file.stat().st_size == stamp.st_size
    assert first_values(file) != before


def test_damage_in_an_archive_is_named_every_time_and_only_where_it_is_selected(one_folder):
    log = next(one_folder.rglob("*f01_d02*.dat"))
    log.write_text(log.read_text().replace("\n1\t", "\nx\t", 1))
    archive = packed(one_folder)
    for _ in range(2):
        with pytest.raises(bbob_emo.InputError, match=rf"fine\.tgz:.*{log.name} is truncated or damaged: instance 1"):
            bbob_emo.load_results(archive)
        assert bbob_emo.load_results(archive, functions=2).algorithms == ["fine"]


def test_aligned_tables_follow_the_values_of_runs_that_are_scored_anew():
    problem = LoggedProblem(2, 1, 2, "")
    tables = []
    for shift in 0, 0.25, 0:
        hits = np.array([[1, 1 + shift], [5, 0.1 + shift]])
        algorithm = LoggedAlgorithm("A", [], {problem: [LoggedRun(1, 1.0, hits, hits, None)]})
        study = Study("bbob-biobj", [algorithm])
        runtimes.align_all(study)
        tables.append(runtimes.data_set(study, algorithm, problem).evals)
        assert np.array_equal(tables[-1], runtimes.aligned([hits]), equal_nan=True)
    assert not np.array_equal(tables[0], tables[1], equal_nan=True)


def test_resamples_are_kept_for_the_same_runs_only(coco_logs, monkeypatch):
    study = bbob_emo.load_results(coco_logs / "fine", dimensions=2)._study
    (algorithm,), (panel,) = study.algorithms, study.panels
    slower = {p: [replace(run, hits=run.hits * [2, 1]) for run in runs] for p, runs in algorithm.runs.items()}
    first = verdicts.standings(study, algorithm, panel)
    assert verdicts.standings(study, replace(algorithm, runs=slower), panel) != first
    monkeypatch.delattr(verdicts, "_resampled_erts")
    assert verdicts.standings(study, algorithm, panel) == first
