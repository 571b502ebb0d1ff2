import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { DuckDBInstance } from "@duckdb/node-api";
import { expect, it } from "vitest";
import { reeve } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";
import { fileSupervisor, indexTask, numberedLines } from "./support/specs.ts";

const scratch = useScratch();

async function run(spec: object) {
  const dataDir = scratch();
  writeFileSync(join(dataDir, "spec.json"), JSON.stringify(spec));
  const result = await reeve("run", join(dataDir, "spec.json"), "--data-dir", dataDir);
  const numbers = async (dataSource) => {
    const connection = await (await DuckDBInstance.create()).connect();
    const files = join(dataDir, "deep/segments/default", dataSource, "*.parquet");
    return (await connection.runAndReadAll("SELECT n::INT FROM read_parquet($1) ORDER BY n", [files])).getColumns()[0];
  };
  return { ...result, numbers };
}

it("stores a gzipped file as Parquet that plain DuckDB reads, and counts the bad record", async () => {
  const baseDir = scratch();
  writeFileSync(join(baseDir, "rows.json.gz"), gzipSync(`${numberedLines(0, 2)}{"time": oops\n${numberedLines(2, 4)}`));
  const inputSource = { type: "local", baseDir, filter: "*.gz" };
  const { code, stdout, numbers } = await run(indexTask("t", "", { ioConfig: { inputSource } }));
  expect(stdout).toContain("Ingested 4 rows, 1 unparseable.");
  expect([code, await numbers("t")]).toEqual([0, [0, 1, 2, 3]]);
});

it("reads exactly a bounded supervisor's range, and ends", async () => {
  const directory = scratch();
  writeFileSync(join(directory, "a"), numberedLines(0, 9));
  writeFileSync(join(directory, "unlisted"), numberedLines(100, 109));
  const boundedStreamConfig = {
    startSequenceNumbers: { a: numberedLines(0, 2).length },
    endSequenceNumbers: { a: numberedLines(0, 5).length },
  };
  const { code, stdout, numbers } = await run(fileSupervisor("t", directory, { ioConfig: { boundedStreamConfig } }));
  expect(stdout).toContain("The whole range is published.");
  expect([code, await numbers("t")]).toEqual([0, [2, 3, 4]]);
});

it("exits with 1 and the cause when a task fails", async () => {
  const spec = indexTask("t", `${numberedLines(0, 1)}nonsense`, { tuningConfig: { maxParseExceptions: 0 } });
  const { code, stdout } = await run(spec);
  expect(stdout).toMatch(/more than maxParseExceptions, 0; one is at .*line 2/);
  expect(code).toBe(1);
});

it("refuses a manifest's misspelt field by its path, without a stack trace", async () => {
  const spec = { type: "index", ...indexTask("t", "", { ioConfig: { apendToExisting: true } }).spec };
  const { code, stderr } = await run({ apiVersion: "reeve.dev/v1alpha1", kind: "Task", metadata: { name: "t" }, spec });
  expect(stderr).toContain("spec.ioConfig.apendToExisting");
  expect(stderr).not.toContain("    at ");
  expect(code).toBe(1);
});

it("refuses to wait for a supervisor that never ends", async () => {
  const { code, stderr } = await run(fileSupervisor("t", scratch()));
  expect([code, stderr]).toEqual([1, expect.stringContaining('Use "reeve up"')]);
});
