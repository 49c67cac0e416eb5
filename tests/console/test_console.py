import json
from datetime import timedelta

from playwright.sync_api import expect

from tests.console.visitor import HOSTILE, admit, next_noon, send
from tests.formats.market_files import period, schedule, series
from tests.live import items


def cells(row):
    return row.locator("td")


def test_an_order_is_followed_from_the_form_to_its_trade_its_line_and_its_invoice(market, visit):
    noon = next_noon(market)
    key, contract = admit(market, HOSTILE), {"start": noon.isoformat(), "minutes": 15}
    admit(market, "CITY")
    user = visit(key)
    page = user.page
    assert "key" not in page.url
    expect(page.locator("#identity b")).to_have_text(f"{HOSTILE}@Amprion")

    page.get_by_label("Period", exact=True).select_option(label="12:00–12:15")
    expect(page.get_by_role("list", name="Gates")).to_contain_text("Schedule gate11:15 in 2 h")
    expect(user.place("Sell", "80.10", "0.05")).to_contain_text("bad_quantity")
    expect(user.place("Sell", "80.10", "10")).to_contain_text("Accepted")
    expect(user.rows("Own orders")).to_contain_text(["Resting"])
    expect(cells(user.rows("Order book").first)).to_have_text(["Ask", "80.10", "10.0", "1"])

    # Another group's order arrives while the user is typing the next.
    price = page.get_by_label("Price, EUR/MWh")
    price.fill("77.")
    send(market, "PlaceOrder", group="CITY", order="b", side="buy", price="81", mw="10", **contract)
    expect(cells(user.rows("Latest trades"))).to_have_text(["09:00:00", "80.10", "10.0"])
    expect(user.rows("Own orders")).to_contain_text(["Filled"])
    expect(price).to_have_value("77.")
    expect(price).to_be_focused()

    user.press("See the line")
    expect(user.card("The period's line")).to_contain_text("is not settled yet")
    market.step(noon + timedelta(minutes=15))
    reading = {"meters": [HOSTILE], "groups": [HOSTILE], "directions": ["feed_in"], "versions": [1]}
    send(market, "SubmitReadings", start=noon.isoformat(), kwh=["2000"], **reading)
    # 2 MWh metered against 2.5 sold, in a balanced system whose price is the index.
    line = ["2.000", "2.500", "−0.500", "80.10", "−40.05"]
    expect(user.card("The period's line").locator("dd b")).to_have_text(line)
    expect(cells(user.rows("Readings"))).to_have_text([HOSTILE, "Feed in", "1", "2.000"])
    expect(page.locator("dd b").first).to_have_text("160.20")

    (fill,) = items(market.client(key), "/v1/fills")
    user.press(fill["trade"])
    trade = page.get_by_role("dialog", name=f"Trade {fill['trade']}")
    expect(trade.locator("dd b")).to_have_text(["10.0", "80.10", "200.25"])
    expect(trade).to_contain_text(fill["order"])
    page.keyboard.press("Escape")

    market.step((noon.replace(day=1) + timedelta(days=31)).replace(day=10))
    user.rows("Invoices").filter(has_text="Imbalance").get_by_role("button").click()
    expect(user.rows("Billed periods")).to_contain_text(["−40.05"])
    user.rows("Billed periods").get_by_role("button").click()
    expect(page.get_by_role("dialog", name="As run 1 found it").locator("dd b")).to_have_text(line)
    expect(page.locator("img:not(.brand img)")).to_have_count(0)


