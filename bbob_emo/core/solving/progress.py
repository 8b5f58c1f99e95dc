"""One line on stderr that shows how far a run is."""

import sys
import time

from bbob_emo.core.solving.outcomes import Outcomes
from bbob_emo.core.wording import counted, duration

_SECONDS_BETWEEN_UPDATES = 0.2
_SECONDS_BETWEEN_LINES = 10.0


def rewrites_in_place() -> bool:
    """Whether stderr is a terminal or a notebook, where a line can be written over."""
    return sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")


class ProgressLine:
    """Terminals and notebooks rewrite the line in place, which needs no widget. A log file gets a line now and then."""

    def __init__(self, budget: int, outcomes: Outcomes) -> None:
        self._budget = budget
        self._outcomes = outcomes
        self._in_place = rewrites_in_place()
        self._started_at = time.monotonic()
        self._shown_at = -float("inf")
        self._width = 0
        self._closed = False

    def update(self, evaluations: int, replayed: int) -> None:
        """`replayed` of the evaluations came from a checkpoint, and say nothing about the speed."""
        now = time.monotonic()
        if now - self._shown_at < (_SECONDS_BETWEEN_UPDATES if self._in_place else _SECONDS_BETWEEN_LINES):
            return
        self._shown_at = now
        timing = ""
        if evaluations > replayed:
            left = (now - self._started_at) / (evaluations - replayed) * (self._budget - evaluations)
            timing = f"{duration(left)} left"
        self._write(evaluations, timing, last=False)

    def close(self) -> None:
        """Write the last line, once."""
        if not self._closed:
            self._closed = True
            self._write(self._outcomes.evaluations, f"took {duration(time.monotonic() - self._started_at)}", last=True)

    def _write(self, evaluations: int, timing: str, *, last: bool) -> None:
        outcomes = self._outcomes
        parts = [f"{evaluations:,}/{self._budget:,} evaluations"]
        if outcomes.violation == 0:
            parts.append(f"front of {counted(len(outcomes.best_points()), 'point')}")
        elif len(outcomes.best_points()):
            parts.append(f"least violation {outcomes.violation:.3g}")
        if outcomes.failures:
            parts.append(f"{len(outcomes.failures):,} failed")
        line = ", ".join(filter(None, [*parts, timing]))
        if self._in_place:
            self._width = max(self._width, len(line))
            line = "\r" + line.ljust(self._width)
        print(line, end="\n" if last or not self._in_place else "", file=sys.stderr, flush=True)
