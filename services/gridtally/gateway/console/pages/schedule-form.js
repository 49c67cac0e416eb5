// The forms that send a schedule: typed in, or as an ESS or IEC file.

import { getLatest, request, send } from "../base/api.js";
import { chosen, pin } from "../base/choice.js";
import { html, show } from "../base/dom.js";
import { plain, trimmed, words } from "../base/figures.js";
import { codeAndArea, market } from "../base/market.js";
import { PERIOD, clock, iso, longDay, periodsOf } from "../base/time.js";
import { numbersIn } from "../parts/fields.js";
import { actionForm, answer, answerBox, outcomeAnswer } from "../parts/forms.js";
import { button, download, labelled, link, note, options } from "../parts/layout.js";

const KINDS = ["production", "consumption", "buy", "sell"];

export const standingSchedule = async ({ group, day }) => (await getLatest("/v1/schedules", { group, day }, 1))[0];

function counterpartyOf(text) {
  if (!market.groups.some((each) => each.group === text)) return { counterparty: text };
  const { group, area } = codeAndArea(text);
  return { counterparty: group, counterparty_area: area };
}

function seriesEditor(held, onRemove) {
  const kind = html("select", {}, options(KINDS.map((name) => [name, words(name)])));
  const party = html("input", { list: "counterparties", required: true, value: held?.counterparty });
  const [first, last] = [html("select"), html("select")];
  const values = html("textarea", { rows: held ? 3 : 1, required: true }, held?.power_kw.map((each) => trimmed(plain(each, 3), 0)).join(" "));
  kind.onchange = () => (party.disabled = !["buy", "sell"].includes(kind.value));
  kind.value = held?.kind ?? KINDS[0];
  kind.onchange();
  let shownDay;

  function update(day) {
    if (day === shownDay) return;
    shownDay = day;
    const periods = periodsOf(day);
    show(first, options(periods.map((start, index) => [index, clock(start)])));
    show(last, options([["", "End of day"], ...periods.slice(1).map((start, index) => [index + 1, clock(start)])]));
  }

  function read(day, number) {
    const periods = periodsOf(day).slice(Number(first.value), last.value ? Number(last.value) : undefined);
    const given = numbersIn(values.value);
    if (!periods.length) throw new Error(`Series ${number} must end after it begins.`);
    if (given.length !== 1 && given.length !== periods.length) {
      throw new Error(`Series ${number} has ${given.length} values for ${periods.length} periods, ${clock(periods[0])} to ${clock(periods.at(-1) + PERIOD)}.`);
    }
    const mw = given.length === 1 ? periods.map(() => given[0]) : given;
    return { kind: kind.value, ...(!party.disabled && counterpartyOf(party.value)), start: iso(periods[0]), mw };
  }

  const fields = [labelled("Kind", kind), labelled("Counterparty", party), labelled("From", first), labelled("Until", last)];
  const power = labelled("MW: one value for all periods, or one for each", values);
  const node = html("div", { class: "entry" }, html("div", { class: "fields" }, fields), power, link("Remove", onRemove));
  return { node, update, read };
}

export function scheduleForm() {
  const editors = new Set();
  const [list, subject, parties] = [html("div"), note(), html("datalist", { id: "counterparties" })];
  const copying = answerBox();
  let listed;

  function add(held) {
    const editor = seriesEditor(held, () => editors.delete(editor) && editor.node.remove());
    editor.update(chosen().day);
    editors.add(editor);
    list.append(editor.node);
  }

  async function copyStanding() {
    const standing = await standingSchedule(chosen());
    if (!standing) throw new Error("No version stands for this day.");
    editors.clear();
    list.replaceChildren();
    standing.series.forEach(add);
  }

  async function submit() {
    const { group, day } = chosen();
    const series = [...editors].map((editor, index) => editor.read(day, index + 1));
    const version = ((await standingSchedule({ group, day }))?.schedule_version ?? 0) + 1;
    const outcome = await send({ type: "SubmitSchedule", ...codeAndArea(group), day, schedule_version: version, series });
    return outcomeAnswer(outcome, outcome.outcome === "accepted" && `Version ${version} stands.`);
  }

  add();
  const controls = [button("Add a series", () => add()), button("Start from the standing version", () => copying.run(copyStanding))];
  const node = actionForm("Send schedule", submit, subject, list, parties, html("div", { class: "controls" }, controls, copying.node));
  node.addEventListener("focusin", pin);

  function update({ day }) {
    show(subject, "It replaces the whole of ", html("b", {}, longDay(day)), ". What it leaves out is zero.");
    for (const editor of editors) editor.update(day);
    if (listed !== market.groups) show(parties, ["EXCHANGE", ...market.groups.map((each) => each.group)].map((value) => html("option", { value })));
    listed = market.groups;
  }
  return { node, update };
}

/** ESS puts a value in the attribute `v`, and IEC in the element's text. */
function reasonsIn(xml) {
  const reasons = new DOMParser().parseFromString(xml, "application/xml").getElementsByTagNameNS("*", "Reason");
  const lines = [...reasons].map((reason) => [...reason.children].map((part) => part.getAttribute("v") ?? part.textContent).join(" "));
  return [...new Set(lines)];
}

export function uploadForm() {
  const input = html("input", { type: "file", accept: ".xml", required: true });
  async function upload() {
    const [file] = input.files;
    const headers = { "Content-Type": "application/octet-stream" };
    const response = await request("/v1/schedules/file", { method: "POST", headers, body: file });
    const xml = await response.text();
    return answer(
      response.ok ? "good" : "bad",
      html("b", {}, response.ok ? "Accepted" : "Refused"),
      reasonsIn(xml).map((reason) => html("p", {}, reason)),
      link("Save the acknowledgement", () => download(`ACK-${file.name}`, xml)),
    );
  }
  return actionForm("Upload", upload, note("The file names its own group and day."), labelled("ESS or IEC file", input));
}
