"""What the benchmarks share: timing, running a child, and saying how it went."""

import gc
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

Result = TypeVar("Result")

GRIDTALLY = [sys.executable, "-m", "gridtally"]


def best_of(times: int, work: Callable[[], Result]) -> tuple[float, Result]:
    """The least CPU seconds that the work took, and its result."""
    runs = []
    for _ in range(times):
        gc.collect()
        began = time.process_time()
        result = work()
        runs.append(time.process_time() - began)
    return min(runs), result


@dataclass(frozen=True)
class Finished:
    seconds: float
    cpu_seconds: float
    peak_mib: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s ({self.cpu_seconds:.2f} s of CPU, {self.peak_mib:,.0f} MiB)"


def child(command: Sequence[object]) -> Finished:
    """Run a process to its end, start-up included."""
    began = time.perf_counter()
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return Finished(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, mebibytes(usage), output)


def mebibytes(usage: resource.struct_rusage) -> float:
    """The most memory that was in use."""
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 2**20


def require_same(ours: object, theirs: object, peer: str) -> None:
    if ours != theirs:
        sys.exit(f"our answer differs from {peer}'s: {str(ours)[:200]} against {str(theirs)[:200]}")


def verdict(is_met: bool, aim: str) -> str:
    return f"{'meets' if is_met else 'MISSES'} the aim of {aim}"
