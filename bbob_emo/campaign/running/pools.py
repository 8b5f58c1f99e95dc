"""Where runs are made: by default, in worker processes on this machine."""

import os
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from typing import Protocol

from bbob_emo.campaign.running.messages import RunOutcome, RunRequest
from bbob_emo.campaign.running.process import WorkerProcess


class Pool(Protocol):
    """Takes runs, and makes them in the background."""

    def submit(self, request: RunRequest) -> "Future[RunOutcome]": ...

    def capacity(self) -> int:
        """How many requests to keep submitted: enough that no worker waits, few enough that memory stays flat."""

    def jobs(self) -> int:
        """How many runs it makes at once."""

    def close(self) -> None: ...


class WorkerGroup:
    """The worker processes of one campaign on one machine, started as threads ask for them."""

    def __init__(self, token: str) -> None:
        self._compile_lock = os.path.join(tempfile.gettempdir(), f"bbob-emo-{token}.lock")
        self._guard = threading.Lock()
        self._idle: list[WorkerProcess] = []
        self._all: set[WorkerProcess] = set()
        self._closed = False

    def start_one(self, *, preload: bool) -> None:
        """Start a worker before it is needed. With `preload` it loads numba while it waits."""
        self._idle.append(self._start(preload=preload))

    def run(self, request: RunRequest, on_compiling: Callable[[], None] = lambda: None) -> RunOutcome:
        with self._guard:
            if self._closed:
                raise RuntimeError("the campaign has ended")
            for dead in [worker for worker in self._idle if not worker.is_alive]:
                dead.close()
                self._idle.remove(dead)
                self._all.remove(dead)
            worker = self._idle.pop() if self._idle else self._start(preload=False)
        try:
            return worker.run(request, on_compiling)
        finally:
            with self._guard:
                self._idle.append(worker)

    def close(self) -> None:
        with self._guard:
            self._closed = True
        for worker in self._all:
            worker.close()
        with suppress(OSError):
            os.unlink(self._compile_lock)

    def _start(self, *, preload: bool) -> WorkerProcess:
        worker = WorkerProcess(self._compile_lock, preload=preload)
        self._all.add(worker)
        return worker


@contextmanager
def head_start(with_numba: bool) -> Iterator[WorkerGroup]:
    """A group whose first worker starts now, so that its imports overlap with those that planning needs."""
    with closing(WorkerGroup(new_token())) as workers:
        with suppress(OSError):  # the first run meets the same error, and reports it
            workers.start_one(preload=with_numba)
        yield workers


class LocalPool:
    """Makes `jobs` runs at once on this machine, with the `workers` of a `head_start` if there are any."""

    def __init__(self, jobs: int, on_compiling: Callable[[], None], workers: WorkerGroup | None = None) -> None:
        self._jobs = jobs
        self._on_compiling = on_compiling
        self._workers = workers or WorkerGroup(new_token())
        self._threads = ThreadPoolExecutor(jobs)

    def submit(self, request: RunRequest) -> "Future[RunOutcome]":
        return self._threads.submit(self._workers.run, request, self._on_compiling)

    def capacity(self) -> int:
        return 2 * self._jobs

    def jobs(self) -> int:
        return self._jobs

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._workers.close()
        self._threads.shutdown()


def new_token() -> str:
    """A name that no other command has."""
    return os.urandom(8).hex()
