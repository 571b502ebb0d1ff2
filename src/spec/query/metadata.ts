/** The queries that describe a datasource: its values, its times and its segments. */
import { z } from "zod";
import { searchQuery } from "../extraction.ts";
import { ordering } from "../filter.ts";
import { common, context, flag, intervals, listOf, name, positiveCount, queryGranularity } from "./common.ts";
import { dimension } from "./dimensions.ts";

const optionalIntervals = intervals.nullish().transform((given) => given ?? undefined);
/** Druid's own clients write these into every query. */
const defaults = {
  granularity: z.union([z.literal("all"), z.strictObject({ type: z.literal("all") })]).optional(),
  descending: z.literal(false).optional(),
};

export const search = z.strictObject({
  queryType: z.literal("search"),
  ...common,
  ...defaults,
  granularity: queryGranularity.nullish().transform((given) => given ?? "all"),
  query: searchQuery.nullish(),
  searchDimensions: listOf(dimension),
  limit: positiveCount.default(1000),
  sort: ordering.nullish(),
});

export const timeBoundary = z.strictObject({
  queryType: z.literal("timeBoundary"),
  ...common,
  ...defaults,
  intervals: optionalIntervals,
  bound: z.enum(["minTime", "maxTime", ""]).nullish(),
});

export const dataSourceMetadata = z.strictObject({
  queryType: z.literal("dataSourceMetadata"),
  ...defaults,
  intervals: optionalIntervals,
  context,
});

// prettier-ignore
const ANALYSES = [
  "cardinality", "minmax", "size", "interval", "timestampspec", "querygranularity", "aggregators", "rollup",
] as const;
export type AnalysisType = (typeof ANALYSES)[number];

export const segmentMetadata = z.strictObject({
  queryType: z.literal("segmentMetadata"),
  ...defaults,
  intervals: optionalIntervals,
  context,
  toInclude: z
    .discriminatedUnion("type", [
      z.strictObject({ type: z.enum(["all", "none"]) }),
      z.strictObject({ type: z.literal("list"), columns: z.array(name) }),
    ])
    .nullish(),
  merge: flag.nullish(),
  analysisTypes: z
    .array(z.string().toLowerCase().pipe(z.enum(ANALYSES)))
    .nullish()
    .transform((given): AnalysisType[] => given ?? ["cardinality", "interval", "minmax"]),
  lenientAggregatorMerge: flag.nullish(),
  aggregatorMergeStrategy: z
    .string()
    .toLowerCase()
    .pipe(z.enum(["strict", "lenient", "earliest", "latest"]))
    .nullish(),
});
export type SegmentMetadata = z.output<typeof segmentMetadata>;
