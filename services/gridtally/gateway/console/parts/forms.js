// Forms that send something, and show what the market said.

import { send } from "../base/api.js";
import { commands } from "../base/catalogue.js";
import { html, show } from "../base/dom.js";
import { words } from "../base/figures.js";
import { codeAndArea, market } from "../base/market.js";
import { refreshNow } from "../base/refreshing.js";
import { clock } from "../base/time.js";
import { fieldsOf } from "./fields.js";
import { explained, note } from "./layout.js";

export const ENVELOPE = ["type", "version", "id", "at", "cause"];

export const answer = (tone, ...text) => html("div", { class: `answer ${tone}` }, text);

export function outcomeAnswer({ outcome, at, objections }, subject = "") {
  if (outcome === "pending") return answer("open", "Stored, and not yet decided. Sending it again unchanged is safe.");
  const reasons = objections.map(({ reason, code, row, detail }) =>
    html("p", {}, row == null ? "" : `Row ${row + 1}: `, html("code", {}, reason, code && ` ${code}`), " ", detail),
  );
  const tone = { accepted: "good", refused: "bad" }[outcome] ?? "open";
  return answer(tone, html("b", {}, words(outcome)), ` at ${clock(at, true)}. `, subject, reasons);
}

/** A place for answers, and `run(act)`, which shows there what `act` returns or throws. One runs at a time. */
export function answerBox() {
  const node = html("div", { role: "status" });
  let isBusy = false;
  async function run(act) {
    if (isBusy) return;
    isBusy = true;
    show(node, answer("", "Sending…"));
    show(node, await act().catch((error) => answer("bad", explained(error))));
    isBusy = false;
    refreshNow();
  }
  return { node, run };
}

export function actionForm(label, act, ...children) {
  const box = answerBox();
  function onsubmit(event) {
    event.preventDefault();
    box.run(act);
  }
  const submit = html("button", { class: "primary" }, label);
  return html("form", { onsubmit, autocomplete: "off" }, children, submit, box.node);
}

/** The form of any command. A group's key fills in its own group. */
export function commandForm(type) {
  const schema = commands.get(type);
  const own = market.status.group ? codeAndArea(market.status.group) : {};
  const known = Object.entries(own).filter(([name]) => name in schema.properties && "group" in schema.properties);
  const fields = fieldsOf(schema, [...ENVELOPE, ...known.map(([name]) => name)]);
  const act = async () => outcomeAnswer(await send({ type, ...Object.fromEntries(known), ...fields.read() }));
  return actionForm(words(type), act, note(schema.description.replaceAll("`", "")), fields.node);
}
