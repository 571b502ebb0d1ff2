/** A scan of one segment. DuckDB writes each row's JSON, so that longs keep their digits and rows stay text. */
import type { ScanQuery } from "../spec/query.ts";
import type { Interval } from "../support/time.ts";
import { asString } from "./expression/casts.ts";
import { double, mapList, type Typed } from "./expression/typed.ts";
import { compileFilter } from "./filter/compile.ts";
import { segmentsRelation, toJson, withinSql, type SegmentFile } from "./segments.ts";
import { literal } from "./sql.ts";

export interface SegmentScan {
  /** A SELECT of one JSON text for each row. */
  sql: string;
  /** The type is null for a column that was asked for and that the segment lacks. */
  rowSignature: { name: string; type: string | null }[];
}

export function scanOf(query: ScanQuery, intervals: Interval[], file: SegmentFile): SegmentScan {
  const { sql, columns, scope } = segmentsRelation([file]);
  const types = new Map([["__time", "LONG"], ...columns.map(({ name, type }) => [name, type] as const)]);
  const names = query.columns?.length ? [...new Set(query.columns)] : [...types.keys()];
  const event =
    query.resultFormat === "list"
      ? `json_object(${names.map((name) => `${literal(name)}, ${eventValue(scope(name))}`).join(", ")})`
      : `json_array(${names.map((name) => eventValue(scope(name))).join(", ")})`;
  const matches = query.filter ? compileFilter(query.filter, scope) : "true";
  return {
    sql: `SELECT ${event}::VARCHAR FROM (${sql}) WHERE ${withinSql(intervals)} AND ${matches}`,
    rowSignature: names.map((name) => ({ name, type: types.get(name) ?? null })),
  };
}

function eventValue(value: Typed): string {
  // By way of its shortest text, a float shows as 0.1 and not as 0.10000000149011612.
  if (value.type === "FLOAT") return numberJson(`${value.sql}::VARCHAR::DOUBLE`);
  if (value.type === "DOUBLE") return numberJson(value.sql);
  return value.type === "ARRAY<DOUBLE>" ? mapList(value.sql, numberJson) : toJson(value).sql;
}

/** JSON has no NaN or Infinity, so Druid sends them as strings. */
function numberJson(sql: string): string {
  return `CASE WHEN isfinite(${sql}) THEN to_json(${sql}) ELSE to_json(${asString(double(sql))}) END`;
}
