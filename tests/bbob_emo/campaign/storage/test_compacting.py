"""A compacted campaign is compared with the same campaign in its folders."""

import json
import os
import runpy
import shutil
import tarfile
import warnings
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from bbob_emo import Campaign, InputError, custom_problem, load_results, run_campaign
from bbob_emo._internal.postprocess.cocopp_bridge import modules
from bbob_emo._internal.postprocess.reading import bundles
from bbob_emo.campaign.storage import bundling
from bbob_emo.campaign.storage.status import remarks, tallies
from bbob_emo.campaign.storage.store import ResultFolder
from bbob_emo.cli import main

make = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[1] / "released" / "make.py")))
FIRST, SECOND = "bbob-biobj_f01_i01_d02", "bbob-biobj_f01_i02_d02"
BUNDLE = "compacted/bbob-biobj_f01_d02.runs.tar"


def compact(folder):
    assert main(["compact", str(folder)]) == 0


def files(folder):
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def stored_files(home):
    """Every file of every run that counts as done."""
    runs = [tally.folder.run(problem.run_id(instance)) for tally in tallies(home) for problem, instance in tally.done]
    return {(run.id, name): run.read(name) for run in runs for name in run.names()}


def reported(data):
    """All that a report knows of the runs."""
    study = load_results(data)._study
    runs = [
        (
            (algorithm.name, problem, run.instance, run.hits.tolist(), run.trace.tolist()),
            (repr(run.cost), run.revision, repr(run.settings), run.final_file and run.tree.read(run.final_file)),
            run.reference_file and run.tree.read(run.reference_file),
        )
        for algorithm in study.algorithms
        for problem, runs in algorithm.runs.items()
        for run in runs
    ]
    return runs, study.warnings, study.notes


def packed(folder):
    shutil.rmtree("packed", ignore_errors=True)
    assert main(["pack", str(folder), "--partial", "--out", "packed"]) == 0
    found = []
    for file in sorted(Path("packed").iterdir()):
        with tarfile.open(file) as archive:
            found += [(member.name, archive.extractfile(member).read()) for member in archive]
    return found


def by_cocopp(home):
    """The runtimes that cocopp's own loader finds, as a list that would show a run twice."""
    modules.testbed()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of too few instances
        indexes = modules.module("findfiles").main(str(home))
        data_sets = [each for index in indexes for each in modules.module("pproc").DataSetList([index])]
    targets = 10 ** np.linspace(2, -2, 41)
    return sorted(
        (each.funcId, instance, np.nan_to_num(runtimes, nan=-1).tolist())
        for each in data_sets
        for instance, runtimes in zip(each.instancenumbers, np.transpose(each.detEvals(targets)), strict=True)
    )


@pytest.fixture
def home(copy):
    """Four runs of the release on two problems, with solution archives."""
    return copy("biobj") / "RANDOM"


def resume(home, instances="1-2"):
    campaign = Campaign("RANDOM", functions="1-2", dimensions=2, instances=instances, budget="30n", archives=True)
    return run_campaign(campaign, home.parent, jobs=1, progress=False)


@pytest.mark.parametrize("name", ["biobj", "solvers", "failed", "zdt", "maf", "unobserved"])
def test_every_reader_finds_the_same_in_the_releases_folders(copy, capsys, name):
    folder, campaign = copy(name), make.campaigns("1-2")[name]

    def everything():
        capsys.readouterr()
        assert main(["status", name]) == 0
        status = capsys.readouterr().out
        results = [(run, run.population_x.tolist(), run.population_f.tolist()) for run in campaign.results(folder)]
        one_run = name != "unobserved" and reported(results[0][0].folder)
        return status, results, reported(folder), one_run, packed(folder)

    before = everything()
    compact(folder)
    assert not list(folder.rglob("run.json"))
    assert everything() == before
    assert reported(shutil.make_archive("whole", "tar", ".", name)) == before[2]
    if name != "failed":
        assert run_campaign(campaign, folder, jobs=1).done == 0
    assert {json.loads(file.read_text())["format_version"] for file in folder.glob("*/campaign.json")} == {2}


