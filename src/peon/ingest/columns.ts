/** The stored columns: their types, where their values come from, and how rows are rolled up. */
import { identifier } from "../../query/sql.ts";
import type { DataSchema, Dimension } from "../../spec/data-schema.ts";
import { aggregatorOf, type Metric } from "../../spec/metrics.ts";
import type { Column } from "../../spec/segment.ts";
import { UserError } from "../../support/errors.ts";
import { ORDINAL_KEY } from "./batch.ts";
import { foldCase } from "./column-types.ts";
import { asDouble, asFloat, asLong, asString, isEmptyArray } from "./values.ts";

type ValueType = Dimension["type"];

/** A column, and how to make it from a record. */
export interface ColumnPlan {
  column: Column;
  /** The input field, which a count does not have. */
  field?: string;
  /** SQL for the value, given the field as JSON. */
  value: (json: string) => string;
  /** SQL for whether a field that is present may be stored as null without an error. */
  meansNull?: (json: string) => string;
}

export function dimensionPlan({ name, type }: Dimension): ColumnPlan {
  if (type === "json" || type === "auto") throw new UserError("InvalidSpec", `${type} dimensions are not supported`);
  const values = { string: asString, long: (json: string) => asLong(json, "refuse"), float: asFloat, double: asDouble };
  return {
    column: { name, type: type.toUpperCase() },
    field: name,
    value: values[type],
    meansNull: type === "string" ? isEmptyArray : undefined,
  };
}

export function metricPlan(metric: Metric): ColumnPlan {
  if (metric.type === "filtered") throw new UserError("InvalidSpec", "filtered aggregators are not supported");
  const column = (type: ValueType) => ({ name: metric.name, type: type.toUpperCase(), aggregator: metric.type });
  if (metric.type === "count") return { column: column("long"), value: () => "1::BIGINT" };
  const field = metric.fieldName;
  if (metric.type.startsWith("long"))
    return { column: column("long"), field, value: (json) => asLong(json, "truncate") };
  if (metric.type.startsWith("float")) return { column: column("float"), field, value: asFloat };
  return { column: column("double"), field, value: asDouble };
}

/** The input fields that the spec names. */
export function namedFields({ timestampSpec, dimensionsSpec, metricsSpec }: DataSchema): string[] {
  const inputs = metricsSpec
    .map(aggregatorOf)
    .flatMap((metric) => (metric.type === "count" ? [] : (metric.fieldName ?? [])));
  return [timestampSpec.column, ...dimensionsSpec.dimensions.map(({ name }) => name), ...inputs];
}

export function isUsableName(name: string): boolean {
  return name !== "" && !name.includes("\0") && name !== ORDINAL_KEY;
}

/** Refuses the names that DuckDB would confuse with each other, or could not take at all. */
export function checkNames(schema: DataSchema): void {
  const columns = [
    "__time",
    ...[...schema.dimensionsSpec.dimensions, ...schema.metricsSpec.map(aggregatorOf)].map(({ name }) => name),
  ];
  for (const names of [columns, namedFields(schema)]) {
    const spellings = new Map<string, string>();
    for (const name of names) {
      if (!isUsableName(name)) {
        throw new UserError("UnsupportedName", `dataSchema: ${JSON.stringify(name)} is not supported as a name`);
      }
      const other = spellings.get(foldCase(name)) ?? name;
      if (other !== name) {
        const message = `dataSchema: "${other}" and "${name}" differ only in case, which is not supported`;
        throw new UserError("UnsupportedName", message);
      }
      spellings.set(foldCase(name), name);
    }
  }
}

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
  // Sums overflow as they do in Java. A plain cast would raise an error, again at every retry.
  if (type === "LONG")
    return `(((${sum} + ${String(2n ** 63n)}) & ${String(2n ** 64n - 1n)}) - ${String(2n ** 63n)})::BIGINT`;
  if (type === "FLOAT") return `coalesce(try_cast(${sum} AS FLOAT), (${sum} * 'inf'::DOUBLE)::FLOAT)`;
  return sum;
}
