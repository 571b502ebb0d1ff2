/** Druid's Python client, unchanged, against one embedded Reeve. */
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, it } from "vitest";
import { reeveUp } from "../test/support/reeve.ts";
import { indexTask } from "../test/support/specs.ts";

const SALES = [
  { time: "2024-01-01T01:00:00Z", shop: "north", units: 1, price: 1.5 },
  { time: "2024-01-01T02:00:00Z", shop: "south", units: 5, price: 2.5 },
  { time: "2024-01-02T03:00:00Z", shop: "north", units: 3, price: 4 },
  { time: "2024-01-02T04:00:00Z", shop: "it's east", units: 2, price: 8 },
];

const directory = mkdtempSync(join(tmpdir(), "reeve-pydruid-"));
let up;

beforeAll(async () => {
  up = await reeveUp(directory);
  const dimensions = ["shop", { type: "long", name: "units" }, { type: "double", name: "price" }];
  const data = SALES.map((row) => JSON.stringify(row)).join("\n");
  const task = indexTask("sales", data, { dataSchema: { dimensionsSpec: { dimensions } } });
  expect(await up.runTask(task)).toMatchObject({ status: "SUCCESS" });
});
afterAll(async () => {
  await up.stop();
  rmSync(directory, { recursive: true });
});

async function pydruid(part) {
  const args = ["e2e/pydruid/client.py", new URL(up.url).port, part];
  const { stdout } = await promisify(execFile)("e2e/pydruid/python", args, { env: { ...process.env, no_proxy: "*" } });
  return JSON.parse(stdout);
}

it("answers the native client", async () => {
  expect(await pydruid("native")).toMatchObject({
    timeseries: [
      { timestamp: "2024-01-01T00:00:00.000Z", result: { units: 6, price: 4, rows: 2, mean: 2 } },
      { timestamp: "2024-01-02T00:00:00.000Z", result: { units: 5, price: 12, rows: 2, mean: 6 } },
    ],
    topN: [{ result: [{ shop: "south", units: 5 }] }],
    groupBy: [{ event: { shop: "north", units: 4, price: 5.5 } }],
    scan: [{ events: [{ units: 1 }] }],
    timeBoundary: [{ result: { minTime: "2024-01-01T01:00:00.000Z", maxTime: "2024-01-02T04:00:00.000Z" } }],
    segmentMetadata: [{ numRows: 4, columns: { units: { type: "LONG" } } }],
    error: expect.stringMatching(/Druid Error:.*absent.*Query is/s),
  });
});

it("answers the DB-API", async () => {
  expect(await pydruid("dbapi")).toEqual({
    rows: [["2024-01-02T13:00:00.000+09:00", 2, 8]],
    none: [],
    columns: ["__time", "units", "price"],
    error: expect.stringContaining('Column "absent" not found'),
  });
});

it("is inspected and queried by SQLAlchemy", async () => {
  expect(await pydruid("inspection")).toEqual({
    schemas: ["druid"],
    tables: ["sales"],
    exists: [true, false],
    columns: [
      ["__time", "TIMESTAMP", false],
      ["shop", "String", true],
      ["units", "BigInteger", true],
      ["price", "Float", true],
    ],
    best: [
      ["south", 5],
      ["north", 4],
    ],
  });
});
