// A group's position, its provisional bill for the day, and its invoices.

import { get, getAll } from "../base/api.js";
import { html, show } from "../base/dom.js";
import { money, mwh, sum, words } from "../base/figures.js";
import { currency } from "../base/market.js";
import { iso, wholeDay } from "../base/time.js";
import { chart } from "../parts/chart.js";
import { badge, card, empty, link, note, row, tiles } from "../parts/layout.js";
import { dayAxis, periodColumn, periodPoints, periodRows } from "../parts/periods.js";
import { whyNoGroup } from "../parts/session.js";
import { column, table, wordsColumn } from "../parts/table.js";
import { lineState, openInvoice, periodExplained } from "./explanation.js";

function dayTotals(lines, parts) {
  const paid = parts.filter((part) => part.amount_cents);
  const kinds = [...new Set(["intraday", ...paid.map((part) => part.kind)])];
  const incomplete = lines.filter((line) => !line.complete).length;
  const settled = `Periods settled: ${lines.length}${incomplete ? `, incomplete: ${incomplete}` : ""}`;
  return tiles(
    ["Provisional bill of the day", money(sum([...lines, ...paid], "amount_cents")), currency(), "Positive is paid to the group"],
    ["Imbalance", money(sum(lines, "amount_cents")), currency(), settled],
    ...kinds.map((kind) => [words(kind), money(sum(paid.filter((part) => part.kind === kind), "amount_cents")), currency()]),
    ["Net imbalance", mwh(sum(lines, "imbalance_wh")), "MWh", "Metered less position"],
  );
}

function lineTable(positions, lines, choice) {
  const byStart = new Map([...positions, ...lines].map((each) => [each.start, each]));
  const rows = [...byStart.keys()].sort().map((start) => byStart.get(start));
  const state = column("state", { cell: (line) => ("complete" in line ? lineState(line) : badge("unsettled")) });
  const columns = [periodColumn(), "metered_wh", "position_wh", "imbalance_wh", "price_cents", "amount_cents", state];
  return table("Lines of the day", rows, columns, { ...periodRows(choice), none: "No position and no line on this day." });
}

export function billPage() {
  const [absent, headline, period, list, invoices] = Array.from({ length: 5 }, () => html("div"));
  const [position, amounts] = ["Position and metered energy", "Imbalance amounts"].map(chart);
  const content = html(
    "div",
    { class: "stack", hidden: true },
    headline,
    row("halves", card("Position", position.node), card("Imbalance amounts", amounts.node)),
    card("The period's line", period),
    card("Lines of the day", list),
    card("Invoices", note("A later run bills only the difference."), invoices),
  );

  async function refresh(choice) {
    const { group, day, start } = choice;
    const reason = whyNoGroup(group, "tso", "regulator");
    show(absent, reason && card("Position and bill", empty(reason)));
    [absent.hidden, content.hidden] = [!reason, Boolean(reason)];
    if (reason) return;
    const [positions, lines, parts, issued, explanation] = await Promise.all([
      ...["/v1/positions", "/v1/imbalances", "/v1/parts"].map((path) => getAll(path, { group, ...wholeDay(day) })),
      getAll("/v1/invoices", { group, sort: "descending" }),
      get("/v1/imbalances/explanation", { group, start: iso(start) }),
    ]);
    show(headline, dayTotals(lines, parts));
    const energies = [
      { label: "Position: sold less bought", colour: "blue", shape: "bar", points: periodPoints(positions, "position_wh") },
      { label: "Metered", colour: "ink", shape: "step", points: periodPoints(lines, "metered_wh") },
    ];
    position.draw({ ...dayAxis(choice), unit: "MWh", format: mwh, series: energies, none: "No position on this day." });
    const points = periodPoints(lines, "amount_cents");
    const payments = [
      { label: "Receives", colour: "teal", shape: "bar", points: points.filter((point) => point.value >= 0) },
      { label: "Pays", colour: "red", shape: "bar", points: points.filter((point) => point.value < 0) },
    ];
    amounts.draw({ ...dayAxis(choice), unit: currency(), format: money, series: payments, none: "No period is settled." });
    show(period, periodExplained(explanation));
    show(list, lineTable(positions, lines, choice));
    const explain = column("periods", { cell: (invoice) => link("Explain", () => openInvoice(invoice)) });
    const columns = ["month", "run", wordsColumn("kind"), column("at", { label: "Issued" }), "amount_cents", column("state", { cell: lineState }), explain];
    show(invoices, table("Invoices", issued, columns, { none: "None issued yet.", key: (each) => `${each.month} ${each.run} ${each.kind}` }));
  }

  return { nodes: [absent, content], refresh };
}
