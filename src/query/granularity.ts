/** Granularities in UTC, once as SQL and once as arithmetic. Times are milliseconds since the epoch. */
import { DateTime } from "luxon";
import type { Granularity } from "../spec/granularity.ts";
import type { Interval } from "../support/time.ts";

/** The years 1 to 9999: every time that a row may have, and the one bucket of `all`. */
export const ALL_TIME: Interval = { start: -62_135_596_800_000, end: 253_402_300_800_000 };

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

const LENGTH_MS = {
  none: 1,
  second: 1000,
  minute: MINUTE_MS,
  five_minute: 5 * MINUTE_MS,
  ten_minute: 10 * MINUTE_MS,
  fifteen_minute: 15 * MINUTE_MS,
  thirty_minute: 30 * MINUTE_MS,
  hour: HOUR_MS,
  six_hour: 6 * HOUR_MS,
  eight_hour: 8 * HOUR_MS,
  day: 24 * HOUR_MS,
  week: 7 * 24 * HOUR_MS,
};

function hasFixedLength(granularity: Granularity): granularity is keyof typeof LENGTH_MS {
  return granularity in LENGTH_MS;
}

/** SQL for the start of the bucket that holds `timeMs`, a BIGINT expression within `ALL_TIME`. */
export function bucketStartSql(granularity: Granularity, timeMs: string): string {
  if (granularity === "none") return timeMs;
  if (granularity === "all") return `(${ALL_TIME.start})::BIGINT`;
  if (!hasFixedLength(granularity)) return `epoch_ms(date_trunc('${granularity}', epoch_ms(${timeMs})))`;
  // Counting from the first day of year 1, a Monday, keeps the remainder positive and starts weeks where ISO does.
  return `(${timeMs} - (${timeMs} + ${-ALL_TIME.start}) % ${LENGTH_MS[granularity]})`;
}

/** The bucket that holds a time. */
export function bucketOf(granularity: Granularity, timeMs: number): Interval {
  if (granularity === "all") return ALL_TIME;
  if (!hasFixedLength(granularity)) {
    const start = DateTime.fromMillis(timeMs, { zone: "utc" }).startOf(granularity);
    return { start: start.toMillis(), end: start.plus({ [granularity]: 1 }).toMillis() };
  }
  const length = LENGTH_MS[granularity];
  const start = ALL_TIME.start + Math.floor((timeMs - ALL_TIME.start) / length) * length;
  return { start, end: start + length };
}

/** The whole buckets that an interval touches. An empty interval touches none. */
export function widen(granularity: Granularity, interval: Interval): Interval {
  if (interval.start === interval.end) return interval;
  return { start: bucketOf(granularity, interval.start).start, end: bucketOf(granularity, interval.end - 1).end };
}
