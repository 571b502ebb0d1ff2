/** Parallel ingestion, compaction and erasure as Jobs, on PostgreSQL and S3. */
import { afterAll, beforeAll, expect, it } from "vitest";
import { serveFiles } from "../test/support/held-files.ts";
import { numberedLines, numbersSchema } from "../test/support/specs.ts";
import { SERVICE_HOST } from "./support/environment.ts";
import { OVERLORD, useNamespace } from "./support/namespace.ts";
import { signal } from "./support/pods.ts";
import { createDatabase } from "./support/postgres.ts";
import { S3 } from "./support/s3.ts";
import { eventually, tasksIn } from "./support/tasks.ts";

const namespace = useNamespace("batch");
const { submit, reaches, runningPod } = tasksIn(namespace);
const TOTALS = 'SELECT count(*) AS stored, count(DISTINCT n) AS different, sum("count") AS counted FROM numbers';
const EXACT = [{ stored: 3000, different: 3000, counted: 4000 }];
let files;

beforeAll(async () => {
  // The two files have the numbers from 1000 to 2000 in common.
  files = await serveFiles((name) => numberedLines(1000 * Number(name), 1000 * Number(name) + 2000), SERVICE_HOST);
  const secret = (name, ...values) =>
    namespace.kubectl("create", "secret", "generic", name, ...values.map((value) => `--from-literal=${value}`));
  await secret("s3", "AWS_ACCESS_KEY_ID=id", "AWS_SECRET_ACCESS_KEY=secret");
  await secret("database", `url=${await createDatabase()}`);
  await namespace.install({
    metadata: { postgres: { existingSecret: "database" } },
    deepStorage: { s3: { ...S3, prefix: namespace.name, forcePathStyle: true, existingSecret: "s3" } },
  });
});
afterAll(() => files.close());

async function storedFiles(pattern: RegExp) {
  const listing = await (await fetch(`${S3.endpoint}/${S3.bucket}?prefix=${namespace.name}/`)).text();
  return [...listing.matchAll(/<Key>(.*?)<\/Key>/g)].filter(([, key]) => pattern.test(key));
}

it("stores each row once although a subtask is killed and the overlord restarts", async () => {
  files.held.add("1");
  await submit("load", {
    type: "index_parallel",
    dataSchema: { ...numbersSchema("numbers"), metricsSpec: [{ type: "count", name: "count" }], granularitySpec: {} },
    ioConfig: { inputSource: files.source("0", "1"), inputFormat: { type: "json" } },
    tuningConfig: {
      maxNumConcurrentSubTasks: 2,
      splitHintSpec: { maxNumFiles: 1 },
      partitionsSpec: { type: "hashed", numShards: 4 },
    },
  });
  await eventually(async () => expect(files.reads).toContain("1"));
  const subtasks = async () => namespace.list("tasks", "-l", "reeve.dev/parent=load");
  const victim = (await subtasks()).map(({ metadata }) => metadata.name).find((name) => name.includes("-read-1-"));
  const pod = await runningPod(victim);
  await eventually(async () => expect(await storedFiles(/scratch-/)).not.toEqual([]));

  files.held.clear();
  expect(signal(pod, "SIGKILL")).toBe(true);
  await namespace.kubectl("delete", "pod", "-l", OVERLORD);

  await reaches("load", { phase: "Succeeded", attempt: 1, rows: { processed: 4000 } });
  expect(await namespace.query(TOTALS)).toEqual(EXACT);
  expect(files.reads.toSorted()).toEqual(["0", "1", "1"]);
  const fates = (await subtasks()).map(({ metadata, status }) => `${metadata.name.slice(5, -9)} ${status.phase}`);
  expect(fates.sort()).toEqual([
    "merge-0 Succeeded",
    "merge-1 Succeeded",
    "read-0 Succeeded",
    "read-1 Failed",
    "read-1 Succeeded",
  ]);
  await eventually(async () => expect(await storedFiles(/scratch-/)).toEqual([]));
  expect(await storedFiles(/\/segments\//)).toHaveLength(4);

  await namespace.kubectl("delete", "task/load");
  await eventually(async () => expect(await subtasks()).toEqual([]));
});

it("compacts the segments into one, and erases the others", async () => {
  const [dataSource, interval] = ["numbers", "2024-01-01/2024-01-02"];
  await submit("compact", { type: "compact", dataSource, ioConfig: { inputSpec: { type: "interval", interval } } });
  await reaches("compact", { phase: "Succeeded" });
  await submit("kill", { type: "kill", dataSource, interval, bufferPeriod: "PT0S" });
  await reaches("kill", { phase: "Succeeded" });
  expect(await storedFiles(/\/segments\//)).toHaveLength(1);
  expect(await namespace.query(TOTALS)).toEqual(EXACT);
});