def test_it_grows_and_is_compacted_again(home):
    old = stored_files(home)
    compact(home)
    assert resume(home, "1-3").done == 2
    mixed = stored_files(home), reported(home), by_cocopp(home)
    assert old.items() <= mixed[0].items() and len(mixed[1][0]) == len(mixed[2]) == 6
    compact(home)
    assert (stored_files(home), reported(home), by_cocopp(home)) == mixed
    assert len(list(home.rglob("*"))) == 2 + 2 * 5
    with pytest.raises(InputError, match="other settings"):
        run_campaign(Campaign("RANDOM", functions=1, dimensions=2, budget=7), home.parent)


def test_tar_gives_the_folders_back(home):
    assert resume(home).done == 0  # which also notes, in an older folder, the parameters that were added since
    before, report = files(home), reported(home)
    compact(home)
    for bundle in home.glob("compacted/*.tar"):
        with tarfile.open(bundle) as tar:
            tar.extractall(home, filter="data")
    assert reported(home) == report
    shutil.rmtree(home / "compacted")
    (home / bundles.CONTENTS).unlink()
    assert resume(home).done == 0
    assert files(home) == before


def test_own_problems(tmp_path, monkeypatch, sampler):
    monkeypatch.chdir(tmp_path)
    Path("offset.txt").write_text("0")

    def line(x):
        return [x[0], 1 - x[0] + float(Path("offset.txt").read_text())]

    known = custom_problem(line, [0], [1], name="known", front=[[0, 1], [1, 0]])
    campaign = Campaign(
        sampler, suite=[known, custom_problem(line, [0], [1], name="unknown")], instances="1-2", budget=9
    )
    run_campaign(campaign, jobs=1)
    before = reported("exdata"), packed("exdata"), load_results("exdata").to_frame().to_csv()
    compact("exdata")
    assert not list(tmp_path.rglob("run.json"))
    assert (reported("exdata"), packed("exdata"), load_results("exdata").to_frame().to_csv()) == before
    assert next(campaign.results()).pareto_front().tolist() == [[0, 1], [1, 0]]
    Path("offset.txt").write_text("1")
    with pytest.raises(InputError, match="a point that had the values"):
        run_campaign(campaign, jobs=1)


