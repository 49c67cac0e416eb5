// A group's standing schedule, what it has been told about it, and the forms for a new one.

import { getLatest } from "../base/api.js";
import { maySend } from "../base/catalogue.js";
import { html, show } from "../base/dom.js";
import { ABSENT, mw, words } from "../base/figures.js";
import { PERIOD, moment, periodsOf, span } from "../base/time.js";
import { chart } from "../parts/chart.js";
import { card, download, empty, link, note, openDialog, row } from "../parts/layout.js";
import { dayAxis } from "../parts/periods.js";
import { whyNoGroup } from "../parts/session.js";
import { column, table, wordsColumn } from "../parts/table.js";
import { scheduleForm, standingSchedule, uploadForm } from "./schedule-form.js";

const COLOURS = ["blue", "amber", "teal", "violet", "red", "ink"];
const RECENT_ROWS = 50;

function seriesLines(standing, day) {
  const periods = periodsOf(day);
  return (standing?.series ?? []).map(({ kind, counterparty, power_kw }, index) => ({
    label: counterparty ? `${words(kind)}: ${counterparty}` : words(kind),
    colour: COLOURS[index % COLOURS.length],
    shape: "step",
    points: power_kw.map((value, slot) => ({ from: periods[slot], to: periods[slot] + PERIOD, value })),
  }));
}

function noticePeriods({ kind, starts, own_kw, other_kw }) {
  if (!starts.length) return ABSENT;
  return link(starts.length === 1 ? span(starts[0]) : `${starts.length} periods`, () => {
    const rows = starts.map((start, index) => ({ period: span(start), own_kw: own_kw[index], other_kw: other_kw[index] }));
    openDialog(words(kind), table("Periods", rows, ["period", "own_kw", column("other_kw", { label: "Should equal" })]));
  });
}

export function schedulesPage() {
  const [absent, version, notices, documents] = [html("div"), note(), html("div"), html("div")];
  const plan = chart("The standing schedule");
  const form = maySend("SubmitSchedule") ? scheduleForm() : null;
  const content = html(
    "div",
    { class: "stack", hidden: true },
    card("Standing schedule", version, plan.node),
    form && row("wide-narrow", card("New version", form.node), card("Upload a schedule", uploadForm())),
    row("wide-narrow", card("Notices", notices), card("Documents", documents)),
  );

  async function refresh(choice) {
    const { group, day } = choice;
    const reason = whyNoGroup(group, "tso", "regulator");
    show(absent, reason && card("Schedules", empty(reason)));
    [absent.hidden, content.hidden] = [!reason, Boolean(reason)];
    if (reason) return;
    const [standing, told, files] = await Promise.all([
      standingSchedule(choice),
      getLatest("/v1/notices", { group, day }, RECENT_ROWS),
      getLatest("/v1/documents", { group, day }, RECENT_ROWS),
    ]);
    show(version, standing && `Version ${standing.schedule_version}, accepted ${moment(standing.at)}.`);
    plan.draw({ ...dayAxis(choice), unit: "MW", format: mw, series: seriesLines(standing, day), none: "Nothing is scheduled for this day." });
    const key = (each) => each.position;
    const columns = ["at", wordsColumn("kind"), "code", "series", "counterparty", column("periods", { cell: noticePeriods })];
    show(notices, table("Notices", told, columns, { key, none: "No notices for this day." }));
    const save = column("file", { cell: (file) => link("Save", () => download(`${file.id}.xml`, file.xml)) });
    show(documents, table("Documents", files, ["at", "kind", save], { key, none: "Only a schedule sent as a file is answered with files." }));
  }

  return { nodes: [absent, content], update: form?.update, refresh };
}
