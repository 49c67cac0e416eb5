// Figures and scales for charts. Values are integers of small units; floats only place things.
"use strict";

/** `decimal(-123456, 2)` is "−1,234.56". */
function decimal(value, places) {
  const digits = BigInt(Math.abs(value)).toString().padStart(places + 1, "0");
  const whole = digits.slice(0, -places).replace(/\B(?=(\d{3})+$)/g, ",");
  return `${value < 0 ? "−" : ""}${whole}.${digits.slice(-places)}`;
}

function brief(value, places) {
  return decimal(value, places).replace(/\.?0+$/, "");
}

/** A round whole number that cuts `span` into at most `count` parts. */
function roundStep(span, count) {
  const least = Math.max(1, span / count);
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least);
}

/** A scale has ticks, and gives a value's place in it as a share from 0 to 1. */
function linearScale(low, high, count) {
  const step = roundStep(high - low, count);
  const ticks = [];
  for (let index = Math.floor(low / step); index <= Math.ceil(high / step); index++) ticks.push(index * step);
  const span = ticks.at(-1) - ticks[0];
  return { ticks, share: (value) => (value - ticks[0]) / span };
}

/** Linear within about `knee` of zero and logarithmic beyond, so that a spike does not flatten the rest. */
function compressedScale(low, high, knee) {
  const bend = (value) => Math.asinh((2 * value) / knee);
  const ticks = [0];
  for (let size = knee; size <= Math.max(high, -low) * 1.2; size *= 10) ticks.push(size, -size);
  const [bottom, top] = [low * 1.2, high * 1.2];
  return {
    ticks: ticks.filter((tick) => bottom <= tick && tick <= top),
    share: (value) => (bend(value) - bend(bottom)) / (bend(top) - bend(bottom)),
    compressed: true,
  };
}

/** The scale for a chart's values. It always holds zero. */
function valueScale(values, places, mayCompress, count) {
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  if (low === high) return linearScale(0, 10 ** places, 1);
  const sizes = values.filter(Boolean).map(Math.abs).sort((a, b) => a - b);
  const usual = Math.max(sizes[Math.floor(sizes.length / 3)], 20 * 10 ** places);
  if (!mayCompress || sizes.at(-1) < 20 * usual) return linearScale(low * 1.02, high * 1.02, count);
  return compressedScale(low, high, 10 ** Math.round(Math.log10(usual)));
}

/** Of ticks as [x, text, rank], whole ranks from the lowest for as long as they stay `gap` apart. */
function fittingTicks(ticks, gap) {
  const ranks = [...new Set(ticks.map((tick) => tick[2]))].sort();
  const fits = (some) => some.every((tick, index) => !index || tick[0] - some[index - 1][0] >= gap);
  const first = ticks.filter((tick) => tick[2] === ranks[0]);
  for (const rank of ranks.reverse()) {
    const some = ticks.filter((tick) => tick[2] <= rank);
    if (fits(some)) return some;
  }
  const kept = [];
  for (const tick of first) if (!kept.length || tick[0] - kept.at(-1)[0] >= gap) kept.push(tick);
  return kept;
}
