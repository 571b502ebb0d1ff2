import type { GroupBy } from "../../spec/query/aggregating.ts";
import { outputNameOf } from "../../spec/query/dimensions.ts";
import type { Having } from "../../spec/query/ranking.ts";
import { asDouble, asString, cast } from "../expression/casts.ts";
import type { Scope } from "../expression/compile.ts";
import { elementOf } from "../expression/typed.ts";
import { compileFilter } from "../filter/compile.ts";
import { ALL_TIME } from "../granularity.ts";
import { sortKeySql } from "../ordering.ts";
import { merge, type Merged } from "./merge.ts";
import { numberOf } from "./post-aggregators.ts";
import { sorted, type Partials, type Result } from "./result.ts";

type OrderColumn = NonNullable<GroupBy["limitSpec"]>["columns"][number];

const COMPARISONS = { equalTo: "=", greaterThan: ">", lessThan: "<" };

export function groupByResult(query: GroupBy, { states }: Partials): Result {
  const groupings = (query.subtotalsSpec ?? [query.dimensions.map(outputNameOf)]).map((kept) => {
    const isTotal = kept.length === 0 && query.granularity === "all";
    return { states, kept, filled: isTotal ? [ALL_TIME.start] : [] };
  });
  const merged = merge(query, groupings, query.intervals[0]?.start ?? 0);
  const where = query.having ? havingSql(query.having, merged.scope) : "true";
  const { limit, offset } = query.limitSpec ?? {};
  const page = `${limit ? `LIMIT ${limit}` : ""} ${offset ? `OFFSET ${offset}` : ""}`;
  return {
    from: `FROM (${merged.sql}) WHERE ${where} ORDER BY ${orderOf(query, merged).join(", ")} ${page}`,
    outputs: merged.outputs,
  };
}

/** Druid sorts by time and dimensions, and then again, stably, by the `limitSpec`. */
function orderOf({ limitSpec, context }: GroupBy, merged: Merged): string[] {
  const withTime = (keys: string[]) => (context.sortByDimsFirst ? [...keys, "bucket"] : ["bucket", ...keys]);
  const natural = ["subtotal", ...withTime(merged.dimensions.map(({ sql }) => sorted(sql)))];
  const asked = (limitSpec?.columns ?? []).map((column) =>
    sorted(keyOf(column, merged), column.direction?.startsWith("desc")),
  );
  return asked.length > 0 ? [...withTime(asked), ...natural] : natural;
}

function keyOf({ dimension: name, dimensionOrder }: OrderColumn, { dimensions, outputs }: Merged): string {
  const output = outputs.find((each) => each.name === name);
  if (!output) return "time_ms";
  const isNatural = output.type !== "STRING" && (dimensionOrder === "numeric" || elementOf(output.type));
  if (isNatural || !dimensions.includes(output)) return output.sortKey ?? output.sql;
  return sortKeySql(asString(output), dimensionOrder ?? "lexicographic");
}

/** Unlike a filter, this has only two values: a comparison with null is false, and `not` of it is true. */
function havingSql(having: Having, scope: Scope): string {
  if ("havingSpecs" in having) {
    return `(${having.havingSpecs.map((each) => havingSql(each, scope)).join(` ${having.type.toUpperCase()} `)})`;
  }
  if (having.type === "not") return `(NOT ${havingSql(having.havingSpec, scope)})`;
  if (having.type === "filter") return `(${compileFilter(having.filter, scope)} IS TRUE)`;
  if (having.type === "dimSelector") {
    return `(${compileFilter({ ...having, type: "selector" }, scope)} IS TRUE)`;
  }
  const [value, number] = [scope(having.aggregation), numberOf(having.value)];
  const left = value.type === "LONG" || value.type === "FLOAT" ? value.sql : asDouble(value);
  const right = value.type === "FLOAT" ? cast(number, "FLOAT").sql : number.sql;
  return `((${left} ${COMPARISONS[having.type]} ${right}) IS TRUE)`;
}
