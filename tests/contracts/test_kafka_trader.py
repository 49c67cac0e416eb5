"""The example trades against real services, knowing nothing of them but the contract."""

import re
import subprocess
import sys

from gridtally.runtime.supervisor import Child, Supervisor
from tests.docs.pages import blocks
from tests.support import GRIDTALLY, ROOT

EXAMPLE = ROOT / "examples/kafka_trader"
# Any import of a module that is None here fails.
WITHOUT_GRIDTALLY = (
    "import runpy, sys; sys.modules['gridtally'] = None; runpy.run_path(sys.argv.pop(1), run_name='__main__')"
)


def test_example_prints_what_its_readme_shows_and_again_when_repeated(broker, market_name, tmp_path):
    (block,) = blocks("examples/kafka_trader/README.md")
    services = re.findall(r"\w+", re.search(r"for service in (.*?);", block.code, re.DOTALL)[1])
    market = ["--kafka", broker.address, "--market", market_name]
    with Supervisor() as supervisor:
        for name in services:
            command = [*GRIDTALLY, "serve", name, *market, "--clock", "stepped", "--port", "0"]
            supervisor.start(Child(name, command, tmp_path / f"{name}.log"))
        for _ in range(2):
            trader = [sys.executable, "-c", WITHOUT_GRIDTALLY, EXAMPLE / "trader.py", *market]
            done = subprocess.run(trader, capture_output=True, text=True, timeout=120)
            supervisor.check()
            assert (done.returncode, done.stdout) == (0, block.shown), done.stderr
