// Tables of the API's rows. A column's unit and format follow from the ending of its name.

import { html } from "../base/dom.js";
import { ABSENT, money, mw, mwh, words } from "../base/figures.js";
import { currency, perMwh } from "../base/market.js";
import { moment } from "../base/time.js";
import { badge, empty, link, openDialog } from "./layout.js";

const PRICE = /(?<!hourly_)(price|index|provisional|sell_out|weighted)_cents$/;
const CAPACITY_PRICE = /^(hourly_price|up|down|response)_cents$/;
const perMwHour = () => `${currency()}/MW/h`;
// Capacity prices are billionths. The digits are moved as text, so no float touches them.
const nanos = (value) => String(value).padStart(10, "0").replace(/(\d{2})(\d{7})$/, ".$1$2").replace(/(\.\d\d\d*?)0*$/, "$1");
const UNITS = {
  cents: [money, (name) => (CAPACITY_PRICE.test(name) ? perMwHour() : PRICE.test(name) ? perMwh() : currency())],
  nanos: [nanos, perMwHour],
  kw: [mw, () => "MW"],
  wh: [mwh, () => "MWh"],
};
const UNIT_ENDING = /_(cents|nanos|kw|wh)$/;
const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z$/;
const BADGES = ["side", "status"];
const CELL_CHARACTERS = 90;

const unitOf = (name) => UNITS[name.match(UNIT_ENDING)?.[1]];
const labelOf = (name) => words(name.replace(UNIT_ENDING, ""));

function written(name, value) {
  if (value == null) return ABSENT;
  if (Array.isArray(value)) return value.map((each) => written(name, each)).join("; ");
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (typeof value === "object") return Object.entries(value).map((entry) => writtenEntry(name, ...entry)).join(", ");
  if (typeof value === "string") return INSTANT.test(value) && Date.parse(value) ? moment(value) : value;
  return unitOf(name)?.[0](value) ?? String(value);
}

function writtenEntry(outer, name, value) {
  if (unitOf(outer)) return `${name}: ${written(outer, value)}`;
  return `${labelOf(name)}: ${written(name, value)}${unitOf(name) ? ` ${unitOf(name)[1](name)}` : ""}`;
}

function cellOf(name, value) {
  if (BADGES.includes(name) && /^[a-z_]+$/.test(value ?? "")) return badge(value);
  if (Array.isArray(value) && value[0]?.constructor === Object) {
    const open = () => openDialog(labelOf(name), table(labelOf(name), value, Object.keys(value[0])));
    return link(value.length === 1 ? "1 row" : `${value.length} rows`, open);
  }
  const text = written(name, value);
  if (text.length <= CELL_CHARACTERS) return text;
  return link(`${text.slice(0, CELL_CHARACTERS / 2)}…`, () => openDialog(labelOf(name), html("pre", {}, text)));
}

/** A column: the name of a field, with any of `label`, `unit`, `hint`, `isFigure` and `cell(row)` set otherwise. */
export const column = (name, changes) => ({
  label: labelOf(name),
  unit: unitOf(name)?.[1](name),
  isFigure: Boolean(unitOf(name)),
  cell: (row) => cellOf(name, row[name]),
  ...changes,
});

export const wordsColumn = (name) => column(name, { cell: (row) => words(row[name]) });

/** A column's cells. Its figures get equally many places, so that their points line up. */
function cellsOf(each, rows) {
  const cells = rows.map((row) => each.cell(row));
  const places = cells.map((cell) => (each.unit && typeof cell === "string" && cell.match(/\.(\d+)$/)?.[1].length) || 0);
  const most = Math.max(...places);
  return cells.map((cell, index) => (places[index] ? cell + "0".repeat(most - places[index]) : cell));
}

export function table(label, rows, given, { none = "Nothing yet.", key, isCurrent } = {}) {
  if (!rows.length) return empty(none);
  const columns = given.map((each) => (typeof each === "string" ? column(each) : each));
  const aligned = (each) => ({ class: each.isFigure && "figure" });
  const heads = columns.map((each) =>
    html("th", { scope: "col", title: each.hint, ...aligned(each) }, each.label, each.unit ? [" ", html("small", {}, each.unit)] : null),
  );
  const cells = columns.map((each) => cellsOf(each, rows));
  const lines = rows.map((row, line) =>
    html(
      "tr",
      { "data-key": key?.(row), "aria-current": isCurrent?.(row) && "true" },
      columns.map((each, index) => html("td", aligned(each), cells[index][line])),
    ),
  );
  return html(
    "div",
    { class: "scroll", tabindex: 0 },
    html("table", { "aria-label": label }, html("thead", {}, html("tr", {}, heads)), html("tbody", {}, lines)),
  );
}
