import logging
import multiprocessing
import sys
from dataclasses import dataclass

import numba
import pytest

import bbob_emo
from bbob_emo.core.compiling import leaf
from bbob_emo.core.solving import compiling_notice

SOURCE = "def kernel(x):\n    return x\n"


@pytest.fixture
def new_kernel(tmp_path, monkeypatch):
    """Make a kernel as a new process would find it. Kernels of one name share their cache."""
    monkeypatch.setattr(compiling_notice._notice(), "_given", False)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))

    def new_kernel(name, module="bbob_emo.core.compiling", decorator=leaf):
        path = tmp_path / f"{name}.py"
        path.write_text(SOURCE)
        namespace = {"__name__": module}
        exec(compile(SOURCE, str(path), "exec"), namespace)
        return decorator(namespace["kernel"])

    return new_kernel


def minimize_with(*kernels, **options):
    @dataclass(frozen=True, kw_only=True)
    class Caller(bbob_emo.Algorithm):
        def search(self, task):
            while True:
                yield task.lower[None]
                for kernel in kernels:
                    kernel(1.0)

    bbob_emo.minimize(lambda x: [x[0], -x[0]], [0], [1], Caller(), 3, **options)


@pytest.fixture
def said(caplog):
    minimize_with()  # the driver's own kernels may be missing too
    minimize_with(progress=True)
    caplog.clear()
    return lambda: [record.message for record in caplog.records if record.levelno >= logging.WARNING]


def test_the_first_run_says_once_why_it_waits_and_a_warm_start_says_nothing(said, new_kernel):
    minimize_with(new_kernel("first"), new_kernel("second"))
    minimize_with(new_kernel("third"))
    [line] = said()
    assert "compiling" in line and "later runs start at once" in line
    compiling_notice._notice()._given = False
    minimize_with(new_kernel("first"))
    assert said() == [line]


def test_without_a_cache_it_does_not_promise_a_quick_start(said, new_kernel):
    minimize_with(new_kernel("first", decorator=numba.njit))
    [line] = said()
    assert "NUMBA_CACHE_DIR" in line and "start at once" not in line


def test_it_is_silent_about_a_users_function_and_in_a_worker(said, new_kernel, monkeypatch):
    minimize_with(new_kernel("first", module="__main__"))
    monkeypatch.setattr(multiprocessing, "parent_process", object)
    minimize_with(new_kernel("second"))
    assert said() == []


def test_it_is_not_appended_to_the_line_of_progress(said, new_kernel, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(compiling_notice._log, "handlers", [logging.StreamHandler(sys.stderr)])
    minimize_with(new_kernel("first"), progress=True)
    assert f"\r{said()[0]}\n" in capsys.readouterr().err
