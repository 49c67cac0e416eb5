import pytest

from tests.console.visitor import Visitor
from tests.live import live_market


@pytest.fixture(scope="session")
def market(tmp_path_factory):
    """One stepped market for all tests. Each takes a day and groups of its own."""
    data = tmp_path_factory.mktemp("console") / "data"
    with live_market(data, "--stepped", "--start", "2026-06-29T09:00+02:00") as live:
        yield live


@pytest.fixture
def visit(browser, market):
    """Opens the console. No visit may ask anything of another host, or log an unexpected error."""
    visitors = []

    def open_console(key=None, **view):
        visitors.append(Visitor(browser, market.url))
        visitors[-1].open(key, **view)
        return visitors[-1]

    yield open_console
    for visitor in visitors:
        visitor.page.context.close()
        assert visitor.errors == []
        assert [url for url in visitor.urls if not url.startswith(f"{market.url}/") or "gt_" in url] == []
