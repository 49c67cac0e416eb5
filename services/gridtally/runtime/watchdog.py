"""Ends a supervisor's children if the supervisor dies without doing so, as after `kill -9`.

It runs as a process of its own and reads lines of `PID SIGNAL`, where signal 0 forgets the process.
Its input ends when its parent does, however that happens.
"""

import os
import signal
import sys
from contextlib import suppress


def watch() -> None:
    signals = {int(pid): int(number) for pid, number in map(str.split, sys.stdin)}
    for pid, number in signals.items():
        if number:
            with suppress(ProcessLookupError):
                os.kill(pid, number)
                os.kill(pid, signal.SIGCONT)


if __name__ == "__main__":
    watch()
