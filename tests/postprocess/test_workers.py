import operator
import os
import subprocess
import sys
import tempfile
import warnings
from contextlib import nullcontext
from functools import partial

import pytest

import bbob_emo
from bbob_emo._internal import postprocess
from bbob_emo._internal.postprocess import disk_cache, workers
from bbob_emo._internal.postprocess.drawing import layout
from bbob_emo.cli import main

CALLING = partial(nullcontext, operator.call)


@pytest.fixture
def workers_go_first(monkeypatch):
    """Any work gets workers, and the report's process waits until they have tried every item."""
    result = workers._Job.result

    def after_the_worker(job, index):
        job.outcomes[index].result(timeout=300)
        return result(job, index)

    monkeypatch.setattr(workers, "_SECONDS_PER_WORKER", 1e-9)
    monkeypatch.setattr(workers._Job, "result", after_the_worker)


def shared(calls):
    with workers.shared_out(CALLING, calls, 1) as results:
        return list(results)


def test_a_worker_gives_results_in_order_and_leaves_errors_and_warnings_to_the_caller(workers_go_first):
    calls = [
        partial(pow, 2, 5),
        partial(int, "x"),
        partial(eval, "__import__('warnings').warn('odd') or 1", {}),
        partial(eval, "print('noise', end='') or 7", {}),
        os.getpid,
    ]
    with workers.using_jobs(2):
        *results, worker = shared(calls)
        assert shared([os.getpid]) == [worker]
    assert results == [32, None, None, 7]
    assert worker != os.getpid()


def test_one_job_or_little_work_starts_no_process(monkeypatch):
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: pytest.fail("a worker was started"))
    for jobs, seconds_per_worker in (1, 1e-9), (8, 2):
        monkeypatch.setattr(workers, "_SECONDS_PER_WORKER", seconds_per_worker)
        with workers.using_jobs(jobs):
            assert shared([os.getpid, os.getpid]) == [None, None]


def test_an_error_is_the_one_that_a_single_process_meets_first_and_nothing_stays(
    workers_go_first, monkeypatch, tmp_path
):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    calculations = [disk_cache.Calculation(partial(int, word), word, 1e-3) for word in ("first", "second")]
    with pytest.raises(ValueError, match="'first'"), workers.using_jobs(2):
        disk_cache.results_of(calculations)
    assert not list(tmp_path.iterdir())


def test_the_item_of_a_worker_that_dies_is_left_to_the_caller_with_a_warning(workers_go_first):
    with pytest.warns(RuntimeWarning, match="exit status 3"), workers.using_jobs(2):
        assert shared([partial(os._exit, 3), partial(pow, 2, 5)]) == [None, 32]


def test_a_worker_that_cannot_start_leaves_everything_to_the_caller(workers_go_first, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    with pytest.warns(RuntimeWarning, match="FileNotFoundError"), workers.using_jobs(2):
        assert shared([os.getpid]) == [None]


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import contextlib, functools, os, time\n"
        "from bbob_emo._internal.postprocess.workers import shared_out, using_jobs\n"
        "print('started')\n"
        "setup = functools.partial(contextlib.nullcontext, os.mkdir)\n"
        "with using_jobs(2), shared_out(setup, ['made'], 100):\n"
        "    while not os.path.exists('made'):\n"
        "        time.sleep(0.01)\n"
    )
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert (done.stdout, done.stderr) == ("started\n", "")


def test_a_worker_draws_the_same_files_and_the_same_warning_comes(
    coco_logs, mirrored_logs, snapshot, workers_go_first, monkeypatch, tmp_path
):
    def write(out):
        for data, options in (
            (coco_logs, {"functions": 1, "dimensions": 2, "algorithms": "fine,wild"}),
            (mirrored_logs, {"functions": 1, "algorithms": "A_1"}),
            (coco_logs / "fine", {"functions": 1, "dimensions": 2, "rename": {"fine": "\N{HIRAGANA LETTER A}"}}),
        ):
            study = bbob_emo.load_results(data, **options)._study
            folder = out / f"{study.suite}-{len(study.algorithms)}"
            postprocess.write_report(study, folder, postprocess.IndicatorSettings(), quiet=True)
        return snapshot(out)

    alone = write(tmp_path / "alone")
    drawn_here = []
    save = layout.save
    monkeypatch.setattr(layout, "save", lambda figure, stem: drawn_here.append(stem.name) or save(figure, stem))
    with warnings.catch_warnings(action="error", category=RuntimeWarning), workers.using_jobs(2):
        assert write(tmp_path / "shared") == alone
    assert drawn_here == ["ecdf_d02", "convergence_d02"]  # only those with the letter that the font lacks
    assert b"lacks letters" in alone["bbob-biobj-1/index.html"]
    assert "dtlz-1/figures/attainment_m02_d06_f01.pdf" in alone


def test_the_command_passes_on_its_jobs_and_refuses_none(coco_logs, no_figures, monkeypatch, tmp_path, capsys):
    asked = []
    monkeypatch.setattr(postprocess, "using_jobs", lambda jobs: asked.append(jobs) or nullcontext())
    command = ["report", str(coco_logs / "fine"), "--functions", "1", "--out", str(tmp_path), "--quiet", "--jobs"]
    assert not main([*command, "3"])
    assert main([*command, "0"])
    assert "--jobs" in capsys.readouterr().err
    with pytest.raises(bbob_emo.InputError, match="jobs"):
        bbob_emo.report(coco_logs, tmp_path, jobs=0)
    assert asked == [3]
