"""The inside of a worker process: it takes requests on standard input until the driver is gone."""

import faulthandler
import gc
import logging
import os
import pickle
import queue
import shutil
import signal
import sys
import threading
import traceback
from pathlib import Path
from typing import Any, BinaryIO

from bbob_emo.campaign.running.messages import Message, RunOutcome
from bbob_emo.campaign.running.process import REASON, printed
from bbob_emo.campaign.storage.integrity import OUTPUT

_STDIN, _STDOUT, _STDERR = range(3)
_LONGEST_ERROR = 300  # characters


def serve(scratch_name: str, compile_lock: str, preload: bool) -> None:
    """Make runs until the driver is gone. With `preload`, numba is loaded before the first."""
    scratch = Path(scratch_name)
    requests, replies = _take_over_pipes()
    waiting: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(requests, waiting, scratch), daemon=True).start()

    def tell(kind: Message, content: object = None) -> None:
        pickle.dump((kind, content), replies)
        replies.flush()

    def give_up(reason: str) -> None:
        """End the run from this process or from one that the solver forked, which has no pipe to the driver."""
        if os.getpid() == worker_id:
            tell(Message.ENDED, reason)
            return
        with (scratch / REASON).open("a", encoding="utf-8") as file:  # several forks may get here at once
            file.write(f"{reason}\n")
        os.killpg(worker_id, signal.SIGKILL)

    worker_id = os.getpid()
    logging.getLogger("bbob_emo.compiling").disabled = True  # the driver says it, once for all workers
    gc.disable()  # imports make many objects and little garbage
    from bbob_emo.campaign.running.perform import perform
    from bbob_emo.campaign.running.stopwatch import Stopwatch

    stopwatch = Stopwatch(compile_lock, tell)
    if preload:
        stopwatch.load_compiler()
    gc.freeze()
    gc.enable()
    directory = os.getcwd()
    while True:
        sys.path[:], request = waiting.get()
        os.ftruncate(_STDERR, 0)  # the output file
        try:
            outcome = perform(request, scratch, stopwatch, give_up)
            if output := printed(scratch):
                outcome.files[OUTPUT] = output.encode()
        except BaseException as error:  # a solver's sys.exit() too
            summary = f"{type(error).__name__}: {error}".strip(": ").splitlines()[0][:_LONGEST_ERROR]
            outcome = RunOutcome.failure(request, summary, printed(scratch) + traceback.format_exc())
        os.chdir(directory)
        tell(Message.OUTCOME, outcome)
        del outcome


def _take_over_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Keep the driver's pipes to ourselves: solvers read nothing, and print to the output file."""
    requests = os.fdopen(os.dup(_STDIN), "rb")
    replies = os.fdopen(os.dup(_STDOUT), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), _STDIN)
    os.dup2(_STDERR, _STDOUT)
    replies.write(b"\nready\n")
    replies.flush()
    if os.name == "posix":
        # A solver's child that held the pipe open would hide this process's death.
        os.register_at_fork(after_in_child=lambda: os.dup2(_STDERR, replies.fileno()))
        faulthandler.register(signal.SIGUSR1, all_threads=True, chain=True)
    return requests, replies


def _receive(requests: BinaryIO, waiting: "queue.SimpleQueue[Any]", scratch: Path) -> None:
    try:
        while True:
            waiting.put(pickle.load(requests))
    except (EOFError, pickle.UnpicklingError):  # the driver is gone, so nobody wants the current run
        shutil.rmtree(scratch, ignore_errors=True)
        if os.name == "posix":
            os.killpg(0, signal.SIGKILL)
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(1)
