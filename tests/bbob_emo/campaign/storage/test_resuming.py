import errno
import json
import os
import random
import shutil
import signal
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from bbob_emo import Campaign, InputError, run_campaign
from bbob_emo.campaign.storage.status import tallies

SMALL = {"functions": "1-2", "dimensions": 2, "instances": 1, "budget": 20}
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals")


def stamps(out):
    return {file: (file.stat().st_ino, file.stat().st_mtime_ns) for file in out.glob("[!.]*/*/run.json")}


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@posix
@pytest.mark.slow
def test_a_campaign_killed_twenty_times_ends_with_the_same_logs(tmp_path, sampler, start, logged, wait_until):
    settings = {"functions": "2-55", "dimensions": "2-3", "instances": "1-3", "budget": 100}
    run_campaign(Campaign(sampler, **settings), tmp_path / "calm", jobs=1)
    arguments = ["run", sampler, "--jobs=2", "--out=killed", *(f"--{key}={value}" for key, value in settings.items())]
    out, rng, kept, interruptions = tmp_path / "killed", random.Random(1), {}, 0
    for attempt in range(20):
        driver = start("bbob_emo", *arguments)
        if attempt % 5:
            wait_until(lambda: len(stamps(out)) > len(kept) or driver.poll() is not None)  # noqa: B023
        time.sleep(rng.uniform(0, 0.01 if attempt % 5 else 0.4))
        workers = psutil.Process(driver.pid).children() if driver.poll() is None and attempt % 2 else []
        driver.kill()
        for worker in workers:
            with suppress(psutil.NoSuchProcess):
                worker.kill()
        interruptions += driver.wait() == -signal.SIGKILL
        assert kept.items() <= stamps(out).items()
        kept = stamps(out)
    assert interruptions >= 10 and kept
    assert start("bbob_emo", *arguments).wait() == 0
    assert kept.items() <= stamps(out).items()
    assert logged(out) == logged(tmp_path / "calm")


@posix
@pytest.mark.parametrize(("stop", "status"), [("SIGINT", 130), ("SIGTERM", 130), ("SIGKILL", -9)])
def test_a_stopped_command_leaves_no_process_and_no_lock(
    tmp_path, sampler, start, wait_until, monkeypatch, stop, status
):
    (tmp_path / "hold").touch()
    monkeypatch.setenv("HOLD", str(tmp_path / "hold"))
    campaign = Campaign(sampler, **SMALL, out=tmp_path / "exdata")
    driver = start("bbob_emo", "run", sampler, "--jobs=2", *(f"--{key}={value}" for key, value in SMALL.items()))
    wait_until(lambda: stamps(campaign.out) and list(tmp_path.glob("hold.*")))
    workers = [child.pid for child in psutil.Process(driver.pid).children()]

    with pytest.raises(InputError, match="Another command is writing"):
        run_campaign(campaign)
    (tally,) = tallies(campaign.out)
    assert (len(tally.done), len(tally.left), tally.folder.is_busy()) == (1, 1, True)

    driver.send_signal(getattr(signal, stop))
    assert "Traceback" not in driver.communicate()[0]
    assert driver.returncode == status
    assert len(workers) == 2
    wait_until(lambda: all(map(is_gone, workers)))
    assert not tally.folder.is_busy()
    assert not [entry for entry in (tmp_path / "temporary").iterdir() if entry.is_dir()]
    (tmp_path / "hold").unlink()
    summary = run_campaign(campaign, jobs=1)
    assert (summary.done, summary.already_done) == (1, 1)


def test_a_full_disk_stops_the_campaign_and_leaves_no_half_run(tmp_path, sampler, logged, monkeypatch):
    campaign, write = Campaign(sampler, **SMALL), Path.write_bytes

    def write_until_full(file, content):
        if "f02" in file.name and file.suffix == ".tdat":
            write(file, content[:10])
            raise OSError(errno.ENOSPC, "No space left on device")
        write(file, content)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", write_until_full)
        with pytest.raises(OSError, match="No space"):
            run_campaign(campaign, tmp_path / "full", jobs=1)
    assert len(list((tmp_path / "full").rglob("*.info"))) == 1
    assert run_campaign(campaign, tmp_path / "full", jobs=1).done == 1
    run_campaign(campaign, tmp_path / "roomy", jobs=1)
    assert logged(tmp_path / "full") == logged(tmp_path / "roomy")


