// Any paged query as a table with its filters.

import { get } from "../base/api.js";
import { queries, resolved } from "../base/catalogue.js";
import { html, show } from "../base/dom.js";
import { words } from "../base/figures.js";
import { market } from "../base/market.js";
import { refreshNow } from "../base/refreshing.js";
import { fieldsOf } from "./fields.js";
import { answer } from "./forms.js";
import { button, card, empty, explained, labelled, note, options } from "./layout.js";
import { column, table } from "./table.js";

const PAGE_ROWS = 50;

export const queryTitle = (path) => words(path.replace("/v1/", "").replaceAll("/", " "));

export function queryCard(path) {
  const { description, filters, columns } = queries.get(path);
  const isOwn = (name) => name === "group" && market.status.group;
  const schemaOf = ({ name, schema }) => ({ ...schema, description: null, enum: resolved(columns[name] ?? {}).enum });
  const properties = Object.fromEntries(filters.map((each) => [each.name, schemaOf(each)]));
  const fields = fieldsOf({ properties, required: filters.filter((each) => each.required).map((each) => each.name) });
  const sort = html("select", {}, options([["descending", "Descending"], ["ascending", "Ascending"]]));
  fields.node.append(labelled("Sort", sort));
  const [body, fault] = [html("div"), html("div", { role: "status" })];
  let asked = { sort: sort.value };
  let cursors = [];
  let isDenied = false;

  function turnTo(wanted) {
    [cursors, isDenied] = [wanted, false];
    refreshNow();
  }

  function onsubmit(event) {
    event.preventDefault();
    try {
      asked = { ...fields.read(), sort: sort.value };
      show(fault);
      turnTo([]);
    } catch (error) {
      show(fault, answer("bad", error.message));
    }
  }

  async function refresh() {
    if (isDenied) return;
    const trail = cursors;
    try {
      const { items, next } = await get(path, { ...asked, limit: PAGE_ROWS, after: trail.at(-1) });
      const shown = Object.entries(columns)
        .filter(([name]) => name !== "position" && !(isOwn(name) && items.every((row) => row.group === market.status.group)))
        .map(([name, schema]) => column(name, { hint: schema.description, isFigure: resolved(schema).type === "integer" }));
      const pager = html(
        "div",
        { class: "controls" },
        button("Previous", () => turnTo(trail.slice(0, -1)), { disabled: !trail.length }),
        button("Next", () => turnTo([...trail, next]), { disabled: !next }),
        note(`Page ${trail.length + 1}`),
      );
      show(body, table(queryTitle(path), items, shown, { none: "No rows." }), Boolean(next || trail.length) && pager);
    } catch (error) {
      if (![400, 401, 403, 404].includes(error.status)) throw error;
      // Asking again would get the same answer.
      isDenied = true;
      show(body, error.reason === "no_key" ? empty("Sign in with a key to see this.") : answer("bad", explained(error)));
    }
  }

  const form = html("form", { onsubmit, autocomplete: "off" }, fields.node, html("button", {}, "Apply"), fault);
  const filtering = html("details", {}, html("summary", {}, "Filter and sort"), form);
  return { node: card(queryTitle(path), note(description?.replaceAll("`", "")), filtering, body), refresh };
}
