import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { reeveUp } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";
import { census, eachOnce, fileSupervisor, numberedLines } from "./support/specs.ts";

const scratch = useScratch();
const aPool = (name, group, provisioning = {}) =>
  JSON.stringify({
    apiVersion: "reeve.dev/v1alpha1",
    kind: "WorkerPool",
    metadata: { name },
    spec: { provisioning, groups: [{ name: "main", ...group }] },
  });

let up;
beforeAll(async () => {
  const file = join(scratch(), "pools.yaml");
  const pools = [
    aPool("default", { capacity: 5, maxNumWorkers: 10 }, { workerIdleTimeout: "PT0.2S" }),
    aPool("single", { capacity: 1, maxNumWorkers: 1 }),
    aPool("streams", { capacity: 1, maxNumWorkers: 1 }),
  ];
  writeFileSync(file, pools.join("\n---\n"));
  up = await reeveUp(scratch(), { args: ["--capacity", "20", file] });
});
afterAll(() => up.stop());

async function submit(id, more = {}) {
  const reply = await up.overlord("POST", "/task", {
    type: "container",
    id,
    image: "x",
    command: ["sleep", "600"],
    ...more,
  });
  expect(reply.status, reply.text).toBe(200);
}
const cancel = (id) => up.overlord("POST", `/task/${id}/shutdown`);
const stateOf = async (id) => (await up.taskStatus(id)).runnerStatusCode;

/** The sum of a metric's series for the pool. */
async function metric(name, pool) {
  const lines = (await up.call("GET", "/metrics")).text.split("\n");
  const series = lines.filter((line) => line.startsWith(`reeve_pool_${name}{`) && line.includes(`pool="${pool}"`));
  return series.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}

it("grows from zero for the tasks that wait, keeps a busy worker, and returns to zero", async () => {
  const ids = Array.from({ length: 8 }, (_, n) => `burst-${n}`);
  await Promise.all(ids.map((id) => submit(id)));
  await expect.poll(() => metric("slots_used", "default")).toBe(8);
  expect(await metric("workers", "default")).toBe(2);

  await Promise.all(ids.slice(1).map(cancel));
  await expect.poll(() => metric("workers", "default")).toBe(1);
  await expect.poll(() => stateOf(ids[0])).toBe("RUNNING");
  await cancel(ids[0]);
  await expect.poll(() => metric("workers", "default")).toBe(0);
  expect(await metric("worker_changes_total", "default")).toBe(4);
});

it("holds a task back until its pool has a slot", async () => {
  await submit("first", { pool: "single" });
  await expect.poll(() => stateOf("first")).toBe("RUNNING");
  await submit("second", { pool: "single" });
  await expect.poll(() => metric("pending_tasks", "single")).toBe(1);
  expect(await stateOf("second")).toBe("WAITING");
  await cancel("first");
  await expect.poll(() => stateOf("second")).toBe("RUNNING");
});

it.each([
  ["astray", { pool: "missing" }, "The namespace has no WorkerPool"],
  ["huge", { resource: { requiredCapacity: 6 } }, "may have a worker with a capacity of 6"],
])("says why task %s can never start", async (id, more, words) => {
  await submit(id, more);
  await expect.poll(() => up.output.stdout + up.output.stderr).toContain(words);
  expect(await stateOf(id)).toBe("WAITING");
});

it("rolls a stream task over on a pool's only slot", async () => {
  const directory = join(scratch(), "in");
  mkdirSync(directory);
  writeFileSync(join(directory, "a.json"), numberedLines(0, 100));
  const spec = { ...fileSupervisor("rolled", directory, { ioConfig: { taskDuration: "PT1S" } }), pool: "streams" };
  const reply = await up.overlord("POST", "/supervisor", spec);
  expect(reply.status, reply.text).toBe(200);
  const ended = async () => (await up.overlord("GET", "/completeTasks")).body;
  await expect.poll(ended).toContainEqual(expect.objectContaining({ dataSource: "rolled", status: "SUCCESS" }));
  await expect.poll(() => up.sql(census("rolled"))).toEqual(eachOnce(0, 100));
  expect([await metric("workers", "streams"), await metric("slots_used", "streams")]).toEqual([1, 1]);
});
