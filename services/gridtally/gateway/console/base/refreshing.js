// Turns any number of reasons to refresh into few refreshes, one at a time.

const PAUSE_MS = 1000;

let work;
let timer = null;
let isRunning = false;
let wanted = null;
let restsUntil = 0;

export function refreshWith(task) {
  work = task;
}

/** For news from the market. */
export function refreshSoon() {
  wanted ??= "soon";
  plan();
}

/** For what the user has just done. */
export function refreshNow() {
  wanted = "now";
  plan();
}

function plan() {
  if (isRunning || !wanted) return;
  clearTimeout(timer);
  timer = setTimeout(run, wanted === "now" ? 30 : restsUntil - performance.now());
}

async function run() {
  const began = performance.now();
  [isRunning, wanted] = [true, null];
  try {
    await work();
  } finally {
    // A gateway that answers slowly is asked less often.
    restsUntil = performance.now() + Math.max(PAUSE_MS, 2 * (performance.now() - began));
    isRunning = false;
    plan();
  }
}
