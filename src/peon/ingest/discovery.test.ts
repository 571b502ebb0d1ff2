import { expect, it } from "vitest";
import { memoryBudget } from "../memory.ts";
import { anIngestor, ingest, ingestWith } from "./testing/harness.ts";

const { discoveredColumns } = memoryBudget(512 * 2 ** 20);
const typed = { dimensionsSpec: { useSchemaDiscovery: true } };

it("finds every field that the spec does not account for, after the listed ones", async () => {
  const { segments, rows, counters } = await ingest(
    {
      dimensionsSpec: {
        dimensions: [{ type: "long", name: "id" }],
        includeAllDimensions: true,
        dimensionExclusions: ["secret"],
      },
      metricsSpec: [{ type: "longSum", name: "total", fieldName: "n" }],
    },
    [{ t: 0, z: 1.5, id: 1, n: 2, total: 9, secret: "s", __time: 7 }],
    [{ t: 1, late: true, z: { nested: 1 } }],
  );
  expect(segments[0].columns).toEqual([
    { name: "id", type: "LONG" },
    { name: "z", type: "STRING" },
    { name: "late", type: "STRING" },
    { name: "total", type: "LONG", aggregator: "longSum" },
  ]);
  expect(rows).toEqual([
    { __time: 0, id: 1n, z: "1.5", late: null, total: 2n },
    { __time: 1, id: null, z: null, late: "true", total: null },
  ]);
  expect(counters.processed).toBe(2);
});

it.each(["in one batch", "across batches"])("gives a field the type that holds all its values, %s", async (how) => {
  const records = [
    { t: 0, whole: 1, real: 1, text: 1, flag: true, never: null },
    { t: 1, whole: 2, real: 2.5, text: "2", flag: false },
    { t: "rejected", whole: "text" },
  ];
  const { rows } = await ingest(typed, ...(how === "in one batch" ? [records] : records.map((record) => [record])));
  expect(rows).toEqual([
    { __time: 0, whole: 1n, real: 1, text: "1", flag: 1n },
    { __time: 1, whole: 2n, real: 2.5, text: "2", flag: 0n },
  ]);
});

it("counts arrays and objects as column errors when it finds types", async () => {
  const { rows, counters } = await ingest(typed, [
    { t: 0, v: "a" },
    { t: 1, v: ["a"] },
    { t: 2, v: {} },
  ]);
  expect(rows.map(({ v }) => v)).toEqual(["a", null, null]);
  expect(counters).toMatchObject({ processed: 1, processedWithError: 2 });
});

it("keeps the first spelling of a name, and reports the fields that it cannot store", async () => {
  const later = [
    { t: 1, Host: "b" },
    { t: 2, host: "c" },
    { t: 3, "": 1 },
    { t: 4, "a\0": 1 },
    { t: 5, __TIME: 1 },
  ];
  const { rows, errors } = await ingest({}, [{ t: 0, host: "a" }], later);
  expect(rows.map(({ host }) => host)).toEqual(["a", null, "c", null, null, null]);
  expect(errors.map(({ where }) => where.at(-1))).toEqual(["0", "2", "3", "4"]);
  expect(errors[0].message).toContain('field "Host" is not stored');
});

it("keeps the commonest fields when there are too many", async () => {
  const records = Array.from({ length: discoveredColumns + 20 }, (_, t) => ({ t, [`key${t}`]: 1, usual: 1 }));
  const { segments, counters } = await ingest({}, records);
  expect(segments[0].columns).toHaveLength(discoveredColumns);
  expect(segments[0].columns[0].name).toBe("usual");
  expect(counters).toMatchObject({ processed: discoveredColumns - 1, processedWithError: 21 });
});

it("has room for new fields again once the parts that used it up are gone", async () => {
  const { ingestor } = await anIngestor();
  const wide = Object.fromEntries(Array.from({ length: 5000 }, (_, n) => [`key${n}`, n]));
  const { parts, counters } = await ingestWith(ingestor, [{ t: 0, ...wide }], [{ t: 1, v: "a" }]);
  expect(counters).toMatchObject({ processed: 0, processedWithError: 2 });
  await ingestor.discard(parts);
  expect((await ingestWith(ingestor, [{ t: 1, v: "a" }])).rows).toEqual([{ __time: 1, v: "a" }]);
});
