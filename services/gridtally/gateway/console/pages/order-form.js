// The form that places an order in the chosen contract.

import { newId, send } from "../base/api.js";
import { commands } from "../base/catalogue.js";
import { chosen, pin } from "../base/choice.js";
import { html, show } from "../base/dom.js";
import { codeAndArea, market, perMwh } from "../base/market.js";
import { iso, shortDay, span } from "../base/time.js";
import { fieldsOf } from "../parts/fields.js";
import { ENVELOPE, actionForm, outcomeAnswer } from "../parts/forms.js";
import { gatesOf, isTrading } from "../parts/gates.js";
import { badge, labelled } from "../parts/layout.js";

const ON_THE_FORM = [...ENVELOPE, "group", "area", "side", "start", "minutes", "price", "mw"];

export function orderForm() {
  const sides = ["Buy", "Sell"].map((label, index) =>
    html("label", {}, html("input", { type: "radio", name: "side", value: label.toLowerCase(), checked: !index }), label),
  );
  const [price, power] = [html("input", { required: true }), html("input", { required: true, inputmode: "decimal" })];
  const contract = html("p", { class: "contract" });
  // Whatever else this market's orders can have comes from its API.
  const schema = commands.get("PlaceOrder");
  const hours = { type: "integer", description: "For AON: the whole hours from the contract's start" };
  const hasBlocks = JSON.stringify(schema.properties.restriction).includes('"AON"');
  const more = fieldsOf({ properties: { ...schema.properties, ...(hasBlocks && { block_hours: hours }) } }, ON_THE_FORM);
  let spareName = newId(4);

  // Options stay set from one order to the next, which must not go unseen once they are folded away.
  const summary = html("summary", {}, "More options");
  function markOptions() {
    const inUse = [...more.node.querySelectorAll("input, select:not([hidden])")].filter((each) => each.value).length;
    show(summary, "More options", inUse > 0 && ` (${inUse} set)`);
  }

  async function place() {
    const choice = chosen();
    const { block_hours: blockHours, order = `console-${spareName}`, ...rest } = more.read();
    const isBlock = rest.restriction === "AON";
    if (isBlock !== (blockHours !== undefined)) throw new Error("A block needs both the restriction AON and its hours.");
    const outcome = await send({
      type: "PlaceOrder",
      ...codeAndArea(choice.group),
      order,
      side: node.elements.side.value,
      start: iso(choice.contract),
      minutes: isBlock ? 60 * blockHours : choice.minutes,
      price: price.value.trim(),
      mw: power.value.trim(),
      ...rest,
    });
    if (outcome.outcome !== "pending") spareName = newId(4);
    return outcomeAnswer(outcome, outcome.outcome === "accepted" && `Order ${order}.`);
  }

  const node = actionForm(
    "Place order",
    place,
    contract,
    html("div", { class: "sides", role: "radiogroup", "aria-label": "Side" }, sides),
    html("div", { class: "fields two" }, labelled(`Price, ${perMwh()}`, price), labelled("Quantity, MW", power)),
    html("details", { oninput: markOptions }, summary, more.node),
  );
  node.addEventListener("focusin", pin);

  return {
    node,
    update(choice) {
      const isOpen = isTrading(gatesOf(choice.start, choice.minutes), market.now);
      show(contract, html("b", {}, `${shortDay(choice.day)}, ${span(choice.contract, choice.minutes)}`), badge(isOpen ? "open" : "closed"));
    },
    fill(side, priceText, powerText) {
      [node.elements.side.value, price.value] = [side, priceText];
      power.value ||= powerText;
      power.focus();
    },
  };
}
