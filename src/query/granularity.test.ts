import fc from "fast-check";
import { expect, it } from "vitest";
import { GRANULARITIES } from "../spec/granularity.ts";
import { openDuckDb } from "./duckdb.ts";
import { ALL_TIME, bucketOf, bucketStartSql } from "./granularity.ts";

const connection = await (await openDuckDb({ memoryBytes: 2 ** 27, threads: 1 })).connect();

it.each([
  ["five_minute", "1969-12-31T23:45Z", "1969-12-31T23:50Z"],
  ["eight_hour", "1969-12-31T16:00Z", "1970-01-01"],
  ["week", "1969-12-29", "1970-01-05"],
  ["quarter", "1969-10-01", "1970-01-01"],
  ["all", "0001-01-01", "+010000-01-01"],
])("finds the %s around a time before 1970", (granularity, start, end) => {
  const bucket = bucketOf(granularity, Date.parse("1969-12-31T23:47:11Z"));
  expect(bucket).toEqual({ start: Date.parse(start), end: Date.parse(end) });
});

it.each(GRANULARITIES)("cuts %s alike in SQL and in arithmetic", async (granularity) => {
  const sampled = fc.sample(fc.noBias(fc.bigInt(BigInt(ALL_TIME.start), BigInt(ALL_TIME.end - 1))), 200);
  const times = [ALL_TIME.start, -1, 0, ALL_TIME.end - 1, ...sampled.map(Number)];
  const result = await connection.runAndReadAll(
    `SELECT ${bucketStartSql(granularity, "ms")} FROM unnest([${times.join()}]) AS times(ms)`,
  );
  expect(result.getRows().map(Number)).toEqual(times.map((time) => bucketOf(granularity, time).start));
});
