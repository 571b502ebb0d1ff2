import { readdir, stat } from "node:fs/promises";
import fc from "fast-check";
import { expect, it } from "vitest";
import { literal } from "../../query/sql.ts";
import { MAX_RECORD_BYTES } from "../../streams/stream.ts";
import { aBatch, anIngestor, ingest, ingestWith, query, readRows } from "./testing/harness.ts";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const floor = (time, length) => Math.floor(time / length) * length;
const sortedText = (rows) => rows.map((row) => row.map(String).join("|")).sort();

/** What should be stored, as rows of time, key, count, sum, least and greatest. */
function model(records, rollup) {
  const groups = new Map();
  records.forEach((record, index) => {
    const key = rollup ? JSON.stringify([floor(record.t, HOUR), record.k]) : index;
    groups.set(key, [...(groups.get(key) ?? []), record]);
  });
  return [...groups.values()].map((group) => {
    const values = group.flatMap(({ n }) => n ?? []);
    const results = [values.reduce((sum, n) => sum + n, 0), Math.min(...values), Math.max(...values)];
    return [floor(group[0].t, HOUR), group[0].k, group.length, ...results.map((n) => (values.length ? n : null))];
  });
}

it.each([
  { rollup: true, maxRowsPerSegment: 3, days: 6 },
  { rollup: true, maxRowsPerSegment: 1000, days: 2 },
  { rollup: false, maxRowsPerSegment: 4, days: 2 },
])(
  "stores what a naive model does, however records fall into parts: %o",
  async ({ rollup, maxRowsPerSegment, days }) => {
    const schema = {
      dimensionsSpec: { dimensions: ["k"] },
      metricsSpec: [
        { type: "count", name: "count" },
        ...["longSum", "doubleMin", "floatMax"].map((type) => ({ type, name: type, fieldName: "n" })),
      ],
      granularitySpec: { segmentGranularity: "day", queryGranularity: "hour", rollup },
    };
    const { ingestor } = await anIngestor(schema, { maxRowsPerSegment });
    const record = fc.record({
      t: fc.tuple(fc.nat(days - 1), fc.integer({ min: 0, max: 2 * HOUR - 1 })).map(([day, ms]) => (day - 1) * DAY + ms),
      k: fc.constantFrom("a", "", null),
      n: fc.option(fc.integer({ min: -99, max: 99 }), { freq: 3 }),
    });
    const property = fc.asyncProperty(
      fc.array(fc.array(record, { maxLength: 20, size: "max" }), { maxLength: 3 }),
      async (batches) => {
        const { rows, segments, counters } = await ingestWith(ingestor, ...batches);
        expect(sortedText(rows.map(Object.values))).toEqual(sortedText(model(batches.flat(), rollup)));
        expect(counters.processed).toBe(batches.flat().length);
        for (const segment of segments) {
          const times = (await readRows([segment])).map(({ __time }) => __time);
          const start = floor(times[0], DAY);
          expect(times).toEqual(times.toSorted((a, b) => a - b));
          expect(times.length).toBeLessThanOrEqual(maxRowsPerSegment);
          expect(segment.maxTime).toBeLessThan(start + DAY);
          expect(segment).toMatchObject({
            interval: { start, end: start + DAY },
            rows: times.length,
            minTime: times[0],
            maxTime: times.at(-1),
          });
        }
      },
    );
    await fc.assert(property, { numRuns: 10 });
  },
);

it("sorts and cuts rows that span several row groups", async () => {
  const { ingestor } = await anIngestor(
    { dimensionsSpec: { dimensions: ["k"] } },
    { maxRowsPerSegment: 130_000, memoryBytes: 2 ** 31 },
  );
  const records = Array.from({ length: 200_000 }, (_, n) => `{"t":${(n * 7919) % 200_000}}`);
  const segments = await ingestor.writeSegments([await ingestor.writePart(aBatch(ingestor, records))]);
  expect(segments).toMatchObject([
    { rows: 130_000, minTime: 0 },
    { rows: 70_000, minTime: 130_000 },
  ]);
  const file = `read_parquet(${literal(segments[0].path)}, file_row_number = true)`;
  expect(await query(`FROM ${file} WHERE epoch_ms(__time) <> file_row_number LIMIT 1`)).toEqual([]);
});

