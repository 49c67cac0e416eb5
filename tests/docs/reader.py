"""Somebody who pastes the manual's blocks into a terminal, one after another."""

import asyncio
import doctest
import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import asyncpg

from gridtally.reporting.store.embedded import running_dsn
from gridtally.runtime.kafka.broker import free_ports
from tests.support import ROOT, eventually

BASH = ["bash", "-euo", "pipefail"]
SECONDS = 300


def matches(shown, printed):
    """`...` stands for anything, and the amount of white space does not count."""
    shown = re.sub(r"(?m)^\.\.\.\n", "...", re.sub(r"\n\.\.\.$", "...", shown.rstrip()))
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    return doctest.OutputChecker().check_output(shown, printed, flags)


class Reader(ExitStack):
    """Has one shell, in a folder like a fresh clone, and a second terminal for `gridtally up`.

    The one thing that differs from the page is the port, since 8000 may be taken.
    """

    def __init__(self, scratch):
        super().__init__()
        self._scratch, self._folder = scratch, scratch / "clone"
        for name in ("examples", "tests/cases"):
            shutil.copytree(ROOT / name, self._folder / name)
        (self._port,) = free_ports(1)
        self._environment = {
            **{name: value for name, value in os.environ.items() if not name.startswith("GRIDTALLY_")},
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "GRIDTALLY_PORT": str(self._port),
            "COLUMNS": "120",
        }
        self._shell = self.enter_context(self._terminal(stdin=subprocess.PIPE))
        self._market = self.enter_context(ExitStack())

    def follow(self, block):
        code = self._on_our_port(block.code)
        printed = {"sh": self._sh, "python": self._python, "sql": self._sql}[block.language](code, block)
        assert "Traceback" not in printed, f"{block} printed:\n{printed}"
        if block.shown is not None:
            assert matches(self._on_our_port(block.shown), printed), f"{block} printed:\n{printed}"

    def _on_our_port(self, text):
        return text.replace("127.0.0.1:8000", f"127.0.0.1:{self._port}")

    def _sh(self, code, block):
        *before, last = code.splitlines()
        if not last.startswith("gridtally up"):
            return self._paste(code, block)
        printed = self._paste("\n".join(before), block)
        self._market.close()
        return printed + self._market.enter_context(self._up(last, block))

    def _python(self, code, block):
        (self._scratch / "example.py").write_text(code, encoding="utf-8")
        return self._paste("python ../example.py", block)

    def _sql(self, code, _):
        async def fetch():
            (data,) = self._folder.glob("**/postgres")
            connection = await asyncpg.connect(running_dsn(data))
            try:
                return await connection.fetch(code)
            finally:
                await connection.close()

        rows = asyncio.run(fetch())
        return "\n".join(" | ".join(map(str, row)) for row in [rows[0].keys(), *rows])

    def _paste(self, code, block):
        script, output, done = (self._scratch / name for name in ("block.sh", "block.out", "block.done"))
        script.write_text(code, encoding="utf-8")
        done.unlink(missing_ok=True)
        self._shell.stdin.write(f"source '{script}' < /dev/null &> '{output}'; : > '{done}'\n".encode())
        eventually(lambda: done.exists() or self._shell.poll() is not None, SECONDS)
        printed = output.read_text(encoding="utf-8")
        assert done.exists(), f"{block} failed:\n{printed}"
        return printed

    @contextmanager
    def _up(self, command, block):
        """Give the market's greeting, and at the end press Ctrl-C."""
        output = self._scratch / "up.out"
        output.write_text("")

        def printed():
            return output.read_text(encoding="utf-8")

        with self._terminal("-c", f"exec &> '{output}' {command}") as market:
            eventually(lambda: "Keys are shown once" in printed() or market.poll() is not None, SECONDS)
            assert market.poll() is None, f"{block} failed:\n{printed()}"
            yield printed()
            market.send_signal(signal.SIGINT)
            assert market.wait(SECONDS) == 0, f"{block} did not stop cleanly:\n{printed()}"
            assert "Traceback" not in printed(), f"{block} printed:\n{printed()}"

    @contextmanager
    def _terminal(self, *arguments, stdin=subprocess.DEVNULL):
        options = {"cwd": self._folder, "env": self._environment, "bufsize": 0, "start_new_session": True}
        with subprocess.Popen([*BASH, *arguments], stdin=stdin, **options) as process:
            try:
                yield process
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGTERM)
