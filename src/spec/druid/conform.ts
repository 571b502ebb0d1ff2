/** Bends a value to its schema as far as Druid's JSON reader would. What cannot be bent is left for the schema to refuse. */
import { z } from "zod";
import { isObject } from "../../support/json.ts";
import { traits } from "../fields.ts";
import { wrapped } from "../sections.ts";
import type { Fields } from "./layout.ts";

type Schema = z.core.$ZodType;

/** A field that its section's schema does not know. */
export interface Stray {
  section: PropertyKey[];
  key: string;
  value: unknown;
}

export interface Conformed {
  /** Without the strays. */
  value: unknown;
  strays: Stray[];
}

/** No Druid spec has these sections, so they are read as strictly as in a manifest. */
const REEVES_OWN = new Set(["peon", "policy", "reset"]);
const NUMBER = /^\s*[-+]?\d+(\.\d+)?(e[-+]?\d+)?\s*$/i;
/** Druid's way to say "no limit". */
const LARGEST_LONG = "9223372036854775807";

export function conform(schema: Schema, value: unknown, path: PropertyKey[] = []): Conformed {
  const inner = wrapped(schema);
  if (inner) return conform(inner, value, path);
  if (schema instanceof z.ZodDiscriminatedUnion) return conformVariant(schema, value, path);
  if (schema instanceof z.ZodUnion) return conformUnion(schema, value, path);
  if (schema instanceof z.ZodArray && Array.isArray(value)) {
    const items = value.map((item, at) => conform(schema.element, item, [...path, at]));
    return { value: items.map((item) => item.value), strays: items.flatMap((item) => item.strays) };
  }
  if (!isObject(value)) return { value: conformScalar(schema, value), strays: [] };
  if (schema instanceof z.ZodRecord) return conformFields(value, path, () => schema.valueType);
  return schema instanceof z.ZodObject ? conformObject(schema, value, path) : { value, strays: [] };
}

function conformObject(schema: z.ZodObject, value: Fields, path: PropertyKey[]): Conformed {
  const shape: Record<string, Schema> = schema.shape;
  const { catchall } = schema.def;
  return conformFields(value, path, (key) => {
    if (path.length === 0 && REEVES_OWN.has(key)) return z.unknown();
    if (Object.hasOwn(shape, key)) return shape[key];
    return catchall instanceof z.ZodNever ? undefined : (catchall ?? z.unknown());
  });
}

function conformFields(value: Fields, path: PropertyKey[], schemaOf: (key: string) => Schema | undefined): Conformed {
  const fields: Fields = {};
  const strays: Stray[][] = [];
  for (const [key, given] of Object.entries(value)) {
    const schema = schemaOf(key);
    const field = schema && conform(schema, given, [...path, key]);
    if (field) fields[key] = field.value;
    strays.push(field ? field.strays : [{ section: path, key, value: given }]);
  }
  return { value: fields, strays: strays.flat() };
}

function conformVariant(union: z.ZodDiscriminatedUnion, value: unknown, path: PropertyKey[]): Conformed {
  if (!isObject(value)) return { value, strays: [] };
  const { discriminator } = union.def;
  for (const option of union.options) {
    const tags: unknown[] = [...(option._zod.propValues?.[discriminator] ?? [])];
    const tag = choiceAmong(tags, value[discriminator]);
    if (tags.includes(tag))
      return conform(option, tag === undefined ? value : { ...value, [discriminator]: tag }, path);
  }
  return { value, strays: [] };
}

/** Takes the branch that fits with the least loss. */
function conformUnion(union: z.ZodUnion, value: unknown, path: PropertyKey[]): Conformed {
  if (z.safeParse(union, value).success) return { value, strays: [] };
  if (traits.get(union)?.secret && isDefaultPassword(value)) return { value: value.password, strays: [] };
  const attempts = union.options.map((option) => {
    const attempt = conform(option, value, path);
    return { ...attempt, fits: z.safeParse(option, attempt.value).success };
  });
  const [best] = attempts.filter(({ fits }) => fits).sort((a, b) => a.strays.length - b.strays.length);
  return best ?? { value, strays: [] };
}

function isDefaultPassword(value: unknown): value is { password: string } {
  if (!isObject(value)) return false;
  const { type = "default", password, ...rest } = value;
  return choiceAmong(["default"], type) === "default" && typeof password === "string" && Object.keys(rest).length === 0;
}

function conformScalar(schema: Schema, value: unknown): unknown {
  if (schema instanceof z.ZodEnum) return choiceAmong(schema.options, value);
  if (schema instanceof z.ZodLiteral) return choiceAmong([...schema.values], value);
  if (schema instanceof z.ZodBoolean) return choiceAmong([true, false], value);
  if (schema instanceof z.ZodString) return isNumberOrBoolean(value) ? String(value) : value;
  if (!(schema instanceof z.ZodNumber) || typeof value !== "string" || !NUMBER.test(value)) return value;
  return value === LARGEST_LONG ? Number.MAX_SAFE_INTEGER : Number(value);
}

/** The choice that the value spells in any letter case, or else the value. */
function choiceAmong(choices: unknown[], value: unknown): unknown {
  if (typeof value !== "string" || choices.includes(value)) return value;
  return choices.find((choice) => String(choice).toLowerCase() === value.toLowerCase()) ?? value;
}

function isNumberOrBoolean(value: unknown): value is number | boolean {
  return typeof value === "number" || typeof value === "boolean";
}
