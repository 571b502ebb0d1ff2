import { UserError } from "../support/errors.ts";
import { isObject } from "../support/json.ts";

/** Far deeper than any real spec, and far from the end of the stack. */
export const MAX_DEPTH = 100;

/**
 * What a parser gave, as a spec holds it. Null fields go, since Druid and Kubernetes both read them as unset, and
 * an integer too large for a double becomes its decimal string.
 */
export function plainData(value: unknown, depth = 0): unknown {
  if (depth > MAX_DEPTH) throw new UserError("InvalidSpec", `the document is nested more than ${MAX_DEPTH} deep`);
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value.toString();
  if (Array.isArray(value)) return value.map((item) => plainData(item, depth + 1));
  if (!isObject(value)) return value;
  // Zod leaves this key out of a record without a word.
  if (Object.hasOwn(value, "__proto__")) throw new UserError("InvalidSpec", 'no field may be named "__proto__"');
  const entries = Object.entries(value).filter(([, field]) => field !== null);
  return Object.fromEntries(entries.map(([key, field]) => [key, plainData(field, depth + 1)]));
}

export function isNestedTooDeeply(value: unknown, depth = 0): boolean {
  if (depth > MAX_DEPTH) return true;
  if (typeof value !== "object" || value === null) return false;
  return Object.values(value).some((field) => isNestedTooDeeply(field, depth + 1));
}
