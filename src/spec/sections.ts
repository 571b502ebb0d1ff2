/** Walks a value beside its schema. */
import { z } from "zod";
import { isObject } from "../support/json.ts";

type Schema = z.core.$ZodType;

/** An object in a spec, with the fields that its schema knows. */
export interface Section {
  path: PropertyKey[];
  value: Record<string, unknown>;
  fields: Record<string, Schema>;
}

/** The schema that reads the input of a wrapper such as `optional`, `default` or `transform`. */
export function wrapped(schema: Schema): Schema | undefined {
  if (schema instanceof z.ZodLazy) return schema.unwrap();
  if (schema instanceof z.ZodPipe) return schema.in instanceof z.ZodTransform ? schema.out : schema.in;
  const { def } = schema._zod;
  return "innerType" in def ? (def.innerType as Schema) : undefined;
}

/** Every section of the value, valid or not, outermost first. */
export function sectionsOf(schema: Schema, value: unknown, path: PropertyKey[] = []): Section[] {
  if (typeof value !== "object" || value === null) return [];
  const inner = wrapped(schema);
  if (inner) return sectionsOf(inner, value, path);
  if (schema instanceof z.ZodUnion) return candidates(schema, value).flatMap((each) => sectionsOf(each, value, path));
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    return value.flatMap((item, index) => sectionsOf(schema.element, item, [...path, index]));
  }
  if (!isObject(value)) return [];
  if (schema instanceof z.ZodRecord) {
    return Object.entries(value).flatMap(([key, item]) => sectionsOf(schema.valueType, item, [...path, key]));
  }
  if (!(schema instanceof z.ZodObject)) return [];
  const fields: Section["fields"] = schema.shape;
  const nested = Object.entries(fields).flatMap(([key, field]) => sectionsOf(field, value[key], [...path, key]));
  return [{ path, value, fields }, ...nested];
}

/** The branches of a union that the value may be meant for. */
function candidates(union: z.ZodUnion, value: unknown): readonly Schema[] {
  if (union instanceof z.ZodDiscriminatedUnion) {
    const { discriminator } = union.def;
    const tag = isObject(value) ? value[discriminator] : undefined;
    return union.options.filter((option) => option._zod.propValues?.[discriminator]?.has(tag as z.core.util.Primitive));
  }
  const match = union.options.find((option) => z.safeParse(option, value).success);
  return match ? [match] : union.options;
}