def test_own_orders_are_modified_hibernated_and_cancelled(market, visit):
    noon = next_noon(market)
    user = visit(admit(market, "DESK"), start=noon.isoformat(), minutes=60)
    page, orders = user.page, user.rows("Own orders")
    page.get_by_text("More options").click()
    page.get_by_label("Order", exact=True).fill("ice")
    page.get_by_label("Peak MW").fill("5")
    page.get_by_label("Valid until", exact=True).fill(f"{noon:%F}T10:00")
    expect(user.place("Buy", "-0.05", "20")).to_contain_text("Accepted")
    expect(cells(user.rows("Order book").last)).to_have_text(["Bid", "−0.05", "5.0", "1"])

    user.press("Modify ice")
    page.get_by_label("Remaining, MW").fill("12.5")
    user.press("Modify order")
    expect(orders).to_contain_text(["−0.0512.5"])
    for action, status in (("Hibernate", "Hibernating"), ("Activate", "Resting"), ("Cancel", "Cancelled")):
        user.press(f"{action} ice")
        expect(orders).to_contain_text([status])

    page.get_by_label("Order", exact=True).fill("block")
    page.get_by_label("Peak MW").clear()
    page.get_by_label("Restriction").select_option(label="AON")
    page.get_by_label("Block hours").fill("3")
    user.place("Sell", "90", "1")
    expect(orders.first).to_contain_text("12:00–15:00")
    user.press("Cancel all orders")
    user.press("Cancel them all")
    expect(orders.first).to_contain_text("Cancelled")


def test_a_schedule_is_typed_or_uploaded_and_a_refusal_gives_its_reason(market, visit):
    noon = next_noon(market)
    key = admit(market, "WIND")
    admit(market, "TOWN")
    user = visit(key, page="schedules")
    page, form = user.page, user.card("New version")
    form.get_by_label("Kind").select_option("sell")
    form.get_by_label("Counterparty").fill("TOWN@Amprion")
    form.get_by_label("MW:").fill("1.5 2")
    user.press("Send schedule")
    expect(form).to_contain_text("2 values for 96 periods")
    form.get_by_label("MW:").fill("1.5")
    user.press("Send schedule")
    expect(form).to_contain_text("gate_closed A57")
    form.get_by_label("From").select_option(label="12:00")
    form.get_by_label("Until").select_option(label="12:30")
    user.press("Send schedule")
    expect(form).to_contain_text("Version 1 stands")
    (held,) = items(market.client(key), "/v1/schedules")
    assert held["series"][0]["power_kw"] == [0] * 48 + [1500] * 2 + [0] * 46
    expect(user.card("Notices")).to_contain_text("Unbalanced")
    user.press("Start from the standing version")
    expect(form.get_by_label("MW:")).to_have_value(" ".join(["0"] * 48 + ["1.5"] * 2 + ["0"] * 46))

    day = [f"{noon + timedelta(hours=hours - 2):%FT%H:%M}Z" for hours in (12, 36)]
    plan = series("WIND", "TOWN", [period([1] * 96, interval=day)])
    for dialect, said in (("ess", "AcceptedA01"), ("iec", "A51")):
        file = {
            "name": "plan.xml",
            "mimeType": "text/xml",
            "buffer": schedule(dialect, "WIND", plan, day=day),
        }
        page.get_by_label("ESS or IEC file").set_input_files(file)
        user.press("Upload")
        expect(user.card("Upload a schedule")).to_contain_text(said)
    user.expect_refusals(409)


def test_the_operator_sends_any_command_reads_any_query_and_moves_the_clock(market, visit):
    noon = next_noon(market)
    user = visit(market.operator_key, page="more")
    page, form, code = user.page, user.card("Send a command"), f"2{HOSTILE}"
    form.get_by_label("Command").select_option("RegisterGroup")
    form.get_by_label("Group", exact=True).fill(code)
    form.get_by_label("Area").fill("Isle")
    user.press("Register group")
    expect(form).to_contain_text("Accepted")

    page.get_by_label("Query").select_option("/v1/groups")
    page.get_by_text("Filter and sort").click()
    user.card("Groups").get_by_label("Area").fill("Isle")
    user.press("Apply")
    expect(cells(user.rows("Groups"))).to_have_text([f"{code}@Isle", code, "Isle", "mixed"])

    user.go("Trading")
    page.get_by_label("Group", exact=True).select_option(label=f"{code}@Isle")
    expect(user.place("Buy", "1", "1")).to_contain_text("Accepted")
    user.press("+1 hour")
    expect(page.locator("#now")).to_contain_text(f"{noon.day} {noon:%b %Y} 10:00:00")
    expect(user.rows("Own orders")).to_contain_text(["Expired"])
    for link in page.get_by_role("navigation").get_by_role("link").all():
        link.click()
        expect(page.get_by_role("heading", level=1)).to_have_text(link.inner_text())
        expect(page.locator("main .stack").first.locator("table, .empty").first).to_be_attached()
    expect(user.rows("Services").filter(has_text="Settlement")).to_contain_text("10:00")


