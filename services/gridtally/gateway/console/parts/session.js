// Who is looking, as which group, and the operator's hand on a stepped clock.

import { forgetKey, post, request, storeKey } from "../base/api.js";
import { choose, chosen } from "../base/choice.js";
import { html, show } from "../base/dom.js";
import { words } from "../base/figures.js";
import { actsAs, market } from "../base/market.js";
import { field } from "./fields.js";
import { actionForm, answerBox } from "./forms.js";
import { button, labelled, note, openDialog, options } from "./layout.js";

const STEPS = { "+5 min": 300, "+15 min": 900, "+1 hour": 3600, "+1 day": 86_400 };

function signIn() {
  const input = html("input", { type: "password", required: true, autofocus: true });
  async function act() {
    const key = input.value.trim();
    await request("/v1/status", { key });
    storeKey(key);
    location.reload();
  }
  openDialog("Sign in", actionForm("Use this key", act, labelled("API key", input), note("It is kept until this tab closes.")));
}

function signOut() {
  forgetKey();
  location.reload();
}

export function identity() {
  const { role, group } = market.status;
  return role ? [html("b", {}, group ?? words(role)), button("Sign out", signOut)] : button("Sign in", signIn);
}

function clockControl() {
  const box = answerBox();
  const move = (step) => post("/v1/clock", step).then(() => null);
  function moveTo() {
    const time = field("time", { type: "string", format: "date-time" }, true);
    const act = async () => move({ to: time.read() }).then(() => dialog.close());
    const dialog = openDialog("Move the clock", actionForm("Move", act, time.node));
  }
  const steps = Object.entries(STEPS).map(([label, seconds]) => button(label, () => box.run(() => move({ seconds }))));
  const attributes = { class: "controls", role: "group", "aria-label": "Clock" };
  return html("div", attributes, html("span", { class: "note" }, "Clock"), steps, button("To…", moveTo), box.node);
}

export function toolbar() {
  const picker = html("select", { "aria-label": "Group", onchange: () => choose({ group: picker.value || null }) });
  const picking = actsAs("tso", "regulator") && html("div", { class: "controls" }, html("span", { class: "note" }, "Group"), picker);
  const stepping = actsAs() && market.status.clock === "stepped" && clockControl();
  let listed;
  const node = html("div", { class: "toolbar" }, picking, stepping);

  function update(page) {
    node.hidden = !(stepping || (picking && page.hasGroup));
    if (!picking) return;
    picking.hidden = !page.hasGroup;
    if (listed !== market.groups) show(picker, options([["", "Choose…"], ...market.groups.map(({ group }) => [group, group])]));
    listed = market.groups;
    if (picker.value !== (chosen().group ?? "")) picker.value = chosen().group ?? "";
  }
  return { node, update };
}

/** Why there is no group's data to show, or null if there is. `roles` may read it, besides the group itself. */
export function whyNoGroup(group, ...roles) {
  if (!market.status.role) return "Sign in with a key to see a group's own data.";
  if (!actsAs("group", ...roles)) return "This key's role does not read this.";
  return group ? null : "Choose a group above.";
}
