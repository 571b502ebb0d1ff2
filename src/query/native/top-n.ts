/** Exact, since every value's state reaches the merge. */
import type { TopN } from "../../spec/query/aggregating.ts";
import type { TopNMetric } from "../../spec/query/ranking.ts";
import { asString } from "../expression/casts.ts";
import { NULL } from "../expression/typed.ts";
import { sortKeySql } from "../ordering.ts";
import { literal } from "../sql.ts";
import { merge, type Merged } from "./merge.ts";
import { firstTimeMs, sorted, type Partials, type Result } from "./result.ts";

export function topNResult(query: TopN, { states, spans }: Partials): Result {
  const merged = merge(query, [{ states }], firstTimeMs(query.intervals, spans));
  const { by, where } = rankingOf(query.metric, merged, false);
  const order = `${by}, ${sorted("d0")}`;
  const best =
    query.granularity === "all"
      ? `ORDER BY ${order} LIMIT ${query.threshold}`
      : `QUALIFY row_number() OVER (PARTITION BY bucket ORDER BY ${order}) <= ${query.threshold} ORDER BY bucket, ${order}`;
  return { from: `FROM (${merged.sql}) WHERE ${where} ${best}`, outputs: merged.outputs };
}

function rankingOf(metric: TopNMetric, merged: Merged, inverted: boolean): { by: string; where: string } {
  if (metric.type === "inverted") return rankingOf(metric.metric, merged, !inverted);
  if (metric.type === "numeric") {
    const { sql, sortKey = sql } = merged.outputs.find(({ name }) => name === metric.metric) ?? { ...NULL, name: "" };
    return { by: `${sortKey} ${inverted ? "ASC" : "DESC"} NULLS LAST`, where: "true" };
  }
  const keyOf = (text: string) => sortKeySql(text, metric.ordering ?? "lexicographic");
  const [dimension = NULL] = merged.dimensions;
  const key = keyOf(asString(dimension));
  // As text, longs of more than 53 bits would tie.
  const by = sorted(metric.ordering === "numeric" && dimension.type === "LONG" ? dimension.sql : key, inverted);
  if (typeof metric.previousStop !== "string") return { by, where: "true" };
  const stop = keyOf(literal(metric.previousStop));
  return { by, where: inverted ? `(${key} < ${stop}) IS NOT FALSE` : `${key} > ${stop}` };
}
