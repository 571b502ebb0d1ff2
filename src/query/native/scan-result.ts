import type { QueryOf } from "../../spec/query/native.ts";
import { compileFilter } from "../filter/compile.ts";
import { withinSql, type Relation } from "../segments.ts";
import type { Result } from "./result.ts";
import { withVirtualColumns } from "./virtual-columns.ts";

const ORDERS = { none: "", ascending: "ORDER BY time_ms", descending: "ORDER BY time_ms DESC" };

/** A scan that another query reads. */
export function scanResult(query: QueryOf<"scan">, relation: Relation): Result {
  const { sql, columns, scope } = withVirtualColumns(relation, query.virtualColumns);
  const names = query.columns?.length ? query.columns : [...columns, ...query.virtualColumns].map(({ name }) => name);
  const matches = query.filter ? compileFilter(query.filter, scope) : "true";
  const page = `${query.limit ? `LIMIT ${query.limit}` : ""} OFFSET ${query.offset}`;
  return {
    from: `FROM (SELECT *, epoch_ms(__time) AS time_ms FROM (${sql}))
      WHERE ${withinSql(query.intervals)} AND ${matches} ${ORDERS[query.order ?? "none"]} ${page}`,
    outputs: [...new Set(names)].map((name) => ({ ...scope(name), name })),
  };
}
