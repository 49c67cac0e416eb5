"""Starts child processes, restarts any that dies, and leaves none running."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from gridtally.model.errors import Unavailable
from gridtally.runtime import watchdog

# A child that keeps failing of its own accord has a bug or a bad setting. Being killed does not count.
MOST_FAILURES = 3
FAILURES_FORGIVEN_SECONDS = 600.0


@dataclass
class Child:
    name: str
    command: Sequence[str]
    output: Path
    environment: Mapping[str, str] | None = None
    stop_signal: signal.Signals = signal.SIGTERM
    stop_seconds: float = 30.0
    # What the watchdog sends. It waits for nothing, so this must end the child for certain.
    kill_signal: signal.Signals = signal.SIGKILL
    # What it prints once it has started. From then on it stands back this far when processors are busy.
    ready_words: str | None = None
    niceness: int = 0
    # Further arguments of `Popen`.
    options: Mapping[str, Any] = field(default_factory=dict)
    process: subprocess.Popen[bytes] | None = None
    started: float = 0.0
    failures: int = 0
    restarts: int = 0
    is_ready: bool = False
    # Where the output of its present process begins.
    output_start: int = 0

    def notice_readiness(self) -> None:
        if self.is_ready or not (self.ready_words and self.process):
            return
        with self.output.open("rb") as file:
            file.seek(self.output_start)
            self.is_ready = self.ready_words.encode() in file.read()
        if self.is_ready and self.niceness:
            # By process group, which on Linux is the way to reach every thread.
            os.setpriority(os.PRIO_PGRP, self.process.pid, os.nice(0) + self.niceness)

    def last_words(self) -> str:
        with self.output.open("rb") as file:
            file.seek(max(0, self.output.stat().st_size - 3000))
            return file.read().decode(errors="replace").strip()


class Supervisor:
    def __init__(self) -> None:
        self.children: dict[str, Child] = {}
        self._lock = threading.Lock()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._watch, name="supervisor", daemon=True)

    def __enter__(self) -> Self:
        command = [sys.executable, "-I", "-S", watchdog.__file__]
        self._watchdog = subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0, start_new_session=True)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._thread.join()
        try:
            running = [(child, child.process) for child in self.children.values() if child.process]
            for child, process in running:
                process.send_signal(child.stop_signal)
                process.send_signal(signal.SIGCONT)
            for child, process in running:
                try:
                    process.wait(child.stop_seconds)
                except subprocess.TimeoutExpired:
                    process.kill()
                    process.wait()
                self._tell_watchdog(process.pid, 0)
        finally:
            self._watchdog.communicate()

    def start(self, child: Child) -> None:
        with self._lock:
            self.children[child.name] = child
            self._spawn(child)

    def check(self) -> None:
        """Raise if a child has been given up."""
        for child in list(self.children.values()):
            if child.failures >= MOST_FAILURES:
                raise Unavailable(
                    f"{child.name} has failed {child.failures} times. It said:\n{child.last_words()}"
                )

    def _spawn(self, child: Child) -> None:
        with child.output.open("ab") as output:
            child.is_ready, child.output_start = False, output.tell()
            # In a process group of its own, Ctrl-C reaches us alone, and we stop things in the right order.
            child.process = subprocess.Popen(
                child.command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                env=child.environment,
                process_group=0,
                **child.options,
            )
        child.started = time.monotonic()
        self._tell_watchdog(child.process.pid, child.kill_signal)

    def _watch(self) -> None:
        while not self._stopping.wait(0.1):
            with self._lock:
                for child in self.children.values():
                    with suppress(OSError):
                        child.notice_readiness()
                    if child.process and (status := child.process.poll()) is not None:
                        self._tell_watchdog(child.process.pid, 0)
                        child.process = None
                        self._revive(child, status)

    def _revive(self, child: Child, status: int) -> None:
        if time.monotonic() - child.started > FAILURES_FORGIVEN_SECONDS:
            child.failures = 0
        # Java reports a signal as 128 plus its number.
        child.failures += 0 < status < 128 or status in (-signal.SIGSEGV, -signal.SIGABRT)
        if child.failures < MOST_FAILURES:
            child.restarts += 1
            self._spawn(child)

    def _tell_watchdog(self, pid: int, number: int) -> None:
        if self._watchdog.stdin and self._watchdog.poll() is None:
            self._watchdog.stdin.write(b"%d %d\n" % (pid, number))
