/** The Kafka reader by itself, against a real broker and records from other clients. */
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { KafkaReader } from "../src/streams/kafka/reader.ts";
import { readAll, readOnce, readRanges, values } from "../src/streams/testing/collect.ts";
import { uniqueName } from "./support/environment.ts";
import {
  createNamedTopic,
  createTopic,
  expire,
  java,
  KAFKA,
  kafkaTool,
  produce,
  recreateTopic,
} from "./support/kafka.ts";

const CODECS = ["none", "gzip", "snappy", "lz4", "zstd"];
const MIB = 2 ** 20;

function open(topic, properties = {}) {
  const consumerProperties = { "bootstrap.servers": KAFKA, ...properties };
  const reader = new KafkaReader({ topic: topic.name, topicPattern: topic.pattern, consumerProperties }, MIB);
  onTestFinished(() => reader.close());
  return reader;
}

const inOrder = (rows) => rows.toSorted((a, b) => a.partition - b.partition || Number(a.offset - b.offset));

describe("transactions from the Java producer, in each codec", () => {
  let topic, printed;
  const javaSees = (level, kind) =>
    inOrder(
      printed
        .filter((fields) => fields[0] === level && fields[1] === kind)
        .map(([, , partition, offset, value]) => ({ partition, offset: BigInt(offset), value })),
    );

  beforeAll(async () => {
    topic = await createTopic("java", CODECS.length);
    const output = await java("e2e/support/Transactions.java", KAFKA, topic.name, ...CODECS);
    printed = output.split("\n").map((line) => line.split("\t"));
  });

  it.each([
    ["read_committed", ["kept", "plain"]],
    ["read_uncommitted", ["aborted", "kept", "open", "plain"]],
  ])("are seen as Java's consumer sees them under %s", async (level, fates) => {
    const reader = open(topic, { "isolation.level": level });
    const ends = javaSees(level, "end").map(({ partition, offset }) => ({ partition, earliest: 0n, latest: offset }));
    expect(await reader.describe()).toMatchObject(ends);
    const rows = await readAll(reader);
    expect(inOrder(rows)).toEqual(javaSees(level, "row"));
    expect([...new Set(values(rows).map((value) => value.split(" ")[0]))].sort()).toEqual(fates);
  });

  it("are split the same at every offset, markers and aborted records included", async () => {
    const reader = open(topic);
    const bounds = await reader.describe();
    const rows = javaSees("read_committed", "row");
    for (let cut = 0n; bounds.every(({ latest }) => cut <= latest); cut++) {
      const before = bounds.map(({ partition }) => ({ partition, from: 0n, until: cut }));
      const after = bounds.map(({ partition, latest }) => ({ partition, from: cut, until: latest }));
      expect(inOrder(await readRanges(reader, before))).toEqual(rows.filter(({ offset }) => offset < cut));
      expect(inOrder(await readRanges(reader, after))).toEqual(rows.filter(({ offset }) => offset >= cut));
    }
  });

  it("are not read past one that is still open", async () => {
    const reader = open(topic);
    const cursors = (await reader.describe()).map(({ partition, latest }) => ({ partition, from: latest }));
    for (let turn = 0; turn < 3; turn++) expect(await reader.fetch(cursors)).toEqual([]);
  });
});

