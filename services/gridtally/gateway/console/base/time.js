// Times in the market's zone, whatever the browser's own. An instant is milliseconds or ISO text; a day is ISO text.

export const MINUTE = 60_000;
export const PERIOD = 15 * MINUTE;
export const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

let wallFormat;
const offsets = new Map();

export function useZone(timeZone) {
  wallFormat = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  offsets.clear();
}

export const instant = (time) => new Date(time).getTime();
export const iso = (time) => new Date(time).toISOString().replace(".000", "");
export const floor = (time, length) => Math.floor(instant(time) / length) * length;

function offset(time) {
  const period = floor(time, PERIOD);
  if (!offsets.has(period)) {
    const [, sign, hours, minutes] = wallFormat.format(period).match(/GMT([-+−])(\d+):(\d+)/) ?? [0, "+", 0, 0];
    offsets.set(period, (sign === "+" ? 1 : -1) * (hours * HOUR + minutes * MINUTE));
  }
  return offsets.get(period);
}

const wall = (time) => new Date(instant(time) + offset(time)).toISOString();

/** The instants at which the market's clocks show this: two in a repeated hour, none in a skipped one. */
export function instantsAt(wallText) {
  const shown = instant(`${wallText}Z`);
  const candidates = new Set([shown - offset(shown - DAY), shown - offset(shown + DAY)]);
  return [...candidates].filter((time) => time + offset(time) === shown);
}

export function localTime(day, clockText) {
  const shown = instant(`${day}T${clockText}Z`);
  return instantsAt(`${day}T${clockText}`)[0] ?? shown - offset(shown - DAY);
}

export const dayOf = (time) => wall(time).slice(0, 10);
export const addDays = (day, count) => iso(instant(day) + count * DAY).slice(0, 10);
export const dayStart = (day) => localTime(day, "00:00");
export const dayEnd = (day) => dayStart(addDays(day, 1));
export const wholeDay = (day) => ({ from: iso(dayStart(day)), to: iso(dayEnd(day)) });

/** The start of the contract of `minutes` that holds a period. Contracts are counted from local midnight. */
export const contractOf = (start, minutes) => start - ((start - dayStart(dayOf(start))) % (minutes * MINUTE));

export function periodsOf(day) {
  const first = dayStart(day);
  return Array.from({ length: (dayEnd(day) - first) / PERIOD }, (_, index) => first + index * PERIOD);
}

/** "02:15", with A or B for the two runs of a repeated hour. */
export function clock(time, withSeconds = false) {
  const text = wall(time);
  const runs = instantsAt(text.slice(0, -1));
  return text.slice(11, withSeconds ? 19 : 16) + (runs.length > 1 ? "AB"[runs.indexOf(instant(time))] : "");
}

const dayFormat = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", day: "numeric", month: "short" });

export const shortDay = (day) => dayFormat.format(instant(day));
export const longDay = (day) => `${shortDay(day)} ${day.slice(0, 4)}`;
export const moment = (time) => `${shortDay(dayOf(time))} ${clock(time, instant(time) % MINUTE !== 0)}`;
export const span = (start, minutes = 15) => `${clock(start)}–${clock(instant(start) + minutes * MINUTE)}`;
