import { describe, expect, it } from "vitest";
import { uniqueName } from "./support/environment.ts";
import { createNamedTopic, createTopic, produceNumbered } from "./support/kafka.ts";
import { useReeve } from "./support/namespace.ts";
import { eachOnce, numberedSupervisor, publishedRecords, tally } from "./support/supervisors.ts";

const namespace = useReeve("supervisor");

async function readiness(name: string) {
  const { status } = await namespace.get(`supervisor/${name}`);
  return status?.conditions?.find(({ type }) => type === "Ready");
}

describe("a bounded supervisor", () => {
  it("reads exactly its range, completes and leaves nothing running", async () => {
    const topic = await createTopic("bounded", 3);
    await produceNumbered(topic, 0, 3000);
    const boundedStreamConfig = { startSequenceNumbers: { 0: 100, 1: 0 }, endSequenceNumbers: { 0: 600, 1: 250 } };
    await namespace.apply(numberedSupervisor("bounded", topic, { taskCount: 2, boundedStreamConfig }));
    await namespace.waitFor("Complete", "supervisor/bounded");

    const { status } = await namespace.get("supervisor/bounded");
    expect(status).toMatchObject({ state: "COMPLETED", offsets: { 0: "600", 1: "250" } });

    const inRange = (n: number) => {
      const [partition, offset] = [n % 3, Math.floor(n / 3)];
      const { startSequenceNumbers: starts, endSequenceNumbers: ends } = boundedStreamConfig;
      return partition in starts && starts[partition] <= offset && offset < ends[partition];
    };
    const rows = await namespace.query("SELECT n FROM bounded ORDER BY n");
    expect(rows.map(({ n }) => n)).toEqual([...Array(3000).keys()].filter(inRange));

    await expect.poll(async () => (await namespace.list("jobs")).filter((job) => job.status.active)).toEqual([]);
    expect((await namespace.list("tasks")).filter((task) => task.status.phase !== "Succeeded")).toEqual([]);
  });
});

describe("a running supervisor", () => {
  it("keeps its last good spec through an invalid edit, and its peon publishes when its pod is deleted", async () => {
    const topic = await createTopic("steady");
    const supervisor = numberedSupervisor("steady", topic);
    // Nothing but SIGTERM makes it publish.
    supervisor.spec.tuningConfig.intermediateHandoffPeriod = "PT1H";
    await namespace.apply(supervisor);
    await namespace.waitFor("Ready", "supervisor/steady");
    const { tasks } = (await namespace.get("supervisor/steady")).status;

    await namespace.kubectl(
      "patch",
      "supervisor/steady",
      "--type=merge",
      "-p",
      '{"spec":{"ioConfig":{"taskDuration":"an hour"}}}',
    );
    await namespace.waitFor("Stalled", "supervisor/steady");
    expect((await readiness("steady")).message).toMatch(/last good spec keeps running.*spec.ioConfig.taskDuration/);

    await produceNumbered(topic, 0, 500);
    await expect.poll(() => tally(namespace, "steady")).toEqual(eachOnce(0, 500));
    expect((await namespace.get("supervisor/steady")).status).toMatchObject({ tasks, offsets: { 0: "0" } });

    await namespace.kubectl("delete", "pod", "-l", `reeve.dev/task=${tasks[0]}`);
    await expect.poll(() => publishedRecords(namespace, "steady")).toBe(500);
    await namespace.waitFor("Complete", `task/${tasks[0]}`);
    await namespace.kubectl("delete", "supervisor/steady");
  });
});

describe("kubectl describe", () => {
  it("names a topic that does not exist, until it does", async () => {
    const topic = { name: uniqueName("absent"), partitions: 1 };
    await namespace.apply(numberedSupervisor("wrong-topic", topic));

    await expect.poll(() => readiness("wrong-topic")).toMatchObject({ status: "False", reason: "TopicNotFound" });
    const describeIt = () => namespace.kubectl("describe", "supervisor/wrong-topic");
    expect(await describeIt()).toMatch(new RegExp(`Message: .*${topic.name}`));
    await expect.poll(describeIt).toMatch(new RegExp(`Warning +TopicNotFound .*${topic.name}`));

    await createNamedTopic(topic);
    await namespace.waitFor("Ready", "supervisor/wrong-topic");
  });

  it("names a broker that does not answer", async () => {
    // A Service without pods refuses every connection, as a stopped broker does.
    await namespace.kubectl("create", "service", "clusterip", "dead-broker", "--tcp=9092");
    const consumerProperties = { "bootstrap.servers": "dead-broker:9092" };
    await namespace.apply(numberedSupervisor("dead-broker", { name: "any", partitions: 1 }, { consumerProperties }));

    await expect.poll(() => readiness("dead-broker")).toMatchObject({ status: "False", reason: "BrokerUnreachable" });
    const describeIt = () => namespace.kubectl("describe", "supervisor/dead-broker");
    expect(await describeIt()).toMatch(/Message: .*dead-broker:9092/);
    await expect.poll(describeIt).toMatch(/Warning +BrokerUnreachable .*dead-broker:9092/);
  });
});
