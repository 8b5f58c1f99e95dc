import importlib
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

INNER = """
from enum import IntEnum
from typing import NamedTuple
import numpy as np
from bbob_emo.core.compiling import kernel

CONSTANT = 1
TABLE = np.array([2])
UNUSED = 7
class Colour(IntEnum):
    RED = 3
class Pair(NamedTuple):
    first: int
    second: int
PAIR = Pair(4, 5)
@kernel
def callee():
    return 5 + CONSTANT
"""
OUTER = """
import edited_inner
from edited_inner import CONSTANT, TABLE, UNUSED, Colour, callee
from bbob_emo.core.compiling import kernel

@kernel
def read(pair):
    return {expression}
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Import both modules afresh; return the kernel's value, and whether it came from the disk."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def run(inner, expression):
        (tmp_path / "edited_inner.py").write_text(inner)
        if not (tmp_path / "edited_outer.py").exists():
            (tmp_path / "edited_outer.py").write_text(OUTER.format(expression=expression))
        importlib.invalidate_caches()
        try:
            outer = importlib.import_module("edited_outer")
            return outer.read(outer.edited_inner.PAIR), bool(outer.read.stats.cache_hits)
        finally:
            del sys.modules["edited_inner"], sys.modules["edited_outer"]

    return run


@pytest.mark.parametrize(
    ("expression", "old", "new", "before", "after"),
    [
        ("2 * callee()", "return 5", "return 50", 12, 102),
        ("callee()", "CONSTANT = 1", "CONSTANT = 10", 6, 15),
        ("CONSTANT", "CONSTANT = 1", "CONSTANT = 10", 1, 10),
        ("edited_inner.CONSTANT", "CONSTANT = 1", "CONSTANT = 10", 1, 10),
        ("TABLE[0]", "[2]", "[20]", 2, 20),
        ("Colour.RED.value", "RED = 3", "RED = 30", 3, 30),
        ("pair.first", "first: int\n    second", "second: int\n    first", 4, 5),
        ("pair.first", "Pair", "Renamed", 4, 4),
    ],
)
def test_a_kernel_is_compiled_again_only_when_what_it_uses_changes(run, expression, old, new, before, after):
    assert run(INNER, expression) == (before, False)
    assert run(INNER.replace("UNUSED = 7", "UNUSED = 8"), expression) == (before, True)
    assert run(INNER.replace(old, new), expression) == (after, False)


@pytest.mark.slow
def test_the_cache_serves_other_processes_but_not_other_module_names(tmp_path):
    """A checkout's `suites` can be imported at top level too, where a user may have a `suites.py` of their own."""
    package = tmp_path / "parent" / "suites"
    package.mkdir(parents=True)
    for name in ("compiling.py", "kernel_cache.py"):
        shutil.copy(Path(__file__).parents[3] / "suites" / name, package)
    shutil.copytree(Path(__file__).parents[3] / "suites" / "quick_compiler", package / "quick_compiler")
    (package / "code.py").write_text(
        "import numpy as np\nfrom .compiling import compiled\n@compiled\ndef ones():\n    return np.ones(2)\n"
    )
    (tmp_path / "suites.py").touch()

    def output(module, folder):
        program = f"from {module} import ones; print(ones().sum(), len(ones.stats.cache_hits))"
        return subprocess.check_output([sys.executable, "-c", program], cwd=folder, text=True).split()

    (package / "__init__.py").touch()
    assert output("suites.code", package.parent) == ["2.0", "0"]
    assert output("parent.suites.code", tmp_path) == ["2.0", "0"]
    assert output("parent.suites.code", tmp_path) == ["2.0", "1"]
