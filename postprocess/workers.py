"""Worker processes that take a share of a report's work.

The report's own process goes through the items from the first, and workers take them from the last. What a worker
fails at, or is warned about, is left for the report's process to do again. So results, errors and warnings are the same
with any number of workers.
"""

import json
import os
import pickle
import subprocess
import sys
import tempfile
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, suppress
from contextvars import ContextVar
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar
from uuid import uuid4

from .garbage import rare_collections

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

#: Called once in each worker. Its context gives the function that turns an item into a result, which is never None.
Setup = Callable[[], AbstractContextManager[Callable[[_Item], _Result]]]

_SECONDS_PER_WORKER = 3.0  # less work than this does not repay a worker's start
# A fresh interpreter rather than multiprocessing: it needs no `__main__` guard, and works in notebooks.
_BOOT = f"import json, sys; sys.path[:] = json.loads(sys.argv.pop()); from {__name__} import serve; serve()"
_DONE, _LEFT = "bbob-emo: done", "bbob-emo: left"  # a worker's two answers
_ONLY_SET_UP = -1  # in place of an item's index

_current_pool: ContextVar["_Pool | None"] = ContextVar("pool", default=None)


@contextmanager
def using_jobs(jobs: int) -> Iterator[None]:
    """Let `shared_out` use up to `jobs` processes, this one included. Workers start only if there is enough work."""
    with closing(_Pool(jobs - 1)) as pool:
        token = _current_pool.set(pool)
        try:
            yield
        finally:
            _current_pool.reset(token)
    if pool.troubles:
        message = f"A worker process failed, so the report took longer, but it is whole: {pool.troubles[0]}"
        warnings.warn(message, RuntimeWarning, stacklevel=3)


@contextmanager
def shared_out(
    setup: Setup[_Item, _Result], items: Sequence[_Item], seconds: float
) -> Iterator[Iterator[_Result | None]]:
    """Start workers on the items, which one process would need about `seconds` for.

    The context gives each item's result in turn, or None where the caller has to make it.
    """
    pool = _current_pool.get()
    job = pool.start(setup, items, seconds) if pool and items else None
    if pool is None or job is None:
        yield (None for _ in items)
        return
    try:
        yield map(job.result, range(len(items)))
    except BaseException:
        pool.end_workers()  # they may be writing into a folder that the caller is about to remove
        raise
    finally:
        wait([outcome for outcome in job.outcomes if not outcome.cancel()])


class _Job:
    """Items that are being shared out. `file` holds them, and their results come back in files beside it."""

    def __init__(self, file: Path, items: int) -> None:
        self.file = file
        self.outcomes: list[Future[bool]] = [Future() for _ in range(items)]  # whether a worker made the result
        self._waiting = deque(range(items))

    def take_last(self) -> int | None:
        """Claim an item for a worker, unless the report's process has got to all that are left."""
        with suppress(IndexError):
            index = self._waiting.pop()
            if self.outcomes[index].set_running_or_notify_cancel():
                return index
        return None

    def result(self, index: int) -> Any:
        """What a worker made of the item, or None. If no worker has taken it, none will."""
        outcome = self.outcomes[index]
        if outcome.cancel() or not outcome.result():
            return None
        file = _result_file(self.file, index)
        content = file.read_bytes()
        file.unlink()
        return pickle.loads(content)


class _Pool:
    """At most `size` workers. `troubles` says why some could not be used."""

    def __init__(self, size: int) -> None:
        self.troubles: list[str] = []
        self._size = size
        self._workers: list[_Worker] = []
        self._cleanup = ExitStack()

    def start(self, setup: Setup[Any, Any], items: Sequence[Any], seconds: float) -> _Job | None:
        """Give the items to the workers. Return None if there are no workers for them."""
        wanted = min(self._size, len(items), int(seconds / _SECONDS_PER_WORKER))
        if not wanted and not self._workers:
            return None
        try:
            while len(self._workers) < wanted:
                self._workers.append(_Worker(self._scratch, self.troubles))
            job = _Job(self._scratch / uuid4().hex, len(items))
            with job.file.open("wb") as file:
                pickle.dump((setup, items), file, pickle.HIGHEST_PROTOCOL)
        except (OSError, pickle.PicklingError, TypeError, AttributeError) as error:
            self.troubles.append(f"{type(error).__name__}: {error}")
            return None
        for worker in self._workers:
            worker.join_in(job)
        return job

    def end_workers(self) -> None:
        while self._workers:
            self._workers.pop().end()

    def close(self) -> None:
        self.end_workers()
        self._cleanup.close()

    @cached_property
    def _scratch(self) -> Path:
        folder = tempfile.TemporaryDirectory(prefix="bbob-emo-", ignore_cleanup_errors=True)
        return Path(self._cleanup.enter_context(folder))


class _Worker:
    """A worker process, seen from outside, and the thread that hands it one item after another."""

    def __init__(self, scratch: Path, troubles: list[str]) -> None:
        self._troubles = troubles
        self._is_wanted = True
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _BOOT, json.dumps(sys.path, default=str)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            env=os.environ | {"MPLBACKEND": "Agg", "OPENBLAS_NUM_THREADS": "1", "TMPDIR": str(scratch)},
            process_group=0 if os.name == "posix" else None,  # Ctrl-C is for the report's process to handle
        )
        self._thread = ThreadPoolExecutor(1)

    def join_in(self, job: _Job) -> None:
        self._thread.submit(self._work_on, job)

    def end(self) -> None:
        self._is_wanted = False
        self._process.kill()
        self._thread.shutdown(cancel_futures=True)
        with suppress(OSError):
            self._process.communicate()

    def _work_on(self, job: _Job) -> None:
        self._ask(job, _ONLY_SET_UP)  # before it takes an item, so that nobody waits for its imports
        while self._is_wanted and (index := job.take_last()) is not None:
            is_done = False
            try:
                is_done = self._ask(job, index)
            finally:
                job.outcomes[index].set_result(is_done)

    def _ask(self, job: _Job, index: int) -> bool:
        """Whether the worker did it. One that has ended is not asked again."""
        requests, replies = self._process.stdin, self._process.stdout
        assert requests is not None and replies is not None
        with suppress(OSError):  # it has ended, and its last words are still to be read
            print(json.dumps([str(job.file), index]), file=requests, flush=True)
        last_words = ""
        for line in map(str.strip, replies):
            if line in (_DONE, _LEFT):
                return line == _DONE
            last_words = line or last_words
        if self._is_wanted:
            self._troubles.append(last_words or f"it ended with exit status {self._process.wait()}")
        self._is_wanted = False
        return False


def serve() -> None:
    """The inside of a worker: it answers requests on standard input until the report's process is gone."""
    with rare_collections(), ExitStack() as context:
        for request in sys.stdin:
            file, index = json.loads(request)
            if index == _ONLY_SET_UP:
                context.close()
                setup, items = pickle.loads(Path(file).read_bytes())
                function = context.enter_context(setup())
                is_done = True
            else:
                is_done = _try_item(function, items[index], _result_file(Path(file), index))
            print(f"\n{_DONE if is_done else _LEFT}", flush=True)


def _try_item(function: Callable[[Any], Any], item: Any, file: Path) -> bool:
    """Write the item's result into the file. Return whether that went without an error and without a warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.simplefilter("ignore", DeprecationWarning)  # as Python does; a library may give one for every item
        try:
            file.write_bytes(pickle.dumps(function(item), pickle.HIGHEST_PROTOCOL))
        except Exception:
            return False
    return not caught


def _result_file(job_file: Path, index: int) -> Path:
    return job_file.with_name(f"{job_file.name}-{index}")
