import { z } from "zod";
import { interval } from "./fields.ts";

export const GRANULARITIES = [
  "none",
  "second",
  "minute",
  "five_minute",
  "ten_minute",
  "fifteen_minute",
  "thirty_minute",
  "hour",
  "six_hour",
  "eight_hour",
  "day",
  "week",
  "month",
  "quarter",
  "year",
  "all",
] as const;

export const granularity = z.string().toLowerCase().pipe(z.enum(GRANULARITIES));
export type Granularity = z.output<typeof granularity>;

export const granularitySpec = z.strictObject({
  type: z.literal("uniform").optional().describe("Always `uniform`."),
  segmentGranularity: granularity
    .default("day")
    .describe("The span of time that one segment covers, such as `hour`, `day` or `month`."),
  queryGranularity: granularity.default("none").describe("Timestamps are truncated to this, such as `minute`."),
  rollup: z.boolean().default(true).describe("Merges rows that are equal in truncated time and every dimension."),
  intervals: z
    .array(interval)
    .optional()
    .describe("Batch tasks only: rows outside these intervals, widened to whole segments, are thrown away."),
});
