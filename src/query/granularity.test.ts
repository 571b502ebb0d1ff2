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

const period = (period, timeZone, origin) => ({ type: "period", period, timeZone, origin });

it.each([
  [period("P1D", "America/New_York"), "2024-03-10T12:00Z", "2024-03-10T05:00Z", "2024-03-11T04:00Z"],
  [period("P1D", "America/Sao_Paulo"), "2017-10-15T12:00Z", "2017-10-15T03:00Z", "2017-10-16T02:00Z"],
  [period("P1D", "America/Havana"), "2023-11-05T05:30Z", "2023-11-05T04:00Z", "2023-11-06T05:00Z"],
  [period("P1D", "-03:30"), "2024-01-01T00:00Z", "2023-12-31T03:30Z", "2024-01-01T03:30Z"],
  [period("PT1H", "Asia/Kathmandu"), "2024-01-01T00:00Z", "2023-12-31T23:15Z", "2024-01-01T00:15Z"],
  [period("P1W", "Europe/Berlin"), "2024-01-03T00:00Z", "2023-12-31T23:00Z", "2024-01-07T23:00Z"],
  [period("P2W"), "1970-01-14", "1970-01-01", "1970-01-15"],
  [period("P1M", "UTC", "2024-01-31"), "2024-03-05", "2024-02-29", "2024-03-31"],
  [{ type: "duration", duration: 7000, origin: "1970-01-01T00:00:07Z" }, "1970", "1970", "1970-01-01T00:00:07Z"],
])("cuts by %j", (granularity, time, start, end) => {
  expect(bucketOf(granularity, Date.parse(time))).toEqual({ start: Date.parse(start), end: Date.parse(end) });
});

it("cuts periods alike in SQL and in arithmetic, into buckets that tile time, across changes of the clocks", () => {
  const changes = ["2024-03-10T07:00Z", "2024-11-03T06:00Z", "2017-10-15T03:00Z", "2024-04-06T15:00Z", "1969-12-31"];
  const near = fc
    .tuple(fc.constantFrom(...changes), fc.integer({ min: -100, max: 100 }), fc.constantFrom(-1, 0))
    .map(([change, quarters, ms]) => Date.parse(change) + quarters * 900_000 + ms);
  const granularities = fc
    .tuple(
      fc.constantFrom("PT1H", "PT90M", "P1D", "P3D", "P1W", "P1M", "P5M", "P1Y"),
      fc.constantFrom("UTC", "+05:45", "america/new_york", "America/Sao_Paulo", "Australia/Lord_Howe"),
      fc.constantFrom(undefined, "2024-01-31T07:30Z", "2000-01-03T06:30Z"),
    )
    .map((fields) => period(...fields));
  return fc.assert(
    fc.asyncProperty(granularities, fc.array(near, { minLength: 12, maxLength: 12 }), async (granularity, times) => {
      const result = await connection.runAndReadAll(
        `SELECT ${bucketStartSql(granularity, "ms")} FROM unnest([${times.join()}]::BIGINT[]) AS times(ms)`,
      );
      const buckets = times.map((time) => bucketOf(granularity, time));
      expect(result.getRows().map(Number)).toEqual(buckets.map(({ start }) => start));
      expect(buckets.filter(({ start, end }, at) => times[at] < start || times[at] >= end)).toEqual([]);
      expect(buckets.map(({ end }) => bucketOf(granularity, end - 1))).toEqual(buckets);
    }),
    { numRuns: 60 },
  );
});
