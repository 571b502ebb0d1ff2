import type { Filter } from "../../spec/filter.ts";
import type { VirtualColumn } from "../../spec/query/common.ts";
import type { Interval } from "../../support/time.ts";
import { compileFilter } from "../filter/compile.ts";
import { withinSql, type Relation } from "../segments.ts";
import { withVirtualColumns } from "./virtual-columns.ts";

export interface RowChoice {
  intervals?: Interval[] | undefined;
  filter?: Filter | null | undefined;
  virtualColumns?: VirtualColumn[];
}

/** The rows that a query is about, with its virtual columns. */
export function matching(relation: Relation, { intervals, filter, virtualColumns = [] }: RowChoice): Relation {
  const all = withVirtualColumns(relation, virtualColumns);
  const matches = filter ? compileFilter(filter, all.scope) : "true";
  return { ...all, sql: `FROM (${all.sql}) WHERE ${intervals ? withinSql(intervals) : "true"} AND ${matches}` };
}
