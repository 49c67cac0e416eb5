// Inputs made from JSON Schema. A field is { node, read }, and `read` gives undefined for one left empty.

import { parseExactly } from "../base/api.js";
import { resolved } from "../base/catalogue.js";
import { html } from "../base/dom.js";
import { words } from "../base/figures.js";
import { zone } from "../base/market.js";
import { instantsAt, iso } from "../base/time.js";
import { button, labelled, link, options } from "./layout.js";

/** Numbers between spaces, lines or semicolons. A comma separates nothing, as it may be meant as a decimal point. */
export const numbersIn = (text) => text.split(/[\s;]+/).filter(Boolean);

/** A decimal stays text, so that no float ever holds a price. */
function scalar(label, schema, text) {
  if (schema.type !== "integer") return schema.type === "number" ? text.trim() : text;
  if (!/^-?\d{1,15}$/.test(text.trim())) throw new Error(`${label}: “${text}” is not a whole number.`);
  return Number(text);
}

function choiceInput(schema, required) {
  const values = schema.enum ?? [true, false];
  const pairs = values.map((value, index) => [index, schema.enum ? String(value).replaceAll("_", " ") : ["Yes", "No"][index]]);
  const control = html("select", { required }, options([["", ""], ...pairs]));
  return { control, read: () => (control.value ? values[control.value] : undefined) };
}

function timeInput(label, required) {
  const control = html("input", { type: "datetime-local", max: "9000-01-01T00:00", required });
  const runs = options([[0, "A: before the clocks go back"], [1, "B: after the clocks go back"]]);
  const run = html("select", { hidden: true, "aria-label": `${label}: which of the two` }, runs);
  control.oninput = () => (run.hidden = !control.value || instantsAt(control.value).length < 2);
  function read() {
    if (!control.value) return undefined;
    const time = instantsAt(control.value)[run.hidden ? 0 : run.value];
    if (time === undefined) throw new Error(`${label}: the clocks skip this time in ${zone()}.`);
    return iso(time);
  }
  return { control, beside: run, read };
}

function textInput(control, parse) {
  return { control, read: () => (control.value.trim() ? parse(control.value) : undefined) };
}

function inputFor(label, schema, required) {
  if (schema.enum || schema.type === "boolean") return choiceInput(schema, required);
  if (schema.format === "date-time") return timeInput(label, required);
  if (["string", "number", "integer"].includes(schema.type)) {
    const control = html("input", { type: schema.format === "date" && "date", required, placeholder: schema.default });
    return textInput(control, (text) => scalar(label, schema, text));
  }
  const item = schema.items && resolved(schema.items);
  if (["string", "number", "integer"].includes(item?.type)) {
    const split = item.type === "string" ? (text) => text.trim().split("\n") : numbersIn;
    const control = html("textarea", { required, rows: 2, placeholder: item.enum?.join(" or ") ?? "One to a line" });
    return textInput(control, (text) => split(text).map((each) => scalar(label, item, each)));
  }
  return textInput(html("textarea", { required, rows: 2, placeholder: "JSON" }), (text) => {
    try {
      return parseExactly(text);
    } catch (error) {
      throw new Error(`${label}: ${error.message}`);
    }
  });
}

function listField(label, item, required) {
  const entries = new Set();
  const list = html("div");
  function add() {
    const entry = fieldsOf(item);
    const remove = link("Remove", () => entries.delete(entry) && node.remove());
    const node = html("div", { class: "entry" }, entry.node, remove);
    entries.add(entry);
    list.append(node);
  }
  if (required) add();
  return {
    node: html("fieldset", {}, html("legend", {}, label), list, button(`Add to ${label.toLowerCase()}`, add)),
    read: () => (entries.size || required ? [...entries].map((entry) => entry.read()) : undefined),
  };
}

function objectField(label, schema, required) {
  const inner = fieldsOf(required ? schema : { ...schema, required: [] });
  return {
    node: html("details", { open: required }, html("summary", {}, label), inner.node),
    read: () => (required || Object.keys(inner.read()).length ? inner.read() : undefined),
  };
}

export function field(name, given, required = false) {
  const [label, schema] = [words(name), resolved(given)];
  if (schema.properties) return objectField(label, schema, required);
  if (schema.items && resolved(schema.items).properties) return listField(label, resolved(schema.items), required);
  const { control, beside, read } = inputFor(label, schema, required);
  const hint = schema.description && html("small", {}, schema.description.replaceAll("`", ""));
  return { node: labelled(label, control, beside, hint), read };
}

/** The fields of an object's schema, but for those named in `without`. */
export function fieldsOf(schema, without = []) {
  const fields = Object.entries(schema.properties)
    .filter(([name]) => !without.includes(name))
    .map(([name, property]) => [name, field(name, property, schema.required?.includes(name))]);
  return {
    node: html("div", { class: "fields" }, fields.map(([, each]) => each.node)),
    read: () => Object.fromEntries(fields.map(([name, each]) => [name, each.read()]).filter(([, value]) => value !== undefined)),
  };
}
