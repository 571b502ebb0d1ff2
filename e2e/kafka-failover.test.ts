/** The Kafka reader while brokers die and return. The two brokers are this file's own, so no other test suffers. */
import { randomInt } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Admin } from "@platformatic/kafka";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { KafkaReader } from "../src/streams/kafka/reader.ts";
import { Collector, readOnce, values } from "../src/streams/testing/collect.ts";
import { run } from "./support/commands.ts";
import { SERVICE_HOST } from "./support/environment.ts";

const directory = mkdtempSync(join(tmpdir(), "reeve-brokers-"));
const firstPort = 20_000 + 4 * randomInt(2000);

function broker(id, port, properties) {
  const file = join(directory, `${id}.properties`);
  writeFileSync(file, [`node.id=${id}`, "auto.create.topics.enable=true", ...properties, ""].join("\n"));
  const script = [`RIG_RUN=${directory}`, `KAFKA_PORT=${port}`, `KAFKA_PROPERTIES=${file}`, "e2e/rig/kafka/kafka"];
  const pidFile = join(directory, `kafka-${SERVICE_HOST}-${port}/pid/kafka`);
  return {
    address: `${SERVICE_HOST}:${port}`,
    do: (verb) => run("env", [...script, verb]),
    signal: (name) => process.kill(Number(readFileSync(pidFile, "utf8")), name),
  };
}

const first = broker(1, firstPort, []);
const second = broker(2, firstPort + 2, [
  "process.roles=broker",
  `listeners=PLAINTEXT://${SERVICE_HOST}:${firstPort + 2}`,
  `controller.quorum.voters=1@127.0.0.1:${firstPort + 1}`,
]);

beforeAll(async () => {
  await first.do("up");
  await second.do("up");
});

afterAll(async () => {
  await Promise.allSettled([second.do("down"), first.do("down")]);
  rmSync(directory, { recursive: true });
});

/** `replicas` lists the brokers of each partition, the leader first. */
async function createTopic(name, replicas) {
  const admin = new Admin({ clientId: "e2e", bootstrapBrokers: [first.address] });
  const assignments = replicas.map((brokers, partition) => ({ partition, brokers }));
  await admin.createTopics({ topics: [name], partitions: -1, replicas: -1, assignments }).finally(() => admin.close());
}

const produce = (topic, partition, value) =>
  run("kcat", ["-P", "-b", first.address, "-t", topic, "-p", partition, "-X", "enable.idempotence=true"], `${value}\n`);

function follow(topic, bootstrap, partitions) {
  // Longer than any test, so that none passes by waiting out a silent broker.
  const consumerProperties = { "bootstrap.servers": bootstrap.address, "request.timeout.ms": 3_600_000 };
  const reader = new KafkaReader({ topic, consumerProperties }, 2 ** 20);
  onTestFinished(() => reader.close());
  const cursors = partitions.map((partition) => ({ partition, from: 0n }));
  const sink = new Collector();
  const read = () =>
    readOnce(reader, cursors, sink).then(
      (rows) => values(rows).sort(),
      (error) => error,
    );
  return { reader, read };
}

it("never creates a topic, even where brokers would", async () => {
  const { reader, read } = follow("misspelt", first, ["0"]);
  await expect.poll(read).toMatchObject({ reason: "TopicNotFound" });
  await expect(reader.describe()).rejects.toMatchObject({ reason: "TopicNotFound" });
  expect(await run("kcat", ["-L", "-b", first.address])).not.toContain("misspelt");
});

it("reads on past a dead broker, follows a new leader, and recovers when the broker returns", async () => {
  await createTopic("spread", [[1], [2]]);
  await createTopic("replicated", [[2, 1]]);
  const spread = follow("spread", first, ["0", "1"]);
  // Its only bootstrap server is the one that dies.
  const replicated = follow("replicated", second, ["0"]);
  await Promise.all([produce("spread", "0", "a"), produce("spread", "1", "b"), produce("replicated", "0", "x")]);
  await expect.poll(spread.read).toEqual(["a", "b"]);
  await expect.poll(replicated.read).toEqual(["x"]);

  await second.do("kill");
  const unavailable = { reason: expect.stringMatching(/^(BrokerUnreachable|LeaderUnavailable)$/) };
  await expect.poll(spread.read).toMatchObject(unavailable);
  await expect(spread.reader.describe()).rejects.toMatchObject(unavailable);
  await Promise.all([produce("spread", "0", "c"), produce("replicated", "0", "y")]);
  await expect.poll(spread.read).toEqual(["a", "b", "c"]);
  await expect.poll(replicated.read).toEqual(["x", "y"]);

  await second.do("up");
  await produce("spread", "1", "d");
  await expect.poll(spread.read).toEqual(["a", "b", "c", "d"]);
  expect((await spread.reader.describe()).map(({ latest }) => latest)).toEqual([2n, 2n]);
});

it("reads on past a broker that is frozen", async () => {
  await createTopic("frozen", [[1], [2]]);
  const { read } = follow("frozen", first, ["0", "1"]);
  await produce("frozen", "1", "a");
  await expect.poll(read).toEqual(["a"]);

  second.signal("SIGSTOP");
  for (const value of ["b", "c", "d"]) {
    await produce("frozen", "0", value);
    await expect.poll(read).toContain(value);
  }
  second.signal("SIGCONT");
  await produce("frozen", "1", "e");
  await expect.poll(read).toEqual(["a", "b", "c", "d", "e"]);
});
