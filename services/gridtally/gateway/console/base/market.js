// What every page needs to know of the market: its status, rules and groups, and who is looking.

import { get, getAll } from "./api.js";
import { dayOf, instant, useZone } from "./time.js";

export const market = { status: null, now: 0, rulebooks: [], groups: [] };

export async function loadStatus() {
  market.status = await get("/v1/status");
  market.now = instant(market.status.now);
}

export async function loadRegistry() {
  [market.rulebooks, market.groups] = await Promise.all([
    getAll("/v1/rules"),
    market.status.role ? getAll("/v1/groups") : [],
  ]);
  useZone(zone());
}

/** The rulebook that holds on a delivery day. A market started empty has none. */
export const rulesOn = (day) => (market.rulebooks.findLast((each) => each.first_day <= day) ?? market.rulebooks[0])?.rules;

export const zone = () => market.rulebooks[0]?.rules.market.time_zone ?? "UTC";
export const currency = () => rulesOn(dayOf(market.now))?.market.currency ?? "";
export const perMwh = () => `${currency()}/MWh`;

/** Whether the caller has one of these roles, or is the operator, who may do anything. */
export const actsAs = (...roles) => ["operator", ...roles].includes(market.status.role);

/** A group as a command names it. A code may hold `@`; an area cannot. */
export function codeAndArea(group) {
  if (!group) throw new Error("Choose a group first.");
  const cut = group.lastIndexOf("@");
  return { group: group.slice(0, cut), area: group.slice(cut + 1) };
}
