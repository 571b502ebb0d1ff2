import { z } from "zod";
import { traits } from "../fields.ts";
import { wrapped } from "../sections.ts";
import { merge } from "./merge.ts";
import type { Shape } from "./shape.ts";
import { variantRules } from "./variant-rules.ts";

type Schema = z.core.$ZodType;

/** The shape of what a schema takes as input. It never refuses a value that the schema accepts. */
export function shapeOf(schema: Schema, ancestors: Schema[] = []): Shape {
  if (ancestors.includes(schema)) return recursiveShape(schema);
  const shape = bareShape(schema, (child) => shapeOf(child, [...ancestors, schema]));
  return {
    ...shape,
    description: z.globalRegistry.get(schema)?.description ?? shape.description,
    required: schema._zod.optin === undefined,
    rules: [...(shape.rules ?? []), ...(traits.get(schema)?.rules ?? [])],
  };
}

function recursiveShape(schema: Schema): Shape {
  const inner = wrapped(schema);
  if (inner) return { ...recursiveShape(inner), required: schema._zod.optin === undefined };
  const isObject = schema instanceof z.ZodObject || schema instanceof z.ZodDiscriminatedUnion;
  return { type: isObject ? "free-object" : "any", required: true };
}

function bareShape(schema: Schema, child: (schema: Schema) => Shape): Shape {
  if (traits.get(schema)?.freeForm) return { type: "free-object" };
  if (schema instanceof z.ZodPipe) return pipeShape(schema, child);
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    return { ...child(schema.def.innerType), default: describeDefault(schema.def.defaultValue) };
  }
  const inner = wrapped(schema);
  if (inner) return child(inner);
  if (schema instanceof z.ZodDiscriminatedUnion)
    return taggedShape(schema.options.map(child), schema.def.discriminator);
  if (schema instanceof z.ZodUnion) return merge(schema.options.map((option) => ({ tags: [], shape: child(option) })));
  if (schema instanceof z.ZodObject) return objectShape(schema, child);
  if (schema instanceof z.ZodRecord) {
    const items = child(schema.valueType);
    // Unlike a map of anything, a free object can be named in a CEL rule.
    return items.type === "any" ? { type: "free-object" } : { type: "map", items };
  }
  if (schema instanceof z.ZodArray) {
    const { minItems, maxItems } = z.toJSONSchema(schema.clone({ ...schema.def, element: z.unknown() }));
    return { type: "list", items: child(schema.element), limits: { minItems, maxItems } };
  }
  return scalarShape(schema);
}

function pipeShape(pipe: z.ZodPipe, child: (schema: Schema) => Shape): Shape {
  if (pipe.in instanceof z.ZodTransform) return { type: "any", forms: [child(pipe.out)] };
  const input = child(pipe.in);
  return pipe.out instanceof z.ZodEnum ? { ...input, values: pipe.out.options, loose: true } : input;
}

function objectShape(object: z.ZodObject, child: (schema: Schema) => Shape): Shape {
  const { catchall } = object.def;
  if (catchall && !(catchall instanceof z.ZodNever)) return { type: "free-object" };
  const fields = Object.entries<Schema>(object.shape).map(([name, field]) => [name, child(field)] as const);
  return { type: "object", fields: Object.fromEntries(fields) };
}

function taggedShape(shapes: Shape[], discriminator: string): Shape {
  const variants = shapes.map((shape) => ({ shape, tags: shape.fields?.[discriminator]?.values?.map(String) ?? [] }));
  const merged = merge(variants);
  return { ...merged, rules: [...(merged.rules ?? []), ...variantRules(variants, merged, discriminator)] };
}

function scalarShape(schema: Schema): Shape {
  const json = z.toJSONSchema(schema, { io: "input" });
  const { type, minimum, maximum, minLength, maxLength } = json;
  if (type !== "string" && type !== "integer" && type !== "number" && type !== "boolean") return { type: "any" };
  return {
    type,
    values: (json.const === undefined ? json.enum : [json.const])?.filter((value) => value !== null),
    format: json.format === "date-time" ? "date-time" : undefined,
    limits: { minimum, maximum, minLength, maxLength },
  };
}

function describeDefault(value: unknown): string | undefined {
  const json = JSON.stringify(value);
  if (json === "{}" || json === "[]") return undefined;
  return `\`${typeof value === "string" ? value : json}\``;
}
