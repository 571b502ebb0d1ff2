import { KAFKA, type Topic } from "./kafka.ts";
import type { Namespace } from "./namespace.ts";

/** A Supervisor that stores the records of `produceNumbered` in a datasource of its own name, and publishes often. */
export function numberedSupervisor(name: string, topic: Topic, ioConfig: object = {}) {
  return {
    apiVersion: "reeve.dev/v1alpha1",
    kind: "Supervisor",
    metadata: { name },
    spec: {
      type: "kafka",
      dataSchema: {
        dataSource: name,
        timestampSpec: { column: "timestamp", format: "iso" },
        dimensionsSpec: { dimensions: [{ type: "long", name: "n" }] },
        // Rollup would merge a record that was read twice, and so hide it.
        granularitySpec: { rollup: false },
      },
      ioConfig: {
        topic: topic.name,
        consumerProperties: { "bootstrap.servers": KAFKA },
        useEarliestOffset: true,
        ...ioConfig,
      },
      tuningConfig: { intermediateHandoffPeriod: "PT2S" },
    },
  };
}

/** The sum of a Supervisor's published offsets: for a topic read from its start, the records published. */
export async function publishedRecords(namespace: Namespace, name: string) {
  const { status } = await namespace.get(`supervisor/${name}`);
  return Object.values(status?.offsets ?? {}).reduce((sum: number, offset) => sum + Number(offset), 0);
}

/** Equals `eachOnce(from, to)` only if the datasource holds each of those numbers once, and nothing else. */
export async function tally(namespace: Namespace, dataSource: string) {
  const columns = "count(*) AS stored, count(DISTINCT n) AS different, min(n) AS lowest, max(n) AS highest";
  const [row] = await namespace.query(`SELECT ${columns} FROM "${dataSource}"`);
  return row;
}

export const eachOnce = (from: number, to: number) => ({
  stored: to - from,
  different: to - from,
  lowest: from,
  highest: to - 1,
});
