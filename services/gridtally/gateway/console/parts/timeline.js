// The delivery day: what is open for each period, the chosen period's gates, and the controls that choose it.

import { choose, chosen, pin } from "../base/choice.js";
import { html, show } from "../base/dom.js";
import { market, zone } from "../base/market.js";
import { MINUTE, PERIOD, clock, dayEnd, dayOf, dayStart, localTime, moment, periodsOf, span } from "../base/time.js";
import { gatesOf, isTrading, takesSchedules } from "./gates.js";
import { button, options } from "./layout.js";

const LANES = [
  ["Schedules open", "violet", takesSchedules],
  ["Trading open", "blue", isTrading],
  ["Bids open", "teal", (gates, now) => now < gates.bids],
  ["Delivered", "grey", (gates, now) => now >= gates.delivered],
];
const GATES = {
  dayAhead: "Day-ahead deadline",
  tradingOpens: "Trading opens",
  schedule: "Schedule gate",
  ownArea: "Own area only",
  bids: "Energy bids close",
  mfrr: "mFRR decided",
  tradingCloses: "Trading closes",
  delivery: "Delivery",
  final: "Final schedule",
};

function wait(time) {
  const minutes = Math.ceil((time - market.now) / MINUTE);
  return minutes < 120 ? `in ${minutes} min` : `in ${Math.floor(minutes / 60)} h`;
}

function gateList({ start, minutes, day }) {
  const gates = gatesOf(start, minutes);
  const names = Object.keys(GATES).sort((one, other) => gates[one] - gates[other]);
  const next = names.find((name) => gates[name] > market.now);
  const items = names.map((name) => {
    const time = gates[name];
    return html(
      "li",
      { class: time <= market.now && "passed", "aria-current": name === next && "step" },
      html("span", {}, GATES[name]),
      html("b", {}, dayOf(time) === day ? clock(time, time % MINUTE !== 0) : moment(time)),
      name === next && html("small", {}, ` ${wait(time)}`),
    );
  });
  return html("ol", { class: "gates", "aria-label": "Gates of the period" }, items);
}

function strip({ start, minutes, day }) {
  const [from, to] = [dayStart(day), dayEnd(day)];
  const left = (time) => ({ left: `${(100 * (time - from)) / (to - from)}%` });
  const periods = periodsOf(day);
  const cells = periods.map((period) => {
    const gates = gatesOf(period, minutes);
    const attributes = { class: period === start && "chosen", title: span(period), onclick: () => choose({ start: period }) };
    return html("div", attributes, LANES.map(([, colour, isOn]) => html("i", { class: isOn(gates, market.now) && colour })));
  });
  const hours = periods.filter((period) => /^(00|03|06|09|12|15|18|21):00/.test(clock(period)));
  // The period's list gives a keyboard the same choice, and the gates say the same in words.
  return html(
    "div",
    { class: "strip", "aria-hidden": "true" },
    html("div", { class: "lanes" }, LANES.map(([label]) => html("span", {}, label))),
    html(
      "div",
      { class: "track" },
      html("div", { class: "cells" }, cells),
      hours.map((period) => html("span", { class: "hour", style: left(period) }, clock(period))),
      from <= market.now && market.now < to && html("span", { class: "needle", style: left(market.now) }),
    ),
  );
}

export function timeline() {
  const day = html("input", { type: "date", "aria-label": "Delivery day", min: "1981-01-01", max: "8999-12-31" });
  const period = html("select", { "aria-label": "Period", onchange: () => choose({ start: Number(period.value) }) });
  const step = (count) => () => choose({ start: chosen().start + count * PERIOD });
  const following = button("Follow the clock", () => (chosen().isPinned ? choose({ start: null }) : pin()));
  const [body, zoneName] = [html("div"), html("span", { class: "note" })];
  day.onchange = () => {
    if (day.value && day.validity.valid) choose({ start: localTime(day.value, clock(chosen().start).slice(0, 5)) });
  };
  day.onblur = () => (day.value = chosen().day);
  period.onfocus = day.onfocus = pin;

  function update() {
    const choice = chosen();
    if (document.activeElement !== day) day.value = choice.day;
    show(period, options(periodsOf(choice.day).map((start) => [start, span(start)])));
    if (period.value !== String(choice.start)) period.value = choice.start;
    following.setAttribute("aria-pressed", !choice.isPinned);
    show(zoneName, `Times in ${zone()}`);
    show(body, strip(choice), gateList(choice));
  }

  const [earlier, later] = [["‹", -1, "Previous period"], ["›", 1, "Next period"]].map(([sign, count, label]) =>
    button(sign, step(count), { "aria-label": label }),
  );
  const controls = html("div", { class: "controls" }, day, earlier, period, later, following, zoneName);
  return { node: html("section", { class: "card timeline", "aria-label": "Timeline" }, controls, body), update };
}
