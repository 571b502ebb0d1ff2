/** Constants, parameters and CAST. */
import { cast } from "../expression/casts.ts";
import { arrays } from "../expression/arrays.ts";
import { time } from "../expression/time.ts";
import { arrayOf, elementOf, NULL } from "../expression/typed.ts";
import { floorTo } from "./time-functions.ts";
import type { Literal, TypeNode } from "./tree.ts";
import {
  boolean,
  coerce,
  condition,
  forEachValue,
  fraction,
  integer,
  isTime,
  refuse,
  text,
  toTimestamp,
  wholeNumber,
} from "./value.ts";
import type { Kind, Value } from "./value.ts";

type Scalar = string | number | bigint | boolean | null;

export interface Parameter {
  type: string;
  value?: Scalar | Scalar[] | undefined;
}

const KINDS = new Map<string, Kind>([
  ...["TINYINT", "SMALLINT", "INTEGER", "BIGINT"].map((name) => [name, { type: "LONG" }] as const),
  ...["DOUBLE", "DECIMAL", "REAL"].map((name) => [name, { type: "DOUBLE" }] as const),
  ...["VARCHAR", "CHAR"].map((name) => [name, { type: "STRING" }] as const),
  ...(["TIMESTAMP", "DATE", "BOOLEAN"] as const).map((meaning) => [meaning, { type: "LONG", meaning }] as const),
  ["FLOAT", { type: "FLOAT" }],
]);

export function literalValue({ type, is_null, value }: Literal): Value {
  if (is_null) return NULL;
  if (type.id === "VARCHAR") return text(value as string);
  if (type.id === "BOOLEAN") return boolean(String(value === true));
  if (type.id === "DOUBLE") return fraction(Number(value));
  const digits = typeof value === "object" ? (BigInt(value.upper) << 64n) + BigInt(value.lower) : BigInt(value);
  return type.id === "DECIMAL" ? fraction(Number(`${digits}e-${type.type_info?.scale ?? 0}`)) : wholeNumber(digits);
}

/** A parameter becomes a constant after the query has been parsed, so it cannot change the query's shape. */
export function parameterValue({ type, value = null }: Parameter, timeZone: string): Value {
  if (value === null) return NULL;
  if (Array.isArray(value) !== (type === "ARRAY"))
    refuse("A parameter has the type ARRAY if its value is an array, and only then.");
  if (Array.isArray(value)) return arrays.array(...value.map(scalar));
  const kind = KINDS.get(type) ?? refuse(`A parameter cannot have the type ${JSON.stringify(type)}.`);
  const written = String(value);
  if (kind.type === "STRING") return text(written);
  if (kind.meaning) return castTo(scalar(value), kind, timeZone);
  if (kind.type === "LONG" && /^-?\d+$/.test(written)) return wholeNumber(BigInt(written));
  if (kind.type === "LONG" || Number.isNaN(Number(written.trim() || NaN))) {
    refuse(`The parameter ${JSON.stringify(written)} is no ${type}.`);
  }
  return fraction(Number(written));
}

function scalar(value: Scalar): Value {
  if (value === null) return NULL;
  if (typeof value === "string") return text(value);
  if (typeof value === "boolean") return boolean(String(value));
  return typeof value === "bigint" || Number.isInteger(value) ? wholeNumber(BigInt(value)) : fraction(value);
}

export function kindNamed({ id, type_info }: TypeNode): Kind {
  const element = type_info?.child_type;
  if (id === "LIST" && element) return { type: arrayOf(kindNamed(element).type) };
  return KINDS.get(id) ?? refuse(`CAST takes only the types ${[...KINDS.keys()].join(", ")} and arrays of them.`);
}

/** What does not convert is null. */
export function castTo(value: Value, kind: Kind, timeZone: string): Value {
  if (elementOf(kind.type)) return cast(value, kind.type);
  if (value.type === "MULTI_STRING" && kind.type === "STRING") return value;
  return forEachValue([value], (one) => castOne(one, kind, timeZone));
}

function castOne(value: Value, kind: Kind, timeZone: string): Value {
  if (kind.meaning === "BOOLEAN") return toBoolean(value);
  if (kind.meaning === "DATE") return { ...floorTo(toTimestamp(value, timeZone), "DAY", timeZone), meaning: "DATE" };
  if (kind.type === "STRING" && isTime(value)) {
    const pattern = value.meaning === "DATE" ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss";
    return time.timestamp_format(value, text(pattern), text(timeZone));
  }
  const isDigits = kind.type === "LONG" && !kind.meaning && /^-?\d{1,18}$/.test(value.constant ?? "");
  return isDigits ? integer(BigInt(value.constant ?? "")) : coerce(value, kind, timeZone);
}

function toBoolean(value: Value): Value {
  // DuckDB's parser writes TRUE and FALSE as casts of these.
  if (value.constant === "t" || value.constant === "f") return boolean(String(value.constant === "t"));
  return boolean(condition(value));
}
