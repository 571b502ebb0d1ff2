import type { z } from "zod";
import { traits } from "./fields.ts";
import { KINDS, type SpecOf } from "./kinds.ts";
import { isNestedTooDeeply, MAX_DEPTH } from "./plain-data.ts";
import { formatPath, problemsOf, type Problem } from "./problems.ts";
import type { Kind } from "./resources.ts";
import { sectionsOf, type Section } from "./sections.ts";

export { describeProblems, type Problem } from "./problems.ts";

export type Parsed<Spec> = { ok: true; spec: Spec; warnings: string[] } | { ok: false; problems: Problem[] };

/** Checks a resource's spec and fills in its defaults. */
export function parseSpec<K extends Kind>(kind: K, raw: unknown): Parsed<SpecOf<K>> {
  if (isNestedTooDeeply(raw)) {
    return { ok: false, problems: [{ path: "spec", message: `is nested more than ${MAX_DEPTH} deep` }] };
  }
  return parseWith(KINDS[kind].spec, raw, ["spec"]) as Parsed<SpecOf<K>>;
}

/** Reads a value by any schema. `path` says where the value stands in its document. */
export function parseWith<Schema extends z.ZodType>(
  schema: Schema,
  raw: unknown,
  path: PropertyKey[] = [],
): Parsed<z.output<Schema>> {
  const result = schema.safeParse(raw, { reportInput: true });
  const sections = sectionsOf(schema, raw, path);
  return result.success
    ? { ok: true, spec: result.data, warnings: sections.flatMap(warningsOf) }
    : { ok: false, problems: problemsOf(result.error.issues, sections, path) };
}

function warningsOf({ path, value, fields }: Section): string[] {
  return Object.entries(fields).flatMap(([name, field]) => {
    const { noEffect: why, effectiveKeys } = traits.get(field) ?? {};
    if (effectiveKeys) {
      const idle = Object.keys(value[name] ?? {}).filter((key) => !effectiveKeys.includes(key));
      return idle.map((key) => `${formatPath([...path, name, key])} has no effect: Reeve does not read this setting`);
    }
    return why && value[name] !== undefined ? [`${formatPath([...path, name])} has no effect: ${why}`] : [];
  });
}
