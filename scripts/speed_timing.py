"""Time a run and its yardstick side by side, on a machine whose speed drifts. It needs Linux or macOS."""

import signal
import time
from collections.abc import Callable


def side_by_side(run: Callable[[], object], turn: Callable[[], int], interval: float) -> tuple[float, float]:
    """The CPU seconds of `run`, and the yardstick's for one evaluation.

    `turn` does some of the yardstick's work, and returns its number of evaluations. It is called before the run, after
    it, and whenever the run has had `interval` seconds of CPU. So both meet the same state of the machine.
    """
    turns: list[tuple[float, int]] = []

    def take_turn() -> None:
        start = time.thread_time()  # while a CPU timer runs, the process's clock is too coarse
        evaluations = turn()
        turns.append((time.thread_time() - start, evaluations))

    def interrupt(*_: object) -> None:
        take_turn()
        signal.setitimer(signal.ITIMER_VIRTUAL, interval)

    start = time.process_time()
    signal.signal(signal.SIGVTALRM, interrupt)
    try:
        interrupt()
        run()
    finally:
        signal.signal(signal.SIGVTALRM, signal.SIG_IGN)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    take_turn()
    total = time.process_time() - start
    # A turn stands for the run's work around it, of which a slow moment holds less. So rates are averaged, not times.
    mean_rate = sum(evaluations / seconds for seconds, evaluations in turns) / len(turns)
    return total - sum(seconds for seconds, _ in turns), 1 / mean_rate
