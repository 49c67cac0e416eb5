// How far each service has got.

import { html, show } from "../base/dom.js";
import { words } from "../base/figures.js";
import { market } from "../base/market.js";
import { clock, dayOf, longDay, moment } from "../base/time.js";
import { card, note, tiles } from "../parts/layout.js";
import { column, table, wordsColumn } from "../parts/table.js";

const seconds = (value) => Number(value).toFixed(1);

export function servicesPage() {
  const [headline, list] = [html("div"), html("div")];

  async function refresh() {
    const { now, reported, position, services, speed, clock: mode } = market.status;
    show(
      headline,
      tiles(
        ["Market time", clock(now, true), "", longDay(dayOf(now))],
        ["Clock", words(mode), mode === "scaled" ? `× ${speed}` : ""],
        ["Queries show the market until", clock(reported, true), "", longDay(dayOf(reported))],
        ["Largest lag", seconds(Math.max(0, ...services.map((each) => each.lag_seconds))), "s"],
        ["Events", position.toLocaleString("en")],
      ),
    );
    const lag = column("lag", { unit: "s", isFigure: true, cell: (each) => seconds(each.lag_seconds) });
    show(list, table("Services", services, [wordsColumn("service"), column("reached", { cell: (each) => moment(each.reached) }), lag]));
  }

  return { nodes: [headline, card("Services", note("Lag is market time behind the service that is furthest on."), list)], refresh };
}
