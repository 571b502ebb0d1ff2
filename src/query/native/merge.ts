/** The half of a query that combines partial results, and works out the values that a result shows. */
import type { Aggregating } from "../../spec/query/aggregating.ts";
import { nameOf } from "../../spec/query/aggregators.ts";
import { directOf, outputNameOf } from "../../spec/query/dimensions.ts";
import { dimensionsOf } from "../../spec/query/names.ts";
import type { Scope } from "../expression/compile.ts";
import { long, NULL, SQL_TYPES, type Type, type Typed } from "../expression/typed.ts";
import { aggregationOf } from "./aggregators.ts";
import { outputTypeOf } from "./dimensions.ts";
import { groupedSql } from "./partial.ts";
import { compilePostAggregator } from "./post-aggregators.ts";

export interface Output extends Typed {
  name: string;
  /** What to sort by, if not the value. */
  sortKey?: string;
}

/** One way to group the states. Only subtotals and grand totals need more than one. */
export interface Grouping {
  /** A SELECT of partial results. */
  states: string;
  /** The dimensions to keep, by their output names. Without it, all. */
  kept?: string[];
  /** Buckets that get a row even if they have no state. */
  filled?: (number | null)[];
}

export interface Merged {
  /** A SELECT that has `time_ms`, the outputs, and the number of the row's grouping as `subtotal`. */
  sql: string;
  dimensions: Output[];
  /** The dimensions, the aggregators and the post-aggregators. */
  outputs: Output[];
  scope: Scope;
}

/** With the granularity `all`, the one bucket is shown at `allTimeMs`. */
export function merge(query: Aggregating, groupings: Grouping[], allTimeMs: number): Merged {
  const dimensions = dimensionsOf(query).map((dimension, at) => ({
    name: outputNameOf(dimension),
    sql: `d${at}`,
    type: outputTypeOf(dimension),
  }));
  const aggregates = query.aggregations.map((spec, at) => {
    const aggregation = aggregationOf(spec);
    const type: Type = aggregation.finalize("state", []).type;
    return { name: nameOf(spec), sql: `a${at}`, type, sortKey: aggregation.sortKey?.(`a${at}`) };
  });
  const outputs: Output[] = [...dimensions, ...aggregates];
  const scope: Scope = (name) =>
    outputs.find((output) => output.name === name) ?? (name === "__time" ? long("time_ms") : NULL);

  const time = query.granularity === "all" ? `if(bucket IS NULL, NULL, ${allTimeMs})::BIGINT` : "bucket";
  let sql = groupings
    .map((grouping, at) => `SELECT *, ${time} AS time_ms, ${at} AS subtotal FROM (${finalizedSql(query, grouping)})`)
    .join(" UNION ALL ");
  for (const [at, spec] of query.postAggregations.entries()) {
    const { sql: value, type } = compilePostAggregator(spec, scope);
    sql = `SELECT *, ${value} AS p${at} FROM (${sql})`;
    const finiteFirst = "ordering" in spec && spec.ordering && type === "DOUBLE";
    const sortKey = finiteFirst ? `[coalesce(isfinite(p${at})::DOUBLE, -1), p${at}]` : undefined;
    outputs.push({ name: spec.name, sql: `p${at}`, type, sortKey });
  }
  return { sql, dimensions, outputs, scope };
}

function finalizedSql(query: Aggregating, { states, kept, filled = [] }: Grouping): string {
  const dimensions = dimensionsOf(query).map((spec, at) => ({
    spec,
    key: `d${at}`,
    isKept: kept?.includes(outputNameOf(spec)) ?? true,
  }));
  const keptOnes = dimensions.filter(({ isKept }) => isKept);
  const grouped = keptOnes.flatMap(({ spec }) => [outputNameOf(spec), directOf(spec).dimension]);
  const aggregations = query.aggregations.map(aggregationOf);

  // As one text, since DuckDB is slow to plan a list of many constants.
  const fillers = `SELECT TRY_CAST(unnest(string_split('${filled.join(",")}', ',')) AS BIGINT) AS bucket`;
  const rows = filled.length > 0 ? `FROM (${states}) UNION ALL BY NAME ${fillers}` : states;
  const combined = groupedSql(rows, ["bucket", ...keptOnes.map(({ key }) => key)], (group) =>
    aggregations.map((aggregation, at) => aggregation.combine(`s${at}`, group)),
  );
  const columns = [
    "bucket",
    ...dimensions.map(({ spec, key, isKept }) => (isKept ? key : `NULL::${SQL_TYPES[outputTypeOf(spec)]} AS ${key}`)),
    ...aggregations.map((aggregation, at) => `${aggregation.finalize(`s${at}`, grouped).sql} AS a${at}`),
  ];
  return `SELECT ${columns.join(", ")} FROM (${combined})`;
}
