import json
import socket
import sys

import pytest

from bbob_emo import Campaign, InputError, run_campaign
from bbob_emo.campaign.running import cluster

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
SETTINGS = {"functions": "1-6", "dimensions": 2, "instances": 1, "budget": 200}


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_logs_the_same(tmp_path, sampler, start, logged, wait_until, monkeypatch):
    algorithms = [sampler, "NSGA-II"]
    run_campaign(Campaign(algorithms, **SETTINGS), tmp_path / "local", jobs=1)

    hold, contact, elsewhere = tmp_path / "hold", tmp_path / "scheduler.json", tmp_path / "elsewhere"
    hold.touch()
    elsewhere.mkdir()
    monkeypatch.setenv("HOLD", str(hold))
    start("dask", "scheduler", *LOOPBACK, "--port", "0", "--scheduler-file", contact, cwd=elsewhere)
    wait_until(lambda: contact.exists() and contact.read_text().strip().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    workers = [start("dask", "worker", address, *LOOPBACK, "--nthreads=1", "--no-nanny", cwd=elsewhere) for _ in "12"]

    options = [f"--{key}={value}" for key, value in SETTINGS.items()]
    driver = start("bbob_emo", "run", *algorithms, *options, "--scheduler", address, "--out", "cluster")
    (waiting,) = wait_until(lambda: list(tmp_path.glob("hold.*")))
    (tmp_path / "solvers.py").unlink()  # the other worker must do without the driver's files
    (busy,) = [worker for worker in workers if waiting.name.split(".")[1] == str(worker.pid)]
    busy.kill()
    busy.wait()
    hold.unlink()
    output = driver.communicate(timeout=120)[0]
    assert driver.returncode == 0, output
    assert logged(tmp_path / "cluster") == logged(tmp_path / "local")

    def crash_on_the_first(problem, budget, seed):
        import os

        problem([0, 0]) if problem.id_function > 1 else os._exit(3)

    with distributed.Client(address) as client:
        summary = run_campaign(Campaign(crash_on_the_first, **SETTINGS), tmp_path / "crash", scheduler=client)
        assert (summary.done, len(summary.failed)) == (5, 1)
        assert client.run(lambda: len(cluster._leases)) == dict.fromkeys(client.nthreads(), 0)
        assert len(client.nthreads()) == 1


def test_an_unreachable_scheduler_is_bad_input(tmp_path, sampler, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECTING_TIME", 0.2)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        with pytest.raises(InputError, match="Cannot reach a Dask scheduler"):
            run_campaign(Campaign(sampler, **SETTINGS), tmp_path / "out", scheduler=address)
        with pytest.raises(InputError, match="jobs is for runs on this machine"):
            run_campaign(Campaign(sampler, **SETTINGS), tmp_path / "out", scheduler=address, jobs=2)
    assert not (tmp_path / "out").exists()


def test_a_missing_dask_leaves_no_folder(tmp_path, sampler, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="needs Dask"):
        run_campaign(Campaign(sampler, **SETTINGS), tmp_path / "new" / "out", scheduler="unused")
    assert not (tmp_path / "new").exists()
