"""The wheel, used from outside the checkout."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[1]
INSTALLED_AS = {"bbob_emo": "", "suites": "bbob_emo/_internal/", "postprocess": "bbob_emo/_internal/"}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder into which the wheel is unpacked."""
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


@pytest.fixture
def project(tmp_path):
    """A user's folder, with modules that are named like our inner packages."""
    for name in ("postprocess.py", "suites.py"):
        (tmp_path / name).write_text("MINE = True\n")
    return tmp_path


def python(*arguments, path, cwd):
    environment = os.environ | {"PYTHONPATH": str(path)}
    return subprocess.run([sys.executable, *arguments], cwd=cwd, env=environment, capture_output=True, text=True)


def test_the_wheel_holds_every_source_file_in_one_package(site):
    assert [path.name for path in site.iterdir() if path.suffix != ".dist-info"] == ["bbob_emo"]
    missing = [
        path.relative_to(ROOT).as_posix()
        for package, prefix in INSTALLED_AS.items()
        for path in (ROOT / package).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts and not (site / prefix / path.relative_to(ROOT)).exists()
    ]
    assert missing == ["bbob_emo/_internal/__init__.py"]


def test_it_works_beside_a_users_modules_of_the_same_names(site, project):
    program = f"""
import sys
import postprocess, suites
import bbob_emo
from bbob_emo.cli import main
assert bbob_emo.__file__.startswith({str(site)!r}) and postprocess.MINE and suites.MINE
assert len(bbob_emo.problem("KUR").pareto_front()) > 100
assert main(["report", "absent"]) == 2
sys.exit(main(["reproduce", "bce", "--dry-run"]))
"""
    done = python("-c", program, path=site, cwd=project)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("source", ["wheel", "checkout"])
def test_walking_the_package_finds_only_our_modules(source, site, project):
    program = "import pkgutil, bbob_emo\nfor m in pkgutil.walk_packages(bbob_emo.__path__, 'bbob_emo.'): print(m.name)"
    folder = site if source == "wheel" else ROOT
    done = python("-c", program, path=folder, cwd=project)
    assert done.returncode == 0, done.stderr
    paths = [folder / name.replace(".", "/") for name in done.stdout.split()]
    assert len(paths) > 100
    assert [path for path in paths if not path.is_dir() and not path.with_suffix(".py").exists()] == []


@pytest.mark.slow
def test_a_type_checker_sees_the_public_names(site, project):
    lines = [
        "import bbob_emo",
        "result = bbob_emo.minimize(lambda x: x, [0.0], [1.0], budget=3)",
        "bbob_emo.minimise(1, budgte=3)",
        "bbob_emo.minimize(lambda x: x, [0.0], [1.0], budgte=3)",
        "result.fronts",
        "bbob_emo.Campaign(['NSGA-II'], budgte=3)",
        "bbob_emo.parts.Crossover",
    ]
    (project / "program.py").write_text("\n".join(lines))
    done = python("-m", "mypy", "program.py", path=site, cwd=project)
    refused = [int(line.split(":")[1]) for line in done.stdout.splitlines() if ": error:" in line]
    assert refused == [3, 4, 5, 6], done.stdout


def test_the_public_modules_are_attributes_and_load_on_first_use(project):
    program = """
import sys
import bbob_emo
assert not {"numpy", "numba", "matplotlib"} & set(sys.modules)
assert {"minimize", "plots"} <= set(dir(bbob_emo))
assert bbob_emo.plots.plot_ecdf and bbob_emo.parts.Crossover
"""
    done = python("-c", program, path=ROOT, cwd=project)
    assert done.returncode == 0, done.stderr
