"""A person at the console, and the market's other parties."""

from datetime import datetime, time, timedelta
from urllib.parse import urlencode
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.live import answer

HOSTILE = """<img src=x onerror=alert(1)>"'&amp;"""
BERLIN = ZoneInfo("Europe/Berlin")

expect.set_options(timeout=30_000)


class Visitor:
    def __init__(self, browser, url):
        # The browser is far from the market, whose zone must be the one shown.
        self.page = browser.new_context(timezone_id="America/Los_Angeles").new_page()
        self.url, self.errors, self.urls = url, [], []
        self.page.on("console", lambda said: said.type == "error" and self.errors.append(said.text))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("request", lambda request: self.urls.append(request.url))

    def open(self, key, **view):
        self.page.goto(f"{self.url}/#{urlencode(view | ({'key': key} if key else {}))}")
        expect(self.page.locator("#connection")).to_have_text("Live")

    def go(self, title):
        self.page.get_by_role("navigation").get_by_role("link", name=title).click()

    def card(self, title):
        return self.page.get_by_role("region", name=title, exact=True)

    def rows(self, table):
        return self.page.get_by_role("table", name=table, exact=True).locator("tbody tr")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def place(self, side, price, mw):
        form = self.card("New order")
        form.get_by_label(side, exact=True).check()
        form.get_by_label("Price, EUR/MWh").fill(price)
        form.get_by_label("Quantity, MW").fill(mw)
        form.get_by_label("Quantity, MW").press("Enter")
        return form.get_by_role("status")

    def expect_refusals(self, status):
        """Chromium logs each response with an error status."""
        assert self.errors
        assert all(f"status of {status}" in error for error in self.errors)
        self.errors.clear()


def send(market, kind, **fields):
    answer(market.operator.post("/v1/commands", json={"type": kind, **fields}))


def admit(market, code, area="Amprion"):
    """Register a group, and give its key."""
    send(market, "RegisterGroup", group=code, area=area)
    return market.key("group", f"{code}@{area}")


def next_noon(market):
    """Move the clock to the next day's 09:00, and give that day's noon."""
    now = datetime.fromisoformat(answer(market.operator.get("/v1/status"))["now"])
    day = now.astimezone(BERLIN).date() + timedelta(days=1)
    market.step(datetime.combine(day, time(9), BERLIN))
    return datetime.combine(day, time(12), BERLIN)