it("writes plain zstd Parquet, and leaves nothing else behind", async () => {
  const { ingestor, directory } = await anIngestor();
  const { parts, segments } = await ingestWith(ingestor, [{ t: 0, v: "a" }]);
  await ingestor.discard(parts);
  const [{ path, bytes }] = segments;
  expect((await readdir(directory)).map((name) => `${directory}/${name}`)).toEqual([path]);
  expect(bytes).toBe((await stat(path)).size);
  expect(await query(`SELECT DISTINCT compression FROM parquet_metadata(${literal(path)})`)).toEqual([
    { compression: "ZSTD" },
  ]);
  expect(await query(`SELECT typeof(__time) AS type FROM read_parquet(${literal(path)})`)).toEqual([
    { type: "TIMESTAMP" },
  ]);
});

it("tells how many chunks scattered times open, and writes a segment for each", async () => {
  const records = Array.from({ length: 60 }, (_, day) => ({ t: day * DAY }));
  const { parts, segments } = await ingest({ granularitySpec: { segmentGranularity: "day" } }, records);
  expect(parts[0].chunks).toBe(60);
  expect(parts[0].chunkStarts).toHaveLength(60);
  expect(parts[0].times).toEqual({ start: 0, end: 59 * DAY + 1 });
  expect(segments.map(({ interval }) => interval.start)).toEqual(records.map(({ t }) => t));
});

it("throws away rows outside the intervals, widened to whole chunks, without counting their bad columns", async () => {
  const schema = {
    dimensionsSpec: { dimensions: [{ type: "long", name: "v" }] },
    granularitySpec: { segmentGranularity: "day", intervals: ["1970-01-01T06:00Z/PT1H", "1970-01-03/1970-01-04"] },
  };
  const { rows, counters } = await ingest(schema, [
    { t: -1, v: "bad" },
    ...[0, DAY - 1, DAY, 2 * DAY, 3 * DAY].map((t) => ({ t })),
  ]);
  expect(rows.map(({ __time }) => __time)).toEqual([0, DAY - 1, 2 * DAY]);
  expect(counters).toEqual({ processed: 3, processedWithError: 0, thrownAway: 3, unparseable: 0 });
});

it("does not truncate a row out of its chunk", async () => {
  const granularitySpec = { segmentGranularity: "month", queryGranularity: "week" };
  const { rows } = await ingest({ granularitySpec }, [{ t: "2021-06-02" }]);
  expect(rows).toEqual([{ __time: Date.parse("2021-06-01") }]);
});

it("lets sums overflow as Java does, rather than fail", async () => {
  const metricsSpec = ["longSum", "floatSum", "doubleSum"].map((type) => ({ type, name: `${type}s`, fieldName: type }));
  const record = '{"t":0,"longSum":9223372036854775807,"floatSum":-3e38,"doubleSum":1.5e308}';
  const { rows } = await ingest({ metricsSpec, granularitySpec: { rollup: true } }, [record, record], [record, record]);
  expect(rows).toEqual([{ __time: 0, longSums: -4n, floatSums: -Infinity, doubleSums: Infinity }]);
});

it("merges fewer parts at a time when their rows are too long to sort together", async () => {
  const { ingestor } = await anIngestor({ dimensionsSpec: { dimensions: ["v"] } }, { memoryBytes: 256 * 2 ** 20 });
  const part = await ingestor.writePart(aBatch(ingestor, [{ t: 0, v: "x".repeat(MAX_RECORD_BYTES - 100) }]));
  const segments = await ingestor.writeSegments(Array(20).fill(part));
  expect(segments.length).toBeGreaterThan(1);
  expect(segments.reduce((sum, { rows }) => sum + rows, 0)).toBe(20);
});

it("refuses more time chunks than it can keep track of", async () => {
  const { ingestor } = await anIngestor({
    dimensionsSpec: { dimensions: ["v"] },
    granularitySpec: { segmentGranularity: "second" },
  });
  const part = await ingestor.writePart(
    aBatch(
      ingestor,
      Array.from({ length: 20_001 }, (_, n) => `{"t":${n * 1000}}`),
    ),
  );
  await expect(ingestor.writeSegments([part])).rejects.toThrow("more than 20000 time chunks");
});
