/** What Kubernetes can be told about a schema: one form for each field, with no unions and no recursion. */
import type { Rule } from "../fields.ts";

export type ShapeType =
  | "string"
  | "integer"
  | "number"
  | "boolean"
  | "int-or-string"
  | "list"
  | "map"
  | "object"
  /** An object, and any value at all, that the API server keeps as they are for the reconciler to check. */
  | "free-object"
  | "any";

export const LOWER_LIMITS = ["minimum", "minLength", "minItems"] as const;
export const UPPER_LIMITS = ["maximum", "maxLength", "maxItems"] as const;
export type Limits = Partial<Record<(typeof LOWER_LIMITS | typeof UPPER_LIMITS)[number], number>>;

export interface Shape {
  type: ShapeType;
  description?: string;
  /** In Markdown, since variants may disagree: "`false` for `kafka`; `true` for `file`". */
  default?: string;
  required?: boolean;
  /** The variants that need a field which others do without. */
  requiredFor?: string[];
  values?: (string | number | boolean)[];
  /** Set where `values` are matched loosely, as in any letter case, so that they cannot be an `enum`. */
  loose?: boolean;
  format?: "date-time";
  limits?: Limits;
  rules?: Rule[];
  fields?: Record<string, Shape>;
  /** Of a list or a map. */
  items?: Shape;
  /** Of `any`: the forms that it stands for, which the reference pages list. */
  forms?: Shape[];
}

/** One branch of a union, with the values of the discriminator that choose it. */
export interface Variant {
  tags: string[];
  shape: Shape;
}

export function codeList(values: readonly unknown[]): string {
  return values.map((value) => `\`${String(value)}\``).join(", ");
}

/** The description, followed by what `kubectl explain` would not show otherwise. */
export function explanation({ description, values, requiredFor, default: fallback }: Shape): string {
  const unmentioned = values?.some((value) => !description?.includes(codeList([value])));
  return [
    description,
    values && unmentioned && `${values.length > 1 ? "One of" : "Must be"} ${codeList(values)}.`,
    requiredFor && `Required for ${codeList(requiredFor)}.`,
    fallback && `Default: ${fallback}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
