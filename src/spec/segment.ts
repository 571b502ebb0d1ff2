import { z } from "zod";

export const column = z.object({
  name: z.string(),
  /** Druid's name for the type, such as `STRING` or `LONG`. */
  type: z.string(),
  /** For a metric: the aggregator that made it, such as `longSum`. */
  aggregator: z.string().optional(),
});
export type Column = z.output<typeof column>;

/** What is known of a segment's Parquet file. Times are milliseconds; `__time` is not among the columns. */
export const segmentFacts = z.object({
  interval: z.object({ start: z.number(), end: z.number() }),
  minTime: z.number(),
  maxTime: z.number(),
  rows: z.int().min(1),
  bytes: z.int().min(1),
  columns: z.array(column),
});
export type SegmentFacts = z.output<typeof segmentFacts>;
