import { describe, expect, it } from "vitest";
import { queueSettings } from "../../spec/policy.ts";
import { at, NO_ROWS, NOON } from "../testing/builders.ts";
import { planTask } from "./plan.ts";

const HOUR = 3_600_000;
const cause = { reason: "Cause", message: "It broke." };
const RUNNING = { phase: "Running", attempt: 1, startTime: at(0) };
const STREAM = { type: "index_kafka", slot: {} };
const peon = (state, rest = {}) => ({ name: "job", attempt: 1, createdAt: NOON, since: NOON, state, ...rest });
const record = (rest = {}) => ({ attempt: 1, open: false, committed: false, ...rest });

function plan({ status = { phase: "Pending", attempt: 1 }, annotations = {}, ...seen }, afterMs = 0) {
  const view = {
    task: { metadata: { annotations }, status },
    spec: { type: "noop" },
    policy: queueSettings.parse({}),
    whenMissing: { state: "failed", cause: { reason: "JobDeleted", message: "" } },
    listeningSince: 0,
    ...seen,
  };
  return planTask(view, NOON + afterMs);
}

describe("a task in the queue", () => {
  it.each([
    [undefined, { do: "nothing" }],
    [{ admitted: true }, { do: "launch" }],
    [
      { admitted: false, cause },
      { do: "record", standing: { phase: "Waiting", cause } },
    ],
  ])("follows the verdict %j", (admission, expected) => {
    expect(plan({ status: {}, admission })).toEqual(expected);
  });

  it("adopts the Job of an overlord that died before it saved the status", () => {
    expect(plan({ status: {}, peon: peon("starting") })).toMatchObject({ standing: { phase: "Pending" } });
  });
});

it("fences an attempt before it records any end", () => {
  expect(plan({ peon: peon("failed", { cause }), record: record({ open: true }) })).toEqual({ do: "fence" });
});

it.each([
  ["runs once its peon is heard", { peon: peon("starting"), heardAt: NOON }, "Running"],
  ["runs once its own container does", { spec: { type: "container" }, peon: peon("running") }, "Running"],
  [
    "succeeds by the peon's word",
    { peon: peon("running"), record: record({ outcome: { rows: NO_ROWS } }) },
    "Succeeded",
  ],
  ["fails by the peon's word", { peon: peon("running"), record: record({ outcome: { failure: cause } }) }, "Failed"],
  ["is not retried after its own failure", { peon: peon("failed", { cause }) }, "Failed"],
  ["is not launched again when someone deletes its Job", {}, "Failed"],
  ["is retried after an eviction", { peon: peon("lost", { cause }) }, "Waiting"],
  ["is left to its supervisor after an eviction", { spec: STREAM, peon: peon("lost", { cause }) }, "Failed"],
  [
    "may publish while it is evicted",
    { spec: STREAM, status: RUNNING, peon: peon("lost", { cause, runsUntil: NOON + 1 }) },
    "Running",
  ],
  [
    "succeeds if it published before its pod died",
    { peon: peon("lost", { cause }), record: record({ committed: true }) },
    "Succeeded",
  ],
  ["fails when cancelled in the queue", { status: {}, annotations: { "reeve.dev/cancel": "true" } }, "Failed"],
])("a task %s", (_, seen, phase) => {
  expect(plan(seen).standing.phase).toBe(phase);
});

it("backs off further with each attempt, and stops after maxRetries", () => {
  const after = (attempt) => plan({ status: { ...RUNNING, attempt }, peon: peon("lost", { cause }) }).standing;
  expect([1, 2, 3].map((attempt) => after(attempt).retry.at - NOON)).toEqual([2000, 8000, 32_000]);
  expect(after(4)).toEqual({
    phase: "Failed",
    cause: { reason: "Cause", message: "It broke. That was attempt 4 of 4." },
  });
});

it.each([
  ["LaunchTimeout", { peon: peon("starting") }, HOUR],
  ["HeartbeatsMissed", { status: RUNNING, peon: peon("running"), heardAt: NOON }, 30_000],
  ["HeartbeatsMissed", { peon: peon("running") }, 30_000],
  ["HeartbeatsMissed", { status: RUNNING, peon: peon("running"), listeningSince: NOON + HOUR }, HOUR + 30_000],
  ["DeadlineExceeded", { spec: { type: "container" }, status: RUNNING, peon: peon("running") }, 4 * HOUR],
])("ends with %s, and not a moment sooner", (reason, seen, dueMs) => {
  expect(Math.min(...plan(seen, dueMs - 1).recheckAt)).toBe(NOON + dueMs);
  expect(plan(seen, dueMs).standing.cause.reason).toBe(reason);
});

it("lets Kueue hold a Job for longer than the launch timeout", () => {
  expect(plan({ peon: peon("queued", { obstacle: cause }) }, 2 * HOUR).standing.phase).toBe("Pending");
});
