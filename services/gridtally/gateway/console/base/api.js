// Requests to the gateway. The key lives in this tab's sessionStorage and travels only in a header.

const STORED = "gridtally-key";
const PAGE_ROWS = 5000;
const ANSWER_MS = 150_000;

export class Problem extends Error {
  constructor({ status, reason, detail }) {
    super(detail);
    Object.assign(this, { status, reason });
  }
}

export const storeKey = (key) => sessionStorage.setItem(STORED, key);
export const forgetKey = () => sessionStorage.removeItem(STORED);

/** Whole numbers too large for a double become BigInt, and fractions stay as they were written. */
export const parseExactly = (text) =>
  JSON.parse(text, (_, value, context) => {
    if (typeof value !== "number" || Number.isSafeInteger(value) || !context) return value;
    return /^-?\d+$/.test(context.source) ? BigInt(context.source) : context.source;
  });

export async function request(path, { key = sessionStorage.getItem(STORED), headers, ...options } = {}) {
  if (key && !/^[!-~]+$/.test(key)) throw new Problem({ status: 401, reason: "bad_key", detail: "this is not a key" });
  const response = await fetch(path, {
    signal: AbortSignal.timeout(ANSWER_MS),
    headers: { ...headers, ...(key && { Authorization: `Bearer ${key}` }) },
    ...options,
  }).catch(() => {
    throw new Problem({ reason: "no_answer", detail: "the market cannot be reached" });
  });
  const type = response.headers.get("Content-Type") ?? "";
  if (type.startsWith("application/problem+json")) throw new Problem(await response.json());
  // A negative acknowledgement is an answer, in XML.
  if (response.ok || type.startsWith("application/xml")) return response;
  throw new Problem({ status: response.status, reason: "no_answer", detail: `the gateway gave ${response.status}` });
}

export async function get(path, filters = {}) {
  const given = Object.entries(filters).filter(([, value]) => value != null);
  return parseExactly(await (await request(`${path}?${new URLSearchParams(given)}`)).text());
}

/** The rows of all of a query's pages. */
export async function getAll(path, filters = {}) {
  const rows = [];
  let after = null;
  do {
    const page = await get(path, { ...filters, limit: PAGE_ROWS, after });
    rows.push(...page.items);
    after = page.next;
  } while (after);
  return rows;
}

export const getLatest = async (path, filters, limit) =>
  (await get(path, { ...filters, sort: "descending", limit })).items;

export async function post(path, body) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  return parseExactly(await (await request(path, options)).text());
}

export const newId = (bytes = 12) =>
  Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (byte) => byte.toString(16).padStart(2, "0")).join("");

const undecided = new Map();

/** Sends a command. Sent again before it was decided, it keeps its id and so takes effect once. */
export async function send(command) {
  const text = JSON.stringify(command);
  if (!undecided.has(text)) undecided.set(text, newId());
  // In bulk, a refusal is an outcome like any other.
  const [outcome] = await post("/v1/commands/bulk", [{ ...command, id: undecided.get(text) }]).catch((problem) => {
    problem.message = problem.message.replace(/^command 0: /, "");
    throw problem;
  });
  if (outcome.outcome !== "pending") undecided.delete(text);
  return outcome;
}
