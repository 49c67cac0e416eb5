// Intraday trading: one contract's book, candles and trades, among the day's others.

import { get, getLatest } from "../base/api.js";
import { maySend } from "../base/catalogue.js";
import { LENGTHS, choose } from "../base/choice.js";
import { html, show } from "../base/dom.js";
import { money, mw, plain, trimmed } from "../base/figures.js";
import { market, perMwh } from "../base/market.js";
import { HOUR, MINUTE, clock, instant, iso, span, wholeDay } from "../base/time.js";
import { chart } from "../parts/chart.js";
import { gatesOf, isTrading } from "../parts/gates.js";
import { button, card, empty, link, note, row, tiles } from "../parts/layout.js";
import { column, table } from "../parts/table.js";
import { orderForm } from "./order-form.js";
import { ownOrders } from "./own-orders.js";

const BOOK_LEVELS = 6;
const TRADE_ROWS = 50;
const CANDLE = 5 * MINUTE;

function ladder(sells, buys, form) {
  if (!sells.length && !buys.length) return empty("No orders rest in this contract.");
  const most = Math.max(...[...sells, ...buys].map((level) => Number(level.power_kw)));
  function line({ side, price_cents, power_kw, orders }) {
    const take = () => form.fill(side === "buy" ? "sell" : "buy", plain(price_cents, 2), trimmed(plain(power_kw, 3), 1));
    const depth = html("i", { style: { width: `${(100 * Number(power_kw)) / most}%` } });
    return html(
      "tr",
      { class: side, "data-key": `${side} ${price_cents}` },
      html("td", {}, depth, side === "buy" ? "Bid" : "Ask"),
      [form ? link(money(price_cents), take) : money(price_cents), mw(power_kw), orders].map((cell) => html("td", { class: "figure" }, cell)),
    );
  }
  const spread = sells.length && buys.length ? BigInt(sells[0].price_cents) - BigInt(buys[0].price_cents) : null;
  const heads = ["Side", perMwh(), "MW", "Orders"].map((label, index) => html("th", { scope: "col", class: index > 0 && "figure" }, label));
  const middle = html("tr", { class: "spread", "data-key": "spread" }, html("td", { colspan: 4 }, `Spread ${money(spread)}`));
  return html(
    "table",
    { class: "ladder", "aria-label": "Order book" },
    html("thead", {}, html("tr", {}, heads)),
    html("tbody", {}, sells.toReversed().map(line), middle, buys.map(line)),
  );
}

function candleChart(candles, contract) {
  const points = candles.map((each) => ({
    from: instant(each.begin),
    to: instant(each.begin) + CANDLE,
    open: each.open_cents,
    high: each.high_cents,
    low: each.low_cents,
    value: each.close_cents,
  }));
  const to = Math.max(Math.min(market.now, contract), ...points.map((point) => point.to)) + CANDLE;
  return {
    from: Math.min(to - HOUR, ...points.map((point) => point.from - CANDLE)),
    to,
    unit: `${perMwh()}, 5-minute candles`,
    format: money,
    none: "This contract has no candles.",
    series: [
      { label: "Rising", colour: "teal", shape: "candle", points: points.filter((point) => point.value >= point.open) },
      { label: "Falling", colour: "red", shape: "candle", points: points.filter((point) => point.value < point.open) },
    ],
  };
}

function contractTable(contracts, { contract }) {
  const name = column("contract", { cell: (each) => link(span(each.start, each.minutes), () => choose({ start: each.start })) });
  const prices = Object.entries({ close_cents: "Last", id_full_cents: "IDFull", id3_cents: "ID3", id1_cents: "ID1" });
  const columns = [name, ...prices.map(([field, label]) => column(field, { label, unit: perMwh() })), column("power_kw", { label: "Volume" })];
  return table("Contracts of the day", contracts.toReversed(), columns, {
    none: "No contract of this length has figures for this day.",
    key: (each) => each.start,
    isCurrent: (each) => instant(each.start) === contract,
  });
}

export function tradingPage() {
  const [lengths, headline, book, trades, contracts] = Array.from({ length: 5 }, () => html("div"));
  const [candles, own] = [chart("Candles of the contract"), ownOrders()];
  const form = maySend("PlaceOrder") ? orderForm() : null;

  function update(choice) {
    const buttons = LENGTHS.map((minutes) =>
      button(`${minutes} min`, () => choose({ minutes }), { "aria-pressed": String(minutes === choice.minutes) }),
    );
    const title = html("h2", {}, `Contract ${span(choice.contract, choice.minutes)}`);
    show(lengths, title, html("div", { class: "controls", role: "group", "aria-label": "Contract length" }, buttons));
    form?.update(choice);
  }

  async function refresh(choice) {
    const asked = { start: iso(choice.contract), minutes: choice.minutes };
    const [sells, buys, latest, data, bars] = await Promise.all([
      get("/v1/books", { ...asked, side: "sell", limit: BOOK_LEVELS }),
      getLatest("/v1/books", { ...asked, side: "buy" }, BOOK_LEVELS),
      getLatest("/v1/trades", asked, TRADE_ROWS),
      get("/v1/market-data", wholeDay(choice.day)),
      get("/v1/market-data/candles", asked),
      own.refresh(choice),
    ]);
    const alike = data.contracts.filter((each) => each.minutes === choice.minutes);
    const figures = alike.find((each) => instant(each.start) === choice.contract) ?? {};
    show(
      headline,
      tiles(
        ["Last price", money(figures.close_cents), perMwh()],
        ["IDFull", money(figures.id_full_cents), perMwh()],
        ["ID3", money(figures.id3_cents), perMwh()],
        ["ID1", money(figures.id1_cents), perMwh()],
        ["Volume", mw(figures.power_kw), "MW"],
      ),
    );
    const gates = gatesOf(choice.start, choice.minutes);
    const isSplit = isTrading(gates, market.now) && market.now >= gates.ownArea;
    show(book, ladder(sells.items, buys, form), isSplit && note("Orders now meet only within their control area, so bids and asks can cross."));
    candles.draw(candleChart(bars, choice.contract));
    const time = column("time", { cell: (trade) => [clock(trade.at, true), trade.self_trade && " (self-trade)"] });
    const shape = { none: "No trades in this contract.", key: (trade) => trade.position };
    show(trades, table("Latest trades", latest, [time, "price_cents", "power_kw"], shape));
    show(contracts, contractTable(alike, choice));
  }

  lengths.className = "heading";
  const nodes = [
    lengths,
    headline,
    row(form ? "desk" : "narrow-wide", card("Order book", book), card("Price", candles.node), form && card("New order", form.node)),
    market.status.role && own.nodes,
    row("narrow-wide", card("Latest trades", trades), card("Contracts of the day", contracts)),
  ];
  return { nodes, update, refresh };
}
