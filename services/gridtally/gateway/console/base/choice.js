// The page, period, contract length and group in view. They are kept in the address, so a view can be linked to.

import { market } from "./market.js";
import { refreshNow } from "./refreshing.js";
import { MINUTE, PERIOD, contractOf, dayOf, floor, instant, iso } from "./time.js";

export const LENGTHS = [15, 30, 60];

const listeners = [];
const address = () => new URLSearchParams(location.hash.slice(1));
let followed = 0;

/** Until a period is picked, the view keeps this far ahead of the clock. */
export function followClock(leadMinutes) {
  followed = market.now + leadMinutes * MINUTE;
}

export function chosen() {
  const given = address();
  const picked = instant(given.get("start") ?? NaN);
  const isPinned = picked > instant("1980-01-02") && picked < instant("9000-01-01");
  const start = floor(isPinned ? picked : followed, PERIOD);
  const minutes = LENGTHS.find((length) => String(length) === given.get("minutes")) ?? 15;
  return {
    page: given.get("page"),
    isPinned,
    start,
    day: dayOf(start),
    minutes,
    contract: contractOf(start, minutes),
    group: market.status.group ?? market.groups.find((each) => each.group === given.get("group"))?.group,
  };
}

export function choose(changes) {
  const given = address();
  for (const [name, value] of Object.entries(changes)) {
    if (value == null) given.delete(name);
    else given.set(name, name === "start" ? iso(value) : value);
  }
  history["page" in changes ? "pushState" : "replaceState"](null, "", `#${given}`);
  announce();
}

/** Stops following the clock, so that what is being typed keeps its period. */
export function pin() {
  if (!chosen().isPinned) choose({ start: chosen().start });
}

export const onChoice = (listener) => listeners.push(listener);

export function announce() {
  for (const listener of listeners) listener();
  refreshNow();
}

/** A key that came in the address, which then no longer holds it. */
export function takeKey() {
  const given = address();
  const key = given.get("key");
  if (key === null) return null;
  given.delete("key");
  history.replaceState(null, "", given.size ? `#${given}` : location.pathname);
  return key;
}