def test_public_views_fit_a_phone_and_a_pasted_key_opens_the_pages_that_it_may_use(market, visit):
    noon = next_noon(market)
    key = admit(market, "PHONE")
    send(market, "ReportImbalance", area="Amprion", mw="1234.5")
    market.step(900)
    user = visit(page="system", start=(noon - timedelta(hours=3)).isoformat())
    page = user.page
    page.set_viewport_size({"width": 360, "height": 740})
    expect(user.card("Steps of the price")).to_contain_text("09:00–09:15: imbalance 1,234.5 MW")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    user.go("Position and bill")
    expect(page.locator("main")).to_contain_text("Sign in with a key")

    # A named page has those of its queries and commands that the API has and the key allows.
    parties = {"queries": ["/v1/groups", "/v1/none"], "commands": ["RegisterGroup", "WithdrawBid", "None"]}
    listed = [{"title": "Parties", **parties}, {"title": "Absent", "queries": ["/v1/none"]}]
    module = f"export const MARKETS = {json.dumps(listed)};"
    page.route("**/markets.js", lambda route: route.fulfill(content_type="text/javascript", body=module))

    user.press("Sign in")
    page.get_by_label("API key").fill("wrong")
    user.press("Use this key")
    expect(page.get_by_role("dialog")).to_contain_text("this key is unknown")
    page.get_by_label("API key").fill(key)
    user.press("Use this key")
    expect(page.locator("#identity b")).to_have_text("PHONE@Amprion")
    user.expect_refusals(401)
    user.go("Parties")
    expect(page.locator("main h2:visible")).to_have_text(["Groups", "Send a command"])
    expect(page.get_by_label("Command", exact=True).locator("option")).to_have_text(["Withdraw bid"])
    expect(page.get_by_role("navigation")).not_to_contain_text("Absent")


def test_a_lost_stream_is_shown_and_resumes_from_its_last_id_and_news_is_coalesced(market, visit):
    user = visit(page="services")
    page, resumed_from = user.page, []

    def burst_and_end(route):
        resumed_from.append(route.request.headers["last-event-id"])
        route.fulfill(content_type="text/event-stream", body="id: 1\n\nid: 2\n\nid: 3")

    page.route("**/v1/stream*", burst_and_end, times=2)
    page.reload()
    expect(page.locator("#connection")).to_contain_text("Connection lost")
    with page.expect_response(lambda response: "/stream" in response.url and len(resumed_from) == 2):
        pass
    assert resumed_from[1] == "2"
    expect(page.locator("#connection")).to_have_text("Live")

    before, began = len(user.urls), page.evaluate("performance.now()")
    for number in range(30):
        send(market, "ReportImbalance", area="Amprion", mw=number)
    page.wait_for_timeout(100)
    seconds = (page.evaluate("performance.now()") - began) / 1000
    assert sum("/v1/status" in url for url in user.urls[before:]) <= seconds + 2


def test_figures_are_exact_and_days_follow_the_clock_changes(visit):
    page = visit().page
    figures = page.evaluate("""async () => {
        const { money, mw, mwh } = await import("/console/base/figures.js");
        const { parseExactly } = await import("/console/base/api.js");
        return [money(parseExactly("-900719925474099301")), money(-5), money(0), mw(100000), mwh(1)];
    }""")
    assert figures == ["−9,007,199,254,740,993.01", "−0.05", "0.00", "100.0", "0.000001"]

    periods = page.get_by_label("Period", exact=True).locator("option")
    for day, count, ninth in (("2027-03-28", 92, "03:00–03:15"), ("2026-10-25", 100, "02:00A–02:15A")):
        page.get_by_label("Delivery day").fill(day)
        expect(periods).to_have_count(count)
        expect(periods.nth(8)).to_have_text(ninth)
