// The pieces that pages are laid out with.

import { html } from "../base/dom.js";
import { words } from "../base/figures.js";

export const card = (title, ...children) =>
  html("section", { class: "card", "aria-label": title }, html("h2", {}, title), children);

export const row = (shape, ...children) => html("div", { class: `row ${shape}` }, children);
export const note = (...text) => html("p", { class: "note" }, text);
export const empty = (text) => html("p", { class: "empty" }, text);
export const button = (label, onclick, attributes) => html("button", { type: "button", onclick, ...attributes }, label);
export const link = (label, onclick, attributes) => button(label, onclick, { class: "link", ...attributes });
export const badge = (name) => html("span", { class: "badge", "data-state": name }, words(name));
export const options = (pairs) => pairs.map(([value, label]) => html("option", { value }, label));

let labelCount = 0;

export function labelled(label, control, ...beside) {
  control.id = `field-${++labelCount}`;
  return html("div", { class: "field" }, html("label", { for: control.id }, label), control, beside);
}

/** Headline figures, each as [label, value, unit, remark]. */
export const tiles = (...figures) =>
  html(
    "dl",
    { class: "tiles" },
    figures.map(([label, value, unit, remark]) =>
      html(
        "div",
        {},
        html("dt", {}, label),
        html("dd", {}, html("b", {}, value), " ", html("small", {}, unit)),
        remark && html("dd", { class: "note" }, remark),
      ),
    ),
  );

/** A modal window. Refreshes leave it alone. */
export function openDialog(title, ...children) {
  const close = button("Close", () => dialog.close());
  const dialog = html("dialog", { "aria-label": title }, html("div", { class: "heading" }, html("h2", {}, title), close), children);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export const explained = (error) => (error.reason ? `${words(error.reason)}: ${error.message}` : error.message);

/** A modal window whose content has to be fetched. */
export async function openLoaded(title, load) {
  const body = html("div", {}, empty("Loading…"));
  openDialog(title, body);
  body.replaceChildren(html("div", {}, await load().catch((error) => html("p", { class: "answer bad" }, explained(error)))));
}

export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  URL.revokeObjectURL(href);
}