def test_damaged_and_deleted_runs_are_made_again(tmp_path, sampler, logged):
    campaign, out = Campaign(sampler, **SMALL | {"functions": "1-4"}), tmp_path / "out"
    run_campaign(campaign, out, jobs=1)
    whole, (first, second, third, fourth) = logged(out), campaign.results(out)
    next(first.folder.rglob("*.dat")).write_bytes(b"")
    (second.folder / "run.json").write_bytes(b"\0" * 100)
    shutil.rmtree(third.folder)
    summary = run_campaign(campaign, out, jobs=1)
    assert (summary.done, summary.already_done) == (3, 1)
    assert len(list(out.glob(".damaged/*/*"))) == 2
    shutil.rmtree(out / ".damaged")
    assert logged(out) == whole

    (fourth.folder / "final.npz").unlink()  # as one does for space
    assert run_campaign(campaign, out).done == 0


def test_extending_gives_what_one_command_would(tmp_path, sampler, logged):
    whole = Campaign([sampler, f"{sampler}:scale=1"], **SMALL | {"functions": "1-3", "instances": "1-2"})
    run_campaign(Campaign(sampler, **SMALL), tmp_path / "grown", jobs=1)
    summary = run_campaign(whole, tmp_path / "grown", jobs=1)
    assert (summary.done, summary.already_done) == (10, 2)
    assert run_campaign(Campaign(sampler, **SMALL), tmp_path / "grown").done == 0
    run_campaign(whole, tmp_path / "at once", jobs=1)
    assert logged(tmp_path / "grown") == logged(tmp_path / "at once")


def test_changed_settings_are_refused_with_the_difference(tmp_path, sampler, logged):
    entry, out = {"name": sampler, "label": "mine"}, tmp_path / "out"
    run_campaign(Campaign(entry, **SMALL), out, jobs=1)
    before = logged(out)
    for changes, difference in [
        ({"budget": "20n"}, "budget: was 20, now 20n"),
        ({"budget": 30, "functions": 9}, "budget: was 20, now 30"),
        ({"budget": 30, "instances": 2}, "budget: was 20, now 30"),
        ({"seed": 2}, "seed: was 1, now 2"),
        ({"parameters": {"scale": 1}}, "scale: was 5.0, now 1"),
        ({"restarts": True}, "restarts: was false, now true"),
        ({"algorithms": {"name": "RANDOM", "label": "mine"}}, "algorithm: was solvers.py:sample, now RANDOM"),
    ]:
        changed = Campaign(**{"algorithms": entry} | SMALL | changes)
        with pytest.raises(InputError, match=difference):
            run_campaign(changed, out)
        with pytest.raises(InputError, match=difference):
            changed.results(out)
    assert logged(out) == before


def test_parts_of_a_campaign_with_unlike_groups_add_up(tmp_path, sampler):
    campaign = Campaign(sampler, **SMALL, problems=[{"functions": 1}, {"functions": 2, "budget": 30}])
    for name in "f1", "f2":
        assert run_campaign(campaign.select(problems=name), tmp_path, jobs=1).done == 1
    assert [run.evaluations for run in campaign.results(tmp_path)] == [20, 30]
    with pytest.raises(InputError, match="budget: was 30, now 20"):
        run_campaign(Campaign(sampler, **SMALL), tmp_path)


def test_settings_under_which_nothing_finished_can_be_changed(tmp_path, sampler, capsys):
    entry = {"name": sampler, "label": "mine"}
    assert len(run_campaign(Campaign(entry | {"scale": "oops"}, **SMALL), tmp_path, jobs=1).failed) == 2
    assert run_campaign(Campaign(entry, **SMALL), tmp_path, jobs=1).done == 2
    assert not list(tmp_path.glob("mine/failed/*"))

    with (tmp_path / "solvers.py").open("a") as file:
        file.write("# edited\n")
    assert run_campaign(Campaign(entry, **SMALL), tmp_path).already_done == 2
    assert "the file of mine has changed" in capsys.readouterr().err


def test_folders_that_are_not_ours_or_are_newer_are_left_alone(tmp_path, sampler):
    campaign, folder = Campaign({"name": sampler, "label": "mine"}, **SMALL), tmp_path / "mine"
    folder.mkdir()
    (folder / "precious.info").touch()
    with pytest.raises(InputError, match=r"has no campaign\.json"):
        run_campaign(campaign, tmp_path)
    for content, cause in (json.dumps({"format_version": 3}), "Upgrade"), ("{", "damaged"), ("[]", "damaged"):
        (folder / "campaign.json").write_text(content)
        with pytest.raises(InputError, match=cause):
            run_campaign(campaign, tmp_path)
    assert sorted(file.name for file in folder.iterdir()) == ["campaign.json", "precious.info"]
    assert not (tmp_path / ".work").exists()
