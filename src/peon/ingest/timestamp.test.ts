import { expect, it } from "vitest";
import { anIngestor, ingest, ingestWith } from "./testing/harness.ts";

/** For each format, values and the instants that they stand for; null where the record is unparseable. */
const CASES = {
  auto: [
    ["2021-06-07T08:09:10.123Z", "2021-06-07T08:09:10.123Z"],
    ["2021-06-07T08:09:10+02:00", "2021-06-07T06:09:10Z"],
    ["2021-06-07 08:09:10.5-0130", "2021-06-07T09:39:10.500Z"],
    ["1969-12-31T23:59:59.9999Z", "1969-12-31T23:59:59.999Z"],
    [" 2021-6-7 8:09 ", "2021-06-07T08:09:00Z"],
    ["2021-06", "2021-06-01T00:00:00Z"],
    ["2021-06-07 08:09:10 Europe/Oslo", "2021-06-07T08:09:10Z"],
    ["2021", "1970-01-01T00:00:02.021Z"],
    [1500.9, "1970-01-01T00:00:01.500Z"],
    [-1, "1969-12-31T23:59:59.999Z"],
    ...["2021-06-07 08:09:10 +02:00", "2021-06-07 08:09 Nowhere", "2021-02-29", "2021-02-29T00:00:00Z"].map((bad) => [
      bad,
      null,
    ]),
    ...["2021-06-07T24:00:00Z", "epoch", "infinity", "", true, [1], {}, null].map((bad) => [bad, null]),
    ...[1.6e15, -1e17, 1e300, "9223372036854775807", "0000-01-01"].map((absurd) => [absurd, null]),
  ],
  iso: [
    ["2021", "2021-01-01T00:00:00Z"],
    ["2021-06-07T23:00-03", "2021-06-08T02:00:00Z"],
    ["9999-12-31T23:59:59.999Z", "9999-12-31T23:59:59.999Z"],
    ["2021-06-07 08:09:10", null],
    [1623053350000, null],
  ],
  millis: [
    ["-5", "1969-12-31T23:59:59.995Z"],
    ["2021-06-07", null],
  ],
  posix: [
    [61.9, "1970-01-01T00:01:01Z"],
    ["-60", "1969-12-31T23:59:00Z"],
    [1623053350000, null],
    ["9223372036854775807", null],
  ],
  micro: [[1999, "1970-01-01T00:00:00.001Z"]],
  nano: [["1623053350999999999", "2021-06-07T08:09:10.999Z"]],
  ruby: [
    ["1.75", "1970-01-01T00:00:01.750Z"],
    [2, "1970-01-01T00:00:02Z"],
    ["NaN", null],
    [1e308, null],
  ],
};

it.each(Object.entries(CASES))("reads the format %s", async (format, cases) => {
  const { rows, counters } = await ingest(
    { timestampSpec: { format }, granularitySpec: { segmentGranularity: "all" } },
    cases.map(([t], id) => ({ t, id })),
  );
  const stored = new Map(rows.map(({ id, __time }) => [Number(id), __time]));
  expect(cases.map(([t], id) => [t, stored.get(id) ?? null])).toEqual(
    cases.map(([t, iso]) => [t, iso && Date.parse(iso)]),
  );
  expect(counters.unparseable).toBe(cases.length - rows.length);
});

it("uses missingValue for absent times, and says what is wrong with bad ones", async () => {
  const timestampSpec = { missingValue: "1970-01-01T01:00:00+01:00" };
  const { rows, errors } = await ingest({ timestampSpec }, [{}, { t: "soon" }, { t: 1e15 }]);
  expect(rows).toEqual([{ __time: 0 }]);
  expect(errors.map(({ message }) => message)).toEqual([
    'timestamp "t" is not in the format auto: "soon"',
    'timestamp "t" is outside the years 1 to 9999: 1000000000000000',
  ]);
});

it("throws away rows outside the accepted time, as it stands for each batch", async () => {
  const windows = [
    { start: 10, end: 20 },
    { start: -Infinity, end: 10 },
    { start: 20, end: Infinity },
  ];
  const { ingestor } = await anIngestor({}, { acceptedTime: () => windows.shift() });
  const records = [{ t: 9 }, { t: 10 }, { t: 19 }, { t: 20 }, { t: "never" }];
  const { rows, counters } = await ingestWith(ingestor, records, records, records);
  expect(rows.map(({ __time }) => __time)).toEqual([9, 10, 19, 20]);
  expect(counters).toEqual({ processed: 4, processedWithError: 0, thrownAway: 8, unparseable: 3 });
});
