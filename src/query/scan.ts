/** A scan of one segment. DuckDB writes each row's JSON, so that longs keep their digits and rows stay text. */
import type { QueryOf } from "../spec/query/native.ts";
import type { Interval } from "../support/time.ts";
import { compileFilter } from "./filter/compile.ts";
import { eventValue } from "./native/json.ts";
import { withVirtualColumns } from "./native/virtual-columns.ts";
import { segmentsRelation, withinSql, type SegmentFile } from "./segments.ts";
import { literal } from "./sql.ts";

export interface SegmentScan {
  /** A SELECT of one JSON text for each row. */
  sql: string;
  /** The type is null for a column that was asked for and that the segment lacks. */
  rowSignature: { name: string; type: string | null }[];
}

export function scanOf(query: QueryOf<"scan">, intervals: Interval[], file: SegmentFile): SegmentScan {
  const { sql, columns, scope } = withVirtualColumns(segmentsRelation([file]), query.virtualColumns);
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
