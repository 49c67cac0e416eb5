// Draws a chart that charts.py describes, as SVG at the size of its place. Text is only ever set as text.
"use strict";

const STRIP_HEIGHT = 10;

function html(parent, tag, className = "", text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

function svg(parent, tag, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

function box(left, right, from, to) {
  return `M${left.toFixed(1)} ${from.toFixed(1)}H${right.toFixed(1)}V${to.toFixed(1)}H${left.toFixed(1)}Z`;
}

function keyed(parent, colour, mark, name) {
  const entry = html(parent, "span");
  html(entry, "i", `swatch ${colour} ${mark}`);
  entry.append(name);
  return entry;
}

class Chart {
  /** `choice`, if given, has `offers(slot)`, `choose(slot, event)` and `slot()`, the one that is chosen. */
  constructor(figure, description, axis, choice = null) {
    Object.assign(this, { description, axis, choice, slot: null });
    this.count = (axis.edges ?? axis.labels).length;
    const caption = html(figure, "figcaption");
    html(caption, "b", "", description.title);
    this.unit = html(caption, "small");
    this.plot = html(figure, "div", "plot");
    this.plot.tabIndex = 0;
    this.plot.setAttribute("role", "group");
    this.plot.setAttribute("aria-label", `${description.title}. The arrow keys read out its values.`);
    this.canvas = svg(this.plot, "svg", { "aria-hidden": true });
    this.tip = html(this.plot, "div", "tip");
    this.tip.setAttribute("role", "status");
    this.tip.hidden = true;
    this.addLegend(html(figure, "div", "legend"));
    this.listen();
    this.draw();
    new ResizeObserver(() => this.draw()).observe(this.plot);
  }

  addLegend(legend) {
    const { series, strip } = this.description;
    // Series of one colour and mark, such as up and down, share an entry named by their common words.
    const entries = new Map();
    for (const { name, colour, mark } of series) {
      const words = name.split(" ");
      const held = entries.get(colour + mark)?.words ?? words;
      entries.set(colour + mark, { colour, mark, words: words.filter((word) => held.includes(word)) });
    }
    const row = html(legend, "div");
    for (const { colour, mark, words } of entries.values()) keyed(row, colour, mark, words.join(" "));
    if (!strip) return;
    const classes = html(legend, "div", "", `${strip.name}:`);
    for (const [name, colour] of strip.classes) keyed(classes, colour, "bar", name);
  }

  listen() {
    const slotAt = (event) => {
      const x = event.clientX - this.plot.getBoundingClientRect().left;
      const slot = this.xs.findIndex((edge) => edge > x) - 1;
      return slot < 0 ? null : slot;
    };
    this.plot.onpointermove = this.plot.onpointerdown = (event) => this.point(slotAt(event));
    this.plot.onpointerleave = (event) => event.pointerType === "mouse" && this.point(null);
    this.plot.onblur = () => this.point(null);
    this.plot.onclick = (event) => this.choice?.choose(slotAt(event), event);
    this.plot.onkeydown = (event) => {
      const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (move) this.point(Math.max(0, Math.min(this.count - 1, (this.slot ?? -1) + move)));
      if (event.key === "Enter") this.choice?.choose(this.slot, event);
    };
  }

  /** Each series as [from, to] per slot, or null. Bars stack away from zero. */
  spans() {
    const stacks = [Array(this.count).fill(0), Array(this.count).fill(0)];
    return this.description.series.map(({ mark, values, lows }) =>
      values.map((value, slot) => {
        if (value === null) return null;
        if (mark !== "bar") return [lows ? lows[slot] : value, value];
        const stack = stacks[value < 0 ? 1 : 0];
        return [stack[slot], (stack[slot] += value)];
      }),
    );
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.plot;
    if (!width) return;
    const { series, strip, places, unit, compress } = this.description;
    const spans = this.spans();
    this.top = 8;
    this.bottom = height - 22 - (strip ? STRIP_HEIGHT + 8 : 0);
    const values = spans.flat(2).filter((value) => value !== null);
    const scale = valueScale(values, places, compress, (this.bottom - this.top) / 32);
    const left = Math.max(50, 10 + 6.6 * Math.max(...scale.ticks.map((tick) => brief(tick, places).length)));
    const edges = [0, ...(this.axis.edges ?? this.axis.labels.map((_, slot) => slot + 1))];
    this.x = (position) => left + ((width - left - 2) * position) / edges.at(-1);
    this.y = (value) => this.bottom - (this.bottom - this.top) * scale.share(value);
    this.xs = edges.map(this.x);

    this.unit.textContent = scale.compressed ? `${unit}, compressed scale` : unit;
    this.canvas.replaceChildren();
    this.chosen = svg(this.canvas, "path", { class: "chosen" });
    this.cursor = svg(this.canvas, "path", { class: "cursor" });
    for (const tick of scale.ticks) {
      const y = Math.round(this.y(tick)) + 0.5;
      svg(this.canvas, "path", { class: tick ? "rule" : "rule zero", d: `M${left} ${y}H${width - 2}` });
      svg(this.canvas, "text", { x: left - 8, y: y + 4, "text-anchor": "end" }, brief(tick, places));
    }
    series.forEach(({ mark, colour }, index) => {
      const d = mark === "step" ? this.steps(spans[index]) : this.boxes(spans[index], mark);
      svg(this.canvas, "path", { class: `${mark} ${colour}${this.count > width / 3 ? " dense" : ""}`, d });
    });
    if (strip) this.drawStrip(strip);
    this.drawAxis(width, height);
    this.showChoice();
  }

  boxes(spans, mark) {
    const width = this.xs[1] - this.xs[0];
    const inset = mark === "bar" && !this.axis.edges && width > 5 ? Math.min(width * 0.09, 6) : 0;
    const one = (span, slot) => {
      const [from, to] = span.map(this.y);
      // A bid at a price of zero must still be seen.
      const least = this.axis.edges && Math.abs(to - from) < 2;
      return box(this.xs[slot] + inset, this.xs[slot + 1] - inset, least ? to - 2 : from, to);
    };
    return spans.map((span, slot) => (span ? one(span, slot) : "")).join("");
  }

  steps(spans) {
    const one = (span, slot) => {
      const joined = spans[slot - 1] && !this.axis.breaks?.includes(slot);
      const start = joined ? "V" : `M${this.xs[slot].toFixed(1)} `;
      return `${start}${this.y(span[1]).toFixed(1)}H${this.xs[slot + 1].toFixed(1)}`;
    };
    return spans.map((span, slot) => (span ? one(span, slot) : "")).join("");
  }

  drawStrip({ classes, values }) {
    const top = this.bottom + 8;
    classes.forEach(([, colour], index) => {
      const cell = (slot) => box(this.xs[slot], this.xs[slot + 1], top, top + STRIP_HEIGHT);
      const d = values.map((value, slot) => (value === index ? cell(slot) : "")).join("");
      svg(this.canvas, "path", { class: `bar ${colour}`, d });
    });
  }

  drawAxis(width, height) {
    let ticks = this.axis.ticks;
    if (this.axis.edges) {
      const end = this.axis.edges.at(-1);
      const marks = linearScale(0, end, width / 90).ticks.filter((tick) => tick <= end);
      ticks = marks.map((tick) => [tick, `${brief(tick, 3)} MW`, 0]);
    }
    for (const [x, text] of fittingTicks(ticks.map(([at, ...rest]) => [this.x(at), ...rest]), 52)) {
      const anchor = x + text.length * 3.3 > width ? "end" : "middle";
      svg(this.canvas, "path", { class: "rule zero", d: `M${x} ${height - 22}v4` });
      svg(this.canvas, "text", { x, y: height - 5, "text-anchor": anchor }, text);
    }
    for (const slot of this.axis.breaks ?? []) {
      svg(this.canvas, "path", { class: "break", d: `M${this.xs[slot]} ${this.top}V${height - 22}` });
    }
  }

  column(slot) {
    return slot === null ? "" : box(this.xs[slot], this.xs[slot + 1], this.top, this.bottom);
  }

  showChoice() {
    if (!this.choice || !this.xs) return;
    const slot = this.choice.slot();
    const middle = (this.xs[slot] + this.xs[slot + 1]) / 2;
    this.chosen.setAttribute("d", `M${middle} ${this.top - 1}l-5 -7h10l-5 7V${this.bottom}`);
  }

  /** Show a slot's values, or with null nothing. */
  point(slot) {
    const { series, strip, places, unit } = this.description;
    const { labels, edges } = this.axis;
    const offered = slot !== null && Boolean(this.choice?.offers(slot));
    this.slot = slot;
    this.cursor.setAttribute("d", this.column(slot));
    this.plot.classList.toggle("offers", offered);
    this.tip.hidden = slot === null;
    if (slot === null) return;
    this.tip.replaceChildren();
    const title = edges ? `${brief(edges[slot - 1] ?? 0, 3)} to ${brief(edges[slot], 3)} MW` : labels[slot];
    html(this.tip, "b", "", title);
    for (const { name, colour, mark, values, lows } of series) {
      if (values[slot] === null || (mark === "bar" && !edges && values[slot] === 0)) continue;
      const figures = (lows ? [lows[slot], values[slot]] : [values[slot]]).map((each) => decimal(each, places));
      keyed(this.tip, colour, mark, name);
      html(this.tip, "span", "value", `${figures.join(" to ")} ${unit}`);
    }
    const [name, colour] = strip?.classes[strip.values[slot]] ?? [];
    if (name) {
      keyed(this.tip, colour, "bar", strip.name);
      html(this.tip, "span", "value", name);
    }
    const after = this.xs[slot + 1] + 12;
    const fits = after + this.tip.offsetWidth <= this.plot.clientWidth;
    this.tip.style.left = `${fits ? after : Math.max(0, this.xs[slot] - 12 - this.tip.offsetWidth)}px`;
  }
}
