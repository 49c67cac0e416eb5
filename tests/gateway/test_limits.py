from types import SimpleNamespace

import pytest

from gridtally.gateway import limits
from gridtally.gateway.problems import Problem


def test_client_may_burst_then_keep_to_its_rate_and_others_are_untouched(monkeypatch):
    clock, rates = SimpleNamespace(monotonic=lambda: 100.0), limits.Rates()
    monkeypatch.setattr(limits, "time", clock)

    def taken(client):
        for count in range(1000):
            try:
                rates.spend(client, 16)
            except Problem:
                return count
        return None

    assert taken("a") == taken("b") == 16 * limits.BURST_SECONDS + 1
    clock.monotonic = lambda: 100.5
    assert taken("a") == 8
    with pytest.raises(Problem) as raised:
        rates.spend("a", 16)
    response = raised.value.response()
    assert (response.status_code, response.headers["Retry-After"]) == (429, "1")
