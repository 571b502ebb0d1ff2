import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { reeveUp } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";
import { fileSupervisor, indexTask, numberedLines } from "./support/specs.ts";

const scratch = useScratch();
let up;
beforeAll(async () => (up = await reeveUp(scratch())));
afterAll(() => up.stop());

/** Values by series. */
async function scrape() {
  const { text } = await up.call("GET", "/metrics");
  const samples = text.split("\n").filter((line) => /^\w/.test(line));
  return Object.fromEntries(samples.map((line) => /(.*) (\S+)$/.exec(line).slice(1)));
}

it("counts tasks, rows, publishes and requests", async () => {
  await Promise.all([
    up.runTask(indexTask("good", `${numberedLines(0, 5)}nonsense\n`)),
    up.runTask({ type: "noop", runTime: 1 }),
  ]);
  await up.call("GET", "/no/such/route");

  await expect.poll(scrape).toMatchObject({
    reeve_leader: "1",
    reeve_queue_waiting: "0",
    'reeve_tasks{namespace="default",type="index",phase="Succeeded"}': "1",
    'reeve_tasks_ended_total{namespace="default",type="noop",phase="Succeeded",reason="Succeeded"}': "1",
    'reeve_rows_total{namespace="default",counter="processed"}': "5",
    'reeve_rows_total{namespace="default",counter="unparseable"}': "1",
    'reeve_publishes_total{namespace="default",verdict="committed"}': "1",
    'reeve_reconcile_errors_total{reconciler="task"}': "0",
    'reeve_http_requests_total{method="POST",route="/druid/indexer/v1/task",status="200"}': "2",
    'reeve_http_requests_total{method="GET",route="unmatched",status="404"}': "1",
    process_resident_memory_bytes: expect.stringMatching(/^\d{7,}$/),
  });
  const statusRoutes = Object.keys(await scrape()).filter((series) => series.includes('/status",'));
  expect(statusRoutes).toEqual([expect.stringMatching(/task\/:\w+\/status/)]);
});

it("shows a supervisor's state, tasks and lag", async () => {
  const directory = scratch();
  writeFileSync(join(directory, "a"), numberedLines(0, 3));
  await up.overlord("POST", "/supervisor", fileSupervisor("tail", directory));
  await expect.poll(scrape).toMatchObject({
    'reeve_supervisor_state{namespace="default",supervisor="tail",state="RUNNING"}': "1",
    'reeve_supervisor_tasks{namespace="default",supervisor="tail"}': "1",
    'reeve_supervisor_lag{namespace="default",supervisor="tail"}': "0",
  });
});

it("drops a deleted Task from the gauge, and keeps it in the counter", async () => {
  const spec = { type: "noop", runTime: 600_000, policy: { maxDuration: "PT0.1S", deleteAfter: "PT1S" } };
  expect((await up.overlord("POST", "/task", spec)).status).toBe(200);
  const labels = 'namespace="default",type="noop",phase="Failed"';
  await expect.poll(scrape).toMatchObject({ [`reeve_tasks_ended_total{${labels},reason="DeadlineExceeded"}`]: "1" });
  await expect.poll(async () => (await scrape())[`reeve_tasks{${labels}}`]).toBeUndefined();
});
