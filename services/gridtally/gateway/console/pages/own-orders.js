// A group's orders and its side of their trades.

import { getLatest, send } from "../base/api.js";
import { maySend } from "../base/catalogue.js";
import { choose } from "../base/choice.js";
import { html, show } from "../base/dom.js";
import { plain, trimmed } from "../base/figures.js";
import { codeAndArea, perMwh } from "../base/market.js";
import { dayOf, shortDay, span, wholeDay } from "../base/time.js";
import { actionForm, answerBox, outcomeAnswer } from "../parts/forms.js";
import { button, card, empty, labelled, link, note, openDialog } from "../parts/layout.js";
import { whyNoGroup } from "../parts/session.js";
import { column, table } from "../parts/table.js";

const OPEN_ROWS = 200;
const RECENT_ROWS = 50;
const ACTIONS = {
  resting: { Hibernate: "HibernateOrder", Cancel: "CancelOrder" },
  hibernating: { Activate: "ActivateOrder", Cancel: "CancelOrder" },
};

const contractText = (row) => `${shortDay(dayOf(row.start))}, ${span(row.start, row.minutes)}`;

function modify({ group, order, price_cents, remaining_kw }) {
  const price = html("input", { required: true, autofocus: true, value: plain(price_cents, 2) });
  const power = html("input", { required: true, value: trimmed(plain(remaining_kw, 3), 1) });
  async function act() {
    const terms = { price: price.value.trim(), mw: power.value.trim() };
    const outcome = await send({ type: "ModifyOrder", ...codeAndArea(group), order, ...terms });
    if (outcome.outcome === "accepted") dialog.close();
    return outcomeAnswer(outcome);
  }
  const fields = html("div", { class: "fields two" }, labelled(`Price, ${perMwh()}`, price), labelled("Remaining, MW", power));
  const remark = note("It keeps its place only at the same price and no higher quantity.");
  const dialog = openDialog(`Modify order ${order}`, actionForm("Modify order", act, fields, remark));
}

export function ownOrders() {
  const [orders, fills, box] = [html("div"), html("div"), answerBox()];
  const act = (type, group, fields) => box.run(async () => outcomeAnswer(await send({ type, ...codeAndArea(group), ...fields })));

  function actions(row) {
    if (!ACTIONS[row.status] || !maySend("ModifyOrder")) return null;
    const named = (label) => ({ "aria-label": `${label} ${row.order}` });
    return [
      link("Modify", () => modify(row), named("Modify")),
      Object.entries(ACTIONS[row.status])
        .filter(([, type]) => maySend(type))
        .map(([label, type]) => link(label, () => act(type, row.group, { order: row.order }), named(label))),
    ];
  }

  function cancelAll(group) {
    async function confirmed() {
      dialog.close();
      act("CancelAllOrders", group);
    }
    const question = note(`This cancels every open order of ${group}, on all days.`);
    const dialog = openDialog("Cancel all orders", actionForm("Cancel them all", confirmed, question));
  }

  async function refresh({ group, day }) {
    const reason = whyNoGroup(group, "regulator");
    if (reason) return [orders, fills].forEach((each) => show(each, empty(reason)));
    const [resting, hibernating, recent, trades] = await Promise.all([
      getLatest("/v1/orders", { group, status: "resting" }, OPEN_ROWS),
      getLatest("/v1/orders", { group, status: "hibernating" }, OPEN_ROWS),
      getLatest("/v1/orders", { group, ...wholeDay(day) }, RECENT_ROWS),
      getLatest("/v1/fills", { group, ...wholeDay(day) }, RECENT_ROWS),
    ]);
    const open = [...resting, ...hibernating].sort((one, other) => other.position - one.position);
    const rows = [...new Map([...open, ...recent].map((row) => [row.position, row])).values()];
    const contract = column("contract", {
      cell: (row) => link(contractText(row), () => choose({ start: row.start, minutes: Math.min(row.minutes, 60) })),
    });
    const terms = ["order", contract, "side", "price_cents"];
    const columns = [...terms, "remaining_kw", "traded_kw", "restriction", "status", column("actions", { cell: actions })];
    show(
      orders,
      table("Own orders", rows, columns, { none: "No orders for this day.", key: (row) => row.position }),
      [resting, hibernating].some((each) => each.length === OPEN_ROWS) && note("Older open orders are under More markets."),
      open.length > 0 && maySend("CancelAllOrders") && html("div", { class: "controls" }, button("Cancel all orders", () => cancelAll(group))),
    );
    const toBill = column("settlement", { cell: (row) => link("See the line", () => choose({ page: "bill", start: row.start })) });
    const shape = { none: "No trades for this day.", key: (row) => `${row.position} ${row.side}` };
    show(fills, table("Own trades", trades, [...terms, "power_kw", "amount_cents", "at", toBill], shape));
  }

  const nodes = [
    card("Own orders", note(`The open ones, and the day's latest ${RECENT_ROWS}.`), orders, box.node),
    card("Own trades", note(`The day's latest ${RECENT_ROWS}. A positive amount is paid to the group.`), fills),
  ];
  return { nodes, refresh };
}
