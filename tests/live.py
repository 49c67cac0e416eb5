"""Runs `gridtally up` as a user would.

with live_market(tmp_path / "data", "--demo", "--stepped") as market:
    market.operator.post("/v1/clock", json={"seconds": 900})
    market.client(market.key("group", "YOU")).get("/v1/orders")
"""

import re
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx

from tests.support import GRIDTALLY, eventually


class Live:
    def __init__(self, process, output):
        self.process, self._output, self._clients = process, output, {}

    def await_greeting(self, operator_key):
        def has_greeted():
            assert self.process.poll() is None, self.said()
            return "Keys are shown once" in self.said()

        eventually(has_greeted, 240)
        # What it printed, by label: Console, Operator key, Key of YOU, ...
        self.greeting = dict(re.findall(r"^  (\S.*?)  +(\S.*)$", self.said(), re.MULTILINE))
        self.url = self.greeting["API"].removesuffix("/openapi.json")
        self.operator_key = self.greeting.get("Operator key", operator_key)
        self.operator = self.client(self.operator_key)

    def said(self):
        """All that it has printed, also after it has ended."""
        with suppress(FileNotFoundError):
            self._said = self._output.read_text(encoding="utf-8")
        return self._said

    def client(self, key=None):
        """The httpx client of a key, or of nobody."""
        if key not in self._clients:
            headers = {"Authorization": f"Bearer {key}"} if key else {}
            self._clients[key] = httpx.Client(
                base_url=self.url, headers=headers, timeout=150, trust_env=False
            )
        return self._clients[key]

    def key(self, role, group=None):
        """Make a new key."""
        return answer(self.operator.post("/v1/keys", json={"role": role, "group": group}), 201)["key"]

    def step(self, to):
        """Move a stepped clock to a datetime, or on by some seconds."""
        body = {"seconds": to} if isinstance(to, int) else {"to": to.isoformat()}
        return answer(self.operator.post("/v1/clock", json=body))

    def close(self):
        for client in self._clients.values():
            client.close()
        self.process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(90)
        self.process.kill()


@contextmanager
def live_market(data, *flags, operator_key=None):
    """A market on a free port. Only its first start prints the operator's key: pass that to later ones."""
    command = [*GRIDTALLY, "up", "--port", "0", "--data", *map(str, (data, *flags))]
    with tempfile.NamedTemporaryFile(prefix="gridtally-up-") as output:
        live = Live(subprocess.Popen(command, stdout=output, stderr=output), Path(output.name))
        try:
            live.await_greeting(operator_key)
            yield live
        finally:
            live.close()
        assert "Traceback" not in live.said(), live.said()


def answer(response, status=200):
    """The JSON of a response that must have this status."""
    assert response.status_code == status, f"{response.request.url}: {response.status_code} {response.text}"
    return response.json()


def items(client, path, **filters):
    """Every row of a paged query."""
    page = answer(client.get(path, params=filters))
    found = page["items"]
    while page["next"] and page.get("more", True):
        page = answer(client.get(path, params=filters | {"after": page["next"]}))
        found += page["items"]
    return found
