/** Rows inside the pipeline: how they are rolled up, and how they get their columns' names. */
import { identifier, wrapToLong } from "../../query/sql.ts";
import type { Column } from "../../spec/segment.ts";

/** Inside the pipeline a column goes by its position, so that no user's name can clash with one of ours. */
export function slot(index: number): string {
  return `column${index}`;
}

/** Merges the rows of a relation of `time_ms` and slots that are equal in time and every dimension. */
export function rollupSql(columns: Column[], from: string): string {
  const values = columns.map((column, index) => `${combine(column, slot(index))} AS ${slot(index)}`);
  return `SELECT ${["time_ms", ...values].join(", ")} FROM ${from} GROUP BY ALL`;
}

/** The select list that turns `time_ms` and slots into the columns of a Parquet file. */
export function storedColumnsSql(columns: Column[]): string {
  const named = columns.map(({ name, storedAs = name }, index) => `${slot(index)} AS ${identifier(storedAs)}`);
  return ["epoch_ms(time_ms) AS __time", ...named].join(", ");
}

/** A row's own value is already a partial result, so one function serves for records and for parts. */
function combine({ aggregator, type }: Column, value: string): string {
  if (!aggregator) return value;
  if (aggregator.endsWith("Min")) return `min(${value})`;
  if (aggregator.endsWith("Max")) return `max(${value})`;
  const sum = `sum(${value})`;
  if (type === "LONG") return wrapToLong(sum);
  if (type === "FLOAT") return `coalesce(try_cast(${sum} AS FLOAT), (${sum} * 'inf'::DOUBLE)::FLOAT)`;
  return sum;
}
