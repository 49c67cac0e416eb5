// Charts and columns for rows that have one period each.

import { choose } from "../base/choice.js";
import { PERIOD, dayEnd, dayStart, floor, instant, span } from "../base/time.js";
import { link } from "./layout.js";
import { column } from "./table.js";

export const periodPoints = (rows, name) =>
  rows
    .filter((row) => row[name] != null)
    .map((row) => ({ from: instant(row.start), to: instant(row.start) + PERIOD, value: row[name] }));

/** A chart's axis for the chosen day, on which a click picks a period. */
export const dayAxis = ({ day, start }) => ({
  from: dayStart(day),
  to: dayEnd(day),
  marked: { from: start, to: start + PERIOD },
  pick: (time) => choose({ start: floor(time, PERIOD) }),
});

export const periodColumn = () =>
  column("period", { cell: (row) => link(span(row.start), () => choose({ start: row.start })) });

export const periodRows = ({ start }) => ({ key: (row) => row.start, isCurrent: (row) => instant(row.start) === start });
