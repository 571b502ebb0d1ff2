/** The queries that aggregate rows by time and dimensions. */
import { z } from "zod";
import { aggregator } from "./aggregators.ts";
import { common, flag, listOf, name, positiveCount, queryGranularity } from "./common.ts";
import { dimension } from "./dimensions.ts";
import { postAggregator } from "./post-aggregators.ts";
import { having, limitSpec, topNMetric } from "./ranking.ts";

const namedPostAggregator = postAggregator.transform((given, issues) => {
  if (!given.name) issues.addIssue({ code: "custom", path: ["name"], message: "is required" });
  return { ...given, name: given.name ?? "" };
});

const aggregating = {
  ...common,
  granularity: queryGranularity.nullish().transform((given) => given ?? "all"),
  aggregations: listOf(aggregator),
  postAggregations: listOf(namedPostAggregator),
};

const ascendingOnly = flag.refine((wanted) => !wanted, "is supported only by timeseries").optional();

export const timeseries = z.strictObject({
  queryType: z.literal("timeseries"),
  ...aggregating,
  descending: flag.default(false),
  limit: positiveCount.nullish(),
});

export const topN = z.strictObject({
  queryType: z.literal("topN"),
  ...aggregating,
  dimension,
  metric: topNMetric,
  threshold: positiveCount,
  descending: ascendingOnly,
});

export const groupBy = z.strictObject({
  queryType: z.literal("groupBy"),
  ...aggregating,
  dimensions: listOf(dimension),
  having: having.nullish(),
  limitSpec: limitSpec.nullish(),
  subtotalsSpec: z.array(z.array(name)).min(1).max(64).nullish(),
  descending: ascendingOnly,
});

export type Timeseries = z.output<typeof timeseries>;
export type TopN = z.output<typeof topN>;
export type GroupBy = z.output<typeof groupBy>;
export type Aggregating = Timeseries | TopN | GroupBy;
