/** A valid resource as someone would write it by hand. */
import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { isObject } from "../../support/json.ts";
import { traits } from "../fields.ts";
import { KINDS } from "../kinds.ts";
import { kubernetesName } from "../names.ts";
import type { Draft } from "../resources.ts";
import { plainSecretsIn, replaced, type Found } from "../secret-fields.ts";
import { sectionsOf, type Section } from "../sections.ts";
import type { Fields } from "./layout.ts";

/** These come first wherever they stand. The others follow in their schema's order. */
const LEADING = ["type", "id", "name", "dataSource", "dataSchema", "topic", "topicPattern", "stream", "ioConfig"];

/** Without the fields that do nothing, and with the others in order. */
export function tidySpec({ kind, spec }: Draft): Fields {
  const tidy = structuredClone(spec);
  // Innermost first, so that a section which ends up empty goes too.
  for (const section of sectionsOf(KINDS[kind].spec, tidy).reverse()) rewrite(section, spec.type);
  return tidy;
}

function rewrite({ path, value, fields }: Section, specType: unknown): void {
  const given = { ...value };
  for (const key of Object.keys(given)) Reflect.deleteProperty(value, key);
  for (const key of new Set([...LEADING, ...Object.keys(fields), ...Object.keys(given)])) {
    const [field, setting] = [fields[key], given[key]];
    if (setting === undefined) continue;
    const isRepeatedType = key === "type" && path.length === 1 && setting === specType;
    if (!field) value[key] = setting;
    else if (!isIdle(field, setting, isRepeatedType)) value[key] = effectivePart(field, setting);
  }
}

function isIdle(field: z.core.$ZodType, setting: unknown, isRepeatedType: boolean): boolean {
  if (traits.get(field)?.noEffect) return true;
  const unset = z.safeParse(field, undefined);
  if (isRepeatedType) return unset.success;
  const isEmpty = typeof setting === "object" && setting !== null && Object.keys(setting).length === 0;
  return isEmpty && unset.success && isDeepStrictEqual(unset.data, z.safeParse(field, setting).data);
}

function effectivePart(field: z.core.$ZodType, setting: unknown): unknown {
  const keys = traits.get(field)?.effectiveKeys;
  if (!keys || !isObject(setting)) return setting;
  return Object.fromEntries(Object.entries(setting).filter(([key]) => keys.includes(key)));
}

/** The spec with references for its plain passwords, and the Secret that they refer to, if it had any. */
export function extractSecret(
  spec: Fields,
  owner: string,
): { spec: Fields; secret?: { name: string; data: Record<string, string> } } {
  const plain = plainSecretsIn(spec);
  if (plain.length === 0) return { spec };
  const name = kubernetesName(`${owner}-credentials`);
  const data = new Map<string, string>();
  const refs = plain.map(({ path, value }, index): Found<unknown> => {
    const readable = String(path.at(-1))
      .replace(/[^\w.-]|^\./g, "_")
      .slice(0, 200);
    const key = data.has(readable) ? `${readable}-${index + 1}` : readable;
    data.set(key, value);
    return { path, value: { secretKeyRef: { name, key } } };
  });
  return { spec: replaced(spec, refs), secret: { name, data: Object.fromEntries(data) } };
}
