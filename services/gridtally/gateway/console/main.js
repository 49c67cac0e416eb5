// Starts the console, and keeps the page in view up to date.

import { forgetKey, storeKey } from "./base/api.js";
import { loadCatalogue } from "./base/catalogue.js";
import { announce, choose, chosen, followClock, onChoice, takeKey } from "./base/choice.js";
import { html, show } from "./base/dom.js";
import { loadRegistry, loadStatus, market } from "./base/market.js";
import { refreshSoon, refreshWith } from "./base/refreshing.js";
import { follow } from "./base/stream.js";
import { clock, dayOf, longDay } from "./base/time.js";
import { PAGES } from "./pages/index.js";
import { card, empty, explained } from "./parts/layout.js";
import { identity, toolbar } from "./parts/session.js";
import { timeline } from "./parts/timeline.js";

const RETRY_MS = 3000;

const find = (selector) => document.querySelector(selector);
const built = new Map();
const [heading, stage] = [html("h1"), html("div", { class: "stack" })];
const noRules = { nodes: [card("No rules yet", empty("The operator opens the market with Set rules, under More markets."))] };
let tools, day, view;
let isRegistryStale = false;

function report(error) {
  find("#trouble").hidden = !error;
  show(find("#trouble"), error && explained(error));
}

function showConnection(isLive) {
  find("#connection").className = isLive ? "live" : "lost";
  show(find("#connection"), isLive ? "Live" : "Connection lost, retrying");
  refreshSoon();
}

function menuLink({ name, title }, isCurrent) {
  function onclick(event) {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    choose({ page: name });
  }
  return html("a", { href: `#page=${name}`, "aria-current": isCurrent && "page", onclick }, title);
}

/** Shows all that needs no request. */
function update() {
  const pages = PAGES.filter((each) => each.isOffered?.() ?? true);
  const page = pages.find((each) => each.name === chosen().page) ?? pages[0];
  const [hasTimeline, hasRules] = ["leadMinutes" in page, market.rulebooks.length > 0];
  followClock(page.leadMinutes ?? 0);
  show(find("nav"), pages.map((each) => menuLink(each, each === page)));
  const pace = { stepped: "stepped", scaled: `× ${market.status.speed}` }[market.status.clock];
  show(find("#now"), `${longDay(dayOf(market.now))} `, html("b", {}, clock(market.now, true)), pace && ` ${pace}`);
  show(heading, page.title);
  document.title = `${page.title} · Gridtally`;
  tools.update(page);
  day.node.hidden = !(hasTimeline && hasRules);
  if (!day.node.hidden) day.update();
  if (!built.has(page) && (hasRules || !hasTimeline)) built.set(page, page.build());
  const wanted = built.get(page) ?? noRules;
  if (view !== wanted) {
    view = wanted;
    stage.replaceChildren(...view.nodes.flat().filter(Boolean));
    find("nav").scrollLeft = find("nav [aria-current]").offsetLeft - find("nav").clientWidth / 3;
    scrollTo(0, 0);
  }
  view.update?.(chosen());
}

async function refresh() {
  try {
    await loadStatus();
    if (isRegistryStale) {
      isRegistryStale = false;
      await loadRegistry().catch((error) => {
        isRegistryStale = true;
        throw error;
      });
    }
    update();
    await view.refresh?.(chosen());
    report(null);
  } catch (error) {
    report(error);
    if (!error.reason) throw error;
  }
}

/** A key that the market does not know is dropped, and the public views remain. */
async function load() {
  let refusal = null;
  for (;;) {
    try {
      await loadStatus();
      await Promise.all([loadRegistry(), loadCatalogue()]);
      return refusal;
    } catch (error) {
      report(error);
      if (error.reason === "bad_key") {
        forgetKey();
        refusal = error;
      } else await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
  }
}

function adoptKey() {
  const key = takeKey();
  if (key) storeKey(key);
  return Boolean(key);
}

function onNews(events) {
  isRegistryStale ||= events.length > 0;
  refreshSoon();
}

adoptKey();
const refusal = await load();
[tools, day] = [toolbar(), timeline()];
show(find("#identity"), identity());
if (refusal) find("main").append(html("p", { class: "answer bad", role: "alert" }, explained(refusal)));
find("main").append(heading, tools.node, day.node, stage);
refreshWith(refresh);
onChoice(update);
addEventListener("hashchange", () => (adoptKey() ? location.reload() : announce()));
announce();
follow({ types: "RulesSet,GroupRegistered", after: market.status.position, onNews, onState: showConnection });
