import { pino } from "pino";
import { beforeAll, expect, it, onTestFinished, vi } from "vitest";
import { connectKubernetes } from "../../src/runtime/kubernetes/client.ts";
import { KubernetesStore } from "../../src/runtime/kubernetes/kubernetes-store.ts";
import { apiServer, kill, postgres } from "../support/faults.ts";
import { createTopic, produceNumbered } from "../support/kafka.ts";
import { OVERLORD, useNamespace } from "../support/namespace.ts";
import { createDatabase } from "../support/postgres.ts";
import { eachOnce, numberedSupervisor, publishedRecords, tally } from "../support/supervisors.ts";
import { aTask } from "../support/tasks.ts";

const ns = useNamespace("outages");
const published = () => publishedRecords(ns, "numbers");
const overlordLog = () => ns.kubectl("logs", "deployment/reeve").catch(String);
const peons = async () => (await ns.list("pods", "-l", "job-name")).map(({ metadata }) => metadata.uid);
let topic;

beforeAll(async () => {
  await ns.kubectl("create", "secret", "generic", "database", `--from-literal=url=${await createDatabase()}`);
  topic = await createTopic("outages", 2);
});

it("waits for a database that is down at its start, and rides out that database's restart", async () => {
  let revive = await kill(postgres);
  const installed = ns.install({ metadata: { postgres: { existingSecret: "database" } } });
  await expect.poll(overlordLog).toContain("Waiting for the database");
  await Promise.all([revive(), installed]);
  await produceNumbered(topic, 0, 1000);
  await ns.apply(numberedSupervisor("numbers", topic));
  await expect.poll(published).toBe(1000);

  const before = await peons();
  revive = await kill(postgres);
  await produceNumbered(topic, 1000, 2000);
  await expect.poll(() => ns.kubectl("logs", "-l", "job-name")).toContain("Trying again until it works");
  await revive();
  await expect.poll(published).toBe(2000);
  expect(await peons()).toEqual(before);
  expect((await ns.list("pods", "-l", OVERLORD))[0].status.containerStatuses[0].restartCount).toBe(0);
});

it("rides out a restart of the API server, and its watches ask seldom meanwhile", async () => {
  const [client, before] = [await connectKubernetes(), await peons()];
  const spies = [vi.spyOn(client, "get"), vi.spyOn(client, "lines")];
  const requests = () => spies.flatMap((spy) => spy.mock.calls).filter(([path]) => path.endsWith("/tasks")).length;
  const store = new KubernetesStore({ client, namespaces: [ns.name], log: pino({ level: "silent" }) });
  onTestFinished(() => store.stop());
  await store.start();

  const revive = await kill(apiServer);
  await produceNumbered(topic, 2000, 3000);
  await expect.poll(requests).toBeGreaterThan(4);
  await revive();
  await ns.apply(aTask("after", { type: "noop", runTime: 1 }));
  const phase = () => store.get("Task", { namespace: ns.name, name: "after" })?.status?.phase;
  await expect.poll(phase).toBe("Succeeded");
  // The back-off reaches 7.5 s at the sixth failure, so this many would take minutes.
  expect(requests()).toBeLessThan(25);
  await expect.poll(published).toBe(3000);
  await expect.poll(() => tally(ns, "numbers")).toEqual(eachOnce(0, 3000));
  expect(await peons()).toEqual(expect.arrayContaining(before));
});
