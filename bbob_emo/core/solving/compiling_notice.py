"""The line that tells the caller of `minimize` why the first run waits."""

import logging
import multiprocessing
import sys
from functools import cache
from typing import Any

from numba.core import event

from bbob_emo.core.solving.progress import rewrites_in_place

_log = logging.getLogger("bbob_emo.compiling")  # unless a program configures logging, a warning is a line on stderr

_WAIT = "bbob-emo is compiling its inner loops, which takes some seconds."
_ONCE = f"{_WAIT} They are stored, so later runs start at once."
_EVERY_TIME = f"{_WAIT} No folder can store them for later runs: set NUMBA_CACHE_DIR to a writable one."


def expect_compiling(*, progress: bool) -> None:
    """From now on, say so when the first kernel is compiled. `progress` tells whether the run shows its progress."""
    _notice().shows_progress = progress


class _Notice(event.Listener):
    def __init__(self) -> None:
        self.shows_progress = False
        self._given = False

    def on_start(self, miss: Any) -> None:
        """numba calls this for each function that it did not find in a cache."""
        kernel = miss.data["dispatcher"]
        is_ours = str(kernel.py_func.__module__).startswith("bbob_emo.")
        is_worker = multiprocessing.parent_process() is not None  # each worker of a user's pool would repeat the line
        if self._given or is_worker or not is_ours:
            return
        self._given = True
        if self.shows_progress and rewrites_in_place():
            sys.stderr.write("\r")  # take the place of the line of progress, which goes on below
        _log.warning(_EVERY_TIME if kernel.stats.cache_path is None else _ONCE)

    def on_end(self, miss: Any) -> None:
        pass


@cache
def _notice() -> _Notice:
    notice = _Notice()
    event.register("numba:compile", notice)
    return notice
