// The queries and commands that this market has, read from its OpenAPI document.

import { get } from "./api.js";
import { actsAs } from "./market.js";

export const queries = new Map();
export const commands = new Map();

const PAGING = ["limit", "after", "sort"];
let schemas;

/** A schema without its reference, and without the alternative of null. */
export function resolved(schema) {
  const { $ref, anyOf, ...own } = schema;
  if ($ref) return resolved({ ...schemas[$ref.split("/").pop()], ...own });
  if (!anyOf) return schema;
  const kinds = anyOf.filter((each) => each.type !== "null");
  if (kinds.length === 1) return resolved({ ...kinds[0], ...own });
  return { ...own, type: kinds.some((each) => each.type === "number") ? "number" : undefined };
}

export async function loadCatalogue() {
  const document = await get("/openapi.json");
  schemas = document.components.schemas;
  for (const [path, { get: operation }] of Object.entries(document.paths)) {
    const parameters = operation?.parameters ?? [];
    if (!PAGING.every((name) => parameters.some((each) => each.name === name))) continue;
    const page = resolved(operation.responses[200].content["application/json"].schema);
    queries.set(path, {
      description: operation.description,
      filters: parameters.filter((each) => each.in === "query" && !PAGING.includes(each.name)),
      columns: resolved(page.properties.items.items).properties,
    });
  }
  for (const [type, $ref] of Object.entries(schemas.Command.discriminator.mapping)) {
    const schema = resolved({ $ref });
    const [, description, sender] = schema.description.match(/^(.*?)\s*Sent by: (\w+)\.$/s);
    commands.set(type, { ...schema, description, sender });
  }
}

export const maySend = (type) => commands.has(type) && actsAs(commands.get(type).sender);
