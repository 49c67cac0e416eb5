// When a period's gates fall, by the rulebook of its delivery day.

import { rulesOn } from "../base/market.js";
import { MINUTE, PERIOD, addDays, contractOf, dayOf, dayStart, localTime } from "../base/time.js";

const OPENINGS = { 15: "quarter_hours_open", 30: "half_hours_open", 60: "hours_open" };

/** The gates of the period from `start`, and of the contract of `minutes` that holds it. */
export function gatesOf(start, minutes) {
  const day = dayOf(start);
  const { scheduling, intraday, balancing } = rulesOn(day);
  const contract = contractOf(start, minutes);
  const before = (time, lead) => time - Math.round(lead * MINUTE);
  return {
    dayAhead: localTime(addDays(day, -1), scheduling.day_ahead_deadline),
    tradingOpens: localTime(addDays(day, -1), intraday[OPENINGS[minutes]]),
    schedule: before(start, scheduling.gate_minutes),
    ownArea: before(contract, intraday.own_area_minutes),
    bids: before(start, balancing.gate_minutes),
    mfrr: before(start, balancing.mfrr_minutes),
    tradingCloses: before(contract, intraday.gate_minutes),
    delivery: start,
    delivered: start + PERIOD,
    finalOpens: dayStart(addDays(day, 1)),
    final: localTime(addDays(day, 1), scheduling.final_deadline),
  };
}

export const isTrading = (gates, now) => gates.tradingOpens <= now && now < gates.tradingCloses;
export const takesSchedules = (gates, now) => now < gates.schedule || (gates.finalOpens <= now && now < gates.final);
