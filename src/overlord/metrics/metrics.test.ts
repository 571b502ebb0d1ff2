import { expect, it } from "vitest";
import { StoreError } from "../../runtime/resource-store.ts";
import { NO_ROWS } from "../testing/builders.ts";
import { Metrics } from "./metrics.ts";

const aTask = (type = "noop") => ({ metadata: { namespace: "a", name: "t" }, spec: { type } });

async function scrape(metrics, prefix, snapshot = {}) {
  const text = await metrics.render({ isLeader: true, tasks: [], supervisors: [], pools: [], depths: {}, ...snapshot });
  return text.split("\n").filter((line) => line.startsWith(prefix));
}

it("reports nothing of its caches once it does not lead", async () => {
  const metrics = new Metrics();
  const snapshot = { tasks: [aTask(), aTask()], capacity: 3, depths: { task: 7 } };
  expect(await scrape(metrics, "reeve_", snapshot)).toEqual([
    "reeve_leader 1",
    'reeve_tasks{namespace="a",type="noop",phase="Waiting"} 2',
    "reeve_queue_capacity 3",
    "reeve_queue_waiting 2",
    'reeve_reconcile_queue_depth{reconciler="task"} 7',
  ]);
  expect(await scrape(metrics, "reeve_", { ...snapshot, isLeader: false })).toEqual(["reeve_leader 0"]);
});

it("makes no label of a user's type, and few of a peon's reasons", async () => {
  const metrics = new Metrics();
  const reasons = ["not a reason", ...Array.from({ length: 500 }, (_, n) => `Reason${n}`)];
  for (const reason of reasons) metrics.countEnding(aTask("my own"), { phase: "Failed", cause: { reason } });
  const lines = await scrape(metrics, "reeve_tasks_ended_total");
  expect(lines).toHaveLength(101);
  expect(lines).toContain('reeve_tasks_ended_total{namespace="a",type="invalid",phase="Failed",reason="Other"} 401');
});

it("counts rows once through a change of leader, repeated and overtaken heartbeats, and a retry", async () => {
  const metrics = new Metrics();
  const hear = (attempt, ...totals) =>
    totals.forEach((processed) => metrics.countRows({ uid: "u", namespace: "a", attempt }, { ...NO_ROWS, processed }));
  hear(1, 1000, 1010, 1010, 1005, 1020);
  hear(2, 0, 3);
  expect(await scrape(metrics, "reeve_rows")).toContain('reeve_rows_total{namespace="a",counter="processed"} 23');
});

it("counts a failed pass as an error, but not a conflict", async () => {
  const metrics = new Metrics();
  for (const error of [new Error("down"), new StoreError("Conflict", "changed")]) {
    await expect(metrics.timeReconcile("task", () => Promise.reject(error))).rejects.toBe(error);
  }
  expect(await scrape(metrics, "reeve_reconcile")).toEqual(
    expect.arrayContaining([
      'reeve_reconciles_total{reconciler="task"} 2',
      'reeve_reconcile_errors_total{reconciler="task"} 1',
      'reeve_reconcile_duration_seconds_count{reconciler="task"} 2',
    ]),
  );
});
