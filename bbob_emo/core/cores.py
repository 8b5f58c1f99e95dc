"""How many processes can work at the same time."""

import math
import os
from contextlib import suppress


def available_cores() -> int:
    """The cores that this process may use, which a batch system or a container may have limited."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError), open("/sys/fs/cgroup/cpu.max") as limit:
        quota, period = map(int, limit.read().split())
        cores = min(cores, math.ceil(quota / period))
    return cores
