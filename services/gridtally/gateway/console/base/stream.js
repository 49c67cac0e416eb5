// Follows the live stream. EventSource cannot send a key in a header, so this reads it with fetch.

import { request } from "./api.js";

// The gateway writes at least every five seconds.
const SILENCE_MS = 15_000;
const LONGEST_WAIT_MS = 8000;

/**
 * Calls `onNews(events)` whenever the log has moved or the line proves alive, and `onState(isLive)` as the
 * connection comes and goes. Only events of `types` are carried: for the rest, the stream's id moves on.
 */
export async function follow({ types, after, onNews, onState }) {
  let lastId = after;
  let waitMs = 0;
  let line;
  // A browser has six connections to a host, which tabs in the background would use up.
  document.addEventListener("visibilitychange", () => document.hidden && line.abort());

  async function listen() {
    const headers = { "Last-Event-ID": lastId };
    let silence = setTimeout(() => line.abort(), SILENCE_MS);
    try {
      const response = await request(`/v1/stream?types=${types}`, { headers, signal: line.signal });
      const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
      onState(true);
      waitMs = 0;
      for (let rest = "", chunk; !(chunk = await reader.read()).done; ) {
        clearTimeout(silence);
        silence = setTimeout(() => line.abort(), SILENCE_MS);
        const blocks = (rest + chunk.value).split("\n\n");
        rest = blocks.pop();
        const events = [];
        for (const field of blocks.flatMap((block) => block.split("\n"))) {
          if (field.startsWith("id: ")) lastId = field.slice(4);
          if (field.startsWith("data: ")) events.push(JSON.parse(field.slice(6)));
        }
        onNews(events);
      }
    } finally {
      clearTimeout(silence);
    }
  }

  for (;;) {
    line = new AbortController();
    // However the line ended, the remedy is the same.
    await listen().catch(() => line.abort());
    if (document.hidden) {
      await new Promise((resume) => document.addEventListener("visibilitychange", resume, { once: true }));
    } else {
      onState(false);
      waitMs = Math.min(2 * waitMs || 500, LONGEST_WAIT_MS);
      await new Promise((resume) => setTimeout(resume, waitMs));
    }
  }
}
