import type { Rule } from "../fields.ts";
import { explanation, type Limits, type Shape, type ShapeType } from "./shape.ts";

/** A structural schema, as far as these CRDs use it. */
export interface OpenApi extends Limits {
  description?: string;
  type?: string;
  format?: string;
  enum?: unknown[];
  default?: unknown;
  required?: string[];
  properties?: Record<string, OpenApi>;
  additionalProperties?: OpenApi;
  items?: OpenApi;
  "x-kubernetes-int-or-string"?: true;
  "x-kubernetes-preserve-unknown-fields"?: true;
  "x-kubernetes-list-type"?: "map";
  "x-kubernetes-list-map-keys"?: string[];
  "x-kubernetes-validations"?: Rule[];
}

const TYPES: Record<ShapeType, OpenApi> = {
  string: { type: "string" },
  integer: { type: "integer", format: "int64" },
  number: { type: "number" },
  boolean: { type: "boolean" },
  "int-or-string": { "x-kubernetes-int-or-string": true },
  list: { type: "array" },
  map: { type: "object" },
  object: { type: "object" },
  "free-object": { type: "object", "x-kubernetes-preserve-unknown-fields": true },
  any: { "x-kubernetes-preserve-unknown-fields": true },
};

/** Defaults are only described. As `default`, the API server would write them in, and GitOps tools would see drift. */
export function toOpenApi(shape: Shape, path: string): OpenApi {
  return {
    description: explanation(shape) || undefined,
    ...TYPES[shape.type],
    ...(shape.format && { format: shape.format }),
    enum: shape.loose ? undefined : shape.values,
    ...shape.limits,
    ...fieldsOf(shape, path),
    ...itemsOf(shape, path),
    "x-kubernetes-validations": shape.rules?.length ? shape.rules : undefined,
  };
}

function fieldsOf({ fields }: Shape, path: string): OpenApi {
  if (!fields) return {};
  const required = Object.keys(fields).filter((name) => fields[name]?.required);
  const properties = Object.entries(fields).map(
    ([name, field]) => [name, toOpenApi(field, `${path}.${name}`)] as const,
  );
  return { required: required.length > 0 ? required : undefined, properties: Object.fromEntries(properties) };
}

function itemsOf({ type, items, limits }: Shape, path: string): OpenApi {
  if (!items) return {};
  // The API server prices a rule for as many items as a request could hold, and refuses a CRD that costs too much.
  if (limits?.maxItems === undefined && hasRules(items)) {
    throw new Error(`${path} has CEL rules on its items, so it must be a list with .max()`);
  }
  return { [type === "list" ? "items" : "additionalProperties"]: toOpenApi(items, `${path}[]`) };
}

function hasRules({ rules = [], fields = {}, items }: Shape): boolean {
  return rules.length > 0 || Object.values(fields).some(hasRules) || (items !== undefined && hasRules(items));
}
