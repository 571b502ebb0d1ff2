import { expect, it } from "vitest";
import { ingest } from "./testing/harness.ts";

const transforms = (expressions) => Object.entries(expressions).map(([name, expression]) => ({ name, expression }));

it("gives transforms the input, and the filter their output", async () => {
  const { rows, counters } = await ingest(
    {
      dimensionsSpec: { dimensions: ["a", { type: "Int", name: "b" }, "unseen"] },
      transformSpec: {
        transforms: transforms({ a: "b", b: "a + 1", made: "1", unseen: "made" }),
        filter: { type: "not", field: { type: "selector", dimension: "b", value: "2" } },
      },
    },
    ['{"t":0,"a":9007199254740992,"b":"x"}', { t: 1, a: 1, b: {} }, { t: 2 }],
  );
  expect(rows).toEqual([{ __time: 0, a: "x", b: 9007199254740993n, unseen: null }]);
  expect(counters).toEqual({ processed: 1, processedWithError: 0, thrownAway: 2, unparseable: 0 });
});

it("judges a row by the time that a transform gives it", async () => {
  const { rows, counters, errors } = await ingest(
    {
      granularitySpec: { intervals: ["1970/1971"] },
      transformSpec: { transforms: transforms({ __time: "__time - shift" }) },
    },
    [{ t: 1e12, shift: 1e12 - 5 }, { t: 0, shift: 1 }, { t: 0 }, { t: 0, shift: 1e15 }, { shift: 1 }],
  );
  expect(rows.map(({ __time }) => __time)).toEqual([5]);
  expect(counters).toMatchObject({ thrownAway: 1, unparseable: 3 });
  expect(errors.map(({ message }) => message)).toEqual([
    "the transform of __time gives no time",
    "the transform of __time is outside the years 1 to 9999: -1000000000000000",
    'timestamp "t" is missing',
  ]);
});

it("rolls up filtered and expression aggregators across batches, and discovers none of their inputs", async () => {
  const filter = { type: "selector", dimension: "kind", value: "a" };
  const { rows, segments, counters } = await ingest(
    {
      metricsSpec: [
        { type: "filtered", filter, name: "as", aggregator: { type: "count", name: "n" } },
        { type: "filtered", filter, aggregator: { type: "longMin", name: "least", fieldName: "v" } },
        { type: "doubleSum", name: "twice", expression: "w * 2" },
      ],
      granularitySpec: { rollup: true },
    },
    [{ t: 0, kind: "a", v: 5, w: 1 }],
    [
      { t: 0, kind: "a", v: 7, w: 0.25 },
      { t: 0, kind: "b", v: 1 },
      { t: 1, v: "unread" },
    ],
  );
  expect(rows).toEqual([
    { __time: 0, as: 2n, least: 5n, twice: 2.5 },
    { __time: 1, as: 0n, least: null, twice: null },
  ]);
  expect(segments[0].columns.map(({ aggregator }) => aggregator)).toEqual(["count", "longMin", "doubleSum"]);
  expect(counters.processed).toBe(4);
});
