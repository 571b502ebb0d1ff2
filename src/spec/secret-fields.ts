/** Finds and replaces the secrets of a spec. The schema says where they are: see `secret` and `secretKeys` in its traits. */
import type { z } from "zod";
import { isObject } from "../support/json.ts";
import { PASSWORD_LIKE, traits, type FieldTraits } from "./fields.ts";
import { KINDS } from "./kinds.ts";
import { MAX_DEPTH } from "./plain-data.ts";
import { sectionsOf, wrapped } from "./sections.ts";

export const REDACTED = "********";

type Spec = Record<string, unknown>;

export interface KeyRef {
  name: string;
  key: string;
}

export interface Found<Value> {
  path: PropertyKey[];
  value: Value;
}

/** A place that may hold a reference. Only where it `isSecret` must a plain value be hidden. */
type Slot = Found<unknown> & { isSecret: boolean };

const SCHEMAS = Object.values(KINDS).map(({ spec }) => spec);

export function plainSecretsIn(spec: Spec): Found<string>[] {
  return slotsOf(spec).flatMap(({ path, value, isSecret }) =>
    isSecret && isPlain(value) ? [{ path, value: String(value) }] : [],
  );
}

export function secretRefsIn(spec: Spec): Found<KeyRef>[] {
  return slotsOf(spec).flatMap(({ path, value }) => {
    const { name, key } = isObject(value) && isObject(value.secretKeyRef) ? value.secretKeyRef : ({} as Spec);
    return typeof name === "string" && typeof key === "string" ? [{ path, value: { name, key } }] : [];
  });
}

/** A copy of the spec with these values at their paths. */
export function replaced<S extends Spec>(spec: S, replacements: Found<unknown>[]): S {
  return replacements.reduce((result, { path, value }) => setAt(result, path, value) as S, spec);
}

/** The spec as it may be shown. References stay, since they give nothing away. */
export function redact(spec: Spec): Spec {
  const masks = plainSecretsIn(spec).map(({ path }) => ({ path, value: REDACTED }));
  const masked = replaced(spec, masks);
  // In an invalid spec, a password may stand where the schema expects none.
  return SCHEMAS.some((schema) => schema.safeParse(spec).success) ? masked : (maskByName(masked) as Spec);
}

function maskByName(value: unknown, isSecret = false, depth = 0): unknown {
  if (depth > MAX_DEPTH || (isSecret && isPlain(value))) return REDACTED;
  if (Array.isArray(value)) return value.map((item) => maskByName(item, isSecret, depth + 1));
  if (!isObject(value)) return value;
  const fields = Object.entries(value).map(([key, field]): [string, unknown] => {
    const isReference = key === "secretKeyRef" && isObject(field);
    return [key, maskByName(field, !isReference && (isSecret || PASSWORD_LIKE.test(key)), depth + 1)];
  });
  return Object.fromEntries(fields);
}

/** No two kinds share a `type`, so at most one schema finds anything. */
function slotsOf(spec: Spec): Slot[] {
  return SCHEMAS.flatMap((schema) => sectionsOf(schema, spec)).flatMap((section) =>
    Object.entries(section.fields).flatMap(([name, field]): Slot[] => {
      const { secret, secretKeys } = traitsOf(field);
      const [path, value] = [[...section.path, name], section.value[name]];
      if (secret) return [{ path, value, isSecret: true }];
      if (!secretKeys || !isObject(value)) return [];
      return Object.keys(value).map((key) => ({
        path: [...path, key],
        value: value[key],
        isSecret: secretKeys.test(key),
      }));
    }),
  );
}

/** Also those beneath `optional` and the like. */
function traitsOf(schema: z.core.$ZodType): FieldTraits {
  const inner = wrapped(schema);
  return { ...(inner && traitsOf(inner)), ...(traits.get(schema) as FieldTraits | undefined) };
}

function isPlain(value: unknown): value is string | number {
  return typeof value === "string" || typeof value === "number";
}

function setAt(container: unknown, [step, ...rest]: PropertyKey[], value: unknown): unknown {
  if (step === undefined) return value;
  if (Array.isArray(container)) return container.with(Number(step), setAt(container[Number(step)], rest, value));
  const fields = container as Record<PropertyKey, unknown>;
  return { ...fields, [step]: setAt(fields[step], rest, value) };
}
