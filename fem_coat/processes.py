"""What is needed to start further processes. It loads no heavy package."""

import math
import os
import sys
from contextlib import suppress
from pathlib import Path

# BLAS reads these once, as it loads.
ONE_THREAD = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)

# The path comes first, so that no file in the working folder is taken for a module. Standard
# output is set aside before anything can print on it.
_START = """
import sys
sys.path[:] = sys.argv[1:]
import os, signal
signal.signal(signal.SIGINT, signal.SIG_IGN)
answers = os.fdopen(os.dup(1), "wb")
os.dup2(2, 1)
from {module} import serve
serve(sys.stdin.buffer, answers)
"""


def cores() -> int:
    """Those that this process may use, which in a container or a batch job is not all."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        return min(count or 1, math.ceil(quota / period))
    return count or 1


def serving(module: str) -> list[str]:
    """The command that calls a module's `serve(requests, answers)` with its standard streams."""
    return [sys.executable, "-c", _START.format(module=module), *map(str, sys.path)]
