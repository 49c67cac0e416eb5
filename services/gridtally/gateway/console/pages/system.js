// The system's imbalance, what was activated against it, and the price that followed.

import { get, getAll, getLatest } from "../base/api.js";
import { html, show } from "../base/dom.js";
import { money, mw, mwh, words } from "../base/figures.js";
import { market, perMwh } from "../base/market.js";
import { HOUR, PERIOD, instant, iso, span, wholeDay } from "../base/time.js";
import { chart } from "../parts/chart.js";
import { card, empty, note, row, tiles } from "../parts/layout.js";
import { dayAxis, periodColumn, periodPoints, periodRows } from "../parts/periods.js";
import { column, table, wordsColumn } from "../parts/table.js";
import { priceSteps } from "./price-steps.js";

const direction = (needKw) => (needKw > 0 ? "The system is short" : needKw < 0 ? "The system is long" : "");

function activationChart(setpoints, from, to) {
  const end = Math.min(to, market.now);
  const held = setpoints
    .map((each, index) => ({ ...each, from: Math.max(from, instant(each.cycle)), to: instant(setpoints[index + 1]?.cycle ?? end) }))
    .filter((each) => each.from < each.to);
  const points = (name, base) => held.map((each) => ({ from: each.from, to: each.to, value: each[name], base: each[base] }));
  const series = [
    { label: "mFRR", colour: "amber", shape: "area", points: points("mfrr_kw") },
    { label: "aFRR", colour: "blue", shape: "area", points: points("afrr_kw", "mfrr_kw") },
    { label: "Need", colour: "ink", shape: "step", points: points("need_kw") },
  ];
  return { from, to, series, unit: "MW", format: mw, none: "Nothing has been activated in this hour." };
}

export function systemPage() {
  const [headline, steps, list] = [html("div"), html("div"), html("div")];
  const [balance, activation, price] = ["System imbalance", "Activation", "Imbalance price and index"].map(chart);

  async function refresh(choice) {
    const [from, to] = [choice.start + PERIOD - HOUR, choice.start + PERIOD];
    const [prices, earlier, setpoints, { balance: running }] = await Promise.all([
      getAll("/v1/prices", wholeDay(choice.day)),
      getLatest("/v1/balance", { to: iso(from) }, 1),
      getAll("/v1/balance", { from: iso(from), to: iso(to) }),
      get("/v1/market-data", { from: iso(from), to: iso(from) }),
    ]);
    const last = prices.at(-1);
    show(
      headline,
      tiles(
        ["Need now", mw(running?.need_kw), "MW", direction(running?.need_kw)],
        ["aFRR now", mw(running?.afrr_kw), "MW"],
        ["mFRR now", mw(running?.mfrr_kw), "MW"],
        ["Mean of the running period", mw(running?.mean_kw), "MW", running && span(running.start)],
        ["The day's latest price", money(last?.price_cents), perMwh(), last && `${span(last.start)}, ${words(last.set_by).toLowerCase()}`],
      ),
    );
    const axis = { ...dayAxis(choice), none: "No period of this day has ended." };
    const means = periodPoints(prices, "balance_kw");
    const sides = [
      { label: "Short", colour: "amber", shape: "bar", points: means.filter((point) => point.value >= 0) },
      { label: "Long", colour: "blue", shape: "bar", points: means.filter((point) => point.value < 0) },
    ];
    balance.draw({ ...axis, unit: "MW", format: mw, series: sides });
    activation.draw(activationChart([...earlier, ...setpoints], from, to));
    const lines = [
      { label: "Index", colour: "teal", shape: "step", points: periodPoints(prices, "index_cents") },
      { label: "Imbalance price", colour: "ink", shape: "step", points: periodPoints(prices, "price_cents") },
    ];
    price.draw({ ...axis, unit: perMwh(), format: money, series: lines });
    const own = prices.find((each) => instant(each.start) === choice.start);
    const basis = own && `${span(own.start)}: imbalance ${mw(own.balance_kw)} MW, ${mwh(own.activated_wh)} MWh activated, index ${money(own.index_cents)}.`;
    show(steps, own ? [note(basis), priceSteps(own)] : empty(`${span(choice.start)} has no price yet.`));
    const columns = [periodColumn(), column("balance_kw", { label: "Imbalance" }), "activated_wh", "index_cents", "price_cents", wordsColumn("set_by")];
    show(list, table("Prices of the day", prices.toReversed(), columns, { ...periodRows(choice), none: axis.none }));
  }

  const nodes = [
    headline,
    row(
      "wide-narrow",
      card("System imbalance", note("The mean need of each period."), balance.node),
      card("Activation", note("The hour that ends with the chosen period."), activation.node),
    ),
    row("wide-narrow", card("Imbalance price", price.node), card("Steps of the price", steps)),
    card("Prices of the day", list),
  ];
  return { nodes, refresh };
}
