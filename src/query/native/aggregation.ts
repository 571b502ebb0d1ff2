/** What every aggregator is made of. Rows become states, states combine in any order, and a state gives a value. */
import type { Scope } from "../expression/compile.ts";
import type { Typed } from "../expression/typed.ts";

export interface Aggregation {
  /** An aggregate of rows. Its type does not depend on the scope, and survives Parquet, as HUGEINT does not. */
  partial(rows: Rows): string;
  /** An aggregate of states, which skips those that are NULL. */
  combine(state: string, group: Group): string;
  /** The state is NULL where there were no rows. `grouped` names the dimensions that the result row is grouped by. */
  finalize(state: string, grouped: string[]): Typed;
  /** What results are sorted by, if not the final value. */
  sortKey?: ((value: string) => string) | undefined;
}

export interface Group {
  /** A column in which every member of a group finds this aggregate of the whole group. */
  across(aggregate: string): string;
}

export interface Rows extends Group {
  scope: Scope;
  /** The condition that a row must meet to be aggregated. */
  where: string;
}

/** An aggregate call, restricted to the rows that are meant for it. */
export const over = ({ where }: Rows, call: string): string =>
  where === "true" ? call : `${call} FILTER (WHERE ${where})`;

export const narrowed = (rows: Rows, condition: string): Rows => ({ ...rows, where: `${rows.where} AND ${condition}` });
