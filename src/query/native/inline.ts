import type { Inline } from "../../spec/query/native.ts";
import { asLong, cast, commonType, nullable } from "../expression/casts.ts";
import { arrayOf, json, type Type } from "../expression/typed.ts";
import { literal } from "../sql.ts";
import type { Result } from "./result.ts";

/** As in Druid, rows without a `__time` are at the epoch. */
export function inlineResult({ columnNames, columnTypes, rows }: Inline): Result {
  const outputs = columnNames.map((name, at) => {
    const type = columnTypes?.[at] ?? commonType(rows.map((row) => typeOfValue(row[at])));
    return { name, ...cast(json(nullable(json(`json_extract(cells, '$[${at}]')`))), type) };
  });
  const time = outputs.find(({ name }) => name === "__time");
  const all = `SELECT unnest(json_extract(${literal(JSON.stringify(rows))}, '$[*]')) AS cells`;
  return {
    from: `FROM (SELECT cells, coalesce(${time ? asLong(time) : "NULL"}, 0) AS time_ms FROM (${all}))`,
    outputs,
  };
}

function typeOfValue(value: unknown): Type {
  if (value === null) return "NULL";
  if (Array.isArray(value)) return arrayOf(commonType(value.map(typeOfValue)));
  if (typeof value === "number") return Number.isInteger(value) ? "LONG" : "DOUBLE";
  return typeof value === "object" ? "JSON" : "STRING";
}
