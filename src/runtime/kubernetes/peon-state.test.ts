import { expect, it } from "vitest";
import { peonState } from "./peon-state.ts";

const aJob = (status = {}) => ({ metadata: { name: "job" }, status });
const aPod = (state, status = {}, metadata = {}) => ({
  metadata: { name: "pod", ...metadata },
  status: {
    phase: "Running",
    containerStatuses: [
      { name: "sidecar", state: { running: {} } },
      { name: "peon", state },
    ],
    ...status,
  },
});
const exited = (exitCode, more = {}) => ({ terminated: { exitCode, finishedAt: "2024-01-01T00:00:10Z", ...more } });
const deletedAt = (second) => ({
  deletionTimestamp: `2024-01-01T00:00:${second + 30}Z`,
  deletionGracePeriodSeconds: 30,
});
const condition = (type, status, reason) => ({ conditions: [{ type, status, reason }] });
const preempted = condition("DisruptionTarget", "True", "PreemptionByScheduler");

function summary(job, pods) {
  const { state, cause, obstacle } = peonState(job, pods);
  return [state, (cause ?? obstacle)?.reason].filter(Boolean).join(" ");
}

it.each([
  ["being created", [aPod({ waiting: { reason: "ContainerCreating" } })], "starting"],
  ["with no image", [aPod({ waiting: { reason: "ErrImagePull" } })], "starting ErrImagePull"],
  ["with no node", [aPod(undefined, condition("PodScheduled", "False", "Unschedulable"))], "starting Unschedulable"],
  ["done beside a sidecar that runs on", [aPod(exited(0))], "succeeded"],
  ["that exited with an error", [aPod(exited(1))], "failed PeonFailed"],
  ["out of memory", [aPod(exited(137, { reason: "OOMKilled" }))], "failed OOMKilled"],
  ["evicted", [aPod(exited(143), { phase: "Failed", reason: "Evicted" })], "lost Evicted"],
  ["preempted", [aPod(exited(0), preempted)], "lost PreemptionByScheduler"],
  ["only marked for preemption", [aPod({ running: {} }, preempted)], "running"],
  ["whose node restarted", [aPod(exited(255, { reason: "Unknown" }))], "lost ContainerLost"],
  ["that exited because it was deleted", [aPod(exited(0), {}, deletedAt(5))], "lost PodDeleted"],
  ["deleted after it had failed", [aPod(exited(1), {}, deletedAt(15))], "failed PeonFailed"],
  ["with a twin that still runs", [aPod(exited(1)), aPod({ running: {} })], "running"],
])("judges a pod %s", (_, pods, expected) => {
  expect(summary(aJob(), pods)).toBe(expected);
});

it.each([
  [{}, "starting"],
  [condition("Suspended", "True"), "starting JobSuspended"],
  [{ succeeded: 1 }, "succeeded"],
  [{ failed: 1 }, "lost PodDeleted"],
])("judges a Job without pods by its status %j", (status, expected) => {
  expect(summary(aJob(status), [])).toBe(expected);
});
