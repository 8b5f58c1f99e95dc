import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

NO_ARCHIVES = "set BBOB_EMO_TEST_ARCHIVES to the folder with the official COCO archives"


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a skipped test, unless it needs COCO's archives")


def refuse_skip(report, config):
    if report.skipped and config.getoption("--no-skips") and NO_ARCHIVES not in str(report.longrepr):
        report.outcome = "failed"
        report.longrepr = f"--no-skips forbids this: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return refuse_skip((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return refuse_skip((yield), collector.config)


@pytest.fixture(scope="session", autouse=True)
def reports_stay_at_home(tmp_path_factory):
    """They use no cache of the user's, and start no workers, which would not see what a test has patched."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BBOB_EMO_REPORT_CACHE", str(tmp_path_factory.mktemp("report-cache")))
        patch.setattr("bbob_emo._internal.postprocess.workers._SECONDS_PER_WORKER", float("inf"))
        yield


@pytest.fixture(scope="session")
def coco_archives():
    if named := os.environ.get("BBOB_EMO_TEST_ARCHIVES"):
        folder = Path(__file__).parents[1] / Path(named).expanduser()  # a relative path starts at the repository
        if not folder.is_dir():
            pytest.fail(f"BBOB_EMO_TEST_ARCHIVES names {folder}, which is no folder")
        return folder
    folder = Path(__file__).parents[2] / "shared" / "coco-archives"
    if not folder.is_dir():
        pytest.skip(NO_ARCHIVES)
    return folder
