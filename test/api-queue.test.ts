import { randomBytes } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { reeveUp } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";
import { census, eachOnce, indexTask, numberedLines } from "./support/specs.ts";

const scratch = useScratch();
const CANCELLED = { status: "FAILED", errorMsg: "Shutdown request from user" };
const endless = (id, more = {}) => ({ type: "noop", id, runTime: 3_600_000, ...more });

let up;
const submit = async (spec) => expect((await up.overlord("POST", "/task", spec)).body).toEqual({ task: spec.id });
const shutdown = (id) => up.overlord("POST", `/task/${id}/shutdown`);
const log = (id) => up.overlord("GET", `/task/${id}/log`);
const untilRunning = (id) => expect.poll(() => up.taskStatus(id)).toMatchObject({ runnerStatusCode: "RUNNING" });

describe("a queue with one place", () => {
  const dataDir = scratch();
  const start = async () => void (up = await reeveUp(dataDir, { args: ["--capacity", "1"] }));
  beforeAll(start);
  afterAll(() => up.stop());

  it("starts tasks by priority, then by age, and cancels them waiting or running", async () => {
    await submit(endless("first"));
    await untilRunning("first");
    const priorities = { low: 10, older: 50, newer: 50, dropped: 99, high: 90 };
    for (const [id, priority] of Object.entries(priorities)) await submit(endless(id, { context: { priority } }));

    await shutdown("dropped");
    await expect.poll(() => up.taskStatus("dropped")).toMatchObject({ ...CANCELLED, duration: 0 });
    expect((await log("dropped")).status).toBe(404);

    for (const id of ["first", "high", "older", "newer", "low"]) {
      await expect.poll(async () => (await up.overlord("GET", "/runningTasks")).body).toMatchObject([{ id }]);
      await shutdown(id);
      await expect.poll(() => up.taskStatus(id)).toMatchObject(CANCELLED);
    }
    expect((await log("first")).text).toContain("Started");
  });

  it("fails a task that runs longer than policy.maxDuration", async () => {
    const ended = await up.runTask(endless("slow", { policy: { maxDuration: "PT0.2S" } }));
    expect(ended).toMatchObject({ status: "FAILED", errorMsg: expect.stringContaining("longer than PT0.2S") });
  });

  it("deletes a task with its log and report after policy.deleteAfter", async () => {
    const folders = () => ["deep/tasks/brief", "logs/brief"].flatMap((path) => entriesOf(join(dataDir, path)));
    const call = (method, route, body) => up.call(method, `/namespaces/brief/druid/indexer/v1/task${route}`, body);
    await call("POST", "", endless("brief", { policy: { deleteAfter: "PT0.5S" } }));
    await expect.poll(async () => (await call("GET", "/brief/reports")).status).toBe(200);
    expect(folders()).not.toEqual([]);
    await call("POST", "/brief/shutdown");
    await expect.poll(async () => (await call("GET", "/brief/status")).status).toBe(404);
    await expect.poll(folders).toEqual([]);
  });

  it("runs a spec that is too large for TASK_JSON", async () => {
    const noise = () => randomBytes(750).toString("base64");
    const data = Array.from({ length: 1000 }, (_, n) => JSON.stringify({ time: 0, n, noise: noise() })).join("\n");
    expect(await up.runTask(indexTask("large", data))).toMatchObject({ status: "SUCCESS" });
    expect(await up.sql(census("large"))).toEqual(eachOnce(0, 1000));
  });

  it("runs a task again that a restart interrupted, and keeps the logs and reports of ended ones", async () => {
    await up.runTask({ type: "noop", id: "ended", runTime: 1 });
    await submit(endless("interrupted"));
    await untilRunning("interrupted");
    await up.stop();
    await start();
    await expect.poll(async () => (await log("interrupted")).text.match(/Started/g)).toHaveLength(2);
    await untilRunning("interrupted");
    expect((await log("ended")).text).toContain("Started");
    expect((await up.overlord("GET", "/task/ended/reports")).status).toBe(200);
  });
});

it("has overwrites of one table take turns, although there is room for both", async () => {
  const dataDir = scratch();
  // Without a place, all are in the queue before any can start.
  up = await reeveUp(dataDir, { args: ["--capacity", "0"] });
  onTestFinished(() => up.stop());
  await submit({ ...indexTask("turns", numberedLines(100, 200)), id: "earlier" });
  await submit({ ...indexTask("turns", numberedLines(0, 3)), id: "later" });
  await up.stop();

  up = await reeveUp(dataDir, { args: ["--capacity", "2"] });
  const seen = new Set();
  const look = async () => {
    const tasks = (await up.overlord("GET", "/tasks")).body;
    const of = (id) => tasks.find((task) => task.id === id);
    if (of("earlier").status === "RUNNING") seen.add(of("later").runnerStatusCode);
    return tasks.map(({ status }) => status);
  };
  await expect.poll(look).toEqual(["SUCCESS", "SUCCESS"]);
  expect([...seen]).toEqual(["WAITING"]);
  expect(await up.sql(census("turns"))).toEqual(eachOnce(0, 3));
});

function entriesOf(directory) {
  try {
    return readdirSync(directory);
  } catch (error) {
    if (error.code === "ENOENT") return [];
    throw error;
  }
}
