import { afterAll, beforeAll, expect, it } from "vitest";
import { aggregate, AWS_ENV, shardId, startKinesis } from "../src/streams/kinesis/testing/server.ts";
import { reeveUp } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";
import { census, eachOnce, numberedLines, numbersSchema } from "./support/specs.ts";

const RECORDS = Number(process.env.KINESIS_RECORDS ?? 10_000);
const PATIENCE = { timeout: 90_000 + RECORDS / 2, interval: 200 };

const scratch = useScratch();
let kinesis, up, dataDir;
const start = async () => (up = await reeveUp(dataDir, { env: AWS_ENV }));

beforeAll(async () => {
  dataDir = scratch();
  [kinesis] = await Promise.all([startKinesis(), start()]);
});
afterAll(async () => {
  await up.stop();
  kinesis.stop();
});

async function supervise(stream, ioConfig) {
  const { status, text } = await up.overlord("POST", "/supervisor", {
    type: "kinesis",
    spec: {
      dataSchema: numbersSchema(stream),
      ioConfig: { stream, endpoint: kinesis.endpoint, ...ioConfig },
      tuningConfig: { intermediateHandoffPeriod: "PT0.5S" },
    },
  });
  expect(status, text).toBe(200);
}

const rows = (from, to) => numberedLines(from, to).trimEnd().split("\n");

/** Of each hundred numbers, 95 are in one aggregate and five are plain. */
function mixed(from, to) {
  const records = [];
  for (let at = from; at < to; at += 100) {
    const hundred = rows(at, Math.min(at + 100, to));
    records.push(aggregate(hundred.slice(0, 95)), ...hundred.slice(95));
  }
  return records;
}

it(
  "stores each record once across splits, a merge, an empty shard and a kill",
  { timeout: 3 * PATIENCE.timeout },
  async () => {
    const fifth = (index) => Math.floor((RECORDS * index) / 5);
    const put = (shard, part) => kinesis.put("numbers", shard, mixed(fifth(part), fifth(part + 1)));
    const stored = () => up.published("numbers");

    // Shard 0 splits into 1 and 2, which merge into 3. That splits, still empty, into 4 and 5.
    await kinesis.create("numbers");
    await put(0, 0);
    await supervise("numbers", { useEarliestSequenceNumber: true, taskCount: 2 });
    await expect.poll(stored, PATIENCE).toBeGreaterThan(0);
    await put(0, 1);
    await kinesis.split("numbers", 0);
    await put(1, 2);
    await put(2, 3);
    await expect.poll(stored, PATIENCE).toBeGreaterThan(fifth(1));
    await up.stop("SIGKILL");
    await kinesis.merge("numbers", 1, 2);
    await kinesis.split("numbers", 3);
    await put(4, 4);
    await start();

    // Parents come first, so whenever the last shard's rows are there, all others are.
    const last = async () => (await up.sql(census("numbers")))[0]?.last;
    await expect.poll(last, PATIENCE).toBe(RECORDS - 1);
    expect(await up.sql(census("numbers"))).toEqual(eachOnce(0, RECORDS));
    await expect.poll(stored, PATIENCE).toBe(RECORDS);
    await expect.poll(() => up.supervisorStatus("numbers")).toMatchObject({ state: "RUNNING", healthy: true });
    await up.overlord("POST", "/supervisor/numbers/terminate");
  },
);

it("reads a bounded range with both its ends", async () => {
  await kinesis.create("range", 2);
  const records = [...rows(0, 2), aggregate(rows(2, 5)), aggregate(rows(5, 8)), ...rows(20, 22)];
  const [, first, , last] = await kinesis.put("range", 0, records);
  const [, only] = await kinesis.put("range", 1, [...rows(30, 31), ...rows(8, 10)]);
  const boundedStreamConfig = {
    startSequenceNumbers: { [shardId(0)]: `${first}`, [shardId(1)]: `${only}` },
    endSequenceNumbers: { [shardId(0)]: `${last}`, [shardId(1)]: `${only}` },
  };
  await supervise("range", { boundedStreamConfig });
  await expect.poll(() => up.supervisorStatus("range")).toMatchObject({ state: "COMPLETED" });
  expect(await up.sql(census("range"))).toEqual(eachOnce(1, 9));
});

it("explains a missing stream, and then starts after what it holds", async () => {
  await supervise("late", {});
  const errors = async () => JSON.stringify((await up.supervisorStatus("late"))?.recentErrors);
  await expect.poll(errors).toContain("There is no stream");
  await up.overlord("POST", "/supervisor/late/terminate");

  await kinesis.create("now");
  await kinesis.put("now", 0, rows(100, 103));
  await supervise("now", {});
  await expect.poll(() => up.supervisorStatus("now")).toMatchObject({ detailedState: "RUNNING", partitions: 1 });
  await kinesis.put("now", 0, rows(0, 3));
  await expect.poll(() => up.sql(census("now"))).toEqual(eachOnce(0, 3));
});

it("measures enough for an autoscaler, even of a shard that gets no records", async () => {
  await kinesis.create("spare", 2);
  await kinesis.put("spare", 0, rows(0, 100));
  const autoScalerConfig = {
    enableTaskAutoScaler: true,
    autoScalerStrategy: "throughput",
    taskCountMin: 1,
    taskCountMax: 2,
    taskCountStart: 2,
    scaleActionPeriodMillis: 500,
    scaleDownWindow: "PT1S",
  };
  await supervise("spare", { useEarliestSequenceNumber: true, autoScalerConfig });
  const metrics = async () => (await up.call("GET", "/metrics")).text;
  await expect.poll(metrics).toContain('supervisor="spare",outcome="Scaled",reason="SpareCapacity"} 1');
  await expect.poll(async () => (await up.supervisorStatus("spare")).activeTasks).toHaveLength(1);
  await expect.poll(() => up.sql(census("spare"))).toEqual(eachOnce(0, 100));
});
