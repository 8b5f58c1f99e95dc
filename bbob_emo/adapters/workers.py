"""The kinds of `workers`, behind one interface: jobs go in, and answers come out as they finish."""

from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future
from functools import partial
from queue import SimpleQueue
from typing import Any, NamedTuple

from bbob_emo.adapters.calls import Call
from bbob_emo.adapters.worker_processes import WorkerProcesses
from bbob_emo.core.arrays import Floats
from bbob_emo.core.cores import available_cores
from bbob_emo.core.errors import InputError
from bbob_emo.core.values import whole_number

WorkersArgument = int | Executor | Callable[..., Any] | None
#: The answers that are ready at one moment, each after its job's index. They are paid for, so all must be taken.
Finished = Sequence[tuple[int, Any]]


class _Numbered(NamedTuple):
    job: int
    answer: Any


class Workers:
    """`count` of them work at the same time. An Executor or a pool stays the user's to shut down."""

    def __init__(self, workers: Any, call: Call) -> None:
        self._call = call
        self._executor: Executor | None = None
        self._processes: WorkerProcesses | None = None
        self._map: Callable[..., Any] = map
        if hasattr(workers, "get_executor"):  # Dask's Client
            workers = workers.get_executor(pure=False)
        if isinstance(workers, Executor):
            self._executor = workers
            self.count = _size_of(workers)
        elif callable(workers):
            self._map = workers
            self.count = 1 if workers is map else _size_of(getattr(workers, "__self__", None))
        else:
            self.count = _number(workers)
            if self.count > 1:
                self._processes = WorkerProcesses(call, self.count)
        #: Whether the calls are made in turn by this process.
        self.are_local = self._map is map and not self._executor and not self._processes

    def answers(self, jobs: Sequence[Floats]) -> Generator[Finished, None, None]:
        """The answers, as they finish. Closing the generator cancels what has not started."""
        if self._processes:
            yield from self._processes.answers(jobs)
        elif self._executor:
            yield from _from_executor(self._executor, self._call, jobs)
        elif self.are_local:
            for index, job in enumerate(jobs):
                yield [(index, self._call(job))]
        else:
            yield from _from_map(self._map, self._call, jobs)

    def close(self) -> None:
        """End the processes that were started for this run."""
        if self._processes:
            self._processes.close()


def _from_executor(executor: Executor, call: Call, jobs: Sequence[Floats]) -> Iterator[Finished]:
    waiting: dict[Future[Any], int] = {}
    ready: SimpleQueue[Future[Any]] = SimpleQueue()
    try:
        for index, job in enumerate(jobs):
            future = executor.submit(call, job)
            waiting[future] = index
            future.add_done_callback(ready.put)
        while waiting:
            done = [ready.get()]
            done += [ready.get() for _ in range(ready.qsize())]
            yield [(waiting.pop(each), each.result()) for each in done if not (each.cancelled() or each.exception())]
            for future in done:
                future.result()  # raises the Executor's own errors, such as that its pool is broken
    finally:
        for future in waiting:
            future.cancel()


def _from_map(mapper: Callable[..., Any], call: Call, jobs: Sequence[Floats]) -> Iterator[Finished]:
    """The jobs carry numbers, because a map such as `imap_unordered` gives the answers in another order."""
    results = mapper(partial(_call_numbered, call), list(enumerate(jobs)))
    waiting = set(range(len(jobs)))
    for finished in [results] if isinstance(results, Sequence) else ([result] for result in results):
        for result in finished:
            if not (isinstance(result, _Numbered) and result.job in waiting):
                raise InputError(f"workers must work like map, and give the result of each call once; got {result!r}.")
            waiting.remove(result.job)
        yield finished
    if waiting:
        given = len(jobs) - len(waiting)
        raise InputError(f"workers must work like map, but it gave {given} results for {len(jobs)} calls.")


def _call_numbered(call: Call, numbered: tuple[int, Floats]) -> _Numbered:
    index, job = numbered
    return _Numbered(index, call(job))


def _number(workers: Any) -> int:
    if workers is None:
        return 1
    try:
        count = whole_number(workers, "workers", -1)
    except InputError:
        count = 0
    if not count:
        raise InputError(
            "workers must be a number of processes, -1 for one on each core, a function like map, or an Executor; "
            f"got {workers!r}."
        )
    return available_cores() if count == -1 else count


def _size_of(pool: Any) -> int:
    """No public interface tells the size of a pool. For one of an unknown kind, the number of cores is a guess."""
    client = getattr(pool, "_client", None)
    if hasattr(client, "nthreads"):
        return sum(pool._client.nthreads().values()) or available_cores()
    return getattr(pool, "_max_workers", None) or getattr(pool, "_processes", None) or available_cores()
