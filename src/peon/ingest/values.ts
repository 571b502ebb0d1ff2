/**
 * Druid's coercions as SQL over a column of type JSON. Each gives NULL for a value that it cannot read, and none can
 * raise an error, which would cost the whole batch. DuckDB writes such a column without white space, so a value's
 * first character tells its kind.
 */
import { literal } from "../../query/sql.ts";
import type { Dimension } from "../../spec/data-schema.ts";

const DECIMAL = String.raw`[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`;
const ONE_SCALAR = String.raw`\[("([^"\\]|\\.)*"|[\w.+-]+)\]`;

export const isString = (json: string) => `prefix(${json}, '"')`;
export const isArray = (json: string) => `prefix(${json}, '[')`;
export const isObject = (json: string) => `prefix(${json}, '{')`;

/** An object, or an array that holds objects or arrays. */
export const isNested = (json: string) =>
  `CASE WHEN ${isArray(json)} THEN list_has_any(json_type(${json}, '$[*]'), ['ARRAY', 'OBJECT']) ELSE ${isObject(json)} END`;

/** An array that a string column reads as null. */
export const isEmptyArray = (json: string) => `${json}::VARCHAR IN ('[]', '[null]')`;

/** A scalar as text, and likewise the only element of an array. */
export function asString(json: string): string {
  return `CASE WHEN ${isArray(json)} OR ${isObject(json)}
    THEN CASE WHEN regexp_full_match(${json}, '${ONE_SCALAR}') THEN ${json} ->> 0 END
    ELSE ${json} ->> '$' END`;
}

/** The values of a multi-value string. A scalar is a list of one, so that it rolls up with such a list. */
export function asStrings(json: string, handling: Dimension["multiValueHandling"] = "sorted_array"): string {
  const values = `json_extract_string(${json}, '$[*]')`;
  const oneNull = `if(list_contains(json_type(${json}, '$[*]'), 'NULL'), [NULL], [])`;
  const handled = {
    array: values,
    sorted_array: `list_sort(${values}, 'ASC', 'NULLS FIRST')`,
    sorted_set: `list_concat(${oneNull}, list_sort(list_distinct(${values})))`,
  };
  return `CASE WHEN ${json} IS NULL OR ${isEmptyArray(json)} OR ${isNested(json)} THEN NULL
    WHEN ${isArray(json)} THEN ${handled[handling]} ELSE [${json} ->> '$'] END`;
}

/** An array that keeps its order, repeats and nulls. A scalar is an array of one. */
export function asArray(json: string, asElement: (json: string) => string): string {
  const items = `CASE WHEN ${isArray(json)} THEN json_extract(${json}, '$[*]') WHEN ${json} IS NOT NULL THEN [${json}] END`;
  return `list_transform(${items}, lambda item: ${asElement("item")})`;
}

export function asDouble(json: string): string {
  // The pattern keeps out what only DuckDB takes for a number, such as 1_000.
  return `coalesce(try_cast(${json}::VARCHAR AS DOUBLE), CASE
    WHEN regexp_full_match(${json}, '" *(${DECIMAL}|NaN|[+-]?Infinity) *"') THEN try_cast(${json} ->> '$' AS DOUBLE)
    WHEN ${json}::VARCHAR = 'true' THEN 1
    WHEN ${json}::VARCHAR = 'false' THEN 0 END)`;
}

export function asFloat(json: string): string {
  return `try_cast(${asDouble(json)} AS FLOAT)`;
}

/** A number loses its fraction. So does a string in a metric, while a dimension refuses `"2.9"`. */
export function asLong(json: string, textFraction: "truncate" | "refuse"): string {
  const allowed = textFraction === "refuse" ? `NOT ${isString(json)} OR ${asDouble(json)} % 1 = 0` : "true";
  // Integers never pass through a double, which has only 53 bits.
  return `coalesce(CASE WHEN NOT contains(${json}, '.') THEN try_cast(${json}::VARCHAR AS BIGINT) END, CASE
    WHEN regexp_full_match(${json}, '"?[+-]?\\d+"?') THEN try_cast(${json} ->> '$' AS BIGINT)
    WHEN ${allowed} THEN try_cast(trunc(${asDouble(json)}) AS BIGINT) END)`;
}

/** The way to a value by its keys. A JSON pointer is exact, where DuckDB's own paths take "*" for a wildcard. */
export function pointer(keys: string[]): string {
  return literal(keys.map((key) => `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`).join(""));
}

/** The start of a value, for an error message. */
export function excerpt(json: string): string {
  return `CASE WHEN length(${json}) > 60 THEN left(${json}, 60) || '…' ELSE ${json}::VARCHAR END`;
}
