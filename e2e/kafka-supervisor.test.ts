/** What a supervisor does when its topics change under it, in one embedded Reeve. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { reeve, reeveUp } from "../test/support/reeve.ts";
import { census, eachOnce, numberedLines, numbersSchema } from "../test/support/specs.ts";
import { uniqueName } from "./support/environment.ts";
import { administer, createNamedTopic, createTopic, expire, KAFKA, produce, recreateTopic } from "./support/kafka.ts";

const directory = mkdtempSync(join(tmpdir(), "reeve-kafka-"));
let up;

beforeAll(async () => {
  up = await reeveUp(directory);
});
afterAll(async () => {
  await up.stop();
  rmSync(directory, { recursive: true });
});

const send = (topic, partition, from, to) => produce(topic, partition, numberedLines(from, to).trim().split("\n"));
const until = (check) => vi.waitFor(check, { timeout: 180_000, interval: 500 });
const stores = (id, from, to) =>
  until(async () =>
    expect([await up.published(id), await up.sql(census(id))]).toEqual([to - from, eachOnce(from, to)]),
  );
const shows = (id, status) => until(async () => expect(await up.supervisorStatus(id)).toMatchObject(status));
const complains = (id, reason, text) =>
  shows(id, {
    state: "UNHEALTHY_SUPERVISOR",
    recentErrors: expect.arrayContaining([
      expect.objectContaining({ exceptionClass: reason, message: expect.stringContaining(text) }),
    ]),
  });

async function supervise(id, ioConfig, tuningConfig = {}) {
  const spec = {
    dataSchema: numbersSchema(id),
    ioConfig: { consumerProperties: { "bootstrap.servers": KAFKA }, useEarliestOffset: true, ...ioConfig },
    tuningConfig: { intermediateHandoffPeriod: "PT0.2S", ...tuningConfig },
  };
  const { status, text } = await up.overlord("POST", "/supervisor", { type: "kafka", spec });
  expect(status, text).toBe(200);
}

async function command(...args) {
  const { code, stdout, stderr } = await reeve(...args, "--url", up.url);
  expect(code, stderr).toBe(0);
  return stdout;
}

it.concurrent("names what expired, reads the other partition, and skips the gap once that is allowed", async () => {
  const topic = await createTopic("expiring", 2);
  await send(topic, 0, 0, 10);
  await supervise("expiring", { topic: topic.name });
  await stores("expiring", 0, 10);
  await command("suspend", "expiring");
  await shows("expiring", { state: "SUSPENDED" });

  await send(topic, 0, 900, 905);
  await expire(topic, 0, 15n);
  await Promise.all([send(topic, 1, 10, 20), send(topic, 0, 20, 30)]);
  await command("resume", "expiring");
  await complains("expiring", "OffsetsExpired", "[10, 15) of partition 0");
  await stores("expiring", 0, 20);

  await supervise("expiring", { topic: topic.name }, { resetOffsetAutomatically: true });
  await stores("expiring", 0, 30);
  await shows("expiring", { state: "RUNNING" });
  await until(async () =>
    expect((await up.call("GET", "/metrics")).text).toMatch(/lost_offsets\{.*"expiring".*"Expired"\} 5\n/),
  );
});

it.concurrent("waits for a person when the topic is recreated, even if it has grown past the offset", async () => {
  const topic = await createTopic("reborn");
  await send(topic, 0, 0, 10);
  await supervise("reborn", { topic: topic.name }, { resetOffsetAutomatically: true });
  await stores("reborn", 0, 10);

  await recreateTopic(topic);
  await send(topic, 0, 10, 40);
  await complains("reborn", "StreamRecreated", "10 onwards of partition 0");
  expect(await up.sql(census("reborn"))).toEqual(eachOnce(0, 10));
  await command("reset", "reborn", "--to", "earliest");
  await stores("reborn", 0, 40);
});

it.concurrent("reads what was appended between two times, and completes", async () => {
  const topic = await createTopic("timed", 2);
  await send(topic, 0, 0, 10);
  const startTime = new Date(Date.now() + 1).toISOString();
  await Promise.all([send(topic, 0, 10, 20), send(topic, 1, 20, 30)]);
  const endTime = new Date(Date.now() + 1).toISOString();
  await send(topic, 0, 30, 40);
  await supervise("timed", { topic: topic.name, boundedStreamConfig: { startTime, endTime } });
  await shows("timed", { state: "COMPLETED" });
  expect(await up.sql(census("timed"))).toEqual(eachOnce(10, 30));
});

it.concurrent("reads new partitions and newly matching topics from their start", async () => {
  const stem = uniqueName("growing");
  const first = await createNamedTopic({ name: `${stem}-1`, partitions: 1 });
  await send(first, 0, 900, 905);
  await supervise("growing", { topicPattern: `${stem}-\\d`, useEarliestOffset: false });
  await shows("growing", { activeTasks: [{ currentOffsets: { [`${first.name}:0`]: 5 } }] });

  const topics = [{ name: first.name, count: 2, assignments: null }];
  await administer((admin) => admin.createPartitions({ topics }));
  await send(await createNamedTopic({ name: `${stem}-10`, partitions: 1 }), 0, 900, 905);
  await send(await createNamedTopic({ name: `${stem}-2`, partitions: 1 }), 0, 0, 10);
  await Promise.all([send(first, 0, 10, 20), send(first, 1, 20, 30)]);
  await stores("growing", 0, 30);
});

it.concurrent("covers exactly the jump to the head with a backfill", async () => {
  const topic = await createTopic("behind", 2);
  await Promise.all([send(topic, 0, 0, 10), send(topic, 1, 10, 30)]);
  // It publishes nothing by itself, so its stored offsets stay behind.
  await supervise("behind", { topic: topic.name }, { intermediateHandoffPeriod: "PT1H" });
  await shows("behind", { activeTasks: [{ currentOffsets: { 0: 10, 1: 20 } }] });

  const [backfill] = /behind-backfill-\w+/.exec(await command("backfill", "behind"));
  await send(topic, 0, 30, 40);
  await shows(backfill, { state: "COMPLETED" });
  expect(await up.published("behind")).toBe(30);
  await shows("behind", { activeTasks: [{ currentOffsets: { 0: 20, 1: 20 } }] });
  await command("suspend", "behind");
  await shows("behind", { state: "SUSPENDED" });
  await stores("behind", 0, 40);
});
