/** Records are written by other clients than the one that Reeve reads with: librdkafka (kcat) and Java's. */
import { Admin } from "@platformatic/kafka";
import { run } from "./commands.ts";
import { SERVICE_HOST, uniqueName } from "./environment.ts";

export const KAFKA = `${SERVICE_HOST}:9092`;

export interface Topic {
  name: string;
  partitions: number;
}

/** Creates a topic whose name starts with `prefix`. */
export function createTopic(prefix: string, partitions = 1, settings: Record<string, string> = {}): Promise<Topic> {
  return createNamedTopic({ name: uniqueName(prefix), partitions }, settings);
}

export async function createNamedTopic(topic: Topic, settings: Record<string, string> = {}): Promise<Topic> {
  const configs = Object.entries(settings).map(([name, value]) => ({ name, value }));
  const { name, partitions } = topic;
  await administer((admin) => admin.createTopics({ topics: [name], partitions, replicas: 1, configs }));
  return topic;
}

export async function administer<Result>(act: (admin: Admin) => Promise<Result>): Promise<Result> {
  const admin = new Admin({ clientId: "e2e", bootstrapBrokers: [KAFKA] });
  return act(admin).finally(() => admin.close());
}

/** Deletes the topic, and creates an empty one of its name. */
export async function recreateTopic(topic: Topic): Promise<void> {
  await administer((admin) => admin.deleteTopics({ topics: [topic.name] }));
  await createNamedTopic(topic);
}

/** As retention does: `offset` becomes the partition's earliest. */
export async function expire({ name }: Topic, partition: number, offset: bigint): Promise<void> {
  await administer((admin) => admin.deleteRecords({ topics: [{ name, partitions: [{ partition, offset }] }] }));
}

/** Appends one record for each line. `flags` are kcat's, such as `-z snappy`. */
export async function produce(topic: Topic, partition: number, lines: string[], ...flags: string[]) {
  const target = ["-b", KAFKA, "-t", topic.name, "-p", String(partition), "-X", "enable.idempotence=true"];
  await run("kcat", ["-P", ...target, ...flags], lines.map((line) => `${line}\n`).join(""));
}

/** Appends `{ timestamp, n }` for `from <= n < to`. Number n goes to partition `n % partitions`, in order. */
export async function produceNumbered(topic: Topic, from: number, to: number) {
  const lines = Array.from({ length: topic.partitions }, (): string[] => []);
  for (let n = from; n < to; n++) {
    const timestamp = new Date(Date.UTC(2025, 0, 1) + n).toISOString();
    lines[n % topic.partitions].push(JSON.stringify({ timestamp, n }));
  }
  await Promise.all(lines.map((batch, partition) => produce(topic, partition, batch)));
}

/** Runs a single-file Java program with Kafka's client on the class path. */
export const java = (file: string, ...args: string[]) => run("e2e/rig/kafka/kafka", ["java", file, ...args]);

/** Runs one of Kafka's own tools, such as `DeleteRecordsCommand`. */
export const kafkaTool = (tool: string, ...args: string[]) =>
  run("e2e/rig/kafka/kafka", ["tool", tool, "--bootstrap-server", KAFKA, ...args]);
