import { Duration } from "luxon";
import { z } from "zod";
import { findZone } from "../support/zones.ts";
import { instant, interval } from "./fields.ts";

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

/** Months and days follow a zone's calendar; milliseconds are elapsed time. */
export interface Step {
  unit: "months" | "days" | "ms";
  count: number;
}

/** About 10,000 years, which keeps every bucket within what dates can express. */
const MAX_STEP = { months: 120_000, days: 3_660_000, ms: 3.2e14 };

/** The length of an ISO 8601 period, if it can be told in one unit. */
export function stepOf(period: string): Step | undefined {
  const parsed = Duration.fromISO(period);
  if (!parsed.isValid) return undefined;
  const { years, months, weeks, days, hours, minutes, seconds, milliseconds } = parsed;
  const steps: Step[] = [
    { unit: "months", count: years * 12 + months },
    { unit: "days", count: weeks * 7 + days },
    { unit: "ms", count: ((hours * 60 + minutes) * 60 + seconds) * 1000 + milliseconds },
  ];
  const [step, other] = steps.filter(({ count }) => count !== 0);
  if (!step || other) return undefined;
  return Number.isInteger(step.count) && step.count > 0 && step.count <= MAX_STEP[step.unit] ? step : undefined;
}

export const timeZone = z
  .string()
  .refine((name) => findZone(name) !== undefined, "must be a time zone such as Europe/Berlin or +05:30");

const period = z
  .string()
  .toUpperCase()
  .refine(
    (text) => stepOf(text) !== undefined,
    "must be an ISO 8601 period of either months and years, days and weeks, or hours and less, such as P1D",
  );

const origin = instant.optional().describe("A time at which a bucket starts.");

export const granularity = z.union([
  z.string().toLowerCase().pipe(z.enum(GRANULARITIES)),
  z
    .discriminatedUnion("type", [
      z.strictObject({
        type: z.literal("period").describe("How buckets are measured."),
        period: period.describe("The length of a bucket, such as `P1D`."),
        timeZone: timeZone.optional().describe("The zone whose calendar is followed. Without it, UTC."),
        origin,
      }),
      z.strictObject({
        type: z.literal("duration"),
        duration: z.int().min(1).max(MAX_STEP.ms).describe("The length of a bucket in milliseconds."),
        origin,
      }),
      z.strictObject({ type: z.enum(["all", "none"]) }),
    ])
    .transform((given) => (given.type === "period" || given.type === "duration" ? given : given.type)),
]);
export type Granularity = z.output<typeof granularity>;

export const granularitySpec = z.strictObject({
  type: z.literal("uniform").optional().describe("Always `uniform`."),
  segmentGranularity: granularity
    .default("day")
    .describe(
      `The span of time that one segment covers: \`${GRANULARITIES.join("`, `")}\`, or \`{type: period, period, timeZone}\`.`,
    ),
  queryGranularity: granularity.default("none").describe("Timestamps are truncated to this, such as `minute`."),
  rollup: z.boolean().default(true).describe("Merges rows that are equal in truncated time and every dimension."),
  intervals: z
    .array(interval)
    .optional()
    .describe("Batch tasks only: rows outside these intervals, widened to whole segments, are thrown away."),
});
