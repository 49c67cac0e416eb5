// Every page, in the order of the menu.
//
// `build()` runs once and gives { nodes, refresh(choice), update(choice) }: `refresh` fetches and shows, and the
// optional `update` shows at once what needs no fetching. A page with `leadMinutes` has the timeline, and until a
// period is picked it shows the one that far ahead of the clock. One with `hasGroup` has the choice of a group.

import { MARKETS } from "../markets.js";
import { billPage } from "./bill.js";
import { everythingPage, namedPage } from "./generated.js";
import { schedulesPage } from "./schedules.js";
import { servicesPage } from "./services.js";
import { systemPage } from "./system.js";
import { tradingPage } from "./trading.js";

export const PAGES = [
  { name: "trading", title: "Trading", build: tradingPage, leadMinutes: 45, hasGroup: true },
  { name: "system", title: "System and prices", build: systemPage, leadMinutes: -15 },
  { name: "schedules", title: "Schedules", build: schedulesPage, leadMinutes: 75, hasGroup: true },
  { name: "bill", title: "Position and bill", build: billPage, leadMinutes: -15, hasGroup: true },
  ...MARKETS.map(namedPage),
  { name: "more", title: "More markets", build: everythingPage },
  { name: "services", title: "Services", build: servicesPage },
];
