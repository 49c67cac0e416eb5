// A chart over time. Floats here only place pixels: every figure shown is written from its integer.

import { html, show, svg } from "../base/dom.js";
import { HOUR, MINUTE, clock, dayOf, dayStart } from "../base/time.js";

const MARGIN = { left: 54, right: 8, top: 8, bottom: 22 };
const TIME_STEPS = [5, 15, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * MINUTE);
const TICK_PIXELS = 64;

function valueTicks(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const rough = Math.max((high - low) / 5, high === low ? 100 : 1);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].find((factor) => factor * power >= rough) * power;
  const first = Math.floor(low / step) - (high === low ? 1 : 0);
  const last = Math.ceil(high / step) + (high === low ? 1 : 0);
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}

function timeTicks(from, to, width) {
  const step = TIME_STEPS.find((each) => (each / (to - from)) * width >= TICK_PIXELS) ?? 24 * HOUR;
  const ticks = [];
  for (let time = dayStart(dayOf(from)); time < to; time += step) if (time >= from) ticks.push(time);
  return ticks;
}

function box(point, x, top, bottom, gapShare) {
  const gap = Math.max((x(point.to) - x(point.from)) * gapShare, (x(point.to) - x(point.from) - 28) / 2);
  return `M${x(point.from) + gap},${top}H${x(point.to) - gap}V${bottom}H${x(point.from) + gap}Z`;
}

const SHAPES = {
  bar: (point, x, y) => box(point, x, y(point.value), y(0), 0.1),
  area: (point, x, y) => `M${x(point.from)},${y(point.base ?? 0)}V${y((point.base ?? 0) + point.value)}H${x(point.to)}V${y(point.base ?? 0)}Z`,
  step: (point, x, y, before) => `${before?.to === point.from ? "L" : "M"}${x(point.from)},${y(point.value)}H${x(point.to)}`,
  candle: (point, x, y) =>
    `M${x((point.from + point.to) / 2)},${y(point.high)}V${y(point.low)}${box(point, x, y(point.open), y(point.value), 0.2)}`,
};

/**
 * `draw` takes { from, to, unit, format, none, series, marked, pick }. A series is { label, colour, shape, points },
 * and a point is { from, to, value }, with `base` if it is stacked, and `open`, `high` and `low` for a candle.
 */
export function chart(title) {
  const [drawing, tip] = [html("div"), html("div", { class: "tip", hidden: true })];
  const plot = html("div", { class: "plot" }, drawing, tip);
  const legend = html("figcaption", { class: "legend" });
  let shown;

  const innerWidth = () => plot.clientWidth - MARGIN.left - MARGIN.right;
  const pointerX = (event) => event.clientX - plot.getBoundingClientRect().left;
  const timeAt = (event) => shown.from + ((pointerX(event) - MARGIN.left) / innerWidth()) * (shown.to - shown.from);
  const swatch = (each) => html("i", { class: `swatch ${each.colour} ${each.shape}` });

  function paint() {
    if (!shown || !plot.clientWidth) return;
    const { from, to, series, format, marked } = shown;
    const values = series.flatMap(({ shape, points }) =>
      points.flatMap((point) => {
        if (shape === "candle") return [point.low, point.high];
        return shape === "step" ? [point.value] : [0, Number(point.base ?? 0) + Number(point.value)];
      }),
    );
    legend.hidden = !values.length;
    if (!values.length) return show(drawing, html("p", { class: "empty" }, shown.none));
    const ticks = valueTicks(values.map(Number));
    const bottom = plot.clientHeight - MARGIN.bottom;
    const x = (time) => MARGIN.left + ((time - from) / (to - from)) * innerWidth();
    const y = (value) => bottom - ((Number(value) - ticks[0]) / (ticks.at(-1) - ticks[0])) * (bottom - MARGIN.top);
    const rules = ticks.map((tick) => [
      svg("path", { class: tick ? "rule" : "zero", d: `M${x(from)},${y(tick)}H${x(to)}` }),
      svg("text", { x: MARGIN.left - 8, y: y(tick) + 4, "text-anchor": "end" }, format(tick).replace(/\.0+$/, "")),
    ]);
    const times = timeTicks(from, to, innerWidth()).map((time) =>
      svg("text", { x: x(time), y: bottom + 17, "text-anchor": "middle" }, clock(time)),
    );
    const paths = series.map(({ shape, colour, points }) => {
      const d = points.map((point, index) => SHAPES[shape](point, x, y, points[index - 1])).join("");
      return svg("path", { class: `${shape} ${colour}`, d });
    });
    const mark = marked && svg("path", { class: "marked", d: box(marked, x, MARGIN.top, bottom, 0) });
    show(drawing, svg("svg", { role: "img", "aria-label": title }, mark, rules, times, paths));
    show(legend, html("b", {}, shown.unit), series.map((each) => html("span", {}, swatch(each), each.label)));
  }

  plot.addEventListener("pointermove", (event) => {
    const time = shown && timeAt(event);
    const found = (shown?.series ?? []).flatMap((each) =>
      each.points.filter((point) => point.from <= time && time < point.to).map((point) => [each, point]),
    );
    tip.hidden = !found.length;
    if (tip.hidden) return;
    const lines = found.flatMap(([each, { open, high, low, value }]) =>
      each.shape === "candle"
        ? Object.entries({ Open: open, High: high, Low: low, Close: value })
        : [[[swatch(each), each.label], value]],
    );
    const cells = lines.map(([label, value]) => [html("span", {}, label), html("span", { class: "figure" }, shown.format(value))]);
    show(tip, html("b", {}, clock(found[0][1].from)), cells);
    const left = pointerX(event) + (pointerX(event) > plot.clientWidth / 2 ? -tip.offsetWidth - 14 : 14);
    tip.style.left = `${Math.max(0, left)}px`;
  });
  plot.addEventListener("pointerleave", () => (tip.hidden = true));
  plot.addEventListener("click", (event) => {
    if (shown?.pick && timeAt(event) >= shown.from && timeAt(event) < shown.to) shown.pick(timeAt(event));
  });
  new ResizeObserver(paint).observe(plot);

  return {
    node: html("figure", {}, plot, legend),
    draw(content) {
      shown = content;
      plot.classList.toggle("picks", Boolean(content.pick));
      paint();
    },
  };
}