describe("the Kafka reader", () => {
  it.each(CODECS)("reads librdkafka's batches with codec %s", async (codec) => {
    const topic = await createTopic(codec);
    const lines = Array.from({ length: 20_000 }, (_, n) => `record ${n} ${"x".repeat(n % 300)}`);
    await produce(topic, 0, lines, "-z", codec);
    expect(values(await readAll(open(topic)))).toEqual(lines);
  });

  it("gives every partition its turn within the byte limit, even with batches that exceed it", async () => {
    const topic = await createTopic("fair", 3, { "max.message.bytes": String(4 * MIB) });
    const lines = Array(6).fill("x".repeat(1.5 * MIB));
    const oneEach = ["-X", `message.max.bytes=${2 * MIB}`, "-X", "batch.num.messages=1"];
    for (const partition of [0, 1, 2]) await produce(topic, partition, lines, ...oneEach);
    const reader = open(topic);
    const cursors = ["0", "1", "2"].map((partition) => ({ partition, from: 0n }));
    const turns = [];
    while (turns.length < 6) {
      const rows = await readOnce(reader, cursors);
      if (rows.length > 0) turns.push(rows.map(({ partition }) => partition).join());
    }
    expect(turns).toEqual(["0", "1", "2", "0", "1", "2"]);
  });

  it("follows the cursors that it is given, and yields nothing for one out of bounds", async () => {
    const topic = await createTopic("cursors", 2);
    await produce(topic, 0, ["a", "b", "c"]);
    const reader = open(topic);
    const outside = { partition: "1", from: 2n ** 60n };
    const read = (from) => async () => values(await readOnce(reader, [outside, { partition: "0", from }]));
    await expect.poll(read(1n)).toEqual(["b", "c"]);
    await expect.poll(read(0n)).toEqual(["a", "b", "c"]);
    await produce(topic, 0, ["d"]);
    await expect.poll(read(3n)).toEqual(["d"]);
  });

  it("reads a compacted topic, and reaches an end that lies in a gap", async () => {
    const compaction = { "cleanup.policy": "compact", "segment.ms": "1", "min.cleanable.dirty.ratio": "0" };
    const topic = await createTopic("compacted", 1, compaction);
    // A write closes the segment before it, which the cleaner may then take.
    for (const lines of [["a:1", "b:2", "b:3"], ["b:4"], ["c:5", "b:6"], ["d:7"]])
      await produce(topic, 0, lines, "-K:");
    const reader = open(topic);
    await expect.poll(async () => values(await readAll(reader))).toEqual(["1", "5", "6", "7"]);
    expect(await readRanges(reader, [{ partition: "0", from: 1n, until: 3n }])).toEqual([]);
    expect(values(await readRanges(reader, [{ partition: "0", from: 2n, until: 5n }]))).toEqual(["5"]);
  });

  it("yields nothing before the earliest offset, and reads the other partitions", async () => {
    const topic = await createTopic("expired", 2);
    for (const partition of [0, 1]) await produce(topic, partition, ["a", "b", "c"]);
    await expire(topic, 0, 2n);
    const reader = open(topic);
    const cursors = ["0", "1"].map((partition) => ({ partition, from: 0n }));
    await expect.poll(async () => values(await readOnce(reader, cursors))).toEqual(["a", "b", "c"]);
    // For longer than a fault is held back.
    for (let turn = 0; turn < 12; turn++) expect(await reader.fetch(cursors)).toEqual([]);
    expect((await reader.describe()).map(({ earliest }) => earliest)).toEqual([2n, 0n]);
  });

  it("knows a topic by its id, and never reads its successor at an old offset", async () => {
    const topic = await createTopic("reborn", 2);
    const reader = open(topic);
    const [{ identity }] = await reader.describe();
    expect(await kafkaTool("TopicCommand", "--describe", "--topic", topic.name)).toContain(`TopicId: ${identity}`);

    await recreateTopic({ ...topic, partitions: 1 });
    await produce(topic, 0, ["x", "y", "z"]);
    const cursors = ["0", "1"].map((partition) => ({ partition, from: 1n, identity }));
    for (let turn = 0; turn < 12; turn++) expect(await reader.fetch(cursors)).toEqual([]);
    const [reborn] = await reader.describe();
    expect(values(await readRanges(reader, [{ ...reborn, from: 1n, until: 3n }]))).toEqual(["y", "z"]);
  });

  it("reads the topics whose whole name matches, finds new ones, and leaves out Kafka's own", async () => {
    const stem = uniqueName("many");
    const reader = open({ pattern: `${stem}-[ab]|__.*` });
    await expect(reader.describe()).rejects.toMatchObject({ reason: "TopicNotFound" });
    for (const name of [`${stem}-a`, `${stem}-ab`, `x${stem}-a`, `${stem}-b`]) {
      await produce(await createNamedTopic({ name, partitions: 2 }), 1, [name]);
    }
    expect((await readAll(reader)).sort((a, b) => a.value.localeCompare(b.value))).toEqual(
      [`${stem}-a`, `${stem}-b`].map((value) => ({ partition: `${value}:1`, offset: 0n, value })),
    );
    expect(await reader.describe()).toHaveLength(4);
  });

  it("finds the offsets at a time, and the end for a time past every record", async () => {
    const topic = await createTopic("times", 2);
    await produce(topic, 0, ["a", "b"]);
    const between = Date.now() + 1;
    await produce(topic, 0, ["c"]);
    const reader = open(topic);
    const at = async (timeMs) => Object.fromEntries(await reader.offsetsAt(timeMs));
    expect(await at(-1)).toEqual({ 0: 0n, 1: 0n });
    expect(await at(between)).toEqual({ 0: 2n, 1: 0n });
    expect(await at(Date.now() + 1)).toEqual({ 0: 3n, 1: 0n });
  });

  it("names a missing topic or partition, and reads the topic once it exists", async () => {
    const topic = { name: uniqueName("late"), partitions: 1 };
    const reader = open(topic);
    const read = (partition) => () => readOnce(reader, [{ partition, from: 0n }]).then(values, (error) => error);
    const fault = { reason: "TopicNotFound", message: expect.stringContaining(topic.name) };
    await expect(reader.describe()).rejects.toMatchObject(fault);
    await expect.poll(read("0")).toMatchObject(fault);

    await createNamedTopic(topic);
    await produce(topic, 0, ["a"]);
    await expect.poll(read("0")).toEqual(["a"]);
    await expect.poll(read("7")).toMatchObject({ reason: "PartitionNotFound" });
  });
});
