/** A scan of segments. DuckDB writes each row's JSON, so that longs keep their digits and rows stay text. */
import type { QueryOf } from "../spec/query/native.ts";
import { selectBySchema } from "./native/by-schema.ts";
import { arrayJson, objectJson } from "./native/json.ts";
import { matching } from "./native/matching.ts";
import { segmentsRelation, type SegmentFile } from "./segments.ts";

/** The text settles ties, so that pages of one order neither repeat nor skip a row. */
const ORDERS = { none: "", ascending: "ORDER BY __time, event", descending: "ORDER BY __time DESC, event DESC" };
const SIGNATURE_TYPES: Record<string, string | null> = { MULTI_STRING: "STRING", JSON: "COMPLEX<json>", NULL: null };

export interface SegmentScan {
  /** A SELECT of one JSON text for each row. */
  sql: string;
  /** The type is null for a column that was asked for and that the segments lack. */
  rowSignature: { name: string; type: string | null }[];
}

export function scanOf(query: QueryOf<"scan">, files: SegmentFile[], maxRows: number): SegmentScan {
  const { columns, scope } = matching(segmentsRelation(files), { virtualColumns: query.virtualColumns });
  const all = ["__time", ...[...columns, ...query.virtualColumns].map(({ name }) => name)];
  const names = [...new Set(query.columns?.length ? query.columns : all)];
  const events = selectBySchema(files, (relation) => {
    const rows = matching(relation, query);
    const values = names.map((name) => ({ ...rows.scope(name), name }));
    return `SELECT __time, ${(query.resultFormat === "list" ? objectJson : arrayJson)(values)} AS event FROM (${rows.sql})`;
  });
  // Without an order the reader just stops, whereas DuckDB may collect a LIMIT's rows before it streams them.
  const limit = query.order !== "none" && Number.isSafeInteger(maxRows) ? `LIMIT ${maxRows}` : "";
  return {
    sql: `SELECT event FROM (${events}) ${ORDERS[query.order]} ${limit}`,
    rowSignature: names.map((name) => {
      const { type } = scope(name);
      return { name, type: type in SIGNATURE_TYPES ? (SIGNATURE_TYPES[type] ?? null) : type };
    }),
  };
}
