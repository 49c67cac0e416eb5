// From an invoice line to its periods, and from a period's line to its readings, trades and activations.

import { get, getAll } from "../base/api.js";
import { html } from "../base/dom.js";
import { money, mw, mwh, words } from "../base/figures.js";
import { actsAs, currency, perMwh } from "../base/market.js";
import { dayOf, longDay, moment, span, wholeDay } from "../base/time.js";
import { badge, empty, link, note, openDialog, openLoaded, row, tiles } from "../parts/layout.js";
import { column, table, wordsColumn } from "../parts/table.js";
import { priceSteps } from "./price-steps.js";

export const periodName = (start) => `${longDay(dayOf(start))}, ${span(start)}`;

export const lineState = (line) => badge(line.complete ? "complete" : "incomplete");

async function tradeBehind({ group, start, source }) {
  const fills = await getAll("/v1/fills", { group, ...wholeDay(dayOf(start)) });
  const fill = fills.find((each) => each.trade === source);
  if (!fill) return empty("This trade is not among the day's.");
  return [
    note(`Contract ${longDay(dayOf(fill.start))}, ${span(fill.start, fill.minutes)}. Traded ${moment(fill.at)}.`),
    tiles(
      [fill.side === "buy" ? "Bought" : "Sold", mw(fill.power_kw), "MW"],
      ["Price", money(fill.price_cents), perMwh()],
      ["Amount", money(fill.amount_cents), currency()],
    ),
    table("The order behind it", await getAll("/v1/orders", { group, order: fill.order, start: fill.start }), ["order", "at", "traded_kw", "remaining_kw", "status"]),
  ];
}

function sourceCell(part) {
  if (part.kind !== "intraday" || !actsAs("group", "regulator")) return part.source;
  return link(part.source, () => openLoaded(`Trade ${part.source}`, () => tradeBehind(part)));
}

const lineTiles = (line) =>
  tiles(
    ["Metered", mwh(line.metered_wh), "MWh"],
    ["− Position", mwh(line.position_wh), "MWh"],
    ["= Imbalance", mwh(line.imbalance_wh), "MWh"],
    ["× Price", money(line.price_cents), perMwh()],
    ["= Amount", money(line.amount_cents), currency()],
  );

export function periodExplained({ start, line, price, readings, parts }) {
  const partColumns = [wordsColumn("kind"), column("source", { cell: sourceCell }), "detail", "energy_wh", "amount_cents"];
  const readingColumns = ["meter", wordsColumn("direction"), column("version", { isFigure: true }), "energy_wh"];
  return [
    note(html("b", {}, periodName(start)), line ? [` · revision ${line.revision} `, lineState(line)] : " is not settled yet."),
    line ? lineTiles(line) : html("dl"),
    html("h3", {}, "Deals, trades and activations"),
    note("The amount of a trade in a longer contract stands in the contract's first period."),
    table("Deals, trades and activations", parts, partColumns, { none: "None in this period.", key: (part) => `${part.kind} ${part.source}` }),
    row(
      "halves",
      html("div", {}, html("h3", {}, "Readings"), table("Readings", readings, readingColumns, { none: "No readings. A missing one counts as zero." })),
      html("div", {}, html("h3", {}, "Price"), price ? priceSteps(price) : empty("No price yet.")),
    ),
  ];
}

async function billedPeriods({ group, month, run, kind }) {
  const periods = [];
  let after = null;
  do {
    const page = await get("/v1/invoices/explanation", { group, month, run, kind, after });
    periods.push(...page.periods);
    after = page.next;
  } while (after);
  return periods;
}

export const openInvoice = (invoice) =>
  openLoaded(`Invoice ${invoice.month}, run ${invoice.run}: ${words(invoice.kind)}`, async () => {
    const open = (period) => openDialog(`As run ${invoice.run} found it`, periodExplained(period));
    const name = column("period", { cell: (period) => link(periodName(period.start), () => open(period)) });
    return [
      note(`These periods add up to ${money(invoice.amount_cents)} ${currency()}.`),
      table("Billed periods", await billedPeriods(invoice), [name, "billed_cents"], { none: "No period adds to this line." }),
    ];
  });
