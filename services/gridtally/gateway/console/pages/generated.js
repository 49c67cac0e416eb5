// Pages made from the API's own description.

import { commands, maySend, queries } from "../base/catalogue.js";
import { html } from "../base/dom.js";
import { words } from "../base/figures.js";
import { refreshNow } from "../base/refreshing.js";
import { commandForm } from "../parts/forms.js";
import { card, labelled, options } from "../parts/layout.js";
import { queryCard, queryTitle } from "../parts/query.js";

/** A list of names and the piece for the one chosen. Pieces are kept, with whatever was typed in them. */
function switcher(label, names, titleOf, build) {
  const pieces = new Map();
  const select = html("select", {}, options(names.map((name) => [name, titleOf(name)])));
  const body = html("div");
  const current = () => pieces.get(select.value);
  function turn() {
    if (!current()) pieces.set(select.value, build(select.value));
    body.replaceChildren(current().node);
    refreshNow();
  }
  select.onchange = turn;
  turn();
  return { picker: html("div", { class: "picker" }, labelled(label, select)), body, current };
}

function commandCard(types) {
  const allowed = types.filter(maySend);
  if (!allowed.length) return null;
  const { picker, body } = switcher("Command", allowed, words, (type) => ({ node: commandForm(type) }));
  return card("Send a command", picker, body);
}

/** A page of some queries and commands. It has those that this market has. */
export function namedPage({ title, queries: paths, commands: types = [] }) {
  const present = () => paths.filter((path) => queries.has(path));
  function build() {
    const cards = present().map(queryCard);
    return {
      nodes: [cards.map((each) => each.node), commandCard(types)],
      refresh: () => Promise.all(cards.map((each) => each.refresh())),
    };
  }
  return { name: title.toLowerCase().replaceAll(" ", "-"), title, build, isOffered: () => present().length > 0 };
}

export function everythingPage() {
  const paths = [...queries.keys()].sort();
  // The first one shown should need no key.
  const { picker, body, current } = switcher("Query", [...new Set(["/v1/prices", ...paths])], queryTitle, queryCard);
  return { nodes: [picker, body, commandCard([...commands.keys()])], refresh: () => current().refresh() };
}