def test_a_changed_byte_in_any_file_damages_that_run_alone(home):
    compact(home)
    content, contents = (home / BUNDLE).read_bytes(), bundles.contents_of(str(home / BUNDLE))
    assert len(contents.runs[FIRST]) == 8
    for name, member in contents.runs[FIRST].items():
        changed = bytearray(content)
        changed[contents.start + member.offset + member.size // 2] ^= 1
        (home / BUNDLE).write_bytes(changed)
        (tally,) = tallies(home)
        assert (tally.damaged, len(tally.done)) == ([FIRST], 3), name
        if name.endswith((".info", ".dat", ".tdat", ".npz")):
            runs, said, _ = reported(home)
            assert len(runs) == 3 and "is damaged" in " ".join(said)


def overwrite(file, start, content):
    with file.open("r+b") as stream:
        stream.seek(start)
        stream.write(content)


def change_a_digit(bundle):
    overwrite(bundle, bundle.read_bytes().index(b"e-0"), b"e-1")


DAMAGE = {  # for each algorithm, with how many of its two runs that takes
    "numbers": (change_a_digit, 1),
    "tuple": (lambda file: os.truncate(file, file.stat().st_size - 2000), 1),
    "wrapped": (lambda file: overwrite(file, 0, bytes(3072)), 1),
    "restarted": (lambda file: os.truncate(file, 0), 2),
    "file": (Path.unlink, 2),
    "pymoo-object": (lambda file: overwrite(file, 600, bytes(8)), 0),  # the table of contents
    "pymoo-NSGA2_population=10": (lambda file: change_a_digit(file.with_name("bbob-biobj_f01_d02.copy.dat")), 0),
}


def test_damage_is_seen_and_only_what_it_took_is_made_again(copy):
    folder = copy("solvers")
    compact(folder)
    survivors = {}
    for name, (damage, lost) in DAMAGE.items():
        before = stored_files(folder / name)
        damage(folder / name / BUNDLE)
        (tally,) = tallies(folder / name)
        assert len(tally.left) == lost and (lost or remarks(folder / name, [tally])), name
        survivors[name] = stored_files(folder / name)
        assert survivors[name].items() <= before.items()

    assert run_campaign(make.campaigns("1-2")["solvers"], folder, jobs=1).done == 7
    for name, (_, lost) in DAMAGE.items():
        assert survivors[name].items() <= stored_files(folder / name).items()
        assert [run[:2] for run in by_cocopp(folder / name)] == [(1, 1), (1, 2)]
        assert (folder / ".damaged" / name).exists() == bool(lost)
    assert len(reported(folder)[0]) == 14 and not remarks(folder, tallies(folder))


def test_compacting_never_takes_damage_for_good(home, capsys):
    log = next((home / SECOND).rglob("*.dat"))
    log.write_bytes(b"")
    compact(home)
    assert f"1 damaged run, such as {SECOND}" in capsys.readouterr().err and log.exists()
    change_a_digit(home / BUNDLE)
    compact(home)
    assert "2 damaged runs" in capsys.readouterr().err
    assert (home.parent / ".damaged/RANDOM" / FIRST / "run.json").exists() and len(tallies(home)[0].done) == 2


def test_damage_inside_a_large_solution_archive_stops_pack_and_is_set_aside(home, capsys):
    (solutions,) = (home / FIRST).rglob("*.adat")
    solutions.write_bytes(b"0.5 0.5\n" * 50_000)
    record = json.loads((home / FIRST / "run.json").read_text())
    record["files"][f"archive/{solutions.name}"] = 400_000
    (home / FIRST / "run.json").write_text(json.dumps(record))
    compact(home)
    overwrite(home / BUNDLE, 200_000, b"7")
    with (folder := ResultFolder(home)).writing():
        folder.rebundle("bbob-biobj_f01_d02")  # which must not give the damage a new checksum
    assert not tallies(home)[0].damaged
    assert main(["pack", str(home)]) == 2 and "bbob-emo compact" in capsys.readouterr().err
    compact(home)
    assert len(tallies(home)[0].left) == 1


def test_a_run_that_no_reader_would_find_in_a_bundle_is_refused(copy, capsys):
    home = copy("zdt") / "RANDOM"
    manifest = home / "campaign.json"
    manifest.write_text(manifest.read_text().replace('"options": {}', '"options": {"k": "a b"}'))
    before = files(home)
    assert main(["compact", str(home)]) == 2 and "can be bundled" in capsys.readouterr().err
    assert files(home) == before


def test_the_users_files_stay(home, capsys):
    Path("elsewhere").write_bytes((home / SECOND / "final.npz").read_bytes())
    (home / SECOND / "final.npz").unlink()
    (home / SECOND / "final.npz").symlink_to(Path("elsewhere").resolve())
    mine = [home / "notes.txt", home / FIRST / "archive/.notes", home / "compacted/mine.runs.tar"]
    for file in mine:
        file.parent.mkdir(exist_ok=True)
        file.write_text("mine")
    before = stored_files(home), by_cocopp(home)
    compact(home)
    assert "2 runs with files or links of yours" in capsys.readouterr().err
    assert [file.read_text() for file in mine] == ["mine"] * 3 and (home / SECOND / "final.npz").is_symlink()
    assert (stored_files(home), by_cocopp(home)) == before and len(list(home.rglob("run.json"))) == 2


def test_a_folder_in_use_is_refused_and_the_others_are_compacted(home, capsys):
    busy = home.with_name("NSGA-II")
    before = files(busy)
    with ResultFolder(busy).writing():
        assert main(["compact", str(home.parent)]) == 2
    assert "Another command is writing" in capsys.readouterr().err
    assert files(busy) == before and (home / BUNDLE).exists()


def test_a_bundle_of_a_later_release_is_refused(home, monkeypatch, capsys):
    with monkeypatch.context() as later:
        later.setattr(bundling, "bundles", SimpleNamespace(**vars(bundles) | {"VERSION": 3}))
        later.setattr(bundling, "_check_written", lambda *_: None)
        main(["compact", str(home)])
    before = files(home)
    capsys.readouterr()
    for command in "status", "pack", "compact", "report":
        assert main([command, str(home)]) == 2 and "upgrade bbob-emo" in capsys.readouterr().err
    with pytest.raises(InputError, match="upgrade"):
        resume(home)
    assert files(home) == before


def test_a_bundle_that_does_not_read_back_removes_nothing(home, monkeypatch):
    before = files(home)
    monkeypatch.setattr(os, "fsync", lambda descriptor: os.ftruncate(descriptor, 5000))
    assert main(["compact", str(home)]) == 1
    assert files(home) == before


def test_a_kill_before_any_step_loses_nothing_and_counts_no_run_twice(home, monkeypatch):
    """A kill runs no clean-up, so it leaves the folder as it is at that moment. Each such state is copied."""
    Path("later").mkdir()
    (home / SECOND).rename(Path("later") / SECOND)
    plain = Path(shutil.copytree(home, "plain/RANDOM"))
    shutil.copytree(Path("later") / SECOND, plain / SECOND)
    wanted, report, runtimes = stored_files(plain), reported(plain), by_cocopp(plain)
    states = {}

    def recording(step):
        def record(*arguments, **keywords):
            states.setdefault(tuple(sorted(files(home).items())), None)
            return step(*arguments, **keywords)

        return record

    def compact_step_by_step():
        with monkeypatch.context() as patch:
            for name in "rename", "replace", "unlink", "rmdir", "mkdir", "fsync":
                patch.setattr(os, name, recording(getattr(os, name)))
            compact(home)

    compact_step_by_step()  # the first bundles, and below a bundle that grows
    first_round = set(states)
    shutil.copytree(Path("later") / SECOND, home / SECOND)
    compact_step_by_step()

    assert len(first_round) >= 14 and len(states) - len(first_round) >= 10
    for number, state in enumerate(states):
        killed = Path(f"killed{number}/RANDOM")
        for name, content in state:
            (killed / name).parent.mkdir(parents=True, exist_ok=True)
            (killed / name).write_bytes(content)
        if state in first_round:
            shutil.copytree(Path("later") / SECOND, killed / SECOND)
        assert stored_files(killed) == wanted and reported(killed) == report
        if list(killed.glob("compacted/*")):
            assert json.loads((killed / "campaign.json").read_text())["format_version"] == 2
        seen = by_cocopp(killed)
        assert seen == [run for run in runtimes if run in seen]
        assert seen == runtimes or remarks(killed, [])
        if number % 2:
            compact(killed)
        else:
            assert resume(killed).done == 0
        assert stored_files(killed) == wanted and by_cocopp(killed) == runtimes and not remarks(killed, [])


def test_readers_that_began_before_compacting_go_on(home):
    results = make.campaigns("1-2")["biobj"].results(home.parent)
    run, loaded = next(results), load_results(home)._study.algorithms[0]
    logged = loaded.runs_on(loaded.runs)[0]
    before = run.population_f.tolist(), logged.fingerprint()
    compact(home.parent)
    assert (run.population_f.tolist(), logged.fingerprint()) == before and len(list(results)) == 7


STOPPING = """
import os, sys, time
from bbob_emo.cli import main

def rename(source, target, rename=os.rename):
    rename(source, target)
    open("reached", "w").close()
    time.sleep(90)

os.rename = rename
main(sys.argv[1:])
"""


def test_a_real_kill(home, start, wait_until):
    before = stored_files(home), reported(home)
    Path("stopping.py").write_text(STOPPING)
    process = start("stopping", "compact", home)
    wait_until(Path("reached").exists)
    with pytest.raises(InputError, match="Another command is writing"):
        resume(home)
    process.kill()
    process.wait()
    assert not (home / FIRST).exists() and (home / SECOND).exists()
    assert (stored_files(home), reported(home)) == before
    compact(home)
    assert (stored_files(home), reported(home)) == before
    assert not list(home.parent.glob(".work/RANDOM/*")) and not list(home.rglob("run.json"))
