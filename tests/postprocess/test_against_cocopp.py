"""Our numbers against stock cocopp's, and cocopp's own output."""

import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import bbob_emo
from bbob_emo._internal.postprocess.cocopp_bridge import modules
from bbob_emo._internal.postprocess.measures import best2016, curves, runtimes
from bbob_emo._internal.postprocess.study import LoggedProblem, Panel, Study

# Computed apart from this package, from the runtimes in cocopp's best2016-bbob-biobj.tar.gz, at 10n to 100,000n.
BEST_2016 = {
    2: [0.083, 0.225, 0.464, 0.690, 0.876],
    3: [0.092, 0.217, 0.390, 0.568, 0.760],
    5: [0.105, 0.211, 0.363, 0.518, 0.682],
    10: [0.119, 0.214, 0.358, 0.486, 0.608],
    20: [0.125, 0.218, 0.353, 0.482, 0.601],
    40: [0.020, 0.046, 0.251, 0.305, 0.383],
}


# Records any use of the network, and of the folder in site-packages where cocopp would unpack best 2016.
WATCH = """
import os, sys
log = open(os.path.join(os.path.dirname(__file__), "watched.txt"), "a", buffering=1)
def watch(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo", "urllib.Request"):
        print(event, file=log)
        raise OSError
    if event in ("open", "os.mkdir") and "refalgs" in str(arguments[0]):
        print(os.path.basename(arguments[0]), file=log)
sys.addaudithook(watch)
"""


def best_fractions(dimension, exact):
    panel = Panel("bbob-biobj", tuple(LoggedProblem(2, function, dimension, "") for function in range(1, 56)))
    return curves.ecdf(Study("bbob-biobj", [], exact_targets=exact), panel)[best2016.NAME].at(10 ** np.arange(1, 6))


@pytest.mark.parametrize("dimension", BEST_2016)
def test_best_2016_with_exact_targets(dimension):
    assert best_fractions(dimension, exact=True) == pytest.approx(BEST_2016[dimension], abs=0.00051)


def test_best_2016_by_default_is_what_cocopp_draws():
    drawn = [0.10063, 0.20533, 0.35611, 0.51285, 0.67712]  # by pprldmany of cocopp 2.9.1, in 5-D
    assert best_fractions(5, exact=False) == pytest.approx(drawn, abs=1e-5)


@pytest.mark.slow
def test_ecdfs_and_marks_equal_stock_cocopp(coco_logs, coco_report, benchmark_script, tmp_path):
    folders = [str(folder) for folder in sorted(coco_logs.iterdir())]
    command = [sys.executable, benchmark_script.__file__, "--stock", "--no-rld-single-fcts", *folders]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    differences = benchmark_script.ecdf_differences(tmp_path, coco_report)
    assert len(differences) == 2 * 4 * 6
    assert max(differences) < 1e-9
    expected = benchmark_script.stock_marks(tmp_path)
    assert benchmark_script.our_marks(coco_report) == expected
    assert len({stars for stars, _ in expected.values()}) > 2
    assert any(arrow is not None for _, arrow in expected.values())


def test_data_sets_equal_those_of_cocopps_loader(coco_archives, tmp_path):
    from bbob_emo._internal.postprocess.measures.runtimes import data_set

    archive = coco_archives / "RANDOMSEARCH-100_Auger_bbob-biobj.tgz"  # its instances are out of order
    study = bbob_emo.load_results(archive, dimensions=2, functions="1,2,11")._study
    shutil.unpack_archive(archive, tmp_path)
    index = next(tmp_path.glob("*/d02*/1-separable_1-separable_hyp.info"))
    header, comment, *lines = index.read_text().splitlines()
    modules.testbed()
    compared = 0
    for theirs in (modules.module("pproc").DataSet(header, comment, line, str(index)) for line in lines):
        if theirs.dim == 2:
            ours = data_set(study, study.algorithms[0], study.problem(theirs.funcId))
            columns = [0, *(1 + np.argsort(theirs.instancenumbers))]
            np.testing.assert_array_equal(ours.evals, theirs.evals[:, columns])
            np.testing.assert_array_equal(ours.funvals, theirs.funvals[:, columns])
            compared += 1
    assert compared == 3


@pytest.mark.slow
def test_full_output_has_what_the_workshop_template_uses(coco_logs, tmp_path, snapshot, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(WATCH)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    before = snapshot(coco_logs)
    rename = {"fine": "dataEA", "rough": "50% & <b>$x$", "wild": "A_1"}
    page = bbob_emo.report(coco_logs, tmp_path, full=True, functions=1, dimensions=2, rename=rename, quiet=True)
    commands = (tmp_path / "ppdata/cocopp_commands.tex").read_text()
    for command in ("algsfolder", "pptablesheader", "bbobECDFslegend", "bbobpptablesmanylegend", "bbobppfigslegend"):
        assert rf"\providecommand{{\{command}}}" in commands
    assert r"{\algorithmA}{dataEA}" in commands  # the first given, though the last in the alphabet
    assert r"{\algorithmC}{A-1}" in commands
    assert "<b>" not in commands
    folder = tmp_path / "ppdata" / commands.split(r"{\algsfolder}{")[1].partition("}")[0]
    for name in (
        "pprldmany_02D_noiselessall.pdf",
        "pprldmany_02D_1-separable_1-separable.pdf",
        "pprldmany-single-functions/pprldmany_f001_02D.pdf",
        "pptables_f001_02D.tex",
        "ppfigs_f001.pdf",
    ):
        assert (folder / name).stat().st_size
    assert 'href="ppdata/index.html"' in page.read_text(encoding="utf-8")
    assert before == snapshot(coco_logs)
    assert (tmp_path / "watched.txt").read_text().split() == ["best2016-bbob-biobj.tar.gz"]  # opened once, to copy it


def test_full_output_on_a_mirrored_suite(mirrored_logs, tmp_path, no_figures, snapshot):
    bbob_emo.report(mirrored_logs, tmp_path, full=True, objectives=5, algorithms="A_1,dataEA", quiet=True)
    files = snapshot(tmp_path / "ppdata/m05_d14")
    assert {"pprldmany_f002_14D.pdf", "pptables_f002_14D.tex"} <= files.keys()
    assert b"pptablesheader" in files["cocopp_commands.tex"]
    assert not any(b"best 2016" in data or b"BBOB" in data for data in files.values())


def test_a_report_has_no_side_effects(coco_logs, tmp_path):
    script = f"""
import sys
from dataclasses import replace
def refuse(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo", "urllib.Request"):
        print("network:", event, file=sys.stderr)
        raise OSError
sys.addaudithook(refuse)
import matplotlib, numpy, bbob_emo
state = lambda: (dict.copy(matplotlib.rcParams), numpy.geterr(), numpy.random.get_state()[1:3].__repr__())
matplotlib.rcParams["text.usetex"] = True
before = state()
bbob_emo.report({str(coco_logs)!r}, functions=1, dimensions=2)
assert state() == before and "cocopp" not in sys.modules
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("Fraction of targets reached on bbob-biobj")
    assert "best 2016" in done.stdout


@pytest.mark.parametrize("exact_targets", [False, True])
def test_a_data_set_has_the_expected_runtimes_that_cocopp_would_find(coco_logs, exact_targets):
    study = replace(bbob_emo.load_results(coco_logs, dimensions=2)._study, exact_targets=exact_targets, cache={})
    for algorithm in study.algorithms:
        data = runtimes.data_set(study, algorithm, study.problems[0])
        ours = data.target.tolist(), data.ert.tolist()
        data.computeERTfromEvals()
        assert ours == (data.target.tolist(), data.ert.tolist())
