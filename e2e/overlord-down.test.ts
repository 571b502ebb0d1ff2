import { once } from "node:events";
import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { deferred } from "../src/support/promises.ts";
import { image, SERVICE_HOST } from "./support/environment.ts";
import { createTopic, produceNumbered } from "./support/kafka.ts";
import { OVERLORD, useReeve } from "./support/namespace.ts";
import { eachOnce, numberedSupervisor, publishedRecords, tally } from "./support/supervisors.ts";
import { aTask, indexing } from "./support/tasks.ts";

const ns = useReeve("down");

/** `wait` is JavaScript that holds a pod until `open` is called. */
async function aGate() {
  const opened = deferred();
  const server = createServer((_request, response) => void opened.promise.then(() => response.end()));
  await once(server.listen(0, SERVICE_HOST), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { open: opened.resolve, wait: `await fetch("http://${SERVICE_HOST}:${server.address().port}")` };
}

const statusOf = async (name) => (await ns.get(`task/${name}`)).status;
const podOf = async (job) => (await ns.list("pods", "-l", `job-name=${job}`))[0];
const logOf = (job) => ns.kubectl("logs", `job/${job}`).catch(String);

it("settles, on its return, what finished, failed, is pending or is in flight, and launches nothing twice", async () => {
  const [gate, topic] = [await aGate(), await createTopic("down", 1)];
  const exiting = (code) => ({
    type: "container",
    image: image(),
    command: ["node", "--input-type=module", "-e", `${gate.wait}; process.exit(${code})`],
  });
  await ns.apply([
    numberedSupervisor("stream", topic),
    aTask("finishes", exiting(0)),
    aTask("fails", exiting(7)),
    aTask("pending", { type: "noop", peon: { resources: { requests: { cpu: "4000" } } } }),
  ]);
  await ns.waitFor("Ready", "supervisor/stream");
  await produceNumbered(topic, 0, 1000);
  await expect.poll(() => publishedRecords(ns, "stream")).toBe(1000);
  const held = { name: "NODE_OPTIONS", value: `--import=data:text/javascript,${encodeURIComponent(gate.wait)}` };
  await ns.apply(aTask("index", { ...indexing("batch", 0, 500), peon: { env: [held] } }));
  const launched = async () => (await ns.list("tasks")).filter(({ status }) => status?.job);
  await expect.poll(launched).toHaveLength(5);
  const jobs = Object.fromEntries((await launched()).map(({ metadata, status }) => [metadata.name, status.job]));
  const streamJob = Object.entries(jobs).find(([name]) => name.includes("stream"))[1];
  const streamPod = await podOf(streamJob);

  await ns.kubectl("scale", "deployment/reeve", "--replicas=0");
  await expect.poll(() => ns.list("pods", "-l", OVERLORD)).toEqual([]);
  expect((await ns.get("lease/reeve")).spec.holderIdentity).toBeUndefined();
  gate.open();
  await produceNumbered(topic, 1000, 2000);
  await expect.poll(async () => (await podOf(jobs.finishes)).status.phase).toBe("Succeeded");
  await expect.poll(async () => (await podOf(jobs.fails)).status.phase).toBe("Failed");
  await expect.poll(() => logOf(jobs.index)).toContain("working on without it");
  // A stream peon repeats no request but those of a publish, so it has read the new records.
  await expect.poll(() => logOf(streamJob)).toContain("Trying again until it works");
  expect((await podOf(jobs.index)).status.phase).toBe("Running");

  await ns.kubectl("scale", "deployment/reeve", "--replicas=1");
  await expect.poll(() => statusOf("finishes")).toMatchObject({ phase: "Succeeded", attempt: 1 });
  await expect.poll(() => statusOf("fails")).toMatchObject({ phase: "Failed", attempt: 1 });
  expect(JSON.stringify((await statusOf("fails")).conditions)).toMatch(/code 7/);
  await expect.poll(() => statusOf("index")).toMatchObject({ phase: "Succeeded", attempt: 1 });
  await expect.poll(() => publishedRecords(ns, "stream")).toBe(2000);
  expect(await statusOf("pending")).toMatchObject({ phase: "Pending", attempt: 1 });
  await expect.poll(() => tally(ns, "batch")).toEqual(eachOnce(0, 500));
  expect(await tally(ns, "stream")).toEqual(eachOnce(0, 2000));
  expect((await podOf(streamJob)).metadata.uid).toBe(streamPod.metadata.uid);

  // The Job controller's own account: one pod for each task, ever.
  const created = await ns.list("events", "--field-selector=involvedObject.kind=Job,reason=SuccessfulCreate");
  expect(created.map(({ involvedObject }) => involvedObject.name).sort()).toEqual(Object.values(jobs).sort());
});

it("is not waited for by a deleted peon that has nothing to publish", async () => {
  await ns.kubectl("scale", "deployment/reeve", "--replicas=0");
  await expect.poll(() => ns.list("pods", "-l", OVERLORD)).toEqual([]);
  const peons = () => ns.list("pods", "-l", "job-name", "--field-selector=status.phase=Running");
  await expect.poll(peons).toHaveLength(1);
  await ns.kubectl("delete", "pod", (await peons())[0].metadata.name, "--grace-period=3600", "--wait=false");
  await expect.poll(peons).toEqual([]);
});
