/** From the Java producer to Parquet, through `reeve run`. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import { reeve } from "../test/support/reeve.ts";
import { numbersSchema } from "../test/support/specs.ts";
import { createTopic, java, KAFKA } from "./support/kafka.ts";

const CODECS = ["none", "gzip", "snappy", "lz4", "zstd"];
let topic;

beforeAll(async () => {
  topic = await createTopic("numbered", CODECS.length);
  await java("e2e/support/Numbered.java", KAFKA, topic.name, ...CODECS);
});

/** Reads each partition from its start to its entry in `ends`, and returns the stored rows. */
async function ingest(ends, { dataSchema = {}, ioConfig = {} } = {}) {
  const directory = mkdtempSync(join(tmpdir(), "reeve-java-"));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const boundedStreamConfig = { startSequenceNumbers: { ...ends.map(() => 0) }, endSequenceNumbers: { ...ends } };
  const spec = {
    dataSchema: { ...numbersSchema("t"), ...dataSchema },
    ioConfig: {
      topic: topic.name,
      consumerProperties: { "bootstrap.servers": KAFKA },
      boundedStreamConfig,
      ...ioConfig,
    },
  };
  writeFileSync(join(directory, "spec.json"), JSON.stringify({ type: "kafka", spec }));
  const { code, stdout, stderr } = await reeve("run", join(directory, "spec.json"), "--data-dir", directory);
  expect([code, stdout + stderr]).toEqual([0, expect.stringContaining("The whole range is published.")]);
  expect(stdout).not.toMatch(/[1-9]\d* unparseable/);

  const connection = await (await DuckDBInstance.create()).connect();
  const files = join(directory, "deep/segments/default/t/*.parquet");
  const query = "SELECT epoch_ms(__time) AS ms, * EXCLUDE (__time) FROM read_parquet($1) ORDER BY n";
  return (await connection.runAndReadAll(query, [files])).getRowObjects();
}

it("stores the committed records of each codec once, in ranges that end on a commit or an abort marker", async () => {
  const rows = await ingest([753, 1004, 753, 1004, 900]);
  expect(rows.map(({ n }) => Number(n))).toEqual([...Array(2500).keys()]);
});

it("stores keys, headers and timestamps, and lets the value win a clash", async () => {
  const inputFormat = {
    type: "kafka",
    valueFormat: { type: "json" },
    keyFormat: { type: "csv" },
    headerFormat: { type: "string" },
  };
  const dataSchema = {
    timestampSpec: { column: "kafka.timestamp", format: "millis" },
    dimensionsSpec: { useSchemaDiscovery: true, dimensionExclusions: ["time"] },
  };
  expect(await ingest([1004], { dataSchema, ioConfig: { inputFormat } })).toEqual(
    Array.from({ length: 500 }, (_, n) => ({
      ms: BigInt(1_700_000_000_000 + 1000 * n),
      n: BigInt(n),
      "kafka.key": `key${n}`,
      "kafka.header.trace": `trace${n}`,
      "kafka.topic": n === 7 ? "own" : topic.name,
    })),
  );
});
